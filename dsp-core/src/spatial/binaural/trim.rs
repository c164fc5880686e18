//! Cuts a head's responses to the shortest stretch round their onsets that keeps their sound.

use super::head::Head;
use super::resampler::Resampler;
use crate::signal::{WIDTH, fft};
use realfft::num_complex::Complex32;

const SHORTEST_S: f64 = 128.0 / 48_000.0;
/// The longest response, in shortest ones.
pub(super) const MOST_LENGTHS: usize = 12;
/// What a smoothed head keeps before each onset.
const SMOOTHED_LEAD_S: f64 = 6.0 / 48_000.0;
/// How far trimming may move a third octave. The fractional delay takes some of the rest of 1 dB.
const TOLERANCE_DB: f32 = 0.5;

/// The length of the shortest response, in whole vectors.
pub(super) fn shortest_taps(rate_hz: f64) -> usize {
    ((SHORTEST_S * rate_hz).round() as usize).next_multiple_of(WIDTH)
}

/// A head's responses at one rate and of one length, with their onsets lined up.
pub(super) struct Trimmed {
    /// Each measurement's left, then its right.
    pub responses: Vec<Vec<f32>>,
    /// The most that a third octave was moved, if that is more than the tolerance.
    pub error_db: Option<f32>,
}

impl Trimmed {
    pub fn new(head: &Head, rate_hz: f64) -> Self {
        let shortest = shortest_taps(rate_hz);
        let measured =
            || head.measurements.iter().flat_map(|one| one.responses.iter().zip(one.onsets));
        let align = |resampler: &Resampler| -> Vec<Vec<f32>> {
            measured().map(|(response, onset)| resampler.align(response, onset)).collect()
        };
        let window =
            |start, fade_in, taps| Window { start, fade_in, taps, fade_out: shortest as f32 / 6.0 };
        if head.smoothed {
            let resampler = Resampler::new(head.sample_rate_hz, rate_hz, SMOOTHED_LEAD_S, shortest);
            let cut = |response: Vec<f32>| window(0, 0, shortest).cut(&response);
            return Self {
                responses: align(&resampler).into_iter().map(cut).collect(),
                error_db: None,
            };
        }

        let longest = measured().map(|(response, _)| response.len()).max().unwrap_or(0);
        let lengths = (longest as f64 * rate_hz / head.sample_rate_hz / shortest as f64) as usize;
        let lengths = (lengths + 3).min(MOST_LENGTHS);
        let (lead_s, taps) = (shortest as f64 / rate_hz, (lengths + 1) * shortest);
        let resampler = Resampler::new(head.sample_rate_hz, rate_hz, lead_s, taps);
        let aligned = align(&resampler);

        let top_hz = 0.42 * rate_hz.min(head.sample_rate_hz);
        let bands = ThirdOctaves::new(head.sample_rate_hz, longest, top_hz);
        let wanted: Vec<_> = measured()
            .map(|(response, _)| bands.levels_db(response.clone(), resampler.gain))
            .collect();
        let bands = ThirdOctaves::new(rate_hz, taps, top_hz);
        let error_db = |window: Window, index: usize| {
            let levels = bands.levels_db(window.cut(&aligned[index]), 1.0);
            let errors = levels.iter().zip(&wanted[index]).map(|(ours, own)| (ours - own).abs());
            errors.fold(0.0, f32::max)
        };
        // What is kept before the onset makes the sound late, so the least of that comes first.
        let mut windows = [16, 4, 2, 1].into_iter().flat_map(|share| {
            let lead = shortest / share;
            (1..=lengths).map(move |length| window(shortest - lead, lead / 2, length * shortest))
        });
        // The response that failed the last window is the likeliest to fail the next.
        let mut hardest = 0;
        let fitting = windows.find(|window| {
            let mut order = (hardest..aligned.len()).chain(0..hardest);
            let failed = order.find(|index| error_db(*window, *index) > TOLERANCE_DB);
            failed.inspect(|index| hardest = *index).is_none()
        });
        let window = fitting.unwrap_or(window(0, shortest / 2, lengths * shortest));
        let worst_db = || (0..aligned.len()).map(|at| error_db(window, at)).fold(0.0, f32::max);
        let error_db = fitting.is_none().then(worst_db);
        let responses = aligned.into_iter().map(|response| window.cut(&response)).collect();
        Self { responses, error_db }
    }
}

/// A stretch of a response, with a straight fade at each end. All are in taps.
#[derive(Clone, Copy)]
struct Window {
    start: usize,
    taps: usize,
    fade_in: usize,
    fade_out: f32,
}

impl Window {
    fn cut(self, response: &[f32]) -> Vec<f32> {
        let faded = |(tap, value): (usize, &f32)| {
            let rise = (tap + 1) as f32 / (self.fade_in + 1) as f32;
            value * rise.min((self.taps - tap) as f32 / self.fade_out).min(1.0)
        };
        response[self.start..][..self.taps].iter().enumerate().map(faded).collect()
    }
}

/// Measures the third octaves from 100 Hz to 16 kHz.
struct ThirdOctaves {
    size: usize,
    /// Where the bands meet. Bin `k` reaches from `k` to `k + 1`.
    edges: Vec<f32>,
}

impl ThirdOctaves {
    /// For responses of up to `taps`, and the bands that end below `top_hz`.
    fn new(rate_hz: f64, taps: usize, top_hz: f64) -> Self {
        // The lowest band is 23 Hz wide.
        const BIN_HZ: f64 = 6.0;
        let size = (2 * taps).max((rate_hz / BIN_HZ) as usize).next_power_of_two();
        let edges_hz = (0..24).map(|edge| 100.0 * 10_f64.powf((f64::from(edge) - 0.5) / 10.0));
        let bin = |hz: f64| (hz / rate_hz * size as f64 + 0.5) as f32;
        Self { size, edges: edges_hz.filter(|hz| *hz < top_hz).map(bin).collect() }
    }

    /// Each band's mean power. One that is 80 dB below the loudest counts as empty.
    fn levels_db(&self, response: Vec<f32>, gain: f64) -> Vec<f32> {
        let bins = fft::spectrum(response, self.size);
        let mean_power = |edges: &[f32]| {
            let (low, high) = (edges[0], edges[1]);
            let bins = &bins[low as usize..=high as usize];
            let outside = bins[0].norm_sqr() * low.fract()
                + bins[bins.len() - 1].norm_sqr() * (1.0 - high.fract());
            let power = bins.iter().map(Complex32::norm_sqr).sum::<f32>() - outside;
            power / (high - low) * (gain * gain) as f32
        };
        let powers: Vec<f32> = self.edges.windows(2).map(mean_power).collect();
        let floor = 1e-8 * powers.iter().copied().fold(1e-28, f32::max);
        powers.iter().map(|power| 10.0 * power.max(floor).log10()).collect()
    }
}
