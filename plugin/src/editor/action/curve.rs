//! Edits of one drawing. All of them end in [`apply`], which keeps the result within its limits.

use super::{Refusal, pencil, points};
use gyre_dsp::engine::{CurveId, Drawing};
use gyre_dsp::{Curve, Gradient, Point};
use gyre_formats::limits::MAX_POINTS;
use std::ops::RangeInclusive;

/// A list of indices names points, in rising order.
pub enum CurveAction {
    Add(Point),
    Delete(Vec<usize>),
    /// Makes them all corners, or all smooth if they are all corners already.
    ToggleCorners(Vec<usize>),
    /// Takes the point `grabbed` to `to`, and the other chosen ones along with it.
    Move {
        chosen: Vec<usize>,
        grabbed: usize,
        to: [f64; 2],
    },
    Stretch {
        chosen: Vec<usize>,
        anchor: [f64; 2],
        factor: [f64; 2],
    },
    /// Upside down: the chosen points if there are several, or else the whole curve.
    Flip(Vec<usize>),
    /// Back to front, likewise.
    Reverse(Vec<usize>),
    Double,
    Halve,
    /// Replaces the stretch that a freehand stroke covers with a few points that follow it.
    Pencil {
        samples: Vec<(f64, f64)>,
        slack: [f64; 2],
    },
    /// Makes one stretch level, with a jump at each end.
    Step {
        span: RangeInclusive<f64>,
        y: f64,
    },
    /// Replaces the stretch that these points cover.
    Splice(Vec<Point>),
    Replace(Curve),
    Gradient(Gradient),
    Monotonic(bool),
    LinkEnds(bool),
    Sustain(Option<f64>),
}

impl CurveAction {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Add(_) => "new point",
            Self::Delete(_) => "deletion",
            Self::ToggleCorners(_) => "corner",
            Self::Move { .. } => "move",
            Self::Stretch { .. } => "stretch",
            Self::Flip(_) => "flip",
            Self::Reverse(_) => "reverse",
            Self::Double => "double",
            Self::Halve => "halve",
            Self::Pencil { .. } => "pencil stroke",
            Self::Step { .. } => "steps",
            Self::Splice(_) => "paste",
            Self::Replace(_) => "new curve",
            Self::Gradient(_) => "gradient rule",
            Self::Monotonic(_) => "monotonic switch",
            Self::LinkEnds(_) => "linked ends",
            Self::Sustain(_) => "sustain point",
        }
    }
}

/// The stretch of x that counts as the whole curve: one pass, or the audible band.
pub fn home_span(id: CurveId) -> RangeInclusive<f64> {
    if id == CurveId::Eq { 20.0_f64.log2()..=20_000.0_f64.log2() } else { id.x_range() }
}

pub(super) fn apply(old: &Drawing, id: CurveId, action: CurveAction) -> Result<Drawing, Refusal> {
    let mut new = old.clone();
    let mut list = old.curve.points().to_vec();
    let (mut gradient, mut monotonic) = (old.curve.gradient(), old.curve.is_monotonic());
    let (first, last) = (list[0], list[list.len() - 1]);
    let home = home_span(id);
    let whole = home.start().min(first.x)..=home.end().max(last.x);
    match action {
        CurveAction::Add(point) => list.push(point),
        CurveAction::Delete(chosen) => {
            points::delete(&mut list, &chosen);
            if list.is_empty() {
                list = Drawing::flat(id).curve.points().to_vec();
            }
        }
        CurveAction::ToggleCorners(chosen) => points::toggle_corners(&mut list, &chosen),
        CurveAction::Move { chosen, grabbed, to } => {
            points::shift(&mut list, &chosen, grabbed, to, &id.x_range());
        }
        CurveAction::Stretch { chosen, anchor, factor } => {
            points::stretch(&mut list, &chosen, anchor, factor, &id.x_range());
        }
        CurveAction::Flip(chosen) => {
            let unipolar = *id.y_range().start() == 0.0;
            points::flip(&mut list, &chosen, if unipolar { 0.5 } else { 0.0 });
        }
        CurveAction::Reverse(chosen) => points::reverse(&mut list, &chosen, &whole),
        CurveAction::Double => list = points::doubled(&old.curve, &whole),
        CurveAction::Halve => list = points::halved(&old.curve, &whole),
        CurveAction::Pencil { samples, slack } => {
            points::splice(&mut list, &pencil::fit(&samples, slack)?);
        }
        CurveAction::Step { span, y } => list = points::stepped(&old.curve, &span, y, &whole),
        CurveAction::Splice(inserted) => points::splice(&mut list, &inserted),
        CurveAction::Replace(curve) => {
            list = curve.points().to_vec();
            (gradient, monotonic) = (curve.gradient(), curve.is_monotonic());
            // Linking would bend a saw into something that the user did not ask for.
            new.linked_ends &= list[0].y == list[list.len() - 1].y;
        }
        CurveAction::Gradient(rule) => gradient = rule,
        CurveAction::Monotonic(on) => monotonic = on,
        CurveAction::LinkEnds(on) => new.linked_ends = on,
        CurveAction::Sustain(x) => {
            new.sustain = x.filter(|x| x.is_finite()).map(|x| within(x, &id.x_range()));
        }
    }
    if list.len() > MAX_POINTS {
        return Err(format!("A curve holds at most {MAX_POINTS} points."));
    }
    for point in &mut list {
        (point.x, point.y) = (within(point.x, &id.x_range()), within(point.y, &id.y_range()));
    }
    list.sort_by(|a, b| a.x.total_cmp(&b.x));
    if let (true, [start, .., end]) = (new.linked_ends, list.as_mut_slice()) {
        // The end that the edit moved leads.
        let level = if start.y == first.y && end.y != last.y { end.y } else { start.y };
        (start.y, end.y) = (level, level);
    }
    let curve = Curve::new(list).map_err(|error| error.to_string())?;
    new.curve = curve.with_gradient(gradient).with_monotonic(monotonic);
    Ok(new)
}

/// Adding zero turns -0.0 into 0.0, so that the two sort as one.
fn within(value: f64, range: &RangeInclusive<f64>) -> f64 {
    value.clamp(*range.start(), *range.end()) + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        /// The editor works on groups of points, which the library has no need of.
        #[test]
        fn an_edit_of_one_point_is_the_librarys_own(
            places in prop::collection::vec((0..=8_u8, 0.0..=1.0, any::<bool>()), 2..8),
            (choice, x, y) in (any::<prop::sample::Index>(), 0..=16_u8, 0.0..=1.0),
        ) {
            let point = |&(x, y, corner): &(u8, f64, bool)| {
                [Point::smooth, Point::corner][usize::from(corner)](f64::from(x) / 8.0, y)
            };
            let old = Drawing::new(Curve::new(places.iter().map(point)).unwrap());
            let (index, x) = (choice.index(places.len()), f64::from(x) / 16.0);
            let mut expected = [(); 4].map(|()| old.curve.clone());
            expected[0].add(Point::smooth(x, y)).unwrap();
            expected[1].remove(index).unwrap();
            expected[2].toggle_corner(index).unwrap();
            expected[3].move_point(index, x, y).unwrap();
            let actions = [
                CurveAction::Add(Point::smooth(x, y)),
                CurveAction::Delete(vec![index]),
                CurveAction::ToggleCorners(vec![index]),
                CurveAction::Move { chosen: vec![index], grabbed: index, to: [x, y] },
            ];
            prop_assert_eq!(actions.map(|action| apply(&old, CurveId::Volume, action).unwrap().curve), expected);
        }
    }
}
