//! Equalizer APO's filters of bare coefficients: `IIR Order 1 Coefficients b0 b1 a0 a1`.

use super::filter::NYQUIST_HZ;
use crate::text::Notation;
use crate::{Error, limits};
use glam::DVec2;
use std::f64::consts::PI;

const MOST_ORDER: usize = 32;

/// `H(z) = Σ bₖ z⁻ᵏ / Σ aₖ z⁻ᵏ`.
#[derive(Debug)]
pub(super) struct Iir {
    b: Vec<f64>,
    a: Vec<f64>,
}

impl Iir {
    /// From what follows the type, in lower case.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let words: Vec<&str> = text.split_whitespace().collect();
        let ["order", order, "coefficients", coefficients @ ..] = &words[..] else {
            return Err(Error::new("an IIR filter needs its Order, then its Coefficients"));
        };
        limits::check(coefficients.len(), 2 * (MOST_ORDER + 1), "coefficients")?;
        let half = coefficients.len() / 2;
        if coefficients.len() % 2 == 1 || half < 2 || order.parse() != Ok(half - 1) {
            return Err(Error::new("an IIR filter of order n needs 2n + 2 coefficients"));
        }
        let read = |word: &&str| Notation::POINT.read(&word.replace(',', "."), 0.0..=0.0);
        let mut b = coefficients.iter().map(read).collect::<Result<Vec<_>, _>>()?;
        if b[half] == 0.0 || b.iter().any(|value| value.abs() > 1e30) {
            return Err(Error::new("the coefficient a0 must not be 0, and none may pass 1e30"));
        }
        Ok(Self { a: b.split_off(half), b })
    }

    pub fn db_at(&self, hz: f64) -> f64 {
        let turn = DVec2::from_angle(PI * hz / NYQUIST_HZ);
        // Horner's rule, on the unit circle.
        let db = |terms: &[f64]| {
            let sum =
                terms.iter().fold(DVec2::ZERO, |sum, term| turn.rotate(sum) + term * DVec2::X);
            10.0 * sum.length_squared().max(1e-300).log10()
        };
        db(&self.b) - db(&self.a)
    }
}
