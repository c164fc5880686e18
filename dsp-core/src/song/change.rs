use super::Clock;
use crate::signal::{Declicker, Timing};

/// The moment at which a block is given new settings, or the song position moves.
#[derive(Clone, Copy)]
pub(crate) struct Change<'a> {
    pub clock: &'a Clock,
    /// The block has not sounded yet, so it takes every value at once.
    pub fresh: bool,
}

impl Change<'_> {
    /// The frames over which to make it: none when fresh.
    pub fn frames(self, seconds: f64) -> f64 {
        if self.fresh { 0.0 } else { seconds * self.clock.rate_hz() }
    }

    pub fn timing(self, seconds: f64) -> Timing {
        Timing {
            now: self.clock.now(),
            rate_hz: self.clock.rate_hz(),
            frames: self.frames(seconds),
        }
    }

    /// Has `declicker` hide a jump, unless fresh.
    pub fn hide(self, declicker: &mut Declicker, jump: f64, seconds: f64) {
        if self.fresh {
            *declicker = Declicker::default()
        } else {
            declicker.kick(jump, self.frames(seconds))
        }
    }
}
