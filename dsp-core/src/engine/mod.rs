//! Settings in, audio out: the effect and the synth that the plugin and the command run.

mod change_delay;
mod cue;
mod declarations;
mod effect;
mod envelope;
mod event;
mod material;
mod modes;
mod oscillator;
mod parameter;
mod processor;
mod readout;
mod settings;
mod setup;
mod shapes;
mod stage;
mod switchboard;
mod synth;
mod transient;

pub use crate::song::Transport;
pub(crate) use crate::song::{Clock, Cycle, Pace};
pub use crate::spatial::{Head, HeadError, Layout, Measurement, Speaker};
pub(crate) use cue::{Cue, Moment};
pub use declarations::Param;
pub(crate) use envelope::{Envelope, Playback};
pub use event::{Event, Note};
pub use material::{Designer, Material};
pub use modes::*;
pub use parameter::{Kind, ParamInfo, Scope, Unit};
pub use processor::{Engine, Tap};
pub use readout::{MAX_VOICES, Readout};
pub use settings::Settings;
pub use setup::{SAMPLE_RATES_HZ, Setup, Source};
pub use shapes::{CurveId, Drawing, EnvelopeParams, Shapes};
use stage::Stage;
