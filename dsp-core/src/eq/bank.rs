use super::plan::{Plan, TICK};
use super::spectrum::Transform;
use crate::Curve;
use crate::simd::vectorized;
use realfft::RealFftPlanner;
use realfft::num_complex::Complex32;
use std::f64::consts::{LN_10, PI};
use std::ops::{Range, RangeInclusive};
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
    length: usize,
    filters: Vec<f32>,
    steps_per_unit: f32,
    lowest_step: i32,
    least_amount: f32,
    /// The filter's true (Hz, dB) at 100 %.
    pub response: Arc<[(f32, f32)]>,
}

impl Bank {
    pub fn design(
        curve: &Curve,
        plan: Plan,
        latency_frames: usize,
        planner: &mut RealFftPlanner<f32>,
    ) -> Self {
        let size = (2 * plan.taps).next_power_of_two();
        let mut logarithm = log_gains(curve, plan.rate_hz, size);
        let deepest = logarithm.iter().fold(1e-9, |deepest: f32, bin| deepest.max(-bin.re));
        if latency_frames == 0 {
            add_minimum_phase(&mut logarithm, planner);
        }
        let largest =
            logarithm.iter().fold(0.0, |largest: f32, bin| largest.max(bin.norm_sqr())).sqrt();
        // An even number, so that 50 % is exact too.
        let steps_per_unit = 2.0 * (largest / STEP_NEPERS / 2.0).ceil().max(1.0);
        let least_amount = -(MOST_BOOST_NEPERS / deepest).min(MOST_AMOUNT);
        let lowest_step = (least_amount * steps_per_unit).floor() as i32;
        let count = ((MOST_AMOUNT * steps_per_unit) as i32 - lowest_step + 1) as usize;

        let length = plan.stored_length(latency_frames);
        let (mut filters, mut response) = (vec![0.0; count * length], Arc::default());
        let mut cutter = Cutter::new(plan, latency_frames, planner);
        let up: Vec<Complex32> = logarithm.iter().map(|bin| (bin / steps_per_unit).exp()).collect();
        let down: Vec<Complex32> = up.iter().map(Complex32::inv).collect();
        let (below, above) = filters.split_at_mut(lowest_step.unsigned_abs() as usize * length);
        let rising = above.chunks_exact_mut(length).skip(1).collect::<Vec<_>>();
        for (factors, slots) in [(&up, rising), (&down, below.rchunks_exact_mut(length).collect())]
        {
            let mut gains = vec![Complex32::ONE; factors.len()];
            for (step, slot) in (1..).zip(slots) {
                gains.iter_mut().zip(factors).for_each(|(gain, factor)| *gain *= factor);
                cutter.cut(&gains, slot);
                if step == steps_per_unit as i32 && std::ptr::eq(factors, &up) {
                    response = cutter.response(planner);
                }
            }
        }
        Self { length, filters, steps_per_unit, lowest_step, least_amount, response }
    }

