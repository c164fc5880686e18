use super::plan::Plan;
use crate::Curve;
use crate::signal::fft;
use crate::simd::vectorized;
use realfft::num_complex::Complex32;
use std::f64::consts::{LN_10, PI};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// What the curve may ask for.
pub(crate) const GAINS_DB: RangeInclusive<f64> = -60.0..=24.0;
/// EQ Amount's reach each side of 0.
const MOST_AMOUNT: f32 = 2.0;
/// Turning a deep cut upside down stops at this boost, which is also the most that 200 % can give.
const MOST_BOOST_NEPERS: f32 = 48.0 * LN_10 as f32 / 20.0;
/// Neighbouring filters differ by at most this in log gain and phase. A cubic through four of
/// them is then within 0.03 dB.
const STEP_NEPERS: f32 = 0.6;

/// The curve's filter at evenly spaced values of EQ Amount, each less the input itself.
///
/// The audio thread blends four of them for any amount. So automating it designs nothing, and a
/// bounce cannot depend on the timing of threads.
pub(crate) struct Bank {
    latency_frames: usize,
    length: usize,
    /// The taps of each, from its peak on. Those before the peak of a linear-phase one mirror these.
    filters: Vec<f32>,
    steps_per_unit: f32,
    lowest_step: i32,
    least_amount: f32,
    /// The filter's true (Hz, dB) at 100 %.
    pub response: Arc<[(f32, f32)]>,
}

impl Bank {
    pub fn design(curve: &Curve, plan: Plan, latency_frames: usize) -> Self {
        let size = (2 * plan.taps).next_power_of_two();
        let mut logarithm = log_gains(curve, plan.rate_hz, size);
        let deepest = logarithm.iter().fold(1e-9, |deepest: f32, bin| deepest.max(-bin.re));
        if latency_frames == 0 {
            add_minimum_phase(&mut logarithm);
        }
        let largest =
            logarithm.iter().fold(0.0, |largest: f32, bin| largest.max(bin.norm_sqr())).sqrt();
        // An even number, so that 50 % is exact too.
        let steps_per_unit = 2.0 * (largest / STEP_NEPERS / 2.0).ceil().max(1.0);
        let least_amount = -(MOST_BOOST_NEPERS / deepest).min(MOST_AMOUNT);
        let lowest_step = (least_amount * steps_per_unit).floor() as i32;
        let count = ((MOST_AMOUNT * steps_per_unit) as i32 - lowest_step + 1) as usize;

        let length = plan.length(latency_frames) - latency_frames + 1;
        let mut filters = vec![0.0; count * length];
        let reach = plan.reach(latency_frames);
        // It carries the FFT's scale too.
        let window: Vec<f32> = (0..reach).map(|lag| taper(lag, reach) / size as f32).collect();
        let up: Vec<Complex32> = logarithm.iter().map(|bin| (bin / steps_per_unit).exp()).collect();
        let down: Vec<Complex32> = up.iter().map(Complex32::inv).collect();
        let (below, above) = filters.split_at_mut(lowest_step.unsigned_abs() as usize * length);
        let rising = above.chunks_exact_mut(length).skip(1).collect::<Vec<_>>();
        for (factors, slots) in [(&up, rising), (&down, below.rchunks_exact_mut(length).collect())]
        {
            let mut gains = vec![Complex32::ONE; factors.len()];
            for slot in slots {
                gains.iter_mut().zip(factors).for_each(|(gain, factor)| *gain *= factor);
                let circle = fft::signal(gains.iter().map(|gain| gain - 1.0).collect());
                for (tap, (sample, window)) in slot.iter_mut().zip(circle.iter().zip(&window)) {
                    *tap = sample * window;
                }
            }
        }
        let drawn = &filters[(steps_per_unit as i32 - lowest_step) as usize * length..][..length];
        let response = response(drawn, latency_frames > 0, plan.rate_hz, 2 * size);
        Self {
            latency_frames,
            length,
            filters,
            steps_per_unit,
            lowest_step,
            least_amount,
            response,
        }
    }

