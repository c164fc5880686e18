//! Direct convolution with three filters, which a quadratic B-spline fades between.

use crate::signal::WIDTH;
use fearless_simd::{Simd, prelude::*};

/// The vectors that one pass over the taps renders. Three filters' sums of them fit AVX2's registers.
const VECTORS: usize = 4;
/// The most frames in those.
pub(super) const RUN: usize = VECTORS * WIDTH;

/// Adds `past` through the blend of three filters. If they are `still`, one gives the same bits.
#[inline(always)]
pub(super) fn add_blend<S: Simd>(
    simd: S,
    filters: [&[f32]; 3],
    still: bool,
    past: &[f32],
    (frames_passed, per_frame): (usize, f32),
    output: &mut [f32],
) {
    let width = S::f32s::LEN;
    for (run, output) in output.chunks_mut(VECTORS * width).enumerate() {
        let (start, mut blended) = (run * VECTORS * width, [0.0; RUN]);
        let slots = blended.chunks_exact_mut(width).enumerate();
        if still {
            for ((_, slot), [sum]) in slots.zip(filter(simd, [filters[1]], &past[start..])) {
                sum.store_slice(slot);
            }
        } else {
            for ((vector, slot), [old, middle, new]) in
                slots.zip(filter(simd, filters, &past[start..]))
            {
                let first = (frames_passed + start + vector * width + 1) as f32;
                let gone = (S::f32s::from_fn(simd, |lane| lane as f32) + first) * per_frame;
                let left = -gone + 1.0;
                let ends = ((old - middle) * left).mul_add(left, (new - middle) * gone * gone);
                ends.mul_add(0.5, middle).store_slice(slot);
            }
        }
        output.iter_mut().zip(blended).for_each(|(sum, sample)| *sum += sample);
    }
}

/// A run of frames through filters of one length, which share the loads of `past`.
#[inline(always)]
fn filter<S: Simd, const FILTERS: usize>(
    simd: S,
    filters: [&[f32]; FILTERS],
    past: &[f32],
) -> [[S::f32s; FILTERS]; VECTORS] {
    let (width, taps) = (S::f32s::LEN, filters[0].len());
    let mut sums = [[S::f32s::splat(simd, 0.0); FILTERS]; VECTORS];
    for (window, tap) in past.windows(VECTORS * width).zip((0..taps).rev()) {
        for (vector, sums) in sums.iter_mut().enumerate() {
            let samples = S::f32s::from_slice(simd, &window[vector * width..][..width]);
            for (sum, filter) in sums.iter_mut().zip(filters) {
                *sum = samples.mul_add(filter[..taps][tap], *sum);
            }
        }
    }
    sums
}
