//! Values as short text.

use gyre_dsp::engine::{Kind, Param, Unit};

/// A value with its unit, in at most four significant digits. [`parse`](super::parse) reads it.
///
/// ```
/// # use gyre_dsp::engine::Param;
/// # use gyre_formats::value::display;
/// assert_eq!(display(Param::Frequency, 1234.56), "1.235 kHz");
/// assert_eq!(display(Param::Walk, 2.0), "sphere");
/// ```
pub fn display(param: Param, value: f32) -> String {
    let value = param.constrain(value);
    match param.info().kind {
        Kind::Choice(ids) => ids[value as usize].into(),
        Kind::Switch => if value == 0.0 { "off" } else { "on" }.into(),
        Kind::Number { unit, .. } => number(unit, value.into()),
        _ => value.abs().to_string(),
    }
}

/// The symbol of the unit that a bare number is in. Empty if there is none.
pub fn symbol(unit: Unit) -> &'static str {
    match unit {
        Unit::Bearing | Unit::Degrees => "°",
        Unit::DegreesPerSecond => "°/s",
        Unit::Turns => "rev",
        Unit::Milliseconds => "ms",
        Unit::Hertz => "Hz",
        Unit::Percent => "%",
        Unit::Decibels => "dB",
        Unit::Semitones => "st",
        Unit::Octaves => "oct",
        Unit::Metres => "m",
        _ => "",
    }
}

/// A number that `param` refused, with enough digits to show why.
pub(super) fn amount(param: Param, number: f64) -> String {
    let digits =
        if number.abs() < 1e12 { (number as f32).to_string() } else { format!("{number:e}") };
    match param.info().kind {
        Kind::Number { unit, .. } => joined(&digits, symbol(unit)),
        _ => digits,
    }
}

fn number(unit: Unit, value: f64) -> String {
    let most_decimals = match unit {
        Unit::Hertz => 4,
        Unit::Turns | Unit::Plain => 3,
        Unit::DegreesPerSecond | Unit::Metres => 2,
        Unit::Decibels | Unit::Semitones | Unit::Octaves | Unit::Milliseconds => 2,
        _ => 1,
    };
    let decimals = (3 - value.abs().max(1e-9).log10().floor() as i32).min(most_decimals);
    let steps = (value * 10_f64.powi(decimals)).round();
    // Dividing by an exact power gives the float nearest the decimal, which prints short.
    let scaled = |shift: i32| match decimals + shift {
        power @ 0.. => steps / 10_f64.powi(power) + 0.0,
        power => steps * 10_f64.powi(-power),
    };
    match unit {
        Unit::Hertz if scaled(0).abs() >= 1000.0 => format!("{} kHz", scaled(3)),
        Unit::Milliseconds if scaled(0) >= 1000.0 => format!("{} s", scaled(3)),
        _ => joined(&scaled(0).to_string(), symbol(unit)),
    }
}

fn joined(digits: &str, symbol: &str) -> String {
    let gap = if symbol.is_empty() || symbol.starts_with('°') { "" } else { " " };
    format!("{digits}{gap}{symbol}")
}
