//! Where the source has just been.

use gyre_dsp::Direction;
use std::collections::VecDeque;

const LENGTH_SECONDS: f64 = 1.2;

/// A direction, and a distance in metres.
type Spot = (Direction, f64);

#[derive(Default)]
pub struct Trail {
    /// Each place with the time at which the source was there, oldest first.
    marks: VecDeque<(Spot, f64)>,
    last: Option<Spot>,
    now: f64,
}

impl Trail {
    pub(super) fn follow(&mut self, position: Spot, now: f64) {
        self.now = now;
        self.marks.retain(|&(_, time)| (0.0..LENGTH_SECONDS).contains(&(now - time)));
        if let Some(last) = self.last.replace(position).filter(|&last| last != position) {
            if self.marks.is_empty() {
                self.marks.push_back((last, now));
            }
            self.marks.push_back((position, now));
        }
    }

    pub(super) fn is_moving(&self) -> bool {
        !self.marks.is_empty()
    }

    /// The places, oldest first, each with a freshness from 0 to 1.
    pub fn marks(&self) -> impl Iterator<Item = (Spot, f32)> {
        self.marks
            .iter()
            .map(|&(place, time)| (place, 1.0 - ((self.now - time) / LENGTH_SECONDS) as f32))
    }
}
