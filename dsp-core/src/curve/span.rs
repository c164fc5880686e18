use super::{Gradient, Point};
use crate::signal::{cubic_at, hermite};
use fearless_simd::{Simd, f64x8, prelude::*};
use std::ops::Range;

/// One cubic piece of a curve, holding from `start_x` up to but not including `end_x`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub start_x: f64,
    pub end_x: f64,
    pub end_y: f64,
    per_x: f64,
    /// Rising powers of the fraction of the span covered.
    coefficients: [f64; 4],
}

impl Span {
    pub fn constant(start_x: f64, end_x: f64, y: f64) -> Self {
        Self { start_x, end_x, end_y: y, per_x: 0.0, coefficients: [y, 0.0, 0.0, 0.0] }
    }

    /// A side with no gradient is a corner.
    fn hermite(from: Point, to: Point, leaving: Option<f64>, arriving: Option<f64>) -> Self {
        let (width, rise) = (to.x - from.x, to.y - from.y);
        let corner =
            |other: f64| (2.0 * rise - other).max((3.0 * rise).min(0.0)).min((3.0 * rise).max(0.0));
        let (first, last) = match (leaving.map(|g| g * width), arriving.map(|g| g * width)) {
            (Some(first), Some(last)) => (first, last),
            (Some(first), None) => (first, corner(first)),
            (None, Some(last)) => (corner(last), last),
            (None, None) => (rise, rise),
        };
        let coefficients = hermite(from.y, rise, [first, last]);
        Self { start_x: from.x, end_x: to.x, end_y: to.y, per_x: width.recip(), coefficients }
    }

    /// This span times `scale`, plus `offset`.
    pub fn stretched(mut self, scale: f64, offset: f64) -> Self {
        self.coefficients = self.coefficients.map(|coefficient| coefficient * scale);
        self.coefficients[0] += offset;
        Self { end_y: self.end_y * scale + offset, ..self }
    }

    pub fn start_y(&self) -> f64 {
        self.coefficients[0]
    }

    pub fn is_constant(&self) -> bool {
        self.coefficients[1..] == [0.0; 3]
    }

    pub fn value_at(&self, x: f64) -> f64 {
        if self.per_x == 0.0 {
            return self.start_y();
        }
        cubic_at(self.coefficients, (x - self.start_x) * self.per_x)
    }

    /// The first of `steps` whose x, `start + index * step`, is past this span.
    #[inline(always)]
    pub fn steps_inside(&self, start: f64, step: f64, steps: Range<usize>) -> usize {
        let x = |index: usize| start + index as f64 * step;
        let mut end = (((self.end_x - start) / step).ceil() as usize).clamp(steps.start, steps.end);
        // The division can round either way, and at a jump one step matters.
        if end > steps.start && x(end - 1) >= self.end_x {
            end -= 1;
        } else if end < steps.end && x(end) < self.end_x {
            end += 1;
        }
        end
    }

    /// Writes `count` values. It works in whole vectors, so it may spoil the few that follow.
    #[inline(always)]
    pub fn fill<S: Simd>(&self, simd: S, x: f64, step: f64, values: &mut [f64], count: usize) {
        let [a, b, c, d] = self.coefficients;
        let first = if self.per_x == 0.0 { 0.0 } else { (x - self.start_x) * self.per_x };
        let mut index = f64x8::load_array(simd, [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
        let (vectors, rest) = values.as_chunks_mut::<8>();
        let whole = vectors.len().min(count.div_ceil(8));
        for vector in &mut vectors[..whole] {
            let t = index.mul_add(step * self.per_x, first);
            t.mul_add(d, c).mul_add(t, b).mul_add(t, a).store_array(vector);
            index += 8.0;
        }
        for (value, index) in rest.iter_mut().zip(whole * 8..count) {
            *value = self.value_at(x + index as f64 * step);
        }
    }
}

/// Points closer than this make a jump, as the slope between them would overflow.
const NARROWEST: f64 = 1e-100;

/// The spans of the curve through sorted `points`, with a constant beyond each end.
pub(super) fn through(points: &[Point], rule: Gradient, monotonic: bool) -> Vec<Span> {
    let (Some(first), Some(last)) = (points.first(), points.last()) else {
        return Vec::new();
    };
    let gradient = |index: usize| gradient_at(points, index, rule, monotonic);
    let mut spans = Vec::with_capacity(points.len() + 1);
    spans.push(Span::constant(f64::NEG_INFINITY, first.x, first.y));
    for (index, pair) in points.windows(2).enumerate() {
        if pair[1].x - pair[0].x > NARROWEST {
            spans.push(Span::hermite(pair[0], pair[1], gradient(index), gradient(index + 1)));
        } else if pair[1].x > pair[0].x {
            spans.push(Span::constant(pair[0].x, pair[1].x, pair[0].y));
        }
    }
    spans.push(Span::constant(last.x, f64::INFINITY, last.y));
    spans
}

/// The gradient at a point, or none where it is a corner or one side of a jump.
fn gradient_at(points: &[Point], index: usize, rule: Gradient, monotonic: bool) -> Option<f64> {
    let here = points[index];
    let before = index.checked_sub(1).map(|index| points[index]);
    let after = points.get(index + 1).copied();
    let touches = |other: Option<Point>| other.is_some_and(|p| (p.x - here.x).abs() <= NARROWEST);
    if here.corner || touches(before) || touches(after) {
        return None;
    }
    let (Some(before), Some(after)) = (before, after) else {
        return Some(0.0);
    };
    let (dx0, dx1) = (here.x - before.x, after.x - here.x);
    let (dy0, dy1) = (here.y - before.y, after.y - here.y);
    let (d0, d1) = (dy0 / dx0, dy1 / dx1);
    let gradient = match rule {
        Gradient::Quadratic => (d0 * dx1 + d1 * dx0) / (dx0 + dx1),
        Gradient::Average => (d0 + d1) / 2.0,
        Gradient::YWeighted if dy0 == 0.0 && dy1 == 0.0 => 0.0,
        Gradient::YWeighted => (d0 * dy1.abs() + d1 * dy0.abs()) / (dy0.abs() + dy1.abs()),
    };
    Some(if !monotonic {
        gradient
    } else if d0 * d1 <= 0.0 {
        0.0
    } else {
        gradient.abs().min(3.0 * d0.abs().min(d1.abs())).copysign(gradient)
    })
}
