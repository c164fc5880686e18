use super::{first_word, lines, name_of, next, one_line};
use crate::input::parse_text;
use crate::text::{self, Notation};
use crate::{Error, limits};
use gyre_dsp::Scale;
use std::path::Path;

/// Reads a `.scl` file. Its name is its description, or else the file's name.
pub fn read_scale(path: &Path) -> Result<Scale, Error> {
    let mut scale = parse_text(path, limits::MAX_SCALA_BYTES, parse)?;
    if scale.name.is_empty() {
        scale.name = name_of(path);
    }
    Ok(scale)
}

/// [`read_scale`], from a file's contents.
pub fn scale_from_bytes(bytes: &[u8]) -> Result<Scale, Error> {
    parse(&text::decode(bytes.into())?)
}

/// The contents of a `.scl` file, true to a millionth of a cent.
pub fn scale_to_text(scale: &Scale) -> String {
    let pitches: String = scale.cents.iter().map(|cents| format!(" {cents:.6}\n")).collect();
    format!("! Written by Gyre\n!\n{}\n {}\n!\n{pitches}", one_line(&scale.name), scale.cents.len())
}

fn parse(text: &str) -> Result<Scale, Error> {
    let starts_blank = lines(text).next().is_some_and(|(_, line)| line.is_empty());
    let mut filled = lines(text).filter(|(_, line)| !line.is_empty());
    // A blank first line is an empty description, unless a description follows it after all.
    let is_count = |(_, line): (usize, &str)| {
        line.split('!').next().is_some_and(|count| count.trim().parse::<usize>().is_ok())
    };
    let name = if starts_blank && filled.clone().next().is_some_and(is_count) {
        String::new()
    } else {
        next(&mut filled, "a description", |line| Some(line.into()))?
    };
    let count = next(&mut filled, "the number of notes", |line| first_word(line).parse().ok())?;
    limits::check(count, limits::MAX_DEGREES, "notes")?;
    let pitch = |degree| {
        next(&mut filled, &format!("pitch {degree} of {count}, in cents or as a ratio"), cents)
    };
    Ok(Scale::new(name, (1..=count).map(pitch).collect::<Result<_, _>>()?))
}

/// A pitch is in cents if it has a decimal mark, and otherwise a ratio. Scale Workshop's `7\12` is
/// 7 of 12 equal steps to the octave, and `7\13<3>` is 7 of 13 to the ratio 3.
fn cents(line: &str) -> Option<f64> {
    let (number, rest) = leading_number(line);
    let cents = if let Some(division) = rest.trim_start().strip_prefix('\\') {
        let (division, rest) = leading_number(division.trim_start());
        let period = match rest.trim_start().strip_prefix('<') {
            Some(period) => ratio_cents(period.split_once('>')?.0.trim())?,
            None => is_label(rest).then_some(1200.0)?,
        };
        period * decimal(number)? / decimal(division).filter(|division| *division > 0.0)?
    } else if number.contains(['.', ',']) {
        decimal(number).filter(|_| is_label(rest))?
    } else {
        ratio_cents(line)?
    };
    cents.is_finite().then_some(cents)
}

/// The terms may be of any size.
fn ratio_cents(text: &str) -> Option<f64> {
    let term = |digits: &str| {
        let term: f64 = digits.parse().ok().filter(|_| !digits.contains('.'))?;
        (term > 0.0).then_some(term)
    };
    let (over, rest) = leading_number(text);
    let under = rest.trim_start().strip_prefix('/');
    let (under, rest) = under.map_or(("1", rest), |under| leading_number(under.trim_start()));
    is_label(rest).then_some(1200.0 * (term(over)? / term(under)?).log2())
}

fn decimal(number: &str) -> Option<f64> {
    let notation = if number.contains('.') { Notation::POINT } else { Notation::COMMA };
    notation.read(number, 0.0..=0.0).ok()
}

fn leading_number(text: &str) -> (&str, &str) {
    let is_numeric = |c: char| c.is_ascii_digit() || ".,+-−".contains(c);
    let (number, rest) = text.split_at(text.find(|c| !is_numeric(c)).unwrap_or(text.len()));
    (number.trim_end_matches(','), rest)
}

/// Any words may follow a pitch, but arithmetic such as `2^(7/12)` would have changed it.
fn is_label(rest: &str) -> bool {
    !rest.starts_with(['^', '*', ':']) && !rest.trim_start().starts_with(['/', '\\'])
}
