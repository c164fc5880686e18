//! Settings in, audio out: the effect and the synth that the plugin and the command run.

mod clash;
mod context;
mod crossfades;
mod designer;
mod dips;
mod effect;
mod look_ahead;
mod mixer;
mod patch;
mod processor;
mod propagation;
mod readout;
mod setup;
mod source_chain;
mod space;
mod synth;
mod voice;

pub use crate::envelope::{Band, Drawing, Trigger, TriggerSource};
pub use crate::eq::{EqLatency, EqMode};
pub use crate::midi::{Event, Note};
pub use crate::motion::{PathMode, Travel, WalkMode};
pub use crate::oscillator::OscillatorMode;
pub use crate::parameter::*;
pub use crate::song::{ClockMode, Division, LoopPoints, Transport};
pub use crate::spatial::{
    Head, HeadError, Layout, Loudspeaker, Measurement, Speaker, SpeakerLayout, SpeakerLayoutError,
};
pub use designer::{Designer, Material};
pub use processor::{Engine, Tap};
pub use readout::{MAX_VOICES, Readout};
pub use setup::{SAMPLE_RATES_HZ, Setup, Source};
