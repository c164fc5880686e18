//! One `Filter:` line, with the types and defaults of Equalizer APO and REW.

use super::filter::{Filter, NYQUIST_HZ, Shape, q_of_bandwidth, q_of_slope, slope_of_q};
use super::iir::Iir;
use super::response::Response;
use crate::Error;
use crate::error::quoted;
use crate::notes::Notes;
use crate::text::{Notation, split_number};
use std::f64::consts::{FRAC_1_SQRT_2, SQRT_2};

const DEFAULT_SHELF_SLOPE: f64 = 0.9;
const DEFAULT_NOTCH_Q: f64 = 30.0;

#[derive(Default)]
struct Fields {
    hz: Option<f64>,
    gain_db: Option<f64>,
    q: Option<f64>,
    octaves: Option<f64>,
    db_per_octave: Option<f64>,
}

/// Adds the filter whose settings, after the colon, are `text`.
pub(super) fn add(
    text: &str,
    line: usize,
    notation: Notation,
    response: &mut Response,
    notes: &mut Notes,
) -> Result<(), Error> {
    read(text, notation, response, &mut |note| notes.on_line(line, note))
        .map_err(|error| error.at_line(line))
}

fn read(
    text: &str,
    notation: Notation,
    response: &mut Response,
    note: &mut dyn FnMut(&str),
) -> Result<(), Error> {
    let text = text.to_lowercase();
    let (state, rest) = first_word(&text);
    let (kind, rest) = kind(rest);
    let shape = match (state, kind.as_str()) {
        ("off", _) | ("on", "none") | ("", "") => return Ok(()),
        ("on", "pk" | "peq" | "modal" | "peak" | "peaking") => Shape::Peak,
        ("on", "ls" | "lsc" | "lsq" | "lowshelf") => Shape::LowShelf,
        ("on", "hs" | "hsc" | "hsq" | "highshelf") => Shape::HighShelf,
        ("on", "lp" | "lpq") => Shape::LowPass,
        ("on", "hp" | "hpq") => Shape::HighPass,
        ("on", "lp1") => Shape::FirstOrderLowPass,
        ("on", "hp1") => Shape::FirstOrderHighPass,
        ("on", "bp") => Shape::BandPass,
        ("on", "no" | "notch" | "notchq") => Shape::Notch,
        ("on", "ap" | "allpass") => {
            note("left out, as an all-pass filter changes only the phase");
            return Ok(());
        }
        ("on", "iir") => {
            response.iirs.push(Iir::parse(rest)?);
            note("the coefficients are taken to be for 48 kHz");
            return Ok(());
        }
        ("on", _) => {
            let kind = quoted(&kind.to_uppercase());
            return Err(Error::new(format!(
                "Gyre has no filter of type {kind}; turn it OFF or remove it"
            )));
        }
        _ => return Err(Error::new(format!("expected ON or OFF, found {}", quoted(state)))),
    };
    response.filters.extend(build(shape, &kind, fields(rest, notation, note)?, note)?);
    Ok(())
}

/// The filter's type and what follows it. REW writes some types in two words, such as `LS Q`.
fn kind(text: &str) -> (String, &str) {
    let (first, rest) = first_word(text);
    match first_word(rest) {
        (second @ ("pass" | "shelf"), after) => (format!("{first}{second}"), after),
        ("q", after) if after.trim().starts_with("fc") => (format!("{first}q"), after),
        _ => (first.into(), rest),
    }
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace).unwrap_or((text, ""))
}

fn fields(text: &str, notation: Notation, note: &mut dyn FnMut(&str)) -> Result<Fields, Error> {
    let mut fields = Fields::default();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let labels = ["fc", "gain", "q", "bw oct", "bw/60", "t60 target"];
        let label = labels.into_iter().find(|label| rest.starts_with(label)).unwrap_or("");
        let (number, after) = split_number(&rest[label.len()..]);
        if label.is_empty() && !rest.contains(|c: char| c.is_ascii_digit()) {
            note(&format!("{} is left out, as it is no setting", quoted(rest)));
            break;
        }
        if number.is_empty() {
            return Err(Error::new(format!(
                "expected a setting and its number at {}",
                quoted(rest)
            )));
        }
        // Equalizer APO's own demonstration has "100H z".
        let units = ["hz", "h z", "khz", "db/oct", "db", "ms"];
        let unit = units.into_iter().find(|unit| after.starts_with(unit)).unwrap_or("");
        let small = || notation.read(number, -200.0..=200.0);
        let (field, value) = match (label, unit) {
            ("fc", "hz" | "h z" | "") => (&mut fields.hz, centre_hz(number, notation)?),
            ("fc", "khz") => (&mut fields.hz, small()? * 1000.0),
            ("gain", "db" | "") => (&mut fields.gain_db, small()?),
            ("q", "") => (&mut fields.q, small()?),
            ("bw oct", "") => (&mut fields.octaves, small()?),
            ("bw/60", "") => (&mut fields.q, 60.0 / (SQRT_2 * small()?)),
            ("", "db" | "db/oct") => (&mut fields.db_per_octave, small()?),
            ("t60 target", _) => (&mut None, 0.0),
            _ => return Err(Error::new(format!("{} is not a filter's setting", quoted(rest)))),
        };
        if field.replace(value).is_some() {
            return Err(Error::new(format!("{} repeats a setting", quoted(rest))));
        }
        rest = after[unit.len()..].trim_start();
    }
    Ok(fields)
}

