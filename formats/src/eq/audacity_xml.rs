//! The curves that Audacity exports as XML: `<curve name="Mine"><point f="40" d="-18"/></curve>`.

use super::polyline::{Pair, Polyline};
use super::response::Response;
use crate::error::quoted;
use crate::notes::Notes;
use crate::text::Notation;
use crate::{Error, limits};
use xmlparser::{ElementEnd, Token, Tokenizer};

struct NamedCurve<'a> {
    name: &'a str,
    line: usize,
    points: Vec<Pair<'a>>,
}

/// Where the root element starts.
fn root(text: &str) -> Option<usize> {
    const ROOT: &[u8] = b"<equalizationeffect";
    text.as_bytes().windows(ROOT.len()).position(|word| word.eq_ignore_ascii_case(ROOT))
}

pub(super) fn recognises(text: &str) -> bool {
    root(text).is_some()
}

/// Of several curves it takes the first that has points.
pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Response, Error> {
    let curves = curves(text)?;
    if curves.is_empty() {
        return Err(Error::new("it holds no curve"));
    }
    let mut drawn = curves.iter().filter(|curve| !curve.points.is_empty());
    // Audacity writes a flat curve as no points at all.
    let Some(first) = drawn.next() else { return Ok(Response::default()) };
    for other in drawn {
        let [other_name, name] = [other.name, first.name].map(quoted);
        notes.on_line(other.line, format_args!("{other_name} is left out, as {name} comes first"));
    }
    let line = Polyline::read(&first.points, "", Notation::default(), notes)?;
    Ok(Response { lines: vec![line], ..Response::default() })
}

fn curves(text: &str) -> Result<Vec<NamedCurve<'_>>, Error> {
    let mut curves: Vec<NamedCurve> = Vec::new();
    let (mut line, mut counted, mut element) = (1, 0, String::new());
    let (mut frequency, mut gain) = (None, None);
    for token in Tokenizer::from_fragment(text, root(text).unwrap_or(0)..text.len()) {
        let token = token
            .map_err(|error| Error::new("it is not valid XML").at_line(error.pos().row as usize))?;
        line += text[counted..token.span().start()].matches('\n').count();
        counted = token.span().start();
        match (token, element.as_str(), curves.last_mut()) {
            (Token::ElementStart { local, .. }, ..) => {
                (element, frequency, gain) = (local.to_lowercase(), None, None);
                if element == "curve" {
                    curves.push(NamedCurve { name: "", line, points: Vec::new() });
                }
            }
            (Token::Attribute { local, value, .. }, "curve" | "point", Some(curve)) => {
                match local.to_lowercase().as_str() {
                    "name" => curve.name = value.as_str(),
                    "f" => frequency = Some(value.as_str()),
                    "d" => gain = Some(value.as_str()),
                    _ => {}
                }
            }
            (Token::ElementEnd { end: ElementEnd::Close(_, name), .. }, ..)
                if name.eq_ignore_ascii_case("equalizationeffect") =>
            {
                return Ok(curves);
            }
            (
                Token::ElementEnd { end: ElementEnd::Open | ElementEnd::Empty, .. },
                "point",
                Some(curve),
            ) => {
                let (Some(frequency), Some(gain)) = (frequency, gain) else {
                    return Err(Error::new("a point needs both f and d").at_line(line));
                };
                curve.points.push(Pair { line, frequency, gain });
                limits::check(curve.points.len(), limits::MAX_POINTS, "points")?;
            }
            _ => {}
        }
    }
    Err(Error::new("it is cut off before </equalizationeffect>").at_line(line))
}
