//! The curves that Audacity exports as XML: `<curve name="Mine"><point f="40" d="-18"/></curve>`.

use super::polyline::{Pair, Polyline};
use super::response::Response;
use crate::error::quoted;
use crate::notes::Notes;
use crate::text::{Element, Notation, elements};
use crate::{Error, limits};

pub(super) fn recognises(text: &str) -> bool {
    const ROOT: &[u8] = b"<equalizationeffect";
    text.as_bytes().windows(ROOT.len()).any(|word| word.eq_ignore_ascii_case(ROOT))
}

/// Of several curves it takes the first that has points.
pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Response, Error> {
    let all = elements(text)?;
    if !all.iter().any(|element| element.name == "curve") {
        return Err(Error::new("it holds no curve"));
    }
    let points: Vec<&Element> = all.iter().filter(|element| element.name == "point").collect();
    let mut drawn = points.chunk_by(|one, other| one.parent == other.parent);
    // Audacity writes a flat curve as no points at all.
    let Some(first) = drawn.next() else { return Ok(Response::default()) };
    let curve = |points: &[&Element]| &all[points[0].parent.unwrap_or(0)];
    for other in drawn {
        let [other_name, name] =
            [other, first].map(|own| quoted(curve(own).get("name").unwrap_or("")));
        notes.on_line(
            curve(other).line,
            format_args!("{other_name} is left out, as {name} comes first"),
        );
    }
    limits::check(first.len(), limits::MAX_POINTS, "points")?;
    let pairs = first.iter().map(|point| match (point.get("f"), point.get("d")) {
        (Some(frequency), Some(gain)) => Ok(Pair { line: point.line, frequency, gain }),
        _ => Err(Error::new("a point needs both f and d").at_line(point.line)),
    });
    let line =
        Polyline::read(&pairs.collect::<Result<Vec<_>, _>>()?, "", Notation::default(), notes)?;
    Ok(Response { lines: vec![line], ..Response::default() })
}
