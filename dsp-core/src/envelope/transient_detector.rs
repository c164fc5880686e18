use super::onset_detector::OnsetDetector;
use crate::choice::choice;

/// How long after one hit the next may come.
const REST_S: f64 = 0.05;
/// A hit's strength is its peak in this time.
const STRENGTH_S: f64 = 0.004;

choice! {
    /// Whose hits start the envelopes whose trigger is transient.
    #[non_exhaustive]
    pub enum TriggerSource {
        /// The sound that is being shaped.
        Input = "input",
        /// Another track.
        Sidechain = "sidechain",
    }
}

/// What the detector has found.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Transient {
    /// A hit began this many frames ago.
    Hit(usize),
    /// The last hit's peak, from 0 at the threshold to 1 at full scale, in decibels.
    Strength(f64),
}

/// Finds hits, and then their strength.
#[derive(Clone, Debug)]
pub(crate) struct TransientDetector {
    rate_hz: f64,
    /// With none, a hit is where the peak level leaps to twice its recent average.
    onsets: Option<OnsetDetector>,
    peak: f32,
    average: f32,
    rest_frames: usize,
    /// The last hit's peak so far, and the frames until that is its strength.
    rising: Option<(f32, usize)>,
    /// Found at the first frame of the next scan, which has therefore been heard.
    pending: Option<Transient>,
}

impl TransientDetector {
    pub fn new(rate_hz: f64, finds_onsets: bool) -> Self {
        let onsets = finds_onsets.then(|| OnsetDetector::new(rate_hz));
        Self {
            rate_hz,
            onsets,
            peak: 0.0,
            average: 0.0,
            rest_frames: 0,
            rising: None,
            pending: None,
        }
    }

    pub fn finds_onsets(&self) -> bool {
        self.onsets.is_some()
    }

    /// What happens at the first of `frames`, and how many pass before anything else does.
    pub fn scan(
        &mut self,
        sides: [&[f32]; 2],
        frames: usize,
        threshold: f32,
    ) -> (Option<Transient>, usize) {
        let mut first = self.pending.take();
        for frame in usize::from(first.is_some())..frames {
            // A sidechain comes as the host gave it.
            let samples = sides
                .map(|side| side.get(frame).copied().filter(|x| x.abs() <= 1e6).unwrap_or(0.0));
            match self.hear(samples, threshold) {
                None => {}
                found if frame == 0 => first = found,
                found => {
                    self.pending = found;
                    return (first, frame);
                }
            }
        }
        (first, frames)
    }

    fn hear(&mut self, [left, right]: [f32; 2], threshold: f32) -> Option<Transient> {
        const PEAK_FALL_S: f64 = 0.04;
        const AVERAGE_S: f64 = 0.02;
        // The floor keeps both followers out of the slow denormal range.
        let level = left.abs().max(right.abs()).max(1e-9);
        self.rest_frames = self.rest_frames.saturating_sub(1);
        let armed = (self.rest_frames == 0).then_some(threshold);
        let age_frames = if let Some(onsets) = &mut self.onsets {
            onsets.hear(left.midpoint(right), level, armed)
        } else {
            let [fall, follow] =
                [PEAK_FALL_S, AVERAGE_S].map(|seconds| (seconds * self.rate_hz).recip() as f32);
            self.peak = level.max(self.peak - self.peak * fall);
            let leapt = armed.is_some() && self.peak > threshold.max(2.0 * self.average);
            self.average += (self.peak - self.average) * follow;
            leapt.then_some(0)
        };
        if let Some(age_frames) = age_frames {
            let frames_left =
                |seconds: f64| ((seconds * self.rate_hz) as usize).saturating_sub(age_frames);
            (self.rest_frames, self.rising) =
                (frames_left(REST_S), Some((level, frames_left(STRENGTH_S))));
            return Some(Transient::Hit(age_frames));
        }
        let (peak, frames_left) = self.rising.take()?;
        let peak = peak.max(level);
        self.rising = frames_left.checked_sub(1).map(|frames_left| (peak, frames_left));
        let strength = || f64::from(1.0 - peak.min(1.0).ln() / threshold.min(0.999).ln()).max(0.0);
        self.rising.is_none().then(|| Transient::Strength(strength()))
    }
}
