use super::Lane;
use crate::simd::vectorized;
use fearless_simd::{Simd, f32x16, prelude::*};
use std::ops::{Deref, DerefMut};

/// Frames in one vector.
pub(crate) const WIDTH: usize = 16;
/// The most frames that are worked on at once.
pub(crate) const CHUNK: usize = 128;

/// One channel's audio. Kernels work in whole vectors, so what follows the last frame is junk.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Chunk([f32; CHUNK]);

impl Chunk {
    pub const SILENT: Self = Self([0.0; CHUNK]);

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, vector: usize) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0.as_chunks().0[vector % (CHUNK / WIDTH)])
    }

    #[inline(always)]
    pub fn store<S: Simd>(&mut self, vector: usize, values: f32x16<S>) {
        values.store_array(&mut self.0.as_chunks_mut().0[vector % (CHUNK / WIDTH)]);
    }

    /// Adds `signal` times `gain` to one vector.
    #[inline(always)]
    pub fn mix<S: Simd>(&mut self, vector: usize, signal: f32x16<S>, gain: f32x16<S>) {
        self.store(vector, signal.mul_add(gain, self.load(signal.simd, vector)));
    }

    /// Fills `output` with its first frames. For so few, a call to the system's copy costs more.
    ///
    /// It returns zeros if they were all finite: nothing else times 0 is 0.
    #[inline(always)]
    pub fn copy_to<S: Simd>(&self, simd: S, output: &mut [f32]) -> f32x16<S> {
        let (vectors, rest) = output.as_chunks_mut::<WIDTH>();
        let mut zeros = f32x16::splat(simd, 0.0);
        for (vector, slot) in vectors.iter_mut().enumerate() {
            let samples = self.load(simd, vector);
            samples.store_array(slot);
            zeros = samples.mul_add(0.0, zeros);
        }
        if !rest.is_empty() {
            rest.copy_from_slice(&self[vectors.len() * WIDTH..][..rest.len()]);
            zeros += rest.iter().map(|sample| sample * 0.0).sum::<f32>();
        }
        zeros
    }

    /// In a debug build, turns the junk into NaN. Any test then fails if a stage keeps some.
    #[inline]
    pub fn poison_junk(&mut self, frames: usize) {
        if cfg!(debug_assertions) {
            self.0[frames..].fill(f32::NAN);
        }
    }

    pub fn amplify(&mut self, gain: &Lane<f64>, frames: usize) {
        if gain.level() != Some(1.0) {
            vectorized!(simd => for vector in 0..frames.div_ceil(WIDTH) {
                self.store(vector, self.load(simd, vector) * gain.load_narrow(simd, vector));
            });
        }
    }

    pub fn add_to(&self, sum: &mut Self, gain: &Lane<f32>, frames: usize) {
        vectorized!(simd => for vector in 0..frames.div_ceil(WIDTH) {
            sum.mix(vector, self.load(simd, vector), gain.load(simd, vector));
        });
    }

    /// Moves toward `other` by `amount`, and at 1 is exactly `other`.
    pub fn blend(&mut self, other: &Self, amount: &Lane<f64>, frames: usize) {
        vectorized!(simd => for vector in 0..frames.div_ceil(WIDTH) {
            let amount = amount.load_narrow(simd, vector);
            let kept = self.load(simd, vector) * (-amount + 1.0);
            self.store(vector, other.load(simd, vector).mul_add(amount, kept));
        });
    }
}

impl Deref for Chunk {
    type Target = [f32; CHUNK];
    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl DerefMut for Chunk {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

#[inline]
pub(crate) fn is_silent(samples: &[f32]) -> bool {
    // Sound nearly always shows in the first sample.
    samples.first().is_none_or(|first| *first == 0.0)
        && samples.iter().fold(0, |bits, sample| bits | sample.to_bits()) << 1 == 0
}

/// Silences samples that are not finite, absurdly loud or so faint that they slow the processor.
pub(crate) fn make_safe(samples: &mut [f32]) {
    const FAINTEST: u32 = 1e-15_f32.to_bits();
    const LOUDEST: u32 = 1e6_f32.to_bits();
    let is_safe = |sample: &f32| {
        let size = sample.abs().to_bits();
        (size.wrapping_sub(FAINTEST) <= LOUDEST - FAINTEST) | (sample.to_bits() == 0)
    };
    // Looking first spares the masked stores, which are slow on AMD's processors.
    if !vectorized!(_ => samples.iter().fold(true, |all, sample| all & is_safe(sample))) {
        vectorized!(_ => for sample in samples.iter_mut() {
            *sample = if is_safe(sample) { *sample } else { 0.0 };
        });
    }
}