    /// Writes `part` of the stored filter for `amount`, where 1 is the curve as drawn.
    pub(super) fn blend(&self, amount: f32, part: Range<usize>, filter: &mut [f32]) {
        let place = amount.clamp(self.least_amount, MOST_AMOUNT) * self.steps_per_unit
            - self.lowest_step as f32;
        let stored = |index: usize| &self.filters[index * self.length..][part.clone()];
        if place == place.floor() {
            return filter[part.clone()].copy_from_slice(stored(place as usize));
        }
        let first = (place as usize).saturating_sub(1).min(self.filters.len() / self.length - 4);
        let [p, q, r, s] = [0.0, 1.0, 2.0, 3.0].map(|knot| place - first as f32 - knot);
        let weights = [-q * r * s / 6.0, p * r * s / 2.0, -p * q * s / 2.0, p * q * r / 6.0];
        let four = stored(first)
            .iter()
            .zip(stored(first + 1))
            .zip(stored(first + 2).iter().zip(stored(first + 3)));
        vectorized!(_ => for (slot, ((a, b), (c, d))) in filter[part.clone()].iter_mut().zip(four) {
            *slot = (a * weights[0] + b * weights[1]) + (c * weights[2] + d * weights[3]);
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
fn add_minimum_phase(logarithm: &mut [Complex32], planner: &mut RealFftPlanner<f32>) {
    let size = 2 * (logarithm.len() - 1);
    let (mut cepstrum, mut bins) = (vec![0.0; size], logarithm.to_vec());
    let _ = planner.plan_fft_inverse(size).process(&mut bins, &mut cepstrum);
    cepstrum[size / 2..].fill(0.0);
    let _ = planner.plan_fft_forward(size).process(&mut cepstrum, &mut bins);
    logarithm.iter_mut().zip(bins).for_each(|(bin, folded)| bin.im = 2.0 * folded.im / size as f32);
}

/// Turns a spectrum into windowed taps, and those into a stored filter.
struct Cutter {
    plan: Plan,
    latency_frames: usize,
    inverse: Arc<dyn realfft::ComplexToReal<f32>>,
    bins: Vec<Complex32>,
    scratch: Vec<Complex32>,
    circle: Vec<f32>,
    window: Vec<f32>,
    taps: Vec<f32>,
    transforms: [(usize, Transform); 2],
}

impl Cutter {
    fn new(plan: Plan, latency_frames: usize, planner: &mut RealFftPlanner<f32>) -> Self {
        let inverse = planner.plan_fft_inverse((2 * plan.taps).next_power_of_two());
        // It carries the FFT's scale too.
        let window = |tap: usize| {
            taper(tap.abs_diff(latency_frames), plan.reach(latency_frames)) / inverse.len() as f32
        };
        Self {
            plan,
            latency_frames,
            bins: inverse.make_input_vec(),
            scratch: inverse.make_scratch_vec(),
            circle: inverse.make_output_vec(),
            window: (0..plan.length(latency_frames)).map(window).collect(),
            taps: vec![0.0; plan.length(latency_frames)],
            transforms: [TICK, plan.block].map(|piece| (piece, Transform::new(piece))),
            inverse,
        }
    }

    fn cut(&mut self, gains: &[Complex32], stored: &mut [f32]) {
        self.bins.iter_mut().zip(gains).for_each(|(bin, gain)| *bin = gain - 1.0);
        for end in [0, gains.len() - 1] {
            self.bins[end].im = 0.0;
        }
        let _ =
            self.inverse.process_with_scratch(&mut self.bins, &mut self.circle, &mut self.scratch);
        self.circle.rotate_right(self.latency_frames);
        for (tap, (sample, window)) in
            self.taps.iter_mut().zip(self.circle.iter().zip(&self.window))
        {
            *tap = sample * window;
        }
        stored[..TICK].copy_from_slice(&self.taps[..TICK]);
        stored[..TICK].reverse();
        let (near, far) = stored[TICK..].split_at_mut(self.plan.far_start() - TICK);
        let (near_taps, far_taps) = self.taps[TICK..].split_at(2 * self.plan.block - TICK);
        for ((piece, transform), (taps, spectra)) in
            self.transforms.iter_mut().zip([(near_taps, near), (far_taps, far)])
        {
            for (taps, spectrum) in
                taps.chunks_exact(*piece).zip(spectra.chunks_exact_mut(2 * *piece))
            {
                transform.forward(taps, spectrum);
                let scale = (spectrum.len() as f32).recip();
                spectrum.iter_mut().for_each(|value| *value *= scale);
            }
        }
    }

    /// The response of the taps that were cut last, at 96 points an octave from 10 Hz.
    fn response(&self, planner: &mut RealFftPlanner<f32>) -> Arc<[(f32, f32)]> {
        let forward = planner.plan_fft_forward(2 * self.circle.len());
        let (mut samples, mut bins) = (forward.make_input_vec(), forward.make_output_vec());
        samples[..self.taps.len()].copy_from_slice(&self.taps);
        samples[self.latency_frames] += 1.0;
        let _ = forward.process(&mut samples, &mut bins);
        let bin_hz = self.plan.rate_hz as f32 / samples.len() as f32;
        let wanted_hz =
            (0..).map(|step| 10.0 * (step as f32 / 96.0).exp2()).take_while(|hz| *hz <= 24_000.0);
        let mut nearest: Vec<usize> = wanted_hz.map(|hz| (hz / bin_hz).round() as usize).collect();
        nearest.dedup();
        let point = |bin: usize| {
            Some((bin as f32 * bin_hz, 10.0 * bins.get(bin)?.norm_sqr().max(1e-14).log10()))
        };
        nearest.into_iter().filter_map(point).collect()
    }
}
