//! Automation tables: a `time` column, and a column for each parameter.

use crate::error::quoted;
use crate::input::parse_text;
use crate::text::{self, Notation, Row, Rows, split_heading};
use crate::value::{self, quantity};
use crate::{Error, limits, names};
use gyre_dsp::engine::{Kind, Param, Unit};
use std::path::Path;

const TIME_NAMES: [&str; 5] = ["time", "t", "seconds", "time_s", "time_seconds"];
const REMARK_NAMES: [&str; 9] =
    ["note", "notes", "comment", "comments", "remark", "remarks", "label", "marker", "description"];

/// One parameter taking one value.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Change {
    /// When, counted from the first frame.
    pub seconds: f64,
    /// Which parameter.
    pub param: Param,
    /// Its new value.
    pub value: f32,
}

/// Reads a table as changes in order of time. An empty cell changes nothing.
pub fn read(path: &Path) -> Result<Vec<Change>, Error> {
    parse_text(path, limits::MAX_AUTOMATION_BYTES, parse)
}

/// [`read`], from a file's contents.
pub fn from_bytes(bytes: &[u8]) -> Result<Vec<Change>, Error> {
    parse(&text::decode(bytes.into())?)
}

/// A column's meaning, with the unit that its heading gives.
#[derive(Clone, Copy, PartialEq)]
enum Column<'a> {
    Time(&'a str),
    Values(Param, &'a str),
    Remarks,
    Unnamed,
}

fn parse(text: &str) -> Result<Vec<Change>, Error> {
    let mut rows = Rows::of(text);
    let mut columns = header(&mut rows)?;
    if let Some(Ok(units)) =
        rows.clone().next().filter(|row| row.as_ref().is_ok_and(|row| is_units(row, &columns)))
    {
        take_units(&units, &mut columns);
        rows.next();
    }
    let rows = rows.filter(|row| !row.as_ref().is_ok_and(|row| row.is_comment));
    let mut notation = Notation::default();
    let mut cells = 0;
    for row in rows.clone() {
        for (cell, column) in row?.cells.into_iter().zip(&columns) {
            let holds_numbers = match column {
                Column::Time(_) => true,
                Column::Values(param, _) => matches!(param.info().kind, Kind::Number { .. }),
                _ => false,
            };
            if holds_numbers {
                notation.learn(cell);
            }
            cells += usize::from(!cell.is_empty());
        }
        limits::check(cells, limits::MAX_AUTOMATION_VALUES, "values")?;
    }
    let mut changes = Vec::new();
    for row in rows {
        let row = row?;
        read_row(&row, &columns, notation, &mut changes)
            .map_err(|error| error.at_line(row.line))?;
    }
    if changes.is_empty() {
        return Err(Error::new("it has no values under its column names"));
    }
    changes.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(changes)
}

/// Skips any title, and reads the row that names the columns.
fn header<'a>(rows: &mut Rows<'a>) -> Result<Vec<Column<'a>>, Error> {
    let is_time = |name: &str| TIME_NAMES.iter().any(|time| names::same(time, name));
    let column = |heading: &'a str| match split_heading(heading) {
        ("", "") => Ok(Column::Unnamed),
        (name, unit) if is_time(name) => {
            quantity::size(Unit::Milliseconds, unit).map(|_| Column::Time(unit))
        }
        (name, _) if REMARK_NAMES.iter().any(|remark| names::same(remark, name)) => {
            Ok(Column::Remarks)
        }
        (name, unit) => Ok(Column::Values(value::parameter(name)?, unit)),
    };
    let mut first_fault = None;
    for row in rows {
        let row = row?;
        if row.cells.len() < 2 || !row.cells.iter().any(|cell| is_time(split_heading(cell).0)) {
            continue;
        }
        let columns: Result<Vec<_>, _> = row.cells.iter().map(|cell| column(cell)).collect();
        // A title may hold the word "time" too, so a fault counts only if no header follows.
        match columns.and_then(|columns| check_unique(&columns).map(|()| columns)) {
            Ok(columns) => return Ok(columns),
            Err(error) => _ = first_fault.get_or_insert(error.at_line(row.line)),
        }
    }
    Err(first_fault.unwrap_or_else(|| {
        Error::new("no row names the columns; start with one such as \"time,azimuth\"")
    }))
}

/// Whether a row holds the columns' units, as some programs write under the names.
fn is_units(row: &Row, columns: &[Column]) -> bool {
    let time = columns.iter().position(|column| matches!(column, Column::Time(_)));
    let Some(time) = time else { return false };
    !row.cell(time).is_empty()
        && quantity::size(Unit::Milliseconds, row.unit(time)).is_ok()
        && !row.cells.iter().any(|cell| cell.contains(|c: char| c.is_ascii_digit()))
}

fn take_units<'a>(row: &Row<'a>, columns: &mut [Column<'a>]) {
    for (at, column) in columns.iter_mut().enumerate() {
        if let Column::Time(unit @ "") | Column::Values(_, unit @ "") = column {
            *unit = row.unit(at);
        }
    }
}

fn check_unique(columns: &[Column]) -> Result<(), Error> {
    let mut seen = Vec::new();
    for column in columns {
        let id = match column {
            Column::Time(_) => "time",
            Column::Values(param, _) => param.info().id,
            _ => continue,
        };
        if seen.contains(&id) {
            return Err(Error::new(format!("two columns are named {id}")));
        }
        seen.push(id);
    }
    Ok(())
}

fn read_row(
    row: &Row,
    columns: &[Column],
    notation: Notation,
    changes: &mut Vec<Change>,
) -> Result<(), Error> {
    let mut seconds = None;
    let first = changes.len();
    for (index, cell) in row.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty()) {
        match columns.get(index).copied().unwrap_or(Column::Unnamed) {
            Column::Time(unit) => {
                seconds = Some(quantity::seconds(cell, notation, unit).map_err(|e| e.at("time"))?);
            }
            Column::Values(param, unit) => {
                let value = value::parse_in(param, cell, notation, unit);
                let value = value.map_err(|error| error.at(param.info().id))?;
                changes.push(Change { seconds: 0.0, param, value });
            }
            // Data frames number their rows in a first column with no name.
            Column::Unnamed if index == 0 => {}
            Column::Unnamed => {
                return Err(Error::new(format!(
                    "{} is in a column with no name; if commas separate the columns, \
                     write decimals with a point",
                    quoted(cell)
                )));
            }
            Column::Remarks => {}
        }
    }
    for change in &mut changes[first..] {
        change.seconds = match seconds {
            Some(seconds) if (0.0..f64::INFINITY).contains(&seconds) => seconds.abs(),
            Some(seconds) => {
                return Err(Error::new(format!("the time {seconds} s is outside the sound")));
            }
            None => return Err(Error::new("the time is missing")),
        };
    }
    Ok(())
}
