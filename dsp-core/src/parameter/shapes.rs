//! Everything that is drawn or loaded, as opposed to set by a parameter.

use super::{Param, Scope};
use crate::choice::Choice;
use crate::envelope::Drawing;
use crate::eq::GAINS_DB;
use crate::spatial::SpeakerLayout;
use crate::{Curve, Direction, Keymap, Point, Scale};
use std::ops::{Index, IndexMut, RangeInclusive};

/// One of the drawn curves. An envelope's x runs from 0 to 1 over one pass.
///
/// [`CurveId::EVERY`] lists them. `ALL` and `IDS` stay at the first six, as their length is that of
/// [`Readout::playheads`](crate::engine::Readout::playheads).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CurveId {
    /// Linear gain, 0 to 1.
    Volume,
    /// -1 to 1, times Azimuth Depth.
    Azimuth,
    /// -1 to 1, times Elevation Depth.
    Elevation,
    /// -1 to 1, times Pitch Depth.
    Pitch,
    /// 0 to 1, times FM Depth.
    Fm,
    /// Decibels, over an x that is the base-2 logarithm of the frequency in Hz.
    Eq,
    /// 0 to 1, times Distance Depth.
    Distance,
}

const NAMES: &[&str] = &["volume", "azimuth", "elevation", "pitch", "fm", "eq", "distance"];

impl Choice for CurveId {
    const ALL: &'static [Self] = Self::EVERY.split_at(6).0;
    const IDS: &'static [&'static str] = NAMES.split_at(6).0;

    fn index(self) -> usize {
        self as usize
    }

    fn id(self) -> &'static str {
        NAMES[self.index()]
    }

    fn from_id(id: &str) -> Option<Self> {
        Self::EVERY.iter().copied().find(|known| known.id() == id)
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
    /// How far into the curve a pass starts.
    pub phase: Param,
}

impl CurveId {
    /// Every curve, by its index. The list may grow.
    pub const EVERY: &'static [Self] = {
        use CurveId::*;
        &[Volume, Azimuth, Elevation, Pitch, Fm, Eq, Distance]
    };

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
            Self::Volume | Self::Fm | Self::Distance => 0.0..=1.0,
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
        let [depth, time, sync, phase, trigger] = match self {
            Self::Volume => [VolumeDepth, VolumeTime, VolumeSync, VolumePhase, VolumeTrigger],
            Self::Azimuth => [AzimuthDepth, AzimuthTime, AzimuthSync, AzimuthPhase, AzimuthTrigger],
            Self::Elevation => {
                [ElevationDepth, ElevationTime, ElevationSync, ElevationPhase, ElevationTrigger]
            }
            Self::Pitch => [PitchDepth, PitchTime, PitchSync, PitchPhase, PitchTrigger],
            Self::Distance => {
                [DistanceDepth, DistanceTime, DistanceSync, DistancePhase, DistanceTrigger]
            }
            Self::Fm => {
                let (depth, time, sync, phase) = (FmDepth, FmTime, FmSync, FmPhase);
                return Some(EnvelopeParams { depth, time, sync, phase, trigger: None });
            }
            Self::Eq => return None,
        };
        Some(EnvelopeParams { depth, time, sync, phase, trigger: Some(trigger) })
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
    drawings: [Drawing; CurveId::EVERY.len()],
    /// The path's nodes.
    pub path: Vec<Direction>,
    /// Their distances. Those past its end are 1 m, and it never ends on 1.
    node_distances_m: Vec<f64>,
    /// The scale that plays when Tuning is `scala`. With none, twelve equal steps do.
    pub scale: Option<Scale>,
    /// Its key map.
    pub keymap: Option<Keymap>,
    /// The speakers that play when Layout is `auto`, if the bus has room for them.
    pub speakers: Option<SpeakerLayout>,
}

impl Shapes {
    /// The path's nodes, each with the metres at which it stands when Path Space is `room`.
    pub fn nodes(&self) -> impl Iterator<Item = (Direction, f64)> {
        let distances_m = self.node_distances_m.iter().copied().chain(std::iter::repeat(1.0));
        self.path.iter().copied().zip(distances_m)
    }

    /// Replaces the path's nodes. Their distances are held to the range of Distance.
    pub fn set_nodes(&mut self, nodes: impl IntoIterator<Item = (Direction, f64)>) {
        let (least, most) = Param::Distance.range();
        let held =
            |(direction, metres): (_, f64)| (direction, metres.max(least.into()).min(most.into()));
        (self.path, self.node_distances_m) = nodes.into_iter().map(held).unzip();
        while self.node_distances_m.pop_if(|metres| *metres == 1.0).is_some() {}
    }
}

impl Default for Shapes {
    /// Flat curves, and a ring of nodes so that switching the path on moves the source.
    fn default() -> Self {
        let ring = [(0.0, 0.0), (90.0, 30.0), (180.0, 0.0), (270.0, 30.0)];
        Self {
            drawings: std::array::from_fn(|index| Drawing::flat(CurveId::EVERY[index])),
            path: ring.map(|(azimuth, elevation)| Direction::degrees(azimuth, elevation)).into(),
            node_distances_m: Vec::new(),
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
