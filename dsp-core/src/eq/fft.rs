//! The FFTs' tables, which all instances share. This locks, so the audio thread must not call it.

use realfft::{ComplexToReal, RealFftPlanner, RealToComplex};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

static PLANNER: LazyLock<Mutex<RealFftPlanner<f32>>> = LazyLock::new(Mutex::default);

pub(super) fn forward(size: usize) -> Arc<dyn RealToComplex<f32>> {
    PLANNER.lock().unwrap_or_else(PoisonError::into_inner).plan_fft_forward(size)
}

pub(super) fn inverse(size: usize) -> Arc<dyn ComplexToReal<f32>> {
    PLANNER.lock().unwrap_or_else(PoisonError::into_inner).plan_fft_inverse(size)
}
