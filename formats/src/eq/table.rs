//! Tables of frequency and gain: AutoEq's results, REW's measurements, or any two columns.

use super::polyline::{Pair, Polyline};
use super::response::Response;
use crate::error::quoted;
use crate::notes::Notes;
use crate::text::{Notation, Row, Rows, split_heading, split_number};
use crate::{Error, limits};
use gyre_dsp::engine::CurveId;

/// What a column of gains may be called, best first.
const GAIN_NAMES: [&str; 8] = ["equalization", "gain", "spl", "db", "level", "mag", "amp", "raw"];

#[derive(Clone, Copy)]
struct Columns {
    frequency: usize,
    frequency_unit: &'static str,
    gain: usize,
    gain_scale: GainScale,
    /// How many columns have names, if any do.
    named: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum GainScale {
    Decibels,
    /// The number that stands for a gain of 1.
    Linear(f64),
    /// Read as decibels.
    Unstated,
}

impl GainScale {
    fn of(heading: &str) -> Self {
        const LINEAR: [&str; 9] =
            ["linear", "lin", "factor", "faktor", "ratio", "multiplier", "x", "×", "v/v"];
        let heading = heading.to_lowercase();
        let mut words = heading.split(|c: char| !c.is_alphanumeric() && !"/×".contains(c));
        match heading.contains("db") || heading.contains("decibel") {
            true => Self::Decibels,
            false if heading.contains('%') => Self::Linear(100.0),
            false if words.any(|word| LINEAR.contains(&word)) => Self::Linear(1.0),
            false => Self::Unstated,
        }
    }
}

fn is_number(cell: &str) -> bool {
    let (number, unit) = split_number(cell);
    !number.is_empty()
        && ["", "hz", "khz", "k", "db"].iter().any(|known| known.eq_ignore_ascii_case(unit))
}

pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Response, Error> {
    let rows = Rows::of(text);
    let splits_at_commas = rows.splits_at_commas();
    let (mut columns, mut pairs) = (None, Vec::new());
    let mut has_points = false;
    let mut first_wide_line = None;
    // A row whose frequency is a word is a footer's, unless points follow it.
    let mut footer_error = None;
    for row in rows {
        let row = row?;
        let numbers = row.cells.iter().filter(|cell| is_number(cell)).count();
        if pairs.is_empty() && numbers == 0 {
            columns = match columns.and_then(|named| with_units(named, &row)) {
                None => named_columns(&row, notes)?.or(columns),
                with_units => with_units,
            };
            continue;
        }
        if row.is_comment {
            continue;
        }
        let first = row.cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        let frequency_cell = row.cell(columns.map_or(first, |columns| columns.frequency));
        let is_worded = !frequency_cell.is_empty() && split_number(frequency_cell).0.is_empty();
        if is_worded && numbers > 0 && !pairs.is_empty() {
            let cause = format!("{} is not a frequency", quoted(frequency_cell));
            footer_error.get_or_insert(Error::new(cause).at_line(row.line));
        }
        if numbers == 0
            || is_worded
            || columns.is_none() && (row.cells.len() < first + 2 || !is_number(row.cell(first)))
        {
            notes.on_line(
                row.line,
                format_args!("{} is left out, as it is no point", quoted(&row.cells.join(" "))),
            );
            continue;
        }
        if let Some(error) = footer_error {
            return Err(error);
        }
        let unnamed = Columns {
            frequency: first,
            frequency_unit: "",
            gain: first + 1,
            gain_scale: GainScale::Unstated,
            named: None,
        };
        let Columns { frequency, gain, named, .. } = *columns.get_or_insert(unnamed);
        if splits_at_commas {
            has_points |= row.cells.iter().any(|cell| cell.contains(['.', ',']));
            let is_wide = row.cells.len() > named.unwrap_or(first + 2);
            first_wide_line = first_wide_line.or(is_wide.then_some(row.line));
        }
        match (row.cell(frequency), row.cell(gain)) {
            ("", _) => return Err(Error::new("the frequency is missing").at_line(row.line)),
            (_, "") => notes.on_line(row.line, "left out, as its gain is missing"),
            (frequency, gain) => pairs.push(Pair { line: row.line, frequency, gain }),
        }
        limits::check(pairs.len(), limits::MAX_EQ_ROWS, "rows")?;
    }
    let Some(columns) = columns.filter(|_| !pairs.is_empty()) else {
        return Err(Error::new(
            "it holds no EQ: no filters, no GraphicEQ line, and no rows of frequency and gain",
        ));
    };
    if let Some(line) = first_wide_line.filter(|_| !has_points || columns.named.is_some()) {
        let doubt = "a comma here could end a cell or be part of a number; \
                     name every column, or separate the cells with semicolons";
        return Err(Error::new(doubt).at_line(line));
    }
    let unit = columns.frequency_unit;
    let line = if let GainScale::Linear(unity) = columns.gain_scale {
        notes.add("the gains are read as linear, and not as decibels");
        let gain = |text: &str, notation| read_linear_gain(text, notation, unity);
        Polyline::read_with(&pairs, unit, Notation::default(), gain, notes)?
    } else {
        Polyline::read(&pairs, unit, Notation::default(), notes)?
    };
    if columns.gain_scale == GainScale::Unstated && looks_linear(&line, &pairs) {
        notes.add("the gains are read as decibels; if they are linear, name their column \"Gain (linear)\"");
    }
    Ok(Response { level_db: centring_db(&line, notes), lines: vec![line], ..Response::default() })
}

fn read_linear_gain(text: &str, notation: Notation, unity: f64) -> Result<f64, Error> {
    /// Stands for a gain of 0, far below the EQ's floor.
    const FAINTEST: f64 = 1e-6;
    match notation.read(text.trim_end_matches(['%', 'x', '×']), 0.0..=16.0 * unity)? / unity {
        gain if (0.0..1e12).contains(&gain) => Ok(20.0 * gain.max(FAINTEST).log10()),
        _ => Err(Error::new(format!("{} is not a possible linear gain", quoted(text)))),
    }
}

/// Gains that have no unit, are all above 0 and lie on both sides of 1.
fn looks_linear(line: &Polyline, pairs: &[Pair]) -> bool {
    let gains = || line.knots().iter().map(|knot| knot.1);
    pairs.iter().all(|pair| split_number(pair.gain).1.is_empty())
        && gains().all(|gain| gain > 0.0 && gain < 4.0)
        && gains().any(|gain| gain < 1.0)
        && gains().any(|gain| gain >= 1.0)
}

/// The frequency's unit, if this is a row of units.
pub(super) fn frequency_unit_in(row: &Row, column: usize) -> Option<&'static str> {
    ["Hz", "kHz"].into_iter().find(|unit| unit.eq_ignore_ascii_case(row.unit(column)))
}

