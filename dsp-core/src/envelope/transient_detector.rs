use crate::signal::{CHUNK, Chunk};

/// Finds hits: moments when the peak level leaps to twice its recent average.
#[derive(Clone, Debug, Default)]
pub(crate) struct TransientDetector {
    peak: f32,
    average: f32,
    rest_frames: usize,
}

impl TransientDetector {
    /// The frame of a hit in this chunk. Hits are further apart than a chunk is long.
    pub fn scan(
        &mut self,
        signals: &[Chunk],
        frames: usize,
        threshold: f32,
        rate_hz: f64,
    ) -> Option<usize> {
        const PEAK_FALL_S: f64 = 0.04;
        const AVERAGE_S: f64 = 0.02;
        const REST_S: f64 = 0.05;
        let [fall, follow] =
            [PEAK_FALL_S, AVERAGE_S].map(|seconds| (seconds * rate_hz).recip() as f32);
        let mut hit = None;
        for frame in 0..frames {
            // The floor keeps both followers out of the slow denormal range.
            let level =
                signals.iter().fold(1e-9, |level: f32, signal| level.max(signal[frame].abs()));
            self.peak = level.max(self.peak - self.peak * fall);
            self.rest_frames = self.rest_frames.saturating_sub(1);
            if self.rest_frames == 0 && self.peak > threshold.max(2.0 * self.average) {
                (hit, self.rest_frames) = (Some(frame), CHUNK.max((REST_S * rate_hz) as usize));
            }
            self.average += (self.peak - self.average) * follow;
        }
        hit
    }
}
