use super::{Clock, Division, Material, Pace, Param, Settings};
pub(crate) use crate::signal::SMOOTHING_S;
use crate::signal::{Declicker, Timing};

/// What every part of the engine is handed when the settings, the material or the clock change.
#[derive(Clone, Copy)]
pub(crate) struct Cue<'a> {
    pub settings: &'a Settings,
    pub material: &'a Material,
    pub clock: &'a Clock,
    /// Nothing has sounded yet, so every value is taken at once.
    pub fresh: bool,
    pub new_material: bool,
}

impl Cue<'_> {
    /// The frames over which to make a change: none when fresh.
    pub fn ease(&self, seconds: f64) -> f64 {
        if self.fresh { 0.0 } else { seconds * self.clock.rate_hz() }
    }

    pub fn timing(&self, seconds: f64) -> Timing {
        Timing { now: self.clock.now(), rate_hz: self.clock.rate_hz(), frames: self.ease(seconds) }
    }

    /// Has `declicker` hide a jump, unless fresh.
    pub fn hide(&self, declicker: &mut Declicker, jump: f64, seconds: f64) {
        if self.fresh {
            *declicker = Declicker::default()
        } else {
            declicker.kick(jump, self.ease(seconds))
        }
    }

    /// A parameter in degrees, as turns.
    pub fn turns(&self, param: Param) -> f64 {
        self.settings.number(param) / 360.0
    }

    /// A parameter in milliseconds, as seconds.
    pub fn seconds(&self, param: Param) -> f64 {
        self.settings.number(param) / 1000.0
    }

    /// A parameter in per cent, as a fraction.
    pub fn fraction(&self, param: Param) -> f64 {
        self.settings.number(param) / 100.0
    }

    /// A parameter in decibels, as a linear gain.
    pub fn gain(&self, param: Param) -> f64 {
        10.0_f64.powf(self.settings.number(param) / 20.0)
    }

    pub fn synced(&self, sync: Param) -> Option<Pace> {
        let division = self.settings.choice::<Division>(sync);
        let passes = division.beats(1.0)?.recip();
        Some(if (division as usize) < Division::Bar as usize {
            Pace::PerBeat(passes)
        } else {
            Pace::PerBar(passes)
        })
    }

    pub fn pace(&self, time: Param, sync: Param) -> Pace {
        self.synced(sync).unwrap_or(Pace::PerSecond(self.seconds(time).recip()))
    }
}

/// The chunk that is being rendered.
#[derive(Clone, Copy)]
pub(crate) struct Moment<'a> {
    pub material: &'a Material,
    pub clock: &'a Clock,
    /// From 1 to [`CHUNK`](crate::signal::CHUNK).
    pub frames: usize,
    /// The frame of a transient in the input.
    pub hit: Option<usize>,
}
