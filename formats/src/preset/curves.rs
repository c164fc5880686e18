//! The document's `curves`.

use super::json::{self, Fields};
use crate::value::option;
use crate::{Error, limits};
use gyre_dsp::engine::{CurveId, Drawing, Shapes};
use gyre_dsp::{Choice, Curve, Gradient, Point};
use serde_json::Value;
use std::ops::RangeInclusive;

const KEYS: [&str; 5] = ["points", "gradient", "monotonic", "sustain", "linked_ends"];

pub(super) fn read(curves: &Value, shapes: &mut Shapes) -> Result<(), Error> {
    let ids: Vec<_> = CurveId::EVERY.iter().map(|id| id.id()).collect();
    let fields = Fields::of(curves, &ids)?;
    for &id in CurveId::EVERY {
        if let Some(drawing) = fields.optional(id.id(), |drawing| read_drawing(id, drawing))? {
            shapes[id] = drawing;
        }
    }
    Ok(())
}

fn read_drawing(id: CurveId, drawing: &Value) -> Result<Drawing, Error> {
    let fields = Fields::of(drawing, &KEYS)?;
    let curve = fields.optional("points", |points| {
        let points =
            json::list(points, "point", limits::MAX_POINTS, |point| read_point(id, point))?;
        Curve::new(points).map_err(Error::new)
    })?;
    let gradient = fields.optional("gradient", |name| {
        Ok(Gradient::ALL[option::choice(Gradient::IDS, json::text(name)?)?])
    })?;
    let mut drawing = Drawing::new(
        (curve.unwrap_or_else(|| Drawing::flat(id).curve))
            .with_gradient(gradient.unwrap_or_default())
            .with_monotonic(fields.optional("monotonic", json::boolean)?.unwrap_or(true)),
    );
    drawing.sustain = fields.optional("sustain", |x| read_x(id, x))?;
    drawing.linked_ends = fields.optional("linked_ends", json::boolean)?.unwrap_or(false);
    Ok(drawing)
}

fn read_point(id: CurveId, point: &Value) -> Result<Point, Error> {
    let is = |kind: &Value, name| kind.as_str().is_some_and(|kind| crate::names::same(kind, name));
    let (make, x, y): (fn(f64, f64) -> Point, _, _) = match point.as_array().map(Vec::as_slice) {
        Some([x, y]) => (Point::smooth, x, y),
        Some([x, y, kind]) if is(kind, "smooth") => (Point::smooth, x, y),
        Some([x, y, kind]) if is(kind, "corner") => (Point::corner, x, y),
        _ => return Err(json::expected("[x, y] or [x, y, \"corner\"]", point)),
    };
    Ok(make(read_x(id, x)?, within(json::number(y)?, id.y_range(), "the value")?))
}

fn read_x(id: CurveId, x: &Value) -> Result<f64, Error> {
    let (x, range) = (json::number(x)?, id.x_range());
    if id != CurveId::Eq {
        return within(x, range, "the position");
    }
    let hz = within(x, to_hz(*range.start())..=to_hz(*range.end()), "the frequency")?;
    Ok(clamped(hz.log2(), range))
}

/// Forgives the rounding of a script that computed the number, and no more.
pub(super) fn within(number: f64, range: RangeInclusive<f64>, what: &str) -> Result<f64, Error> {
    let nearest = clamped(number, range.clone());
    if (nearest - number).abs() > 1e-6 {
        let (min, max) = range.into_inner();
        return Err(Error::new(format!("{what} {number:?} is outside the range, {min} to {max}")));
    }
    Ok(nearest)
}

fn clamped(number: f64, range: RangeInclusive<f64>) -> f64 {
    number.clamp(*range.start(), *range.end())
}

pub(super) fn write(shapes: &Shapes) -> Value {
    let drawn = CurveId::EVERY.iter().filter(|&&id| shapes[id] != Drawing::flat(id));
    drawn.map(|&id| (id.id(), write_drawing(id, &shapes[id]))).collect()
}

fn write_drawing(id: CurveId, drawing: &Drawing) -> Value {
    let write_x = |x: f64| {
        let x = clamped(x, id.x_range());
        json::tidy(if id == CurveId::Eq { to_hz(x) } else { x })
    };
    let write_point = |point: &Point| -> Value {
        let place = [write_x(point.x), json::tidy(clamped(point.y, id.y_range()))];
        place.into_iter().chain(point.corner.then(|| "corner".into())).collect()
    };
    let curve = &drawing.curve;
    let values = [
        Some(curve.points().iter().map(write_point).collect()),
        Some(curve.gradient().id().into()),
        Some(curve.is_monotonic().into()),
        drawing.sustain.filter(|x| x.is_finite()).map(write_x),
        drawing.linked_ends.then_some(Value::Bool(true)),
    ];
    KEYS.into_iter().zip(values).filter_map(|(key, value)| Some((key, value?))).collect()
}

/// The roundest frequency whose logarithm is exactly `x`.
///
/// Over the EQ's range, floats lie closer in Hz than in octaves, so there is one.
fn to_hz(x: f64) -> f64 {
    let hz = x.exp2();
    let candidates = [(hz * 1e6).round() / 1e6, hz, hz.next_up(), hz.next_down()];
    candidates.into_iter().find(|hz| hz.log2() == x).unwrap_or(hz)
}
