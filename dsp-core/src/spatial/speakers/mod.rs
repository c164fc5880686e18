//! Speakers that stand anywhere: their layout, and one panner for all of them.

mod alignment;
mod hull;
mod layout;
mod named;
mod panner;
mod triangulation;
mod vbap;

pub(super) use alignment::Alignment;
pub use layout::{Loudspeaker, SpeakerLayout, SpeakerLayoutError};
pub(super) use panner::BLEND_FOCUS;
pub(crate) use panner::SpeakerPanner;