/// REW groups thousands by locale, so Equalizer APO takes both `1.250` and `1,250` for 1250 Hz.
fn centre_hz(number: &str, notation: Notation) -> Result<f64, Error> {
    let readings = [Notation::POINT, Notation::COMMA].map(|mark| mark.read(number, 0.0..=0.0));
    let grouped = readings.into_iter().flatten().fold(0.0, f64::max);
    match notation.read(number, 10.0..=NYQUIST_HZ) {
        Ok(hz) if hz <= 0.0 || notation.is_settled() && hz >= 10.0 => Ok(hz),
        _ if (1000.0..NYQUIST_HZ).contains(&grouped) => Ok(grouped),
        other => other,
    }
}

fn build(
    shape: Shape,
    kind: &str,
    fields: Fields,
    note: &mut dyn FnMut(&str),
) -> Result<Option<Filter>, Error> {
    let missing = |what: &str| Error::new(format!("the filter has no {what}"));
    let is_shelf = matches!(shape, Shape::LowShelf | Shape::HighShelf);
    let has_gain = is_shelf || shape == Shape::Peak;
    // To Equalizer APO a 0 is no setting, and one that the type lacks does nothing.
    let mut setting = |value: Option<f64>, applies: bool, name: &str| {
        let value = value.filter(|value| *value != 0.0);
        if value.is_some() && !applies {
            note(&format!("the {name} is left out, as this type of filter has none"));
        }
        value.filter(|_| applies)
    };
    let gain_db = setting(fields.gain_db, has_gain, "gain").unwrap_or(0.0);
    let slope = setting(fields.db_per_octave, is_shelf, "slope").map(|db| db / 12.0);
    let octaves = setting(fields.octaves, !is_shelf, "bandwidth");
    let q = fields.q.filter(|q| *q != 0.0 || shape == Shape::Peak);

    let mut hz = fields.hz.ok_or_else(|| missing("Fc"))?;
    if has_gain && fields.gain_db.is_none() {
        return Err(missing("Gain"));
    }
    if gain_db.abs() > 200.0 {
        return Err(Error::new(format!("{gain_db:?} dB is not a possible gain")));
    }
    if hz < 0.1 {
        return Err(Error::new("the frequency must be at least 0.1 Hz"));
    }
    let q = match (slope, octaves, q) {
        (Some(slope), ..) => q_of_slope(slope, gain_db),
        (_, Some(_), _) if hz >= NYQUIST_HZ => 1.0,
        (_, Some(octaves), _) => q_of_bandwidth(octaves, hz),
        (.., Some(q)) => q,
        _ if is_shelf => q_of_slope(DEFAULT_SHELF_SLOPE, gain_db),
        _ if shape == Shape::Peak => return Err(missing("Q or BW Oct")),
        _ if shape == Shape::Notch => DEFAULT_NOTCH_Q,
        _ => FRAC_1_SQRT_2,
    };
    if !(0.001..=10_000.0).contains(&q) {
        return Err(Error::new("the Q, bandwidth or slope must give a Q from 0.001 to 10000"));
    }
    let has_own_q = slope.is_none() && fields.q == Some(q);
    match (kind, hz) {
        ("ls", 105.0) | ("hs", 10_000.0) if has_own_q && q == 0.7 => {
            note("Fc is read as the shelf's centre, as AutoEq meant it, and not as its corner");
        }
        // With a slope or a Q these give the corner, half the shelf's width from the centre.
        ("ls" | "hs", _) if slope.is_some() || has_own_q => {
            let ratio = 10_f64.powf(gain_db.abs() / (80.0 * slope_of_q(q, gain_db)));
            hz = if shape == Shape::LowShelf { hz * ratio } else { (hz / ratio).max(0.1) };
            if has_own_q {
                note(
                    "Fc is read as the shelf's corner, as in Equalizer APO; LSC and HSC give the centre",
                );
            }
        }
        _ => {}
    }
    if hz >= NYQUIST_HZ {
        note("left out, as the filter lies above 24 kHz");
        return Ok(None);
    }
    Ok(Some(Filter::new(shape, hz, gain_db, q)))
}
