use super::{Slew, SlewLimits};

/// Three evenly spaced values of a delay in frames, oldest first.
#[derive(Clone, Copy, Default)]
pub(crate) struct Knots(pub [f64; 3]);

impl Knots {
    pub fn push(&mut self, knot: f64) {
        self.0 = [self.0[1], self.0[2], knot];
    }

    /// The quadratic B-spline from the newest knot's time to the next one's, as `a + b u + c u²`
    /// for `u` from 0 to 1. Straight lines between knots would bend the pitch in steps.
    pub fn piece(&self) -> [f64; 3] {
        let [old, middle, new] = self.0;
        [(old + middle) / 2.0, middle - old, (old + new) / 2.0 - middle]
    }
}

/// A delay that follows a target, with a pitch that is bounded and never jumps.
#[derive(Clone, Copy, Default)]
pub(crate) struct DelayCurve {
    slew: Slew,
    pub knots: Knots,
}

impl DelayCurve {
    pub fn at(frames: f64) -> Self {
        Self { slew: Slew::at(frames), knots: Knots([frames; 3]) }
    }

    pub fn frames(&self) -> f64 {
        self.slew.value
    }

    /// Adds a knot.
    pub fn step(&mut self, target_frames: f64, limits: &SlewLimits) {
        self.slew.step(target_frames, limits);
        // The spline lags by a knot and a half, so each knot looks that far ahead.
        let ahead = self.slew.value + 1.5 * self.slew.speed;
        self.knots.push(ahead.max(limits.values.0).min(limits.values.1));
    }
}
