use crate::motion::DirectionLane;
use crate::signal::{Chunk, Lane, is_silent};
use crate::wave::point_at;

/// One channel of sound on its way to the panner.
#[derive(Clone, Copy)]
pub(crate) struct PannedSource<'a> {
    pub signal: &'a Chunk,
    pub directions: &'a DirectionLane,
    /// How much direction it has: 1 for a point, and 0 for sound from all sides.
    pub focus: &'a Lane<f32>,
    /// Where in the song it starts, and how long it is.
    pub song_frame: i64,
    pub frames: usize,
}

impl PannedSource<'_> {
    pub(super) fn is_silent(&self) -> bool {
        is_silent(&self.signal[..self.frames])
    }

    pub(super) fn is_point(&self) -> bool {
        self.focus.level() == Some(1.0)
    }
}

/// `cos²(size · 90°)`, for a size from 0 to 1. It is exact at both ends.
#[inline]
pub(crate) fn focus_of_size(size: f64) -> f32 {
    point_at((1.0 - size) / 4.0).1.powi(2) as f32
}
