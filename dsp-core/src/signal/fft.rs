//! The FFTs' tables, which all instances share. This locks, so the audio thread must not call it.

use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

static PLANNER: LazyLock<Mutex<RealFftPlanner<f32>>> = LazyLock::new(Mutex::default);

pub(crate) fn forward(size: usize) -> Arc<dyn RealToComplex<f32>> {
    PLANNER.lock().unwrap_or_else(PoisonError::into_inner).plan_fft_forward(size)
}

pub(crate) fn inverse(size: usize) -> Arc<dyn ComplexToReal<f32>> {
    PLANNER.lock().unwrap_or_else(PoisonError::into_inner).plan_fft_inverse(size)
}

/// The bins of `samples`, padded with zeros to `size`.
pub(crate) fn spectrum(mut samples: Vec<f32>, size: usize) -> Vec<Complex32> {
    let mut bins = vec![Complex32::ZERO; size / 2 + 1];
    samples.resize(size, 0.0);
    // It can fail only on lengths, and those are its own.
    let _ = forward(size).process(&mut samples, &mut bins);
    bins
}

/// The samples of `bins`, times their number. The first and the last bin are taken as real.
pub(crate) fn signal(mut bins: Vec<Complex32>) -> Vec<f32> {
    let mut samples = vec![0.0; 2 * (bins.len() - 1)];
    let _ = inverse(samples.len()).process(&mut bins, &mut samples);
    samples
}
