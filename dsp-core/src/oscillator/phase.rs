//! A voice's phase as a whole number. It wraps for free, and sums exactly however blocks are cut.

use crate::signal::{Lane, WIDTH};
use fearless_simd::{Simd, f32x16, i32x16, prelude::*};
use std::f32::consts::PI;

/// The parts of a turn. They put a pitch within 0.00001 Hz at 48 kHz.
const PARTS: f64 = (1_u64 << 32) as f64;

#[derive(Clone, Copy, Default)]
pub(super) struct Phase(i32);

/// The nearest whole number of parts, less whole turns.
#[inline(always)]
fn parts(turns: f64) -> i32 {
    // Adding this leaves them in the lowest bits.
    const SHIFT: f64 = 1.5 * (1_u64 << 52) as f64 / PARTS;
    (turns + SHIFT).to_bits() as i32
}

impl Phase {
    pub fn new(turns: f64) -> Self {
        Self(parts(turns))
    }

    pub fn turns(self) -> f64 {
        f64::from(self.0) / PARTS
    }

    /// Moves past `frames` steps, and returns the phases on the way. It spoils `steps`.
    #[inline(always)]
    pub fn run<'a, S: Simd>(
        &mut self,
        simd: S,
        steps: &'a mut Lane<f64>,
        frames: usize,
    ) -> Run<'a, S> {
        let Some(step) = steps.level().map(parts) else {
            for value in &mut steps.overwrite()[..frames] {
                let step = parts(std::mem::replace(value, self.0.into()));
                self.0 = self.0.wrapping_add(step);
            }
            return Run::Bent(simd, steps);
        };
        let first = i32x16::from_fn(simd, |lane| lane as i32) * step + self.0;
        self.0 = self.0.wrapping_add(step.wrapping_mul(frames as i32));
        Run::Steady(first, step.wrapping_mul(WIDTH as i32))
    }
}

/// A chunk's phases, in parts.
pub(super) enum Run<'a, S: Simd> {
    /// Those of the next vector, and the step from one vector to the next.
    Steady(i32x16<S>, i32),
    Bent(S, &'a Lane<f64>),
}

impl<S: Simd> Run<'_, S> {
    /// Half of each phase in radians, for each vector in order.
    #[inline(always)]
    pub fn half_angles(&mut self, vector: usize) -> f32x16<S> {
        let parts: f32x16<S> = match self {
            Self::Steady(next, stride) => std::mem::replace(next, *next + *stride).to_float(),
            Self::Bent(simd, phases) => phases.load_narrow(*simd, vector),
        };
        parts * (PI / PARTS as f32)
    }
}
