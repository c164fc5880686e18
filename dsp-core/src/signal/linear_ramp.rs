use super::Lane;

/// A value that moves to its target at constant speed. Its time may be in any one unit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LinearRamp {
    target: f64,
    speed: f64,
    remaining: f64,
}

impl LinearRamp {
    pub fn target(&self) -> f64 {
        self.target
    }

    pub fn value(&self) -> f64 {
        self.target - self.speed * self.remaining
    }

    /// The time until it arrives.
    pub fn remaining(&self) -> f64 {
        self.remaining
    }

    pub fn is_moving(&self) -> bool {
        self.remaining > 0.0
    }

    /// Starts from `distance` before `target`. With no time, it is there at once.
    pub fn approach(&mut self, target: f64, distance: f64, time: f64) {
        let (speed, remaining) = if time > 0.0 { (distance / time, time) } else { (0.0, 0.0) };
        *self = Self { target, speed, remaining };
    }

    /// Moves the target, and the value with it.
    pub fn shift_to(&mut self, target: f64) {
        self.target = target;
    }

    pub fn advance(&mut self, time: f64) {
        self.remaining = (self.remaining - time).max(0.0);
    }

    /// Its time is in frames.
    #[inline]
    pub fn render(&mut self, lane: &mut Lane<f64>, frames: usize) {
        let Self { target, speed, remaining } = *self;
        if self.is_moving() {
            lane.generate(0.0, frames, move |frame| target - speed * (remaining - frame).max(0.0));
            self.advance(frames as f64);
        } else {
            lane.set(target);
        }
    }
}
