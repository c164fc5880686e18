//! The treble that air absorbs, as a minimum-phase filter, which adds no latency.
//!
//! The loss in nepers is `α(f) · metres`, so the filter's cepstrum `c` is one fixed sequence times
//! the metres. Its taps follow exactly, with no table to interpolate:
//!
//! ```text
//! n h[n] = metres · Σ k c[k] h[n − k], for k from 1 to n
//! ```

use crate::signal::{CHUNK, Chunk, Lane, correlate, ease};
use crate::simd::vectorized;
use std::f64::consts::PI;

/// This long, the filter is true over [`MOST_M`].
const LENGTH_S: f64 = 64.0 / 48_000.0;
const MOST_TAPS: usize = 256;
const MOST_M: f64 = 1000.0;
/// A leap in distance sweeps the filter at this speed.
const MOST_M_PER_S: f64 = 4000.0;

/// Nepers a metre at 20 °C, 50 % humidity and 101.325 kPa, by ISO 9613-1: the classical loss, and
/// the relaxation of oxygen and of nitrogen.
fn absorption(hz: f64) -> f64 {
    const KELVIN: f64 = 293.15;
    let vapour_percent = 50.0 * 10.0_f64.powf(4.6151 - 6.8346 * (273.16 / KELVIN).powf(1.261));
    let oxygen_hz =
        24.0 + 4.04e4 * vapour_percent * (0.02 + vapour_percent) / (0.391 + vapour_percent);
    let nitrogen_hz = 9.0 + 280.0 * vapour_percent;
    let relaxation = |scale: f64, kelvin: f64, own_hz: f64| {
        scale * (-kelvin / KELVIN).exp() / (own_hz + hz * hz / own_hz)
    };
    hz * hz
        * (1.84e-11
            + relaxation(0.01275, 2239.1, oxygen_hz)
            + relaxation(0.1068, 3352.0, nitrogen_hz))
}

fn taps(rate_hz: f64) -> usize {
    ((LENGTH_S * rate_hz) as usize).clamp(16, MOST_TAPS)
}

/// Designs the filters of all the sources at one sample rate.
pub(crate) struct AirAbsorption {
    /// `k c[k]` for one metre, from `k = 1`.
    cepstrum: Vec<f64>,
    /// Fades the taps out.
    taper: Vec<f64>,
    most_m: f64,
    most_step_m: f64,
}

impl AirAbsorption {
    pub fn new(rate_hz: f64) -> Self {
        let taps = taps(rate_hz);
        // The loss levels off above hearing, as a corner at the band's end would need many taps.
        let top_hz = (rate_hz / 2.0).min(24_000.0);
        let loss = |bin: usize| {
            let share = (bin as f64 + 0.5) / (2 * taps) as f64;
            let hz = (share * rate_hz / 2.0).min(top_hz);
            (PI * share, absorption(hz - 2.0 * (hz - 0.75 * top_hz).max(0.0).powi(2) / top_hz))
        };
        let losses: Vec<(f64, f64)> = (0..2 * taps).map(loss).collect();
        let term = |k: usize| {
            let sum: f64 =
                losses.iter().map(|(radians, loss)| loss * (k as f64 * radians).cos()).sum();
            -sum * k as f64 / taps as f64
        };
        let taper = |tap: usize| ease((1.0 - tap as f64 / taps as f64) / 0.6);
        Self {
            cepstrum: (1..taps).map(term).collect(),
            taper: (0..taps).map(taper).collect(),
            most_m: MOST_M * (taps as f64 / (LENGTH_S * rate_hz)).min(1.0).powi(2),
            most_step_m: MOST_M_PER_S * CHUNK as f64 / rate_hz,
        }
    }

    /// Writes the taps last first, scaled to leave 0 Hz alone.
    fn design(&self, metres: f64, weights: &mut [f32]) {
        let response = &mut [0.0; MOST_TAPS][..self.taper.len()];
        vectorized!(_ => for tap in 0..response.len() {
            let value = if tap == 0 { 1.0 } else { response[tap] * metres / tap as f64 };
            response[tap] = value * self.taper[tap];
            for (later, term) in response[tap + 1..].iter_mut().zip(&self.cepstrum) {
                *later += term * value;
            }
        });
        let scale = response.iter().sum::<f64>().recip();
        for (weight, tap) in weights.iter_mut().zip(response.iter().rev()) {
            // Fainter taps would give slow denormal numbers.
            *weight = if (tap * scale).abs() < 1e-12 { 0.0 } else { (tap * scale) as f32 };
        }
    }
}

/// One source's air. It takes a new filter at each tick, and fades to it by the next.
pub(crate) struct AirFilter {
    /// Two filters, then each channel's past.
    memory: Vec<f32>,
    taps: usize,
    /// What the filters are for, the older first.
    metres: [f64; 2],
    /// The frames of the past that are known. None while there is no air, and none is kept.
    known_frames: Option<usize>,
}

impl AirFilter {
    pub fn new(rate_hz: f64, channels: usize) -> Self {
        let taps = taps(rate_hz);
        Self {
            memory: vec![0.0; (2 + channels) * taps],
            taps,
            metres: [0.0; 2],
            known_frames: None,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.known_frames.is_none()
    }

    pub fn tail_frames(&self) -> usize {
        if self.is_idle() { 0 } else { self.taps }
    }

    /// Starts from silence, behind `metres` of air.
    pub fn start(&mut self, absorption: &AirAbsorption, metres: f64) {
        self.metres = [metres.min(absorption.most_m); 2];
        self.known_frames = (metres > 0.0).then_some(self.taps);
        if metres > 0.0 {
            self.memory.fill(0.0);
            absorption.design(self.metres[1], &mut self.memory[self.taps..][..self.taps]);
        }
    }

    pub fn tick(&mut self, absorption: &AirAbsorption, metres: f64) {
        let (taps, old) = (self.taps, self.metres[1]);
        if metres == 0.0 && old == 0.0 {
            return self.start(absorption, 0.0);
        }
        let step = absorption.most_step_m;
        let new = match *self.known_frames.get_or_insert(0) >= taps {
            true => metres.min(absorption.most_m).clamp(old - step, old + step),
            false => 0.0,
        };
        self.metres = [old, new];
        self.memory.copy_within(taps..2 * taps, 0);
        if new != old || new == 0.0 {
            absorption.design(new, &mut self.memory[taps..][..taps]);
        }
    }

    /// `phase` is the frames since the last tick.
    pub fn process(&mut self, signals: &mut [Chunk], phase: usize, frames: usize) {
        let Some(known_frames) = &mut self.known_frames else { return };
        let taps = self.taps;
        *known_frames = taps.min(*known_frames + frames);
        let (filters, pasts) = self.memory.split_at_mut(2 * taps);
        let (mut samples, mut newer, mut fade) =
            ([0.0; MOST_TAPS + CHUNK], Chunk::SILENT, Lane::new(0.0));
        for (signal, past) in signals.iter_mut().zip(pasts.chunks_exact_mut(taps)) {
            samples[..taps].copy_from_slice(past);
            samples[taps..][..frames].copy_from_slice(&signal[..frames]);
            past.copy_from_slice(&samples[frames..][..taps]);
            if self.metres[0] == self.metres[1] {
                correlate(&filters[taps..], &samples[1..], signal, frames);
            } else {
                correlate(&filters[..taps], &samples[1..], signal, frames);
                correlate(&filters[taps..], &samples[1..], &mut newer, frames);
                fade.ramp([0.0, 1.0], phase, frames);
                signal.blend(&newer, &fade, frames);
            }
        }
    }
}
