/// Steps further apart than this are meant as steps. It is over 4,096 frames at 44.1 kHz.
const LONGEST_INTERVAL_S: f64 = 0.1;
/// The longest that a hand on a controller usually leaves between two steps.
const HAND_S: f64 = 0.05;
/// The period may shrink once in this many steps.
const REVIEW_STEPS: u64 = 16;

/// Tells a stream of automation steps from lone jumps, and learns its period from their times.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct StepTimer {
    last_frame: Option<i64>,
    pub last_step: f64,
    /// The frames between the last two steps.
    pub interval: i64,
    reversed: bool,
    /// In a stream, the frames within which the next step is expected.
    period: Option<i64>,
    /// The steps of this stream so far.
    count: u64,
    /// The shortest and the longest interval since the last review.
    seen: (i64, i64),
}

impl StepTimer {
    /// Takes a step, and returns the period of the stream that it belongs to, if any.
    pub fn time(&mut self, step: f64, most_per_frame: f64, now: i64, rate_hz: f64) -> Option<i64> {
        let interval = self.last_frame.replace(now).map_or(0, |last| now - last);
        let was_regular = self.period == Some(std::mem::replace(&mut self.interval, interval));
        let reversed = std::mem::replace(&mut self.last_step, step) * step < 0.0;
        // A line turns round now and then. A gate or a ping-pong pattern does at every step.
        let zigzag = std::mem::replace(&mut self.reversed, reversed) || self.period.is_none();
        let seconds = interval as f64 / rate_hz;
        // A power of two is a host's buffer, and no note value.
        let soon =
            seconds <= LONGEST_INTERVAL_S * if interval.count_ones() == 1 { 2.0 } else { 1.0 };
        let with_headroom = |frames: i64| (2 * frames).min((HAND_S * rate_hz) as i64).max(frames);
        self.period = match self.period {
            _ if (reversed && zigzag) || step.abs() > most_per_frame * interval as f64 => None,
            // A value that a lane repeats, as at a peak, is never sent.
            Some(period) if was_regular && interval == 2 * period => return self.period,
            _ if !soon || interval == 0 => None,
            // Each change of period bends the line, so an uneven stream gets its headroom early.
            Some(period) if interval > period + 1 || (interval < period - 1 && self.count < 4) => {
                Some(with_headroom(interval.max(period)))
            }
            period => period.max(Some(interval)),
        };
        if self.count.is_multiple_of(REVIEW_STEPS) {
            self.seen = (interval, interval);
        }
        let (shortest, longest) = (self.seen.0.min(interval), self.seen.1.max(interval));
        (self.seen, self.count) = ((shortest, longest), self.period.map_or(0, |_| self.count + 1));
        if self.count.is_multiple_of(REVIEW_STEPS) {
            let enough = if longest - shortest > 1 { with_headroom(longest) } else { longest };
            self.period = self.period.min(Some(enough));
        }
        self.period
    }
}
