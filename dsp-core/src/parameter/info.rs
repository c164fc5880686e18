//! What can be known about a parameter. The declarations are in `declarations.rs`.

use super::Param;

/// What a number counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// A place on the circle in degrees: any value wraps into the range.
    Bearing,
    /// A size in degrees.
    Degrees,
    /// Degrees a second.
    DegreesPerSecond,
    /// Whole circles.
    Turns,
    /// Milliseconds.
    Milliseconds,
    /// Hertz.
    Hertz,
    /// Per cent.
    Percent,
    /// Decibels.
    Decibels,
    /// Semitones.
    Semitones,
    /// Octaves.
    Octaves,
    /// A bare number.
    Plain,
    /// Metres.
    Metres,
}

/// The values that a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Kind {
    /// Any number in a range.
    Number {
        /// The least value.
        min: f32,
        /// The greatest value.
        max: f32,
        /// What it counts.
        unit: Unit,
        /// A control's travel is raised to this power, so that more than 1 gives fine steps near
        /// `min`, or near 0 if the range spans it.
        taper: f32,
    },
    /// A whole number from 0.
    Count {
        /// The greatest value.
        max: u16,
    },
    /// One of these names. The value is its index.
    Choice(&'static [&'static str]),
    /// Off (0) or on (1).
    Switch,
    /// The number of a network port, from 1024 up.
    Port,
}

/// Which plugins have a parameter or a curve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// All of them.
    All,
    /// Only the effects.
    Effect,
    /// Only the synth.
    Synth,
}

impl Scope {
    /// Whether something with this scope belongs in `plugin`.
    pub fn includes(self, plugin: Self) -> bool {
        self == Self::All || self == plugin
    }
}

/// The declaration of a parameter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ParamInfo {
    /// Its name in presets, tables and commands.
    pub id: &'static str,
    /// The name that a host shows.
    pub name: &'static str,
    /// The section that it is listed under.
    pub group: &'static str,
    /// Which plugins have it.
    pub scope: Scope,
    /// The values that it takes.
    pub kind: Kind,
    /// Its first value.
    pub default: f32,
    /// What it does, in a line.
    pub help: &'static str,
}

impl Param {
    /// The parameter with exactly this id.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|param| param.info().id == id)
    }

    /// The least and the greatest value.
    pub fn range(self) -> (f32, f32) {
        match self.info().kind {
            Kind::Number { min, max, .. } => (min, max),
            Kind::Count { max } => (0.0, max.into()),
            Kind::Choice(ids) => (0.0, (ids.len() - 1) as f32),
            Kind::Switch => (0.0, 1.0),
            Kind::Port => (1024.0, u16::MAX.into()),
        }
    }

    /// Whether a host may automate it. What sets the latency may not be.
    pub fn is_automatable(self) -> bool {
        !matches!(self, Self::Eq | Self::EqLatency | Self::LookAhead) && !self.is_connection()
    }

    /// Whether it connects the plugin to other programs. No preset or automation sets those.
    pub fn is_connection(self) -> bool {
        matches!(self, Self::OscObject | Self::OscPort | Self::HeadTracking)
    }

    /// The nearest value that this parameter can take. A bearing wraps, and NaN is the default.
    pub fn constrain(self, value: f32) -> f32 {
        let (min, max) = self.range();
        match self.info().kind {
            _ if !value.is_finite() => self.info().default,
            Kind::Number { unit: Unit::Bearing, .. } if !(min..=max).contains(&value) => {
                crate::cycle(value.into(), min.into(), max.into()) as f32
            }
            Kind::Number { .. } => value.clamp(min, max),
            _ => value.round().clamp(min, max),
        }
    }
}
