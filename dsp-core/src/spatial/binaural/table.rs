use super::head::{Head, SUBSAMPLES};
use super::sinc::windowed_sinc;
use super::sphere_spline::SphereSpline;
use crate::signal::WIDTH;
use crate::simd::vectorized;
use fearless_simd::{f32x16, prelude::*};
use glam::Vec3;

const RESPONSE_S: f64 = 128.0 / 48_000.0;
/// Kept before each onset.
const LEAD_S: f64 = 6.0 / 48_000.0;
/// Far more than any head delays one ear behind the other.
const LONGEST_LAG_S: f64 = 0.002;
/// Only the far ear is delayed. This rounds the corner where the ears swap that role.
const ROUNDING_S: f32 = 1e-4;
/// Fractional delays are tabled in this many steps.
const FRACTIONS: usize = 32;

/// One ear's filter. Its taps are 0 outside `first..first + taps + WIDTH`.
pub(super) struct EarFilter {
    pub taps: Vec<f32>,
    pub first: usize,
}

/// A head at one sample rate, which gives a pair of filters for any direction.
pub(crate) struct HeadTable {
    rate_hz: f64,
    /// Each record: the left response, the right response, the left ear's lag in seconds, and
    /// each ear's RMS gain.
    spline: SphereSpline,
    fractions: [[f32; WIDTH]; FRACTIONS + 1],
}

impl HeadTable {
    /// The length of a response, in whole vectors.
    pub(super) fn taps(rate_hz: f64) -> usize {
        ((RESPONSE_S * rate_hz).round() as usize).next_multiple_of(WIDTH)
    }

    /// The length of a filter with its delay.
    pub fn reach_frames(rate_hz: f64) -> usize {
        Self::taps(rate_hz) + WIDTH + (LONGEST_LAG_S * rate_hz) as usize + 1
    }

    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    pub(super) fn new(head: &Head, rate_hz: f64) -> Self {
        let (taps, resampler) = (Self::taps(rate_hz), Resampler::new(head.sample_rate_hz, rate_hz));
        let width = 2 * taps + WIDTH;
        let mut records = vec![0.0; head.measurements.len() * width];
        for (measurement, record) in head.measurements.iter().zip(records.chunks_exact_mut(width)) {
            for (ear, aligned) in record.chunks_exact_mut(taps).take(2).enumerate() {
                resampler.align(&measurement.responses[ear], measurement.onsets[ear], aligned);
            }
            record[2 * taps] = measurement.left_lag_s;
        }
        let front = &records[head.front().unwrap_or(0) * width..][..2 * taps];
        let scale = mid_band_power(front, taps, rate_hz).max(1e-20).sqrt().recip() as f32;
        for record in records.chunks_exact_mut(width) {
            let (responses, rest) = record.split_at_mut(2 * taps);
            responses.iter_mut().for_each(|tap| *tap *= scale);
            for (gain, response) in rest[1..].iter_mut().zip(responses.chunks(taps)) {
                *gain = response.iter().map(|tap| tap * tap).sum::<f32>().sqrt();
            }
        }
        let places: Vec<Vec3> =
            head.measurements.iter().map(|measurement| measurement.place).collect();
        let fractions = std::array::from_fn(|step| {
            let delay = (WIDTH / 2 - 1) as f64 + step as f64 / FRACTIONS as f64;
            let kernel: [f64; WIDTH] =
                std::array::from_fn(|tap| windowed_sinc(tap as f64 - delay, (WIDTH / 2) as f64));
            let sum: f64 = kernel.iter().sum();
            kernel.map(|weight| (weight / sum) as f32)
        });
        Self { rate_hz, spline: SphereSpline::new(&places, &records, width), fractions }
    }

