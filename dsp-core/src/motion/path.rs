use crate::angle::GreatArc;
use crate::signal::{cubic_at, hermite};
use crate::{Angle, Direction, Sense};
use glam::DVec3;

/// How the nodes of a path are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PathKind {
    /// Straight: on the sphere, great-circle arcs.
    Linear,
    /// Catmull-Rom with evenly spaced knots.
    Uniform,
    /// Catmull-Rom with knots spaced by the root of the distance. It has no loops or cusps.
    Centripetal,
    /// Catmull-Rom with knots spaced by the distance.
    Chordal,
}

/// Whether a path returns to its first node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathEnds {
    /// It stops at its last node.
    Open,
    /// It runs on to its first node.
    Closed,
}

impl PathKind {
    /// The point in space at `t`, from 0 to 1, between the middle two of four nodes.
    ///
    /// Nodes may repeat.
    pub fn interpolate(self, nodes: [[f64; 3]; 4], t: f64) -> [f64; 3] {
        let nodes = nodes.map(DVec3::from);
        if self == Self::Linear {
            return nodes[1].lerp(nodes[2], t).into();
        }
        cubic_at(self.cubic(nodes), t).into()
    }

    /// The polynomial in `t`, from the constant up.
    pub(super) fn cubic(self, [before, from, to, after]: [DVec3; 4]) -> [DVec3; 4] {
        let alpha = match self {
            Self::Linear => return [from, to - from, DVec3::ZERO, DVec3::ZERO],
            Self::Uniform => 0.0,
            Self::Centripetal => 0.5,
            Self::Chordal => 1.0,
        };
        let middle = from.distance(to).powf(alpha);
        if middle < SAME_PLACE {
            return [from, DVec3::ZERO, DVec3::ZERO, DVec3::ZERO];
        }
        let knots = |a: DVec3, b: DVec3| match a.distance(b) {
            distance if distance < SAME_PLACE => middle,
            distance => distance.powf(alpha),
        };
        let tangent = |outer: DVec3, outer_knots: f64| {
            (outer / outer_knots - (outer + to - from) / (outer_knots + middle)) * middle + to
                - from
        };
        let leaving = tangent(from - before, knots(before, from));
        let arriving = tangent(after - to, knots(to, after));
        hermite(from, to - from, [leaving, arriving])
    }
}

/// A path's nodes, with none twice in a row.
pub(super) struct Spans {
    nodes: Vec<DVec3>,
    ends: PathEnds,
    pub first: DVec3,
}

impl Spans {
    pub fn new(mut nodes: Vec<DVec3>, ends: PathEnds) -> Self {
        nodes.dedup_by(|a, b| a.distance(*b) < SAME_PLACE);
        let first = nodes.first().copied().unwrap_or(DVec3::X);
        if ends == PathEnds::Closed {
            nodes.pop_if(|last| last.distance(first) < SAME_PLACE);
        }
        Self { nodes, ends, first }
    }

    pub fn all(&self) -> std::ops::Range<isize> {
        0..self.nodes.len() as isize - isize::from(self.ends == PathEnds::Open)
    }

    /// The node before a span, its own two, and the one after.
    pub fn around(&self, span: isize) -> [DVec3; 4] {
        let count = self.nodes.len() as isize;
        [span - 1, span, span + 1, span + 2].map(|index| match self.ends {
            PathEnds::Open => self.nodes[index.clamp(0, count - 1) as usize],
            PathEnds::Closed => self.nodes[index.rem_euclid(count) as usize],
        })
    }
}

pub(super) const SAME_PLACE: f64 = 1e-12;
/// A path is stored as arcs this short, unless that would take more than [`MOST_PIECES`].
const PIECE_RADIANS: f64 = 0.5_f64.to_radians();
const MOST_PIECES: f64 = 8192.0;

/// A way through nodes on the sphere, travelled at constant speed.
///
/// ```
/// # use gyre_dsp::{Direction, Path, PathEnds, PathKind};
/// let nodes = [0.0, 10.0, 120.0].map(|azimuth| Direction::degrees(azimuth, 0.0));
/// let path = Path::new(&nodes, PathKind::Linear, PathEnds::Open);
/// assert!((path.direction_at(0.5).azimuth().as_degrees() - 60.0).abs() < 1e-4);
/// ```
#[derive(Clone, Debug)]
pub struct Path {
    /// Never fewer than two. Each has the radians travelled to reach it.
    marks: Vec<(f64, DVec3)>,
}

impl Path {
    /// With one node the path stays there, and with none it stays in front.
    pub fn new(nodes: &[Direction], kind: PathKind, ends: PathEnds) -> Self {
        let spans = Spans::new(nodes.iter().map(|node| node.vector()).collect(), ends);
        let radians = |span: isize| spans.around(span)[1].angle_between(spans.around(span)[2]);
        let piece = (spans.all().map(radians).sum::<f64>() / MOST_PIECES).max(PIECE_RADIANS);

        let mut path = Self { marks: vec![(0.0, spans.first); 2] };
        for span in spans.all() {
            if kind != PathKind::Linear {
                let around = spans.around(span).map(Into::into);
                let steps = (radians(span) / piece).ceil().max(4.0) as usize * 3 / 2;
                for step in 1..steps {
                    let inside = DVec3::from(kind.interpolate(around, step as f64 / steps as f64));
                    // Between opposite nodes the curve passes through the listener.
                    if inside.length() > 1e-3 {
                        path.extend_to(inside.normalize(), piece);
                    }
                }
            }
            path.extend_to(spans.around(span)[2], piece);
        }
        path
    }

    /// The place `fraction` of the path's length from its start. The fraction is clamped to 0…1.
    pub fn direction_at(&self, fraction: f64) -> Direction {
        Direction::from_vector(self.vector_at(fraction, &mut 0).into())
    }

    /// The length of the whole path.
    pub fn length(&self) -> Angle {
        Angle::radians(self.last().0)
    }

    /// Not quite of unit length. `cursor` remembers the piece, which saves most searches.
    #[inline]
    pub(crate) fn vector_at(&self, fraction: f64, cursor: &mut usize) -> DVec3 {
        let radians = fraction.clamp(0.0, 1.0) * self.last().0;
        let holds = |pair: &[(f64, DVec3)]| pair[0].0 <= radians && radians <= pair[1].0;
        if !self.marks.get(*cursor..*cursor + 2).is_some_and(holds) {
            let next = self.marks.partition_point(|mark| mark.0 <= radians);
            *cursor = next.clamp(1, self.marks.len() - 1) - 1;
        }
        let ((start, from), (end, to)) = (self.marks[*cursor], self.marks[*cursor + 1]);
        from.lerp(to, (radians - start) / (end - start).max(SAME_PLACE))
    }

    fn last(&self) -> (f64, DVec3) {
        self.marks[self.marks.len() - 1]
    }

    fn extend_to(&mut self, to: DVec3, piece_radians: f64) {
        let (travelled, from) = self.last();
        let arc = GreatArc::between(from, to, Sense::default());
        let steps = (arc.radians / piece_radians).ceil() as usize;
        for fraction in (1..steps).map(|step| step as f64 / steps as f64) {
            self.marks.push((travelled + arc.radians * fraction, arc.rotation(fraction) * from));
        }
        self.marks.push((travelled + arc.radians, to));
    }
}
