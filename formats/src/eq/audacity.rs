//! The presets of Audacity's Filter Curve EQ: `FilterCurve:f0="40" f1="120" v0="-18" v1="0"`.

use super::polyline::{Pair, Polyline};
use super::response::Response;
use crate::error::quoted;
use crate::notes::Notes;
use crate::text::Notation;
use crate::{Error, limits};
use std::collections::BTreeMap;

/// The line's number, the effect's name and its settings.
fn presets(text: &str) -> impl Iterator<Item = (usize, &str, &str)> {
    (1..).zip(text.lines()).filter_map(|(line, text)| {
        let (effect, settings) = text.trim().split_once(':')?;
        let is_eq = ["FilterCurve", "FilterCurveEq", "GraphicEq", "Equalization"]
            .iter()
            .any(|name| name.eq_ignore_ascii_case(effect));
        (is_eq && settings.contains('=')).then_some((line, effect, settings))
    })
}

pub(super) fn recognises(text: &str) -> bool {
    presets(text).next().is_some()
}

pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Response, Error> {
    let (line, effect, mut rest) = presets(text).next().unwrap_or_default();
    for (other, _) in
        (1..).zip(text.lines()).filter(|&(n, text)| n != line && !text.trim().is_empty())
    {
        notes.on_line(other, format_args!("left out, as the curve is on line {line}"));
    }
    if effect.eq_ignore_ascii_case("GraphicEq") {
        notes.on_line(line, "the sliders are joined by straight lines, not by Audacity's spline");
    }
    let refuse = |cause: String| Error::new(cause).at_line(line);
    let mut points: BTreeMap<u32, [Option<&str>; 2]> = BTreeMap::new();
    let mut straight_over_hz = false;
    while !rest.trim().is_empty() {
        let (key, value, after) = setting(rest)
            .ok_or_else(|| refuse(format!("expected name=\"value\" at {}", quoted(rest))))?;
        rest = after;
        let numbered =
            key.split_at_checked(1).and_then(|(axis, index)| Some((axis, index.parse().ok()?)));
        match numbered {
            Some(("f" | "F", index)) => points.entry(index).or_default()[0] = Some(value),
            Some(("v" | "V", index)) => points.entry(index).or_default()[1] = Some(value),
            _ if key.eq_ignore_ascii_case("InterpolateLin") => straight_over_hz = value == "1",
            _ => {}
        }
        limits::check(points.len(), limits::MAX_POINTS, "points")?;
    }
    let pair = |(index, point): (u32, [Option<_>; 2])| match point {
        [Some(frequency), Some(gain)] => Ok(Pair { line, frequency, gain }),
        _ => Err(refuse(format!("it needs both f{index} and v{index}"))),
    };
    let pairs = points.into_iter().map(pair).collect::<Result<Vec<_>, _>>()?;
    // Audacity writes a flat curve as no points at all.
    let lines = (!pairs.is_empty()).then(|| Polyline::read(&pairs, "", Notation::default(), notes));
    Ok(Response {
        lines: lines.transpose()?.into_iter().collect(),
        straight_over_hz,
        ..Response::default()
    })
}

/// The first name and value in `text`, and what follows them.
fn setting(text: &str) -> Option<(&str, &str, &str)> {
    const QUOTES: [char; 3] = ['"', '“', '”'];
    let (key, rest) = text.split_once('=')?;
    let (value, rest) = match rest.trim_start().strip_prefix(QUOTES) {
        Some(quoted) => quoted.split_once(QUOTES)?,
        None => rest.split_once(' ').unwrap_or((rest, "")),
    };
    Some((key.trim(), value, rest))
}
