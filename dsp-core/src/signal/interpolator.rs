//! Reads a signal between its samples, with a windowed sinc.
//!
//! A signal that is read faster than it was written would fold over, so there are sincs with lower
//! cutoffs too, each an eighth of the band below the last. The kernel for any fraction and speed is
//! a blend of the four nearest in the table, and so changes smoothly.

use super::{CHUNK, Chunk, WIDTH, correlate};
use crate::simd::vectorized;
use fearless_simd::{Simd, f32x16, prelude::*};
use std::f64::consts::PI;
use std::sync::LazyLock;

/// The samples that it needs on each side of a point. No delay can be shorter.
pub(crate) const REACH: usize = WIDTH;
/// Room for the samples under a chunk of points, at a little over twice the speed.
pub(crate) const SPAN: usize = 3 * CHUNK;
const FRACTIONS: usize = 128;
const CUTOFFS: usize = 6;
/// The window is `exp(β (√(1 − x²) − 1))`, which is nearly Kaiser's.
const BETA: f64 = 10.0;
/// The cutoffs that it falls for a slope of -1. A sinc's edge is a third of the band wide, and with
/// this what still folds over stays in the top sixth.
const CUTOFFS_PER_SLOPE: f32 = 12.0;

type Kernel = [[f32; WIDTH]; 2];

static KERNELS: LazyLock<Vec<Kernel>> = LazyLock::new(|| {
    let rows = (0..CUTOFFS).flat_map(|cutoff| (0..=FRACTIONS).map(move |row| (cutoff, row)));
    rows.map(|(cutoff, row)| sinc(1.0 - cutoff as f64 / 8.0, row as f64 / FRACTIONS as f64))
        .collect()
});

fn sinc(band: f64, fraction: f64) -> Kernel {
    let taps: [f64; 2 * REACH] = std::array::from_fn(|tap| {
        let x = (tap + 1) as f64 - REACH as f64 - fraction;
        let window = (BETA * ((1.0 - (x / REACH as f64).powi(2)).sqrt() - 1.0)).exp();
        window * if x == 0.0 { band } else { (PI * band * x).sin() / (PI * x) }
    });
    let sum: f64 = taps.iter().sum();
    // The sinc's zeros are made exact, as their rounding would give slow denormal numbers.
    let weight = |tap: f64| if tap.abs() < 1e-12 { 0.0 } else { (tap / sum) as f32 };
    [0, WIDTH].map(|half| std::array::from_fn(|tap| weight(taps[half + tap])))
}

/// A place to read: `fraction` past the sample `first + REACH − 1`.
#[derive(Clone, Copy, Default)]
pub(crate) struct ReadPoint {
    pub first: usize,
    pub fraction: f32,
    /// How fast the delay grows, in frames a frame. At -0.5 the pitch is doubled.
    pub delay_slope: f32,
}

#[derive(Clone, Copy)]
pub(crate) struct Interpolator(&'static [Kernel]);

impl Interpolator {
    pub fn new() -> Self {
        Self(&KERNELS)
    }

    pub fn read(self, samples: &[f32; SPAN], points: &[ReadPoint], output: &mut Chunk) {
        vectorized!(simd => for (point, output) in points.iter().zip(output.iter_mut()) {
            let [early, late] = self.kernel(simd, point);
            let (one, other) = samples[point.first.min(SPAN - 2 * REACH)..][..2 * REACH].split_at(REACH);
            let sum = early.mul_add(f32x16::from_slice(simd, one), late * f32x16::from_slice(simd, other));
            *output = sum.reduce_sum();
        });
    }

    /// Reads from `start` on, a sample apart.
    pub fn read_steady(
        self,
        samples: &[f32; SPAN],
        start: ReadPoint,
        output: &mut Chunk,
        frames: usize,
    ) {
        let kernel = vectorized!(simd => self.kernel(simd, &start).map(|half| half.to_array()));
        correlate(kernel.as_flattened(), &samples[start.first..], output, frames);
    }

    #[inline(always)]
    fn kernel<S: Simd>(self, simd: S, point: &ReadPoint) -> [f32x16<S>; 2] {
        let place = point.fraction * FRACTIONS as f32;
        let row = (place as usize).min(FRACTIONS - 1);
        let lowering = (-point.delay_slope * CUTOFFS_PER_SLOPE).min(CUTOFFS as f32 - 1.001);
        let cutoff = lowering as usize;
        let wide = self.between_rows(simd, cutoff * (FRACTIONS + 1) + row, place - row as f32);
        if lowering <= 0.0 {
            return wide;
        }
        let narrow =
            self.between_rows(simd, (cutoff + 1) * (FRACTIONS + 1) + row, place - row as f32);
        blend(wide, narrow, lowering - cutoff as f32)
    }

    #[inline(always)]
    fn between_rows<S: Simd>(self, simd: S, row: usize, share: f32) -> [f32x16<S>; 2] {
        blend(load(simd, &self.0[row]), load(simd, &self.0[row + 1]), share)
    }
}

#[inline(always)]
fn load<S: Simd>(simd: S, [early, late]: &Kernel) -> [f32x16<S>; 2] {
    [f32x16::load_array_ref(simd, early), f32x16::load_array_ref(simd, late)]
}

#[inline(always)]
fn blend<S: Simd>([a, b]: [f32x16<S>; 2], [c, d]: [f32x16<S>; 2], share: f32) -> [f32x16<S>; 2] {
    [(c - a).mul_add(share, a), (d - b).mul_add(share, b)]
}
