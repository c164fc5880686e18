use super::path::{SAME_PLACE, Spans};
use super::{PathEnds, PathKind};
use crate::signal::{cubic_at, hermite};
use glam::DVec3;

/// A stretch between two marks is halved until the speed in `t` varies by less than this across it…
const MOST_VARIATION: f64 = 1.1;
/// …or it is this little of its span, as at a cusp.
const LEAST_STRETCH: f64 = 1.0 / 512.0;

/// A place on a path whose length is known.
#[derive(Clone, Copy, Debug)]
struct Mark {
    travelled_m: f64,
    /// The number of its span, plus the `t` within that.
    spans: f64,
}

/// A way through points in space, travelled at constant speed. They are in metres, on the axes of
/// [`Direction::to_vector`](crate::Direction::to_vector).
///
/// ```
/// # use gyre_dsp::{PathEnds, PathKind, RoomPath};
/// let nodes = [[2.0, 10.0, 0.0], [2.0, 0.0, 0.0], [2.0, -30.0, 0.0]];
/// let path = RoomPath::new(&nodes, PathKind::Linear, PathEnds::Open);
/// assert_eq!((path.length_m(), path.point_at(0.5)), (40.0, [2.0, -10.0, 0.0]));
/// ```
#[derive(Clone, Debug)]
pub struct RoomPath {
    /// Each span's polynomial, from the constant up. Never none.
    cubics: Vec<[DVec3; 4]>,
    /// Never fewer than two.
    marks: Vec<Mark>,
}

impl RoomPath {
    /// With one node the path stays there, and with none it stays a metre in front.
    pub fn new(nodes: &[[f64; 3]], kind: PathKind, ends: PathEnds) -> Self {
        let spans = Spans::new(nodes.iter().map(|node| DVec3::from(*node)).collect(), ends);
        let mut cubics: Vec<_> = spans.all().map(|span| kind.cubic(spans.around(span))).collect();
        if cubics.is_empty() {
            cubics.push([spans.first, DVec3::ZERO, DVec3::ZERO, DVec3::ZERO]);
        }
        let mut marks = vec![Mark { travelled_m: 0.0, spans: 0.0 }];
        for (span, cubic) in cubics.iter().enumerate() {
            // The ends of the stretches that are yet to be marked, the next one last.
            let (mut from, mut ends) = (0.0, vec![1.0, 0.75, 0.5, 0.25]);
            while let Some(&to) = ends.last() {
                let [first, middle, last] = [from, (from + to) / 2.0, to].map(|t| speed(cubic, t));
                let is_even =
                    first.max(middle).max(last) <= MOST_VARIATION * first.min(middle).min(last);
                if is_even || to - from <= LEAST_STRETCH {
                    // Simpson's rule.
                    let length_m = (first + 4.0 * middle + last) / 6.0 * (to - from);
                    let travelled_m = marks[marks.len() - 1].travelled_m + length_m;
                    marks.push(Mark { travelled_m, spans: span as f64 + to });
                    from = to;
                    ends.pop();
                } else {
                    ends.push((from + to) / 2.0);
                }
            }
        }
        Self { cubics, marks }
    }

    /// The point `fraction` of the path's length from its start. The fraction is clamped to 0…1.
    pub fn point_at(&self, fraction: f64) -> [f64; 3] {
        self.vector_at(fraction, &mut RoomPiece::default()).into()
    }

    /// The length of the whole path.
    pub fn length_m(&self) -> f64 {
        self.marks[self.marks.len() - 1].travelled_m
    }

    /// `piece` remembers the stretch between two marks, which saves most of the work.
    #[inline]
    pub(crate) fn vector_at(&self, fraction: f64, piece: &mut RoomPiece) -> DVec3 {
        let metres = fraction.clamp(0.0, 1.0) * self.length_m();
        if !(piece.metres.0..piece.metres.1).contains(&metres) {
            *piece = self.piece(metres);
        }
        cubic_at(piece.cubic, cubic_at(piece.timing, (metres - piece.metres.0) * piece.per_metre))
    }

    /// A straight line from one mark's `t` to the next would step the speed, which Doppler makes a
    /// step in pitch. So `t` is the Hermite cubic that has the right speed at both.
    fn piece(&self, metres: f64) -> RoomPiece {
        let next = self.marks.partition_point(|mark| mark.travelled_m <= metres);
        let next = next.clamp(1, self.marks.len() - 1);
        let (from, to) = (self.marks[next - 1], self.marks[next]);
        let (cubic, length_m) =
            (self.cubics[from.spans as usize], to.travelled_m - from.travelled_m);
        let (start, rise) = (from.spans.fract(), to.spans - from.spans);
        // Any steeper, as at a cusp, and it would turn back.
        let slopes = [start, start + rise]
            .map(|t| (length_m / speed(&cubic, t).max(SAME_PLACE)).min(3.0 * rise));
        RoomPiece {
            metres: (from.travelled_m, to.travelled_m),
            per_metre: length_m.max(SAME_PLACE).recip(),
            timing: hermite(start, rise, slopes),
            cubic,
        }
    }
}

#[derive(Default)]
pub(crate) struct RoomPiece {
    metres: (f64, f64),
    per_metre: f64,
    /// The span's `t`, as a polynomial in the share of this piece.
    timing: [f64; 4],
    cubic: [DVec3; 4],
}

fn speed([_, leaving, square, cube]: &[DVec3; 4], t: f64) -> f64 {
    (leaving + (2.0 * square + 3.0 * cube * t) * t).length()
}
