use super::phase::Phase;
use crate::signal::{Chunk, Lane, WIDTH};
use crate::simd::vectorized;
use crate::wave::versine_and_sine;
use fearless_simd::prelude::*;
use std::f32::consts::PI;

const AUDIBLE_HZ: f64 = 20_000.0;
/// The most that the first aliased sideband may have: -90 dB, which leaves room for the next.
const ALIAS_GAIN: f64 = 3e-5;
/// With this many sidebands in the clear, no index that the synth offers needs limiting.
const ORDERS: usize = 40;

/// At each sideband order, the greatest index that keeps that sideband below [`ALIAS_GAIN`].
struct IndexLimits([f64; ORDERS + 1]);

impl IndexLimits {
    /// Sideband `n` has the gain `Jₙ(index)`, and `|Jₙ(index)| ≤ (index / 2)ⁿ / n!`. Setting that
    /// to the alias gain `g` gives `index = 2 (g · n!)^(1/n)`. Aliases measure -91 dB.
    fn new() -> Self {
        let log_factorial = |order: usize| (1..=order).map(|k| (k as f64).ln()).sum::<f64>();
        Self(std::array::from_fn(|order| {
            2.0 * ((ALIAS_GAIN.ln() + log_factorial(order)) / order as f64).exp()
        }))
    }

    fn at(&self, order: f64) -> f64 {
        let order = order.max(0.0).min(ORDERS as f64);
        let below = (order as usize).min(ORDERS - 1);
        self.0[below] + (self.0[below + 1] - self.0[below]) * (order - below as f64)
    }
}

/// Two-operator FM, as phase modulation (Chowning, 1973): `gain · sin(carrier + index · sin(modulator))`.
///
/// Each sine is the circular wave's point at a whole-number [`Phase`]. Sidebands measure within
/// 0.01 dB of the Bessel values.
#[derive(Default)]
pub(crate) struct FmPair {
    carrier: Phase,
    modulator: Phase,
}

/// The controls of a [`FmPair`] over a chunk. Rendering spoils them.
pub(crate) struct FmControls {
    /// The carrier's turns a frame.
    pub step: Lane<f64>,
    pub ratio: Lane<f64>,
    pub index: Lane<f64>,
    /// What no index is above, if that is known without looking.
    pub most_index: Option<f64>,
    pub gain: Lane<f64>,
    limits: IndexLimits,
    /// In turns a frame. A partial above half the rate folds down, and from here it is audible.
    folds_at: f64,
}

impl FmControls {
    pub fn new(rate_hz: f64) -> Self {
        let [step, ratio, index, gain] = Default::default();
        let folds_at = (1.0 - AUDIBLE_HZ / rate_hz).max(0.5);
        Self { step, ratio, index, most_index: None, gain, limits: IndexLimits::new(), folds_at }
    }

    /// Dulls a high note as far as keeps its aliases out of the audible band, and fades a note out
    /// as it nears half the sample rate.
    fn limit(&mut self, frames: usize) {
        const FADE_TURNS: f64 = 0.02;
        // Sideband n lies at step · (1 + n · ratio).
        let limit = |step: f64, ratio: f64| self.limits.at((self.folds_at - step) / (step * ratio));
        let [step, ratio] = [&self.step, &self.ratio].map(|lane| lane.greatest(frames));
        let index = self.most_index.unwrap_or_else(|| self.index.greatest(frames));
        if index > 0.0 && index > limit(step, ratio) {
            let mut most = self.step;
            match most.level().zip(self.ratio.level()) {
                Some((step, ratio)) => most.set(limit(step, ratio)),
                None => (most.overwrite()[..frames].iter_mut().enumerate())
                    .for_each(|(at, most)| *most = limit(self.step.at(at), self.ratio.at(at))),
            }
            self.index.combine(&most, frames, f64::min);
        }
        if step > 0.5 - FADE_TURNS {
            self.gain.combine(&self.step, frames, |gain, step| {
                gain * ((0.5 - step) / FADE_TURNS).clamp(0.0, 1.0)
            });
            self.step.map(frames, |step| step.min(0.5));
        }
    }
}

impl FmPair {
    /// Puts both waves one frame past zero, so that a note's first frame already sounds.
    pub fn start(&mut self, step_turns: f64, ratio: f64) {
        (self.carrier, self.modulator) = (Phase::new(step_turns), Phase::new(step_turns * ratio));
    }

    pub fn carrier_turns(&self) -> f64 {
        self.carrier.turns()
    }

    pub fn render(&mut self, controls: &mut FmControls, signal: &mut Chunk, frames: usize) {
        controls.limit(frames);
        let FmControls { step: carrier, ratio: modulator, index, gain, .. } = controls;
        modulator.combine(carrier, frames, |ratio, step| ratio * step);
        let modulated = index.level() != Some(0.0);
        vectorized!(simd => {
            let mut carrier = self.carrier.run(simd, carrier, frames);
            let mut modulator = self.modulator.run(simd, modulator, frames);
            // Two short loops overlap their divisions better than one long one.
            for vector in 0..frames.div_ceil(WIDTH) {
                let mut half = carrier.half_angles(vector);
                if modulated {
                    const SHIFT: f32 = 1.5 * (1 << 23) as f32;
                    let swing = versine_and_sine(modulator.half_angles(vector)).1;
                    half = swing.mul_add(index.load_narrow(simd, vector) * 0.5, half);
                    // Wraps to ±π/2. Adding SHIFT and taking it away rounds to a whole number.
                    half = (half.mul_add(PI.recip(), SHIFT) - SHIFT).mul_add(-PI, half);
                }
                signal.store(vector, half);
            }
            for vector in 0..frames.div_ceil(WIDTH) {
                let sine = versine_and_sine(signal.load(simd, vector)).1;
                signal.store(vector, sine * gain.load_narrow(simd, vector));
            }
        });
    }
}
