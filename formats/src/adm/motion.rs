//! From a place for every frame to the few that ADM's blocks need.
//!
//! A block gives the place at its end, and a renderer gets there from the last block's. Some move
//! the azimuth and the elevation evenly. The EBU's fades from one set of gains to the next, which
//! moves the sound along the chord. Both ways are kept within the tolerance.

use glam::DVec3;
use gyre_dsp::{Angle, Direction, Sense};

/// The most that the blocks stray from the motion, in degrees.
pub(super) const TOLERANCE: f64 = 0.5;
/// Frames that lie this near one that is checked are not, and so may stray twice this much more.
const GRAIN: f64 = 0.04;
/// A fade between places further apart dips in level, and takes the wrong speakers on its way.
const LONGEST_STEP: f64 = 6.0;
const SHORTEST_BLOCK_S: f64 = 0.001;
/// Bounds the work for a source that trembles on the spot.
const MOST_CHECKS: usize = 1000;

/// Where an object is at one frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub frame: u64,
    pub direction: Direction,
    /// Degrees, from a point to 360 for all sides.
    pub extent: f64,
    vector: DVec3,
}

impl Place {
    /// The degrees by which its middle or its edge is from there.
    fn miss(&self, vector: DVec3, extent: f64) -> f64 {
        // The chord is the arc, for angles as small as those that count.
        self.vector.distance(vector).to_degrees().max((self.extent - extent).abs() / 2.0)
    }

    pub fn apart(&self, other: &Self) -> f64 {
        self.miss(other.vector, other.extent)
    }
}

pub(super) struct Motion {
    /// The first frame, and then the end of each block.
    ends: Vec<Place>,
    /// Those frames since the last end that are checked. A block could end at the last.
    checked: Vec<Place>,
    latest: Option<Place>,
    shortest_block_frames: u64,
    /// The most that a block strays because it cannot be shorter, in degrees.
    worst_miss: f64,
}

impl Motion {
    pub fn new(rate_hz: u32) -> Self {
        let shortest_block_frames = ((SHORTEST_BLOCK_S * f64::from(rate_hz)) as u64).max(2);
        let (ends, checked, latest, worst_miss) = Default::default();
        Self { ends, checked, latest, shortest_block_frames, worst_miss }
    }

    /// Takes the next frame. With a vector of no length, it stays where it was.
    pub fn push(&mut self, vector: [f32; 3], extent: f64) {
        let latest = self.latest;
        let vector = DVec3::from(vector.map(f64::from)).try_normalize();
        let vector = vector.or(latest.map(|latest| latest.vector)).unwrap_or(DVec3::X);
        let frame = latest.map_or(0, |latest| latest.frame + 1);
        let place = Place { frame, direction: Direction::FRONT, extent, vector };
        self.latest = Some(place);
        match self.checked.last().or(self.ends.last()).zip(latest) {
            None => self.ends.push(aimed(place)),
            Some((last, latest)) if last.apart(&place) > GRAIN => {
                self.check(latest);
                self.check(place);
            }
            Some(_) => {}
        }
    }

    /// The first frame and the end of each block, and the most that they stray if that is too much.
    pub fn finish(mut self) -> (Vec<Place>, Option<f64>) {
        self.latest.into_iter().for_each(|latest| self.check(latest));
        self.ends.extend(self.checked.last());
        (self.ends, Some(self.worst_miss).filter(|miss| *miss > TOLERANCE))
    }

    /// Stretches the open block to `end`, or else ends it and starts another.
    fn check(&mut self, end: Place) {
        let start = self.ends[self.ends.len() - 1];
        let (last, end) = (*self.checked.last().unwrap_or(&start), aimed(end));
        if end.frame == last.frame {
            return;
        }
        let may_end = last.frame - start.frame >= self.shortest_block_frames;
        if may_end
            && (start.apart(&end) > LONGEST_STEP
                || self.checked.len() >= MOST_CHECKS
                || self.miss(&start, &end) > TOLERANCE - 2.0 * GRAIN)
        {
            self.worst_miss = self.worst_miss.max(self.miss(&start, &last));
            self.ends.push(last);
            self.checked.clear();
        }
        self.checked.push(end);
    }

    /// The most that a block from `start` to `end` strays from the frames that are checked.
    fn miss(&self, start: &Place, end: &Place) -> f64 {
        let [from, to] = [start.direction, end.direction];
        let turn = from.azimuth().shortest_to(to.azimuth(), Sense::default()).as_degrees();
        let rise = to.elevation().as_degrees() - from.elevation().as_degrees();
        let miss = |place: &Place| {
            let done = (place.frame - start.frame) as f64 / (end.frame - start.frame) as f64;
            let extent = start.extent + done * (end.extent - start.extent);
            let by_angles = Direction::new(
                from.azimuth() + Angle::degrees(done * turn),
                from.elevation() + Angle::degrees(done * rise),
            );
            let by_chord = start.vector.lerp(end.vector, done).normalize_or_zero();
            place.miss(by_angles.to_vector().into(), extent).max(place.miss(by_chord, extent))
        };
        self.checked.iter().map(miss).fold(0.0, f64::max)
    }
}

/// Only the few places that are checked need their angles.
fn aimed(place: Place) -> Place {
    Place { direction: Direction::from_vector(place.vector.into()), ..place }
}
