//! One parameter's queue of points, read as the events that it stands for.

use super::midi::Controller;
use crate::song::taper;
use gyre_dsp::cycle;
use gyre_dsp::engine::Param;
use vst3::ComRef;
use vst3::Steinberg::Vst::{IParamValueQueue, IParamValueQueueTrait};
use vst3::Steinberg::kResultOk;

/// A line between two points is passed on in even steps, at most this far apart.
const RAMP_STEP_FRAMES: i32 = 32;

#[derive(Clone, Copy)]
pub(super) enum Target {
    Param(Param),
    Controller(Controller),
}

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub frame: i32,
    pub fraction: f64,
}

/// VST3 joins points by straight lines. The first starts from the present value, one frame before
/// the block, so a point at frame 0 is a jump.
pub(super) struct Queue<'a> {
    pub target: Target,
    points: ComRef<'a, IParamValueQueue>,
    next_index: i32,
    last_frame: i32,
    line: [Point; 2],
    /// The present step of the line, from 1, and how many it has.
    step: (i32, i32),
    /// How many points before this one fell on the same frame.
    pub repeats: u32,
}

impl<'a> Queue<'a> {
    /// None if it has no points.
    pub fn new(
        points: ComRef<'a, IParamValueQueue>,
        target: Target,
        present: f64,
        frames: i32,
    ) -> Option<Self> {
        let (line, last_frame) = ([Point { frame: -1, fraction: present }; 2], (frames - 1).max(0));
        let mut queue =
            Self { target, points, next_index: 0, last_frame, line, step: (0, 0), repeats: 0 };
        queue.advance().then_some(queue)
    }

    pub fn frame(&self) -> i32 {
        let ([from, to], (step, steps)) = (self.line, self.step);
        from.frame + (i64::from(to.frame - from.frame) * i64::from(step) / i64::from(steps)) as i32
    }

    pub fn fraction(&self) -> f64 {
        let [from, to] = self.line;
        if self.step.0 == self.step.1 {
            return to.fraction;
        }
        let done = f64::from(self.frame() - from.frame) / f64::from(to.frame - from.frame);
        let rise = to.fraction - from.fraction;
        match self.target {
            // A line that crosses most of the circle in one block is a lane that wrapped.
            Target::Param(param) if taper::is_periodic(param) => {
                cycle(from.fraction + (rise - rise.round_ties_even()) * done, 0.0, 1.0)
            }
            _ => from.fraction + rise * done,
        }
    }

    /// False at the end.
    pub fn advance(&mut self) -> bool {
        if self.step.0 < self.step.1 {
            self.step.0 += 1;
            return true;
        }
        let (from, mut to) = (self.line[1], self.line[1]);
        // SAFETY: the host's promise keeps the queue alive, and the index is below its count.
        let found = unsafe {
            self.next_index < self.points.getPointCount()
                && self.points.getPoint(self.next_index, &mut to.frame, &mut to.fraction)
                    == kResultOk
        };
        to.frame = to.frame.clamp(from.frame.max(0), self.last_frame);
        let is_line = matches!(self.target, Target::Param(param) if taper::steps(param).is_none())
            && from.fraction != to.fraction;
        let steps = if is_line { (to.frame - from.frame - 1) / RAMP_STEP_FRAMES + 1 } else { 1 };
        self.repeats = if to.frame == from.frame { self.repeats + 1 } else { 0 };
        (self.line, self.step, self.next_index) = ([from, to], (1, steps), self.next_index + 1);
        found
    }
}
