//! A mono output. The engine plays stereo with no direction, and its two channels are averaged.

use gyre_dsp::Choice;
use gyre_dsp::engine::{Layout, Param, Settings};

/// At full size a source has no direction, and at this width each input keeps its own speaker.
/// So the level is the same all round, while a path through the room still changes the distance.
pub(super) fn without_direction(mut settings: Settings) -> Settings {
    settings.set(Param::Layout, Layout::Stereo.index() as f32);
    settings.set(Param::Size, 100.0);
    settings.set(Param::Width, 60.0);
    settings
}

/// Gives the engine a single input on both sides.
pub(super) fn split(channels: &mut [&mut [f32]]) {
    if let [left, right, ..] = channels {
        right.copy_from_slice(left);
    }
}

/// Leaves the mean of both sides in each of them.
pub(super) fn fold(channels: &mut [&mut [f32]]) {
    if let [left, right, ..] = channels {
        for (left, right) in left.iter_mut().zip(right.iter_mut()) {
            *left = (*left + *right) / 2.0;
            *right = *left;
        }
    }
}
