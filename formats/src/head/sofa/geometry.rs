//! Where each source is, as the listener faces it.

use super::container::{Container, Variable};
use crate::Error;
use crate::error::quoted;
use glam::DVec3;
use gyre_dsp::{Angle, Direction};
use std::collections::HashMap;

/// Each of `count` sources from the listener's head: x to the front, y to the left and z up.
pub(super) fn sources(file: &Container, count: usize) -> Result<Vec<DVec3>, Error> {
    let sources = Points::new(file.required("SourcePosition")?, count)?;
    let (listeners, view) = (file.optional("ListenerPosition")?, file.optional("ListenerView")?);
    let mut up = file.optional("ListenerUp")?;
    // SOFA gives the view's coordinates to the up vector too.
    if let (Some(up @ Variable { kind: None, .. }), Some(view)) = (&mut up, &view) {
        (up.kind, up.units) = (view.kind.clone(), view.units.clone());
    }
    let points = |variable: Option<Variable>, default: DVec3| {
        variable.map_or(Ok(Points(vec![default])), |variable| Points::new(variable, count))
    };
    let (listeners, views, ups) =
        (points(listeners, DVec3::ZERO)?, points(view, DVec3::X)?, points(up, DVec3::Z)?);
    let seen = |index: usize| {
        let front = views.at(index).try_normalize().unwrap_or(DVec3::X);
        let up = ups.at(index).try_normalize().unwrap_or(DVec3::Z);
        let left = up.cross(front).try_normalize().ok_or_else(|| {
            Error::new(format!("in measurement {} it lies along ListenerView", index + 1))
                .at("ListenerUp")
        })?;
        let offset = sources.at(index) - listeners.at(index);
        Ok(DVec3::from([front, left, front.cross(left)].map(|axis| axis.dot(offset))))
    };
    (0..count).map(seen).collect()
}

/// Whether the first ear's position is on the right and the second's on the left.
pub(super) fn lists_right_ear_first(file: &Container) -> Result<bool, Error> {
    let Some(mut ears) = file.optional("ReceiverPosition")? else { return Ok(false) };
    // A third dimension may give the positions for every measurement.
    let stride = ears.shape.get(2).copied().unwrap_or(1);
    ears.values = ears.values.into_iter().step_by(stride.max(1)).collect();
    ears.shape.truncate(2);
    Ok(Points::new(ears, 2).is_ok_and(|ears| ears.at(0).y < 0.0 && ears.at(1).y > 0.0))
}

/// Which sources make up the furthest of several distances.
///
/// One set's distances may also differ, by scatter or from ring to ring, and then all are kept.
pub(super) fn furthest(sources: &[DVec3]) -> Vec<bool> {
    /// Distances that step by less than this ratio lie on one shell.
    const SCATTER: f64 = 1.03;
    /// Any nearer than this share of the furthest is the near field, whatever its directions.
    const NEAR_FIELD: f64 = 0.7;
    let distance = |index: usize| sources[index].length();
    let direction = |index: usize| sources[index].normalize_or_zero();
    let mut order: Vec<usize> = (0..sources.len()).collect();
    order.sort_by(|a, b| distance(*b).total_cmp(&distance(*a)));
    let bounds = |shell: &[usize]| {
        let directions = shell.iter().map(|index| direction(*index));
        directions.fold((DVec3::MAX, DVec3::MIN), |(low, high), own| (low.min(own), high.max(own)))
    };
    let (mut kept, mut outermost, mut distances) =
        (vec![true; sources.len()], None, HashMap::new());
    for shell in order.chunk_by(|a, b| distance(*a) <= SCATTER * distance(*b)) {
        let (low, high) = bounds(shell);
        // The outermost shell already reaches as far in every direction, to within 5°.
        let is_covered = outermost.is_some_and(|(outer_low, outer_high): (DVec3, DVec3)| {
            (outer_low - low).max(high - outer_high).max_element() < 0.08
        });
        outermost.get_or_insert((low, high));
        for &index in shell {
            // In cells of 0.3°, whose edges miss round numbers.
            let cell = (direction(index) * 199.3).round().to_array().map(|part| part as i16);
            let is_repeat =
                *distances.entry(cell).or_insert(distance(index)) > 1.001 * distance(index);
            kept[index] =
                !is_covered && !is_repeat && distance(index) >= NEAR_FIELD * distance(order[0]);
        }
    }
    kept
}

/// One point for each measurement, or one for all.
struct Points(Vec<DVec3>);

impl Points {
    fn new(variable: Variable, count: usize) -> Result<Self, Error> {
        let Variable { name, shape, values, kind, units } = variable;
        let refuse = |cause: String| Err(Error::new(cause).at(name));
        if shape.last() != Some(&3) || ![3, 3 * count].contains(&values.len()) {
            return refuse(format!("its shape is {shape:?}, and must be [1, 3] or [{count}, 3]"));
        }
        let spherical = match kind.as_deref() {
            Some("spherical") => true,
            Some("cartesian") => false,
            Some(other) => {
                return refuse(format!(
                    "its type is {}, not spherical or cartesian",
                    quoted(other)
                ));
            }
            // With no word on it, the convention's default holds.
            None if units.is_empty() => name == "SourcePosition",
            None => units.contains("deg") || units.contains("rad"),
        };
        let angle = if units.contains("rad") { Angle::radians } else { Angle::degrees };
        let point = |values: &[f32; 3]| {
            let [a, b, c] = values.map(f64::from);
            if !spherical {
                return DVec3::new(a, b, c);
            }
            // A source of no distance still has a direction, but a listener there is in the middle.
            let radius = if c > 0.0 || name == "ListenerPosition" { c } else { 1.0 };
            radius * DVec3::from(Direction::from_counter_clockwise(angle(a), angle(b)).to_vector())
        };
        Ok(Self(values.as_chunks().0.iter().map(point).collect()))
    }

    fn at(&self, index: usize) -> DVec3 {
        self.0[index % self.0.len()]
    }
}
