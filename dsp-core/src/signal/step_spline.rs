use super::cubic_at;
use crate::simd::vectorized;

/// A step lives for at most five widths, and any two in a row span more than one.
const MOST_STEPS: usize = 12;

/// A rise by `size`, in a straight line over `length` frames from `start`, seen through two moving
/// averages of `width` frames each.
#[derive(Clone, Copy, Debug, Default)]
struct Step {
    size: f64,
    start: i64,
    length: u32,
    width: u32,
}

/// What a stream of steps has yet to deliver: add it to the newest value to get a smooth line.
///
/// The steps are joined by straight lines, played late, and averaged twice. For even steps one
/// width apart, that is the cubic B-spline through them, which has a null at every image of the
/// step rate. For uneven steps on a straight line it is still that line. No weight is negative, so
/// it never overshoots.
///
/// Each average is a difference of integrals, so with `L` the length and `W` the width a step is
/// `size · Σ w (t − knot)₊³ / (6 L W²)`, where the knots are `start + {0, L} + {0, W, 2W}` and the
/// weights `w` are `{1, −1} × {1, −2, 1}`. Between two knots, all the steps sum to one cubic.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(super) struct StepSpline {
    count: usize,
    now: i64,
    /// From the constant up, in frames since `cubic_start`.
    cubic: [f64; 4],
    cubic_start: i64,
    next_knot: i64,
    steps: [Step; MOST_STEPS],
}

impl StepSpline {
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.count == 0
    }

    pub fn value(&self) -> f64 {
        if self.is_idle() {
            0.0
        } else {
            cubic_at(self.cubic, (self.now - self.cubic_start) as f64)
        }
    }

    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// Takes a step that came at `now`, `interval` frames after the last, if there is room. The
    /// line will lag by `lag`, which is at least twice `width`.
    pub fn push(&mut self, size: f64, now: i64, interval: i64, width: i64, lag: i64) -> bool {
        let end = now + lag - width;
        match self.steps[..self.count].last_mut() {
            // Steps that come quicker than the width are gathered into one before it starts.
            Some(last) if last.start >= now && (1..=width).contains(&(end - last.start)) => {
                *last = Step { size: last.size + size, length: (end - last.start) as u32, ..*last };
            }
            _ => {
                let Some(slot) = self.steps.get_mut(self.count) else { return false };
                let length = interval.min(width);
                *slot =
                    Step { size, start: end - length, length: length as u32, width: width as u32 };
                self.count += 1;
            }
        }
        self.now = now;
        self.start_cubic();
        true
    }

    pub fn add_to(&mut self, mut values: &mut [f64]) {
        while !self.is_idle() && !values.is_empty() {
            let (piece, later) =
                values.split_at_mut(values.len().min((self.next_knot - self.now) as usize));
            let (cubic, first) = (self.cubic, (self.now - self.cubic_start) as f64);
            vectorized!(_ => {
                let (cubic, first) = (cubic, first);
                for (frame, value) in piece.iter_mut().enumerate() {
                    *value += cubic_at(cubic, first + f64::from(frame as i32));
                }
            });
            self.now += piece.len() as i64;
            if self.now == self.next_knot {
                self.start_cubic();
            }
            values = later;
        }
    }

    /// Drops the steps that are over, and sums the rest.
    fn start_cubic(&mut self) {
        (self.cubic, self.cubic_start, self.next_knot) = ([0.0; 4], self.now, i64::MAX);
        for index in 0..std::mem::take(&mut self.count) {
            let step @ Step { size, start, .. } = self.steps[index];
            let (length, width) = (i64::from(step.length), i64::from(step.width));
            if start + length + 2 * width <= self.now {
                continue;
            }
            self.steps[self.count] = step;
            self.count += 1;
            self.cubic[0] -= size;
            let scale = size / (6.0 * length as f64 * (width * width) as f64);
            for (edge, sign) in [(start, scale), (start + length, -scale)] {
                for (knot, weight) in
                    [(edge, sign), (edge + width, -2.0 * sign), (edge + 2 * width, sign)]
                {
                    if knot > self.now {
                        self.next_knot = self.next_knot.min(knot);
                        break;
                    }
                    let t = (self.now - knot) as f64;
                    for (sum, term) in
                        self.cubic.iter_mut().zip([t * t * t, 3.0 * t * t, 3.0 * t, 1.0])
                    {
                        *sum += weight * term;
                    }
                }
            }
        }
    }
}
