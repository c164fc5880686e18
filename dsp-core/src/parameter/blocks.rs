//! From parameters to each block's settings, in the block's own units.

use super::{CurveId, Kind, Param, Param::*, Settings, Unit};
use crate::envelope::{Destination, EnvelopeSettings};
use crate::motion::{GlideSettings, MotionSettings, PathSettings, SpinSettings, WalkSettings};
use crate::oscillator::ModulatorSettings;
use crate::song::{Division, Pace};
use crate::spatial::RoomSettings;
use crate::{Angle, WalkLimits};

impl Settings {
    /// A number in the unit that it declares.
    pub(crate) fn number(&self, param: Param) -> f64 {
        self.get(param).into()
    }

    /// A number in the unit that blocks work in: turns, seconds, octaves, a fraction or a linear gain.
    pub(crate) fn plain(&self, param: Param) -> f64 {
        let (Kind::Number { unit, .. }, value) = (param.info().kind, self.number(param)) else {
            return self.number(param);
        };
        match unit {
            Unit::Bearing | Unit::Degrees | Unit::DegreesPerSecond => value / 360.0,
            Unit::Milliseconds => value / 1000.0,
            Unit::Semitones => value / 12.0,
            Unit::Percent => value / 100.0,
            Unit::Decibels => 10.0_f64.powf(value / 20.0),
            _ => value,
        }
    }

    pub(crate) fn gain(&self) -> f64 {
        if self.is_on(Mute) { 0.0 } else { self.plain(Gain) }
    }

    fn pace(&self, time: Param, sync: Param) -> Pace {
        self.choice::<Division>(sync).pace().unwrap_or(Pace::PerSecond(self.plain(time).recip()))
    }

    pub(crate) fn glide(&self) -> GlideSettings {
        GlideSettings {
            turns: [self.plain(Azimuth), self.plain(Elevation)],
            time_s: self.plain(Glide),
            most_turns_per_s: self.plain(MaxSpeed),
            route: self.choice(Route),
            tie: self.choice(Tie),
            travel: self.choice(Travel),
        }
    }

    pub(crate) fn motion(&self) -> MotionSettings {
        let glide = self.glide();
        let sync = self.choice::<Division>(SpinSync).pace();
        let path = PathSettings {
            form: self.path_form().map(|(kind, ends)| (kind, ends, self.choice(PathMode))),
            in_room: self.has_room_path(),
            pace: self.pace(PathTime, PathSync),
            position: self.plain(PathPosition),
            phase: self.plain(PathPhase),
        };
        (glide, SpinSettings { hz: self.plain(Spin), sync, turns: self.plain(Turns) }, path)
    }

    pub(crate) fn walk(&self) -> WalkSettings {
        let range = Angle::turns(self.plain(WalkRange));
        let limits = WalkLimits::new(self.plain(WalkMin), self.plain(WalkMax), range);
        WalkSettings { mode: self.choice(Walk), seed: self.get(WalkSeed) as u64, limits }
    }

    pub(crate) fn envelope(&self, id: CurveId, is_voice: bool) -> Option<EnvelopeSettings> {
        id.envelope().map(|params| EnvelopeSettings {
            depth: self.plain(params.depth),
            pace: self.pace(params.time, params.sync),
            phase: self.plain(params.phase),
            // A voice's level has Velocity of its own.
            sensitivity: if is_voice && id == CurveId::Volume {
                0.0
            } else {
                self.plain(TriggerVelocity)
            },
            trigger: params.trigger.filter(|_| !is_voice).map(|param| self.choice(param)),
        })
    }

    pub(crate) fn room(&self) -> RoomSettings {
        RoomSettings {
            level: self.plain(Room),
            size_m: self.plain(RoomSize),
            decay_s: self.plain(RoomDecay),
            doppler: self.plain(Doppler),
        }
    }

    /// How far Look-ahead delays the effect's sound. The EQ's latency comes on top.
    pub fn look_ahead_frames(&self, sample_rate_hz: f64) -> usize {
        (self.plain(LookAhead) * sample_rate_hz).round() as usize
    }

    pub(crate) fn modulator(&self) -> ModulatorSettings {
        ModulatorSettings {
            mode: self.choice(Oscillator),
            hz: self.plain(Frequency),
            mix: self.plain(OscillatorMix),
        }
    }
}

impl CurveId {
    pub(crate) fn destination(self) -> Destination {
        match self {
            Self::Volume => Destination::Gain,
            Self::Azimuth | Self::Elevation => Destination::Angle,
            Self::Fm | Self::Distance => Destination::Unipolar,
            Self::Pitch | Self::Eq => Destination::Bipolar,
        }
    }
}
