//! What happens to a sound on its way from far off: it is fainter, duller and later.

mod air;
mod doppler;
mod spreading;

pub(crate) use air::{AirAbsorption, AirFilter};
pub(crate) use doppler::{DopplerDelay, DopplerPlan};
pub(crate) use spreading::Spreading;

/// Within this distance a source gets no louder, and widens instead.
pub(crate) const NEAR_M: f64 = 1.0;
