//! Numbers with units.

use super::note;
use crate::Error;
use crate::error::quoted;
use crate::text::{Notation, split_number};
use gyre_dsp::engine::Unit;
use std::f64::consts::PI;
use std::ops::RangeInclusive;

/// The spellings of a unit, of which the first is the usual one, and its size.
type Spelling = (&'static [&'static str], f64);

const DEGREES: &[&str] = &["°", "º", "deg", "degree", "degrees"];
const RADIANS: &[&str] = &["rad", "radian", "radians"];
const TURNS: &[&str] = &["turns", "turn", "rev", "lap", "laps"];

/// The units that may be typed for a number in `unit`, with their sizes in it.
fn spellings(unit: Unit) -> &'static [Spelling] {
    match unit {
        Unit::Bearing | Unit::Degrees => &[(DEGREES, 1.0), (RADIANS, 180.0 / PI), (TURNS, 360.0)],
        Unit::Turns => &[(TURNS, 1.0), (DEGREES, 1.0 / 360.0), (RADIANS, 0.5 / PI)],
        Unit::DegreesPerSecond => &[
            (&["°/s", "deg/s", "°", "deg"], 1.0),
            (&["rad/s"], 180.0 / PI),
            (&["turns/s", "turn/s", "Hz"], 360.0),
            (&["rpm"], 6.0),
        ],
        Unit::Milliseconds => &[
            (&["ms", "msec", "milliseconds"], 1.0),
            (&["s", "sec", "secs", "second", "seconds"], 1000.0),
            (&["min", "minute", "minutes"], 60_000.0),
        ],
        Unit::Hertz => &[(&["Hz"], 1.0), (&["kHz", "k"], 1000.0), (&["rpm"], 1.0 / 60.0)],
        Unit::Percent => &[(&["%", "percent"], 1.0)],
        Unit::Decibels => &[(&["dB", "dBFS"], 1.0)],
        Unit::Semitones => &[
            (&["st", "semitone", "semitones"], 1.0),
            (&["cents", "cent", "ct", "c", "¢"], 0.01),
            (&["oct", "octave", "octaves"], 12.0),
        ],
        Unit::Octaves => {
            &[(&["oct", "octave", "octaves"], 1.0), (&["st", "semitones"], 1.0 / 12.0)]
        }
        Unit::Metres => &[
            (&["m", "metre", "metres", "meter", "meters"], 1.0),
            (&["cm"], 0.01),
            (&["mm"], 0.001),
            (&["km"], 1000.0),
            (&["ft", "foot", "feet"], 0.3048),
        ],
        _ => &[],
    }
}

/// How many of `unit` one `written` is.
pub(crate) fn size(unit: Unit, written: &str) -> Result<f64, Error> {
    let is_written = |name: &&str| name.eq_ignore_ascii_case(written);
    match spellings(unit).iter().find(|(names, _)| names.iter().any(is_written)) {
        Some(&(_, size)) => Ok(size),
        None if written.is_empty() => Ok(1.0),
        None => {
            let usual: Vec<&str> = spellings(unit).iter().map(|(names, _)| names[0]).collect();
            let usual = if usual.is_empty() { "a bare number".into() } else { usual.join(", ") };
            Err(Error::new(format!("{} is not a unit here; use {usual}", quoted(written))))
        }
    }
}

/// Reads `text` as a number in `unit`. With no unit written, it is in `bare_unit` if that is given.
pub(crate) fn read(
    unit: Unit,
    text: &str,
    notation: Notation,
    bare_unit: &str,
    plausible: RangeInclusive<f64>,
) -> Result<f64, Error> {
    let not_a_number = || Error::new(format!("{} is not a number", quoted(text)));
    let (number, written) = split_number(text);
    if number.is_empty() {
        return note::hz(text).filter(|_| unit == Unit::Hertz).ok_or_else(not_a_number);
    }
    let size = size(unit, if written.is_empty() { bare_unit } else { written })?;
    let value = size * notation.read(number, plausible.start() / size..=plausible.end() / size)?;
    if value.is_finite() { Ok(value) } else { Err(not_a_number()) }
}

/// Reads a time, as a quantity or as `[hours:]minutes:seconds`.
pub(crate) fn seconds(text: &str, notation: Notation, bare_unit: &str) -> Result<f64, Error> {
    let Some((larger, seconds)) = text.trim().rsplit_once(':') else {
        let (number, written) = split_number(text);
        let written = [written, bare_unit, "s"].into_iter().find(|unit| !unit.is_empty());
        let number =
            notation.read(if number.is_empty() { text } else { number }, f64::MIN..=f64::MAX)?;
        // In this order, a time in seconds keeps every bit.
        return Ok(number * (size(Unit::Milliseconds, written.unwrap_or_default())? / 1000.0));
    };
    let whole = |part: &str| part.parse::<u32>().ok().map(f64::from);
    let (hours, minutes) = larger.split_once(':').unwrap_or(("0", larger));
    let seconds = Notation::default().read(seconds, 0.0..=60.0).ok();
    match (whole(hours), whole(minutes), seconds.filter(|seconds| (0.0..60.0).contains(seconds))) {
        (Some(hours), Some(minutes), Some(seconds)) => {
            Ok((hours * 60.0 + minutes) * 60.0 + seconds)
        }
        _ => Err(Error::new(format!("{} is not a time", quoted(text)))),
    }
}
