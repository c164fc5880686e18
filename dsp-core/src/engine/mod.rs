//! Settings in, audio out: the effect and the synth that the plugin and the command run.

mod context;
mod crossfades;
mod designer;
mod effect;
mod look_ahead;
mod mixer;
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
pub use crate::song::{ClockMode, Division, Transport};
pub use crate::spatial::{
    Head, HeadError, Layout, Loudspeaker, Measurement, Speaker, SpeakerLayout, SpeakerLayoutError,
};
pub use designer::{Designer, Material};
pub use processor::{Engine, Tap};
pub use readout::{MAX_VOICES, Readout};
pub use setup::{SAMPLE_RATES_HZ, Setup, Source};
