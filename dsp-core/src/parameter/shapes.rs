//! Everything that is drawn or loaded, as opposed to set by a parameter.

use super::{Param, Scope};
use crate::choice::{Choice, choice};
use crate::envelope::Drawing;
use crate::eq::GAINS_DB;
use crate::spatial::SpeakerLayout;
use crate::{Curve, Direction, Keymap, Point, Scale};
use std::ops::{Index, IndexMut, RangeInclusive};

choice! {
    /// One of the drawn curves. An envelope's x runs from 0 to 1 over one pass.
    #[non_exhaustive]
    pub enum CurveId {
        /// Linear gain, 0 to 1.
        Volume = "volume",
        /// -1 to 1, times Azimuth Depth.
        Azimuth = "azimuth",
        /// -1 to 1, times Elevation Depth.
        Elevation = "elevation",
        /// -1 to 1, times Pitch Depth.
        Pitch = "pitch",
        /// 0 to 1, times FM Depth.
        Fm = "fm",
        /// Decibels, over an x that is the base-2 logarithm of the frequency in Hz.
        Eq = "eq",
    }
}

/// The parameters that play an envelope.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EnvelopeParams {
    /// Scales the curve.
    pub depth: Param,
    /// The length of a pass in milliseconds.
    pub time: Param,
    /// The length of a pass in the song.
    pub sync: Param,
    /// What starts a pass in the effect. In the synth a note always does.
    pub trigger: Option<Param>,
}

impl CurveId {
    /// Where points may sit. For the EQ that is 10 Hz to 24 kHz.
    pub fn x_range(self) -> RangeInclusive<f64> {
        match self {
            Self::Eq => 10.0_f64.log2()..=24_000.0_f64.log2(),
            _ => 0.0..=1.0,
        }
    }

    /// The values that points may have. A curve that overshoots them is heard clipped to them.
    pub fn y_range(self) -> RangeInclusive<f64> {
        match self {
            Self::Volume | Self::Fm => 0.0..=1.0,
            Self::Azimuth | Self::Elevation | Self::Pitch => -1.0..=1.0,
            Self::Eq => GAINS_DB,
        }
    }

    /// The value that changes nothing.
    pub fn neutral(self) -> f64 {
        if matches!(self, Self::Volume | Self::Fm) { 1.0 } else { 0.0 }
    }

    /// Which plugins have this curve.
    pub fn scope(self) -> Scope {
        if self == Self::Fm { Scope::Synth } else { Scope::All }
    }

    /// The parameters that play this curve, unless it is the EQ.
    pub fn envelope(self) -> Option<EnvelopeParams> {
        use Param::*;
        let (depth, time, sync, trigger) = match self {
            Self::Volume => (VolumeDepth, VolumeTime, VolumeSync, Some(VolumeTrigger)),
            Self::Azimuth => (AzimuthDepth, AzimuthTime, AzimuthSync, Some(AzimuthTrigger)),
            Self::Elevation => {
                (ElevationDepth, ElevationTime, ElevationSync, Some(ElevationTrigger))
            }
            Self::Pitch => (PitchDepth, PitchTime, PitchSync, Some(PitchTrigger)),
            Self::Fm => (FmDepth, FmTime, FmSync, None),
            Self::Eq => return None,
        };
        Some(EnvelopeParams { depth, time, sync, trigger })
    }
}

impl Drawing {
    /// The drawing that changes nothing.
    pub fn flat(id: CurveId) -> Self {
        let ends = if id == CurveId::Eq { [20.0, 20_000.0].map(f64::log2) } else { [0.0, 1.0] };
        Self::new(Curve::from_sorted(ends.map(|x| Point::smooth(x, id.neutral())).into()))
    }
}

/// The curves, the path, the tuning and the speakers. Index it by [`CurveId`].
#[derive(Clone, Debug, PartialEq)]
pub struct Shapes {
    drawings: [Drawing; CurveId::ALL.len()],
    /// The path's nodes.
    pub path: Vec<Direction>,
    /// The scale that plays when Tuning is `scala`. With none, twelve equal steps do.
    pub scale: Option<Scale>,
    /// Its key map.
    pub keymap: Option<Keymap>,
    /// The speakers that play when Layout is `auto`, if the bus has room for them.
    pub speakers: Option<SpeakerLayout>,
}

impl Default for Shapes {
    /// Flat curves, and a ring of nodes so that switching the path on moves the source.
    fn default() -> Self {
        let ring = [(0.0, 0.0), (90.0, 30.0), (180.0, 0.0), (270.0, 30.0)];
        Self {
            drawings: std::array::from_fn(|index| Drawing::flat(CurveId::ALL[index])),
            path: ring.map(|(azimuth, elevation)| Direction::degrees(azimuth, elevation)).into(),
            scale: None,
            keymap: None,
            speakers: None,
        }
    }
}

impl Index<CurveId> for Shapes {
    type Output = Drawing;
    fn index(&self, id: CurveId) -> &Drawing {
        &self.drawings[id.index()]
    }
}

impl IndexMut<CurveId> for Shapes {
    fn index_mut(&mut self, id: CurveId) -> &mut Drawing {
        &mut self.drawings[id.index()]
    }
}
