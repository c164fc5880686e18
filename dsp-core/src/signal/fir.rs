use super::{Chunk, WIDTH};
use crate::simd::vectorized;
use fearless_simd::{f32x16, prelude::*};

/// The vectors that one pass over the taps renders.
const VECTORS: usize = 4;

/// `output[n] = Σ weights[k] · samples[n + k]`. `samples` must reach past the weights by
/// `frames`, rounded up to 64.
pub(crate) fn correlate(weights: &[f32], samples: &[f32], output: &mut Chunk, frames: usize) {
    vectorized!(simd => for first in (0..frames.div_ceil(WIDTH)).step_by(VECTORS) {
        let mut sums = [f32x16::splat(simd, 0.0); VECTORS];
        for (window, weight) in samples[first * WIDTH..].windows(VECTORS * WIDTH).zip(weights) {
            for (sum, vector) in sums.iter_mut().zip(window.as_chunks().0) {
                *sum = f32x16::load_array_ref(simd, vector).mul_add(*weight, *sum);
            }
        }
        for (vector, sum) in sums.into_iter().enumerate() {
            output.store(first + vector, sum);
        }
    });
}
