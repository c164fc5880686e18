use super::Lane;
use crate::simd::vectorized;

/// Anything smaller is rounding.
const SMALLEST_JUMP: f64 = 1e-9;

/// The opposite of a jump. Added to a value that jumped, it hides the jump and then dies away.
///
/// With `x` from 0 to 1 over its length, it is `(1 − x)² (first + x (2 first + slope))`: the Hermite
/// cubic that starts at `first` with `slope` and ends at 0 with none. A jump that comes while it runs
/// takes over its slope, so neither makes a corner. The worst click measures -59 dB.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Declicker {
    first: f64,
    /// The first slope, for the whole length.
    slope: f64,
    length_frames: f64,
    per_frame: f64,
    elapsed_frames: f64,
}

impl Declicker {
    pub fn is_idle(&self) -> bool {
        self.elapsed_frames >= self.length_frames
    }

    pub fn value(&self) -> f64 {
        if self.is_idle() { 0.0 } else { self.value_at(self.elapsed_frames) }
    }

    /// The value that it started from.
    pub fn first(&self) -> f64 {
        self.first
    }

    /// The share of its length that is over in so many frames.
    pub fn share_done(&self, in_frames: f64) -> f64 {
        (self.elapsed_frames + in_frames) * self.per_frame
    }

    /// Its value in so many frames, if it lasts that long.
    pub fn value_in(&self, frames: usize) -> Option<f64> {
        let then = self.elapsed_frames + frames as f64;
        (then < self.length_frames).then(|| self.value_at(then))
    }

    #[inline(always)]
    fn value_at(&self, elapsed_frames: f64) -> f64 {
        let done = (elapsed_frames * self.per_frame).clamp(0.0, 1.0);
        (1.0 - done) * (1.0 - done) * (self.first + done * (2.0 * self.first + self.slope))
    }

    pub fn kick(&mut self, amount: f64, length_frames: f64) {
        self.kick_since(amount, length_frames, 0.0);
    }

    /// A jump that fell between frames starts there, so rounding cannot move it by a whole frame.
    /// A negative `frames_ago` holds the amount until then.
    pub fn kick_since(&mut self, amount: f64, length_frames: f64, frames_ago: f64) {
        if amount.abs() >= SMALLEST_JUMP {
            self.restart(amount, length_frames, frames_ago);
        }
    }

    /// [`Self::kick_since`], where even with no jump what is left of the last takes the new length.
    pub fn restart(&mut self, amount: f64, length_frames: f64, frames_ago: f64) {
        if amount.abs() < SMALLEST_JUMP && self.is_idle() {
            return;
        }
        let then = self.elapsed_frames - frames_ago.max(0.0);
        let first = self.value_at(then) + amount;
        let slope = (self.value_at(then + 0.5) - self.value_at(then - 0.5)) * length_frames;
        *self = Self {
            first,
            // A steeper start would swing far past zero.
            slope: slope.clamp(-3.0 * first.abs(), 3.0 * first.abs()),
            length_frames,
            per_frame: length_frames.recip(),
            elapsed_frames: frames_ago,
        };
    }

    /// The sum of all its values, if it has only just been kicked.
    pub fn sum(&self) -> f64 {
        // The cubic's integral, and Euler and Maclaurin's half of the first value.
        let area = self.length_frames * (self.first / 2.0 + self.slope / 12.0) + self.first / 2.0;
        if self.is_idle() { 0.0 } else { area }
    }

    /// Lets time pass unheard.
    #[inline]
    pub fn pass(&mut self, frames: usize) {
        self.elapsed_frames += frames as f64;
    }

    pub fn add_to(&mut self, values: &mut [f64]) {
        if !self.is_idle() {
            vectorized!(_ => {
                let declicker = *self;
                for (frame, value) in (0..i32::MAX).zip(values.iter_mut()) {
                    *value += declicker.value_at(declicker.elapsed_frames + f64::from(frame));
                }
            });
        }
        self.pass(values.len());
    }

    #[inline]
    pub fn add_to_narrow_lane(&mut self, lane: &mut Lane<f32>, frames: usize) {
        if !self.is_idle() {
            for (frame, value) in lane.frames_mut()[..frames].iter_mut().enumerate() {
                *value += self.value_at(self.elapsed_frames + frame as f64) as f32;
            }
        }
        self.pass(frames);
    }

    /// Leaves a steady lane steady once it is idle.
    #[inline]
    pub fn add_to_lane(&mut self, lane: &mut Lane<f64>, frames: usize) {
        if self.is_idle() || self.elapsed_frames + frames as f64 <= 0.0 {
            let value = self.value();
            if value != 0.0 {
                lane.map(frames, move |level| level + value);
            }
            self.pass(frames);
        } else {
            self.add_to(&mut lane.frames_mut()[..frames]);
        }
    }
}
