//! Parameter values as text: what hosts and knobs show, and what users type.

mod display;
mod note;
pub(crate) mod option;
pub(crate) mod quantity;

pub use display::{display, symbol};
pub use note::note_name;

use crate::error::quoted;
use crate::text::Notation;
use crate::{Error, names};
use gyre_dsp::cycle;
use gyre_dsp::engine::{Kind, Param, Unit};

/// The parameter with this id or name, in any letter case. The error suggests the nearest one.
pub fn parameter(name: &str) -> Result<Param, Error> {
    let params = || Param::ALL.iter().copied();
    params().find(|param| names::same(param.info().id, name)).ok_or_else(|| {
        let hint = names::hint(name, params().map(|param| param.info().id));
        Error::new(format!("there is no parameter {}{hint}", quoted(name)))
    })
}

/// Reads typed text as a value of `param`. For a choice, that is the option's index.
///
/// A bearing wraps; any other value outside the range is an error that names the range.
///
/// ```
/// # use gyre_dsp::engine::Param;
/// # use gyre_formats::value::parse;
/// assert_eq!(parse(Param::Azimuth, "350")?, -10.0);
/// assert_eq!(parse(Param::Azimuth, "0,25 turn")?, 90.0);
/// assert_eq!(parse(Param::Frequency, "A4")?, 440.0);
/// assert_eq!(parse(Param::VolumeSync, "1/4d")?, parse(Param::VolumeSync, "1/4-dotted")?);
/// # Ok::<(), gyre_formats::Error>(())
/// ```
pub fn parse(param: Param, text: &str) -> Result<f32, Error> {
    parse_in(param, text, Notation::default(), "")
}

/// [`parse`], for a cell of a file with a known `notation`, whose bare numbers are in `bare_unit`.
pub(crate) fn parse_in(
    param: Param,
    text: &str,
    notation: Notation,
    bare_unit: &str,
) -> Result<f32, Error> {
    let unit = match param.info().kind {
        Kind::Choice(ids) => return option::choice(ids, text).map(|index| index as f32),
        Kind::Switch => return option::switch(text).map(f32::from),
        Kind::Number { unit, .. } => unit,
        _ => Unit::Plain,
    };
    let (min, max) = if unit == Unit::Bearing { (-360.0, 360.0) } else { param.range() };
    accept(param, quantity::read(unit, text, notation, bare_unit, min.into()..=max.into())?)
}

/// Reads typed text as a number in `unit`, of any size: `1.2k` or `A4` for hertz, say.
pub fn parse_number(unit: Unit, text: &str) -> Option<f64> {
    let plausible = match unit {
        Unit::Hertz | Unit::Milliseconds => 10.0..=1e6,
        _ => -999.0..=999.0,
    };
    quantity::read(unit, text, Notation::default(), "", plausible).ok()
}

/// A time in seconds: a number, with a unit or without, or a clock time such as `1:02.5`.
pub fn parse_seconds(text: &str) -> Result<f64, Error> {
    quantity::seconds(text, Notation::default(), "")
}

/// The values that `param` takes, in words: `0 ms to 10 s`, or the options of a choice.
pub fn range(param: Param) -> String {
    let (min, max) = param.range();
    match param.info().kind {
        Kind::Choice(ids) => ids.join(", "),
        Kind::Switch => "off, on".into(),
        _ => format!("{} to {}", display(param, min), display(param, max)),
    }
}

/// A number in the parameter's own unit, if the parameter can take it.
pub(crate) fn accept(param: Param, number: f64) -> Result<f32, Error> {
    let (min, max) = param.range();
    match param.info().kind {
        Kind::Count { .. } | Kind::Port if number.fract() != 0.0 => {
            Err(Error::new(format!("{number} is not a whole number")))
        }
        _ if (min..=max).contains(&(number as f32)) => Ok(number as f32),
        Kind::Number { unit: Unit::Bearing, .. } => {
            Ok(cycle(number, min.into(), max.into()) as f32)
        }
        _ => Err(Error::new(format!(
            "{} is outside the range, {}",
            display::amount(param, number),
            range(param)
        ))),
    }
}