/// A row of units under the names changes no column's meaning.
fn with_units(columns: Columns, row: &Row) -> Option<Columns> {
    let frequency_unit = frequency_unit_in(row, columns.frequency)?;
    let stated = Some(GainScale::of(row.cell(columns.gain)));
    let gain_scale = stated.filter(|scale| *scale != GainScale::Unstated);
    Some(Columns {
        frequency_unit,
        gain_scale: gain_scale.unwrap_or(columns.gain_scale),
        ..columns
    })
}

/// Reads a row of column names, if that is what it is.
fn named_columns(row: &Row, notes: &mut Notes) -> Result<Option<Columns>, Error> {
    let names: Vec<String> = row.cells.iter().map(|cell| cell.to_lowercase()).collect();
    let is_frequency = |heading: &String| {
        let (name, unit) = split_heading(heading);
        ["freq", "fréq", "frec", "frek"].iter().any(|start| name.starts_with(start))
            && !name.contains(':')
            && name.split_whitespace().count() <= 2
            || ["f", "fc", "hz", "khz"].contains(&name)
            || ["hz", "khz"].contains(&unit)
    };
    let Some(frequency) = names.iter().position(is_frequency).filter(|_| names.len() > 1) else {
        return Ok(None);
    };
    if names.iter().any(|name| name == "q") {
        let cause = "a Q column makes this a list of filters; add a Type column, such as PK";
        return Err(Error::new(cause).at_line(row.line));
    }
    let others =
        || (0..names.len()).filter(|&column| column != frequency && !names[column].is_empty());
    let called = |name: &&str| others().find(|&column| names[column].contains(name));
    let next = || others().find(|&column| column > frequency).or(others().next());
    let Some(gain) = GAIN_NAMES.iter().find_map(called).or_else(next) else { return Ok(None) };
    if row.is_comment && !GAIN_NAMES.iter().any(|name| names[gain].contains(name)) {
        return Ok(None);
    }
    if others().any(|column| column != gain && !names[column].starts_with("phase")) {
        notes.on_line(
            row.line,
            format_args!("the gains come from the column {}", quoted(row.cell(gain))),
        );
    }
    let frequency_unit = if names[frequency].contains("khz") { "kHz" } else { "" };
    let gain_scale = GainScale::of(&names[gain]);
    Ok(Some(Columns { frequency, frequency_unit, gain, gain_scale, named: Some(names.len()) }))
}

/// No correction averages more than the EQ's ceiling, so such a table holds sound levels.
fn centring_db(line: &Polyline, notes: &mut Notes) -> f64 {
    let mean_db = line.mean_db();
    if mean_db <= CurveId::Eq.y_range().end() + 1e-6 {
        return 0.0;
    }
    notes.add(format!(
        "this is a measurement that averages {mean_db:.1} dB SPL, so it is centred on 0 dB; \
         an EQ Amount of -100 % makes it a correction"
    ));
    -mean_db
}
