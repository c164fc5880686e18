use super::Lane;

/// What a [`Slew`] keeps within. Its unit of time is one step.
#[derive(Clone, Copy)]
pub(crate) struct SlewLimits {
    pub values: (f64, f64),
    pub speeds: (f64, f64),
    pub acceleration: f64,
}

/// Follows a target exactly, and with no lag, for as long as that keeps within limits. After a
/// jump or a corner it catches up smoothly.
#[derive(Clone, Copy, Default)]
pub(crate) struct Slew {
    pub value: f64,
    pub speed: f64,
    target: f64,
}

impl Slew {
    pub fn at(value: f64) -> Self {
        Self { value, speed: 0.0, target: value }
    }

    #[inline]
    pub fn step(&mut self, target: f64, limits: &SlewLimits) {
        let SlewLimits { values: (least, most), speeds: (slowest, fastest), acceleration } =
            *limits;
        let target = target.max(least).min(most);
        // From a speed of √(a · gap), half the acceleration `a` stops it within the gap.
        let closing = |gap: f64| (gap.abs() * acceleration).sqrt().min(gap.abs()).copysign(gap);
        let pace = (target - std::mem::replace(&mut self.target, target)).max(slowest).min(fastest);
        let gap = target - self.value;
        let mut speed =
            if (gap - pace).abs() <= acceleration { gap } else { pace + closing(gap - pace) };
        let headroom = if speed < 0.0 { least } else { most } - self.value;
        if speed * speed > acceleration * headroom.abs() {
            speed = closing(headroom);
        }
        speed = speed.max(slowest).min(fastest);
        self.speed = speed.max(self.speed - acceleration).min(self.speed + acceleration);
        self.value =
            if self.speed == gap { target } else { (self.value + self.speed).max(least).min(most) };
    }

    /// Takes a step for each frame of `lane`, and leaves its own values there.
    pub fn follow(&mut self, lane: &mut Lane<f32>, limits: &SlewLimits, frames: usize) {
        if self.speed == 0.0 && lane.level().is_some_and(|level| f64::from(level) == self.value) {
            return self.target = self.value;
        }
        for value in &mut lane.frames_mut()[..frames] {
            self.step(f64::from(*value), limits);
            *value = self.value as f32;
        }
    }
}
