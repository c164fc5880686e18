//! Puts a source in a direction: on speakers, in ambisonics or on headphones.

mod ambisonics;
mod binaural;
mod layout;
mod panner;
mod stereo;
mod vbap;

pub use binaural::{Head, HeadError, Measurement};
pub(crate) use binaural::{HeadTable, HrtfRenderer};
pub use layout::{Layout, Speaker};
pub(crate) use panner::Panner;
pub(crate) use stereo::{pan_pair, spread_of_width};
