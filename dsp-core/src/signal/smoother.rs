use super::step_spline::StepSpline;
use super::step_timer::StepTimer;
use super::{Declicker, Formula, Lane, LinearRamp};

/// How long a level, a depth or a mix takes to reach a new value.
pub(crate) const SMOOTHING_S: f64 = 0.02;

/// When a value changes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub now: i64,
    pub rate_hz: f64,
    /// How long a lone jump takes. With none, the value is taken at once.
    pub frames: f64,
    /// Whether the song leapt, which ends any stream and hurries any jump.
    pub is_seek: bool,
}

/// Follows an automated parameter: a lone jump in a set time, and a stream of steps as the line
/// that it samples. That line lags by two of the host's steps, or by what a run of jumps would.
///
/// Most parameters need only [`Self::ease_to`] and [`Self::render`]. One that wraps, or has a speed
/// limit, offers each change to [`Self::step_to`], and makes its own jump if that refuses.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)] // What is read at rest comes first.
pub(crate) struct Smoother {
    ramp: LinearRamp,
    declicker: Declicker,
    spline: StepSpline,
    timer: StepTimer,
}

impl Smoother {
    pub fn target(&self) -> f64 {
        self.ramp.target()
    }

    pub fn value(&self) -> f64 {
        self.ramp.value() + self.declicker.value() + self.spline.value()
    }

    /// The size of the last change.
    pub fn last_step(&self) -> f64 {
        self.timer.last_step
    }

    #[inline]
    pub fn is_moving(&self) -> bool {
        self.ramp.is_moving() || !self.declicker.is_idle() || !self.spline.is_idle()
    }

    /// The value, if it has arrived.
    #[inline]
    pub fn level(&self) -> Option<f64> {
        (!self.is_moving()).then(|| self.target())
    }

    /// Follows a value whose lone jumps start and end gently.
    pub fn ease_to(&mut self, target: f64, timing: Timing) {
        if timing.is_seek {
            self.land_on(target, timing.frames);
        } else if !self.follow_stream(target, timing) {
            self.jump_to(target, timing.frames);
        }
    }

    /// The half of [`Self::ease_to`] that takes steps. If it refuses, the caller makes the jump.
    pub fn follow_stream(&mut self, target: f64, timing: Timing) -> bool {
        // A run of eased jumps settles two thirds of their time behind.
        let lag = Timing { frames: timing.frames * 2.0 / 3.0, ..timing };
        self.step_to(target, target - self.target(), f64::MAX, lag)
    }

    /// Is at `target` in `frames`, whatever it was doing.
    fn land_on(&mut self, target: f64, frames: f64) {
        self.timer = StepTimer::default();
        self.jump_to(target, frames);
        self.declicker.restart(0.0, frames, 0.0);
    }

    /// How far the sum of its values will be from its target's, just after a seek.
    pub fn landing_sum(&self) -> f64 {
        self.declicker.sum()
    }

    /// `target` on a circle of length 1, in the lap that is nearest to the last target.
    pub fn nearest_lap(&self, target: f64, timing: Timing) -> f64 {
        target + if timing.frames > 0.0 { (self.target() - target).round() } else { 0.0 }
    }

    /// Eases to a value that is played, not automated, and so must not wait for a stream.
    pub fn jump_to(&mut self, target: f64, frames: f64) {
        let (jump, mut declicker) =
            (self.ramp.value() + self.spline.value() - target, self.declicker);
        self.ramp_to(target, 0.0, 0.0);
        if frames > 0.0 {
            declicker.kick(jump, frames);
            self.declicker = declicker;
        }
    }

    /// Starts again from 0, which it has already left in the first frame.
    pub fn rise_to(&mut self, target: f64, frames: f64) {
        self.ramp_to(target, 0.0, 0.0);
        self.declicker.kick_since(-target, frames, 1.0);
    }

    /// Takes a `target` that is `step` from the last one, if that goes on with a stream.
    pub fn step_to(&mut self, target: f64, step: f64, most_per_frame: f64, timing: Timing) -> bool {
        let Timing { now, rate_hz, frames, .. } = timing;
        let taken = frames > 0.0
            && (step == 0.0
                || self.timer.time(step, most_per_frame, now, rate_hz).is_some_and(|period| {
                    let lag = (frames.round() as i64).max(2 * period);
                    let width = lag / 2 / period * period;
                    // On top of a ramp that a speed limit has stretched, it would break that limit.
                    self.ramp.remaining() <= frames
                        && self.spline.push(step, now, self.timer.interval, width, lag)
                }));
        if taken {
            self.ramp.shift_to(target);
        } else if frames == 0.0 {
            self.timer = StepTimer::default();
        }
        taken
    }

    /// Jumps at constant speed, from `distance` before `target`. With no time, it is there at once.
    pub fn ramp_to(&mut self, target: f64, distance: f64, frames: f64) {
        self.ramp.approach(target, distance, if distance == 0.0 { 0.0 } else { frames });
        self.declicker = Declicker::default();
        self.spline.clear();
    }

    #[inline]
    pub fn render(&mut self, lane: &mut Lane<f64>, frames: usize) {
        self.ramp.render(lane, frames);
        self.declicker.add_to_lane(lane, frames);
        if !self.spline.is_idle() {
            self.spline.add_to(&mut lane.frames_mut()[..frames]);
        }
    }

    /// If it has arrived, lets `frames` pass and returns the value.
    #[inline]
    pub fn stay(&mut self, frames: usize) -> Option<f64> {
        self.level().inspect(|_| self.declicker.pass(frames))
    }

    /// [`Self::apply`] of a sum, which at rest on 0 costs nothing.
    #[inline]
    pub fn add_to(&mut self, lane: &mut Lane<f64>, frames: usize) {
        match self.level() {
            Some(0.0) => self.declicker.pass(frames),
            _ => self.apply(lane, frames, |value, own| value + own),
        }
    }

    /// Lets `frames` pass, and replaces each value of `lane` by `change` of it and this value.
    #[inline]
    pub fn apply(
        &mut self,
        lane: &mut Lane<f64>,
        frames: usize,
        change: impl Fn(f64, f64) -> f64 + Formula,
    ) {
        if let Some(level) = self.stay(frames) {
            lane.map(frames, move |value| change(value, level));
        } else {
            let mut own = Lane::new(0.0);
            self.render(&mut own, frames);
            lane.combine(&own, frames, change);
        }
    }
}
