//! Curves that pass through every point and never overshoot, after Geraint Luff's smooth
//! monotonic interpolation.

mod edit;
mod fit;
mod span;

pub(crate) use span::Span;

use crate::choice::choice;
use crate::simd::vectorized;
use std::fmt;

/// A control point of a [`Curve`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Point {
    /// Where along the curve it sits.
    pub x: f64,
    /// The curve's value there.
    pub y: f64,
    /// Whether each side has a gradient of its own.
    pub corner: bool,
}

impl Point {
    /// A point that the curve passes through smoothly.
    pub const fn smooth(x: f64, y: f64) -> Self {
        Self { x, y, corner: false }
    }

    /// A point where the curve may bend sharply. Between two corners it is a straight line.
    pub const fn corner(x: f64, y: f64) -> Self {
        Self { x, y, corner: true }
    }

    fn is_finite(self) -> bool {
        self.x.is_finite() && self.y.is_finite()
    }
}

choice! {
    /// How a smooth point takes its gradient from the straight slopes on either side.
    #[derive(Default)]
    #[non_exhaustive]
    pub enum Gradient {
        /// Points on a parabola give that parabola.
        #[default]
        Quadratic = "quadratic",
        /// The mean of the two slopes.
        Average = "average",
        /// Leans to the side that rises or falls less.
        YWeighted = "y-weighted",
    }
}

/// Why points do not make a curve, or an edit was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CurveError {
    /// A curve needs at least one point.
    Empty,
    /// A coordinate was infinite or not a number.
    NotFinite,
    /// No point has that index.
    NoSuchPoint,
}

impl fmt::Display for CurveError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Empty => "a curve needs at least one point",
            Self::NotFinite => "a point is not a finite number",
            Self::NoSuchPoint => "the curve has no such point",
        })
    }
}

impl std::error::Error for CurveError {}

/// A smooth curve through control points that only rises or only falls between any two of them.
///
/// It is constant beyond its ends. Two points with one x make a jump, where the later one holds;
/// the same point twice is a corner. Reading a curve never allocates; building or editing one does.
///
/// ```
/// # use gyre_dsp::{Curve, Point};
/// let curve = Curve::new([Point::smooth(0.0, 0.0), Point::corner(0.1, 1.0), Point::smooth(1.0, 0.0)])?;
/// assert_eq!(curve.value_at(0.1), 1.0);
/// assert!((0..=100).all(|step| curve.value_at(f64::from(step) / 100.0) <= 1.0));
/// # Ok::<(), gyre_dsp::CurveError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    points: Vec<Point>,
    gradient: Gradient,
    monotonic: bool,
    /// Covers every x without a gap: the first and last are the constants beyond the ends.
    spans: Vec<Span>,
    /// The y of its lowest point and of its highest.
    extent: [f64; 2],
}

impl Curve {
    /// A monotonic curve with the quadratic gradient rule.
    ///
    /// The points are sorted by x; those with one x keep their order.
    pub fn new(points: impl IntoIterator<Item = Point>) -> Result<Self, CurveError> {
        let mut points: Vec<Point> = points.into_iter().collect();
        if points.is_empty() {
            return Err(CurveError::Empty);
        }
        if !points.iter().all(|point| point.is_finite()) {
            return Err(CurveError::NotFinite);
        }
        // Adding zero makes -0.0 and 0.0 one x.
        points.sort_by(|a, b| (a.x + 0.0).total_cmp(&(b.x + 0.0)));
        Ok(Self::from_sorted(points))
    }

    pub(crate) fn from_sorted(points: Vec<Point>) -> Self {
        let mut curve = Self {
            points,
            gradient: Gradient::default(),
            monotonic: true,
            spans: Vec::new(),
            extent: [0.0; 2],
        };
        curve.rebuild();
        curve
    }

    /// The same points under another gradient rule.
    #[must_use]
    pub fn with_gradient(mut self, gradient: Gradient) -> Self {
        self.gradient = gradient;
        self.rebuild();
        self
    }

    /// The same points, as a monotonic curve or as a plain smooth spline that may overshoot.
    #[must_use]
    pub fn with_monotonic(mut self, monotonic: bool) -> Self {
        self.monotonic = monotonic;
        self.rebuild();
        self
    }

    /// The control points in order of x. There is always at least one.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The gradient rule.
    pub fn gradient(&self) -> Gradient {
        self.gradient
    }

    /// Whether gradients are limited so that the curve never overshoots.
    pub fn is_monotonic(&self) -> bool {
        self.monotonic
    }

    /// The value at `x`. At a control point it is exactly that point's y.
    pub fn value_at(&self, x: f64) -> f64 {
        self.spans[self.span_index(x)].value_at(x)
    }

    /// Fills `values` with the curve at `start`, `start + step`, and so on.
    ///
    /// With a positive step it searches once a call, so the cost of a value does not grow with the
    /// number of points.
    pub fn render(&self, start: f64, step: f64, values: &mut [f64]) {
        if !(step > 0.0 && step.is_finite() && start.is_finite()) {
            for (index, value) in values.iter_mut().enumerate() {
                *value = self.value_at(start + index as f64 * step);
            }
            return;
        }
        let spans = &self.spans[self.span_index(start)..];
        vectorized!(simd => {
            let mut done = 0;
            for span in spans {
                let end = span.steps_inside(start, step, done..values.len());
                span.fill(simd, start + done as f64 * step, step, &mut values[done..], end - done);
                done = end;
                if done == values.len() {
                    break;
                }
            }
        });
    }

    pub(crate) fn spans(&self) -> &[Span] {
        &self.spans
    }

    pub(crate) fn span_index(&self, x: f64) -> usize {
        self.spans.partition_point(|span| span.end_x <= x).min(self.spans.len() - 1)
    }

    /// The one value that the curve has everywhere, if it is flat.
    pub(crate) fn level(&self) -> Option<f64> {
        let [lowest, highest] = self.extent;
        (lowest == highest).then_some(lowest)
    }

    /// The least and the greatest value that it takes, once it is clipped to `floor` and 1.
    pub(crate) fn clipped_extent(&self, floor: f64) -> [f64; 2] {
        match self.monotonic || self.level().is_some() {
            true => self.extent.map(|y| y.clamp(floor, 1.0)),
            false => [floor, 1.0],
        }
    }

    fn rebuild(&mut self) {
        self.spans = span::through(&self.points, self.gradient, self.monotonic);
        let ys = || self.points.iter().map(|point| point.y);
        self.extent = [ys().fold(f64::MAX, f64::min), ys().fold(f64::MIN, f64::max)];
    }
}
