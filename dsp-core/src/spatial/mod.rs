//! Puts a source in a direction, at a distance and in a room: on speakers, in ambisonics or on headphones.

mod ambisonics;
mod binaural;
mod decorrelator;
mod distance;
mod layout;
mod object;
mod panner;
mod room;
mod source;
mod speakers;
mod stereo;

pub use binaural::{Head, HeadError, Measurement};
pub(crate) use binaural::{HeadTable, HrtfRenderer};
pub(crate) use distance::{AirAbsorption, AirFilter, DopplerDelay, DopplerPlan, NEAR_M, Spreading};
pub use layout::{Layout, Speaker};
pub(crate) use object::write_object;
pub(crate) use panner::Panner;
pub(crate) use room::{Reverb, RoomSettings, WALLS};
pub(crate) use source::{PannedSource, focus_of_size};
pub(crate) use speakers::SpeakerPanner;
pub use speakers::{Loudspeaker, SpeakerLayout, SpeakerLayoutError};
pub(crate) use stereo::{pan_stereo, spread_of_width};

/// In air at 20 °C.
pub(crate) const SOUND_M_PER_S: f64 = 343.0;
