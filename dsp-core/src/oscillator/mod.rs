//! What makes sound: the effect's tone, ring modulator and shifter, and the synth's FM pair.

mod fm;
mod modulator;
mod phase;

pub(crate) use fm::{FmControls, FmPair};
pub use modulator::OscillatorMode;
pub(crate) use modulator::{Modulator, ModulatorSettings};

/// The peak of a tone or a voice: -12 dBFS.
pub(crate) const TONE_GAIN: f64 = 0.251_188_643_150_958;