    /// Builds both ears' filters. `blend` is scratch: a response with a vector of zeros each side.
    pub(super) fn build(&self, place: Vec3, filters: &mut [EarFilter; 2], blend: &mut [f32]) {
        let taps = blend.len() - 2 * WIDTH;
        let around = self.spline.around(place);
        let mut rest = [0.0; 4];
        for (record, weight) in around {
            rest.iter_mut()
                .zip(&record[2 * taps..][..4])
                .for_each(|(sum, own)| *sum += own * weight);
        }
        let [left_lag_s, gains @ ..] = rest;
        let both_s = (left_lag_s * left_lag_s + ROUNDING_S * ROUNDING_S).sqrt();
        vectorized!(simd => for (ear, (filter, lag_s)) in filters.iter_mut().zip([left_lag_s, -left_lag_s]).enumerate() {
            let zero = f32x16::splat(simd, 0.0);
            let mut squares = zero;
            for (vector, slot) in blend[WIDTH..][..taps].as_chunks_mut::<WIDTH>().0.iter_mut().enumerate() {
                let mut sums = [zero; 2];
                for pair in around.as_chunks::<2>().0 {
                    for (sum, (record, weight)) in sums.iter_mut().zip(pair) {
                        let values = &record[ear * taps + vector * WIDTH..][..WIDTH];
                        *sum = f32x16::from_slice(simd, values).mul_add(*weight, *sum);
                    }
                }
                let blended = sums[0] + sums[1];
                squares = blended.mul_add(blended, squares);
                blended.store_array(slot);
            }
            // Neighbours that differ cancel a little. This gives the level back.
            let makeup = (gains[ear] / (squares.reduce_sum() + 1e-20).sqrt()).clamp(0.5, 2.0);

            let delay = ((both_s + lag_s) / 2.0).min(LONGEST_LAG_S as f32) * self.rate_hz as f32;
            let step = (delay - (delay as usize) as f32) * FRACTIONS as f32;
            let index = (step as usize).min(FRACTIONS - 1);
            let below = f32x16::load_array_ref(simd, &self.fractions[index]);
            let above = f32x16::load_array_ref(simd, &self.fractions[index + 1]);
            let kernel = ((above - below).mul_add(step - index as f32, below) * makeup).to_array();

            if delay as usize != filter.first {
                filter.taps.fill(0.0);
                filter.first = delay as usize;
            }
            let slots = filter.taps[filter.first..][..taps + WIDTH].as_chunks_mut::<WIDTH>().0;
            for (vector, slot) in slots.iter_mut().enumerate() {
                let window = &blend[vector * WIDTH..][..2 * WIDTH];
                let mut sums = [zero; 2];
                for (tap, weight) in kernel.into_iter().enumerate() {
                    let values = f32x16::from_slice(simd, &window[WIDTH - tap..][..WIDTH]);
                    sums[tap % 2] = values.mul_add(weight, sums[tap % 2]);
                }
                (sums[0] + sums[1]).store_array(slot);
            }
        });
    }
}

/// Both ears' summed power gain, averaged over the octaves from 200 Hz to 3.2 kHz.
fn mid_band_power(responses: &[f32], taps: usize, rate_hz: f64) -> f64 {
    const BANDS: u8 = 13;
    let power = |response: &[f32], hz: f64| {
        let phasor =
            |tap: usize| glam::DVec2::from(crate::wave::point_at(tap as f64 * hz / rate_hz));
        let terms = response.iter().enumerate().map(|(tap, value)| phasor(tap) * f64::from(*value));
        terms.sum::<glam::DVec2>().length_squared()
    };
    let bands =
        (0..BANDS).map(|third| (200.0 * (f64::from(third) / 3.0).exp2()).min(0.4 * rate_hz));
    bands
        .flat_map(|hz| responses.chunks(taps).map(move |response| power(response, hz)))
        .sum::<f64>()
        / f64::from(BANDS)
}

/// Moves a response's onset to [`LEAD_S`], changes its sample rate and fades out its end.
struct Resampler {
    /// For each fraction of a sample and each output tap: the first input, from the onset, and the weights.
    rows: Vec<(isize, Vec<f32>)>,
}

impl Resampler {
    fn new(from_hz: f64, to_hz: f64) -> Self {
        const ZERO_CROSSINGS: f64 = 16.0;
        let (taps, stride) = (HeadTable::taps(to_hz), from_hz / to_hz);
        let blur = stride.max(1.0);
        let row = |index: usize| {
            let (part, tap) = ((index / taps) as f64 / SUBSAMPLES as f64, (index % taps) as f64);
            let middle = part + tap * stride - LEAD_S * from_hz;
            let first = (middle - ZERO_CROSSINGS * blur).ceil();
            let fade = ((taps as f64 - tap) / (taps as f64 / 6.0)).min(1.0);
            let weight = |input: usize| {
                fade * windowed_sinc((first + input as f64 - middle) / blur, ZERO_CROSSINGS)
            };
            let count = ((2.0 * ZERO_CROSSINGS * blur) as usize).next_multiple_of(WIDTH);
            (first as isize, (0..count).map(|input| weight(input) as f32).collect())
        };
        Self { rows: (0..SUBSAMPLES * taps).map(row).collect() }
    }

    fn align(&self, response: &[f32], onset_subsamples: usize, aligned: &mut [f32]) {
        let rows = &self.rows[onset_subsamples % SUBSAMPLES * aligned.len()..][..aligned.len()];
        let (Some((start, _)), Some((last, weights))) = (rows.first(), rows.last()) else { return };
        let sample =
            |at: isize| response.get((at + (onset_subsamples / SUBSAMPLES) as isize) as usize);
        let padded: Vec<f32> =
            (*start..last + weights.len() as isize).map(|at| *sample(at).unwrap_or(&0.0)).collect();
        vectorized!(simd => for (tap, (first, weights)) in aligned.iter_mut().zip(rows) {
            let inputs = padded[(first - start) as usize..].as_chunks::<WIDTH>().0;
            let mut sum = f32x16::splat(simd, 0.0);
            for (input, weight) in inputs.iter().zip(weights.as_chunks::<WIDTH>().0) {
                sum = f32x16::load_array_ref(simd, input).mul_add(f32x16::load_array_ref(simd, weight), sum);
            }
            *tap = sum.reduce_sum();
        });
    }
}
