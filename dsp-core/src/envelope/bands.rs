//! A gain that acts on the bass or the treble alone.
//!
//! The bands are those of a fourth-order Linkwitz–Riley crossover, whose sum is an all-pass:
//!
//! ```text
//! low = LP²(x)    all = 2 · (LP + HP)(x) − x    high = all − low    y = all + (gain − 1) · band
//! ```

use crate::choice::choice;
use crate::signal::{Chunk, Cutoff, Lane, SMOOTHING_S, Smoother, StateVariable};
use crate::song::Change;

choice! {
    /// What the volume curve acts on.
    #[non_exhaustive]
    pub enum Band {
        /// Every frequency.
        Full = "full",
        /// What lies below the crossover.
        Low = "low",
        /// What lies above it.
        High = "high",
    }
}

#[derive(Default)]
pub(crate) struct Bands {
    rate_hz: f64,
    /// From the full band at 0 to a split one at 1.
    split: Smoother,
    /// From the low band at 0 to the high one at 1.
    side: Smoother,
    /// The base-2 logarithm of the crossover in Hz.
    octave: Smoother,
    filters: [[StateVariable; 2]; 2],
}

impl Bands {
    pub fn update(&mut self, band: Band, crossover_hz: f64, change: Change<'_>) {
        let unheard = change.is_at_once() || self.is_off();
        if unheard && band == Band::Full {
            return self.split.jump_to(0.0, 0.0);
        } else if unheard {
            self.filters = Default::default();
        }
        let quiet = change.hidden_if(unheard);
        self.rate_hz = change.clock.rate_hz();
        self.octave.ease_to(crossover_hz.log2(), quiet.timing(SMOOTHING_S));
        self.split.jump_to(f64::from(band != Band::Full), change.frames(SMOOTHING_S));
        if band != Band::Full {
            self.side.jump_to(f64::from(band == Band::High), quiet.frames(SMOOTHING_S));
        }
    }

    pub fn is_off(&self) -> bool {
        self.split.level() == Some(0.0)
    }

    /// The time in which the filters fall by 120 dB.
    pub fn tail_s(&self) -> f64 {
        if self.is_off() { 0.0 } else { 4.0 / self.octave.target().exp2() }
    }

    pub fn amplify(&mut self, signals: &mut [Chunk], gain: &Lane<f64>, frames: usize) {
        let [mut split, mut side, mut octave] = [Lane::new(0.0); 3];
        self.split.render(&mut split, frames);
        self.side.render(&mut side, frames);
        self.octave.render(&mut octave, frames);
        let cutoff_at = |octave: f64| Cutoff::new(octave.exp2(), self.rate_hz);
        let steady = octave.level().map(cutoff_at);
        for frame in 0..frames {
            let cutoff = steady.unwrap_or_else(|| cutoff_at(octave.at(frame)));
            let (gain, split, side) = (gain.at(frame), split.at(frame), side.at(frame));
            for (signal, [first, second]) in signals.iter_mut().zip(&mut self.filters) {
                let input = f64::from(signal[frame]);
                let (half_low, half_high) = first.step(input, cutoff);
                let (all, low) =
                    (2.0 * (half_low + half_high) - input, second.step(half_low, cutoff).0);
                let banded = all + (gain - 1.0) * (low + side * (all - 2.0 * low));
                signal[frame] = (gain * input + split * (banded - gain * input)) as f32;
            }
        }
    }
}
