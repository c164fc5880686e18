use super::Clock;
use crate::signal::{Declicker, Timing};

/// How long after a seek everything is where the song has it. A curve's own jumps take as long, so
/// a loop's downbeat is that of a straight play.
pub(crate) const LANDING_S: f64 = 0.005;

/// How a change sets in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Onset {
    /// Nothing has sounded yet. Every value is taken at once, and all that was playing is forgotten.
    Start,
    /// It cannot be heard, as at the bottom of a dip. Every value is taken at once.
    Hidden,
    /// The song position leapt. Every value, even one on its way, lands within [`LANDING_S`].
    Seek,
    /// Each value takes its own time.
    Gradual,
}

/// The moment at which a block is given new settings, or the song position moves.
#[derive(Clone, Copy)]
pub(crate) struct Change<'a> {
    pub clock: &'a Clock,
    pub onset: Onset,
}

impl Change<'_> {
    pub fn is_start(self) -> bool {
        self.onset == Onset::Start
    }

    pub fn is_at_once(self) -> bool {
        matches!(self.onset, Onset::Start | Onset::Hidden)
    }

    /// The same change, for a value that is not being heard if `is_hidden`.
    pub fn hidden_if(self, is_hidden: bool) -> Self {
        if is_hidden && !self.is_start() { Self { onset: Onset::Hidden, ..self } } else { self }
    }

    /// The same change, for what places a source. At a seek all of that leaps, and only the sum of
    /// the leaps is hidden: one by one they could add up to laps.
    pub fn of_place(self) -> Self {
        self.hidden_if(self.onset == Onset::Seek)
    }

    /// The frames over which to make a change that takes `seconds` when it is gradual.
    pub fn frames(self, seconds: f64) -> f64 {
        match self.onset {
            Onset::Start | Onset::Hidden => 0.0,
            Onset::Seek => seconds.min(LANDING_S) * self.clock.rate_hz(),
            Onset::Gradual => seconds * self.clock.rate_hz(),
        }
    }

    pub fn timing(self, seconds: f64) -> Timing {
        Timing {
            now: self.clock.now(),
            rate_hz: self.clock.rate_hz(),
            frames: self.frames(seconds),
            is_seek: self.onset == Onset::Seek,
        }
    }

    /// Has `declicker` hide a jump, if that can be heard.
    pub fn hide(self, declicker: &mut Declicker, jump: f64, seconds: f64) {
        match self.onset {
            Onset::Start | Onset::Hidden => *declicker = Declicker::default(),
            Onset::Seek => declicker.restart(jump, self.frames(seconds), 0.0),
            Onset::Gradual => declicker.kick(jump, self.frames(seconds)),
        }
    }
}