    /// Writes the taps from `first_tap` on for `amount`, where 1 is the curve as drawn. They must
    /// not reach across the peak.
    pub(super) fn blend(&self, amount: f32, first_tap: usize, taps: &mut [f32]) {
        let place = amount.clamp(self.least_amount, MOST_AMOUNT) * self.steps_per_unit
            - self.lowest_step as f32;
        let is_mirrored = first_tap < self.latency_frames;
        let nearest_tap = if is_mirrored { first_tap + taps.len() - 1 } else { first_tap };
        let first = (place as usize).saturating_sub(1).min(self.filters.len() / self.length - 4);
        let start = first * self.length + nearest_tap.abs_diff(self.latency_frames);
        let stored = |index: usize| &self.filters[start + index * self.length..];
        // Lagrange's cubic.
        let [p, q, r, s] = [0.0, 1.0, 2.0, 3.0].map(|knot| place - first as f32 - knot);
        let weights = [-q * r * s / 6.0, p * r * s / 2.0, -p * q * s / 2.0, p * q * r / 6.0];
        let four = stored(0).iter().zip(stored(1)).zip(stored(2).iter().zip(stored(3)));
        vectorized!(_ => {
            for (tap, ((a, b), (c, d))) in taps.iter_mut().zip(four) {
                *tap = (a * weights[0] + b * weights[1]) + (c * weights[2] + d * weights[3]);
            }
            if is_mirrored {
                taps.reverse();
            }
        });
    }
}

/// The window, `lag` taps from a filter's peak: flat for half its `reach`, then half a cosine.
pub(super) fn taper(lag: usize, reach: usize) -> f32 {
    let beyond = (2.0 * lag as f64 / reach as f64 - 1.0).clamp(0.0, 1.0);
    (0.5 + 0.5 * (PI * beyond).cos()) as f32
}

pub(super) fn log_gains(curve: &Curve, rate_hz: f64, size: usize) -> Vec<Complex32> {
    let nepers = |bin: usize| {
        let db = curve.value_at((bin as f64 * rate_hz / size as f64).max(1.0).log2());
        (db.clamp(*GAINS_DB.start(), *GAINS_DB.end()) * LN_10 / 20.0) as f32
    };
    (0..=size / 2).map(|bin| nepers(bin).into()).collect()
}

/// Folds the cepstrum onto positive times, which gives the phase with the least delay.
fn add_minimum_phase(logarithm: &mut [Complex32]) {
    let cepstrum = fft::signal(logarithm.to_vec());
    let size = cepstrum.len();
    let bins = fft::spectrum(cepstrum[..size / 2].into(), size);
    logarithm.iter_mut().zip(bins).for_each(|(bin, folded)| bin.im = 2.0 * folded.im / size as f32);
}

/// The response of a stored filter as (Hz, dB), at 96 points an octave from 10 Hz.
fn response(taps: &[f32], is_mirrored: bool, rate_hz: f64, size: usize) -> Arc<[(f32, f32)]> {
    let mut samples = vec![0.0; size];
    samples[..taps.len()].copy_from_slice(taps);
    if is_mirrored {
        samples.iter_mut().rev().zip(&taps[1..]).for_each(|(sample, tap)| *sample = *tap);
    }
    samples[0] += 1.0;
    let (bins, bin_hz) = (fft::spectrum(samples, size), rate_hz as f32 / size as f32);
    let wanted_hz =
        (0..).map(|step| 10.0 * (step as f32 / 96.0).exp2()).take_while(|hz| *hz <= 24_000.0);
    let mut nearest: Vec<usize> = wanted_hz.map(|hz| (hz / bin_hz).round() as usize).collect();
    nearest.dedup();
    let point = |bin: usize| {
        Some((bin as f32 * bin_hz, 10.0 * bins.get(bin)?.norm_sqr().max(1e-14).log10()))
    };
    nearest.into_iter().filter_map(point).collect()
}
