//! The dip in level that hides a change which cannot be faded: a preset, a layout, a latency.
//!
//! ```text
//! effect:  oscillator, envelope ─► before_eq ─► EQ ─► sources ─► distance, room, panner ─► output
//! synth:   voices ─► sources ─► distance, room, panner ─► before_eq ─► EQ ─► output
//! ```
//!
//! The dip travels with the sound, so what follows a linear-phase EQ dips that much later.

use crate::signal::{Fader, Lane};
use crate::song::{Change, LANDING_S, Onset};

/// How long the sound takes to fade out before a switch, and to fade in after it.
pub(super) const DIP_S: f64 = 0.008;

/// The frames that each half of a dip takes. At a seek, the whole is over in time for the landing.
pub(super) fn half_dip_frames(change: Change<'_>) -> usize {
    let seconds = if change.onset == Onset::Seek { LANDING_S / 2.0 } else { DIP_S };
    (seconds * change.clock.rate_hz()) as usize
}

pub(super) struct Dips {
    /// Shuts and opens.
    pub before_eq: Fader,
    /// Only opens: on emptied delays, whose first sound would otherwise come out abruptly.
    pub sources: Fader,
    /// The gain of `sources` in this chunk.
    pub sources_gain: Lane<f64>,
    /// Shuts and opens. It also fades the tails.
    pub output: Fader,
}

impl Dips {
    pub fn new(rate_hz: f64) -> Self {
        let open = Fader::new((DIP_S * rate_hz) as usize, true);
        Self { before_eq: open, sources: open, sources_gain: Lane::new(1.0), output: open }
    }

    pub fn are_over(&self) -> bool {
        [&self.before_eq, &self.sources, &self.output].into_iter().all(Fader::is_wide_open)
    }
}
