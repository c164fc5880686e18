use super::head::SUBSAMPLES;
use super::sinc::windowed_sinc;
use crate::signal::WIDTH;
use crate::simd::vectorized;
use fearless_simd::{f32x16, prelude::*};

const ZERO_CROSSINGS: f64 = 16.0;

/// Changes a response's sample rate, and moves its onset to a given time.
pub(super) struct Resampler {
    /// For each fraction of a sample and each output tap: the first input, from the onset, and the weights.
    rows: Vec<(isize, Vec<f32>)>,
    /// What it multiplies the frequency response by.
    pub gain: f64,
}

impl Resampler {
    /// For results of `taps` samples, whose onset comes after `lead_s`.
    pub fn new(from_hz: f64, to_hz: f64, lead_s: f64, taps: usize) -> Self {
        let stride = from_hz / to_hz;
        let blur = stride.max(1.0);
        let row = |index: usize| {
            let (part, tap) = ((index / taps) as f64 / SUBSAMPLES as f64, (index % taps) as f64);
            let middle = part + tap * stride - lead_s * from_hz;
            let first = (middle - ZERO_CROSSINGS * blur).ceil();
            let weight = |input: usize| {
                windowed_sinc((first + input as f64 - middle) / blur, ZERO_CROSSINGS)
            };
            let count = ((2.0 * ZERO_CROSSINGS * blur) as usize).next_multiple_of(WIDTH);
            (first as isize, (0..count).map(|input| weight(input) as f32).collect())
        };
        Self { rows: (0..SUBSAMPLES * taps).map(row).collect(), gain: blur / stride }
    }

    pub fn align(&self, response: &[f32], onset_subsamples: usize) -> Vec<f32> {
        let mut aligned = vec![0.0; self.rows.len() / SUBSAMPLES];
        let rows = &self.rows[onset_subsamples % SUBSAMPLES * aligned.len()..][..aligned.len()];
        let ((start, _), (last, weights)) = (&rows[0], &rows[rows.len() - 1]);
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
        aligned
    }
}
