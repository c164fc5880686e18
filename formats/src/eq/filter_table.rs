//! Tables with a filter in each row, as REW exports them.

use super::filter_line;
use super::response::Response;
use super::table::frequency_unit_in;
use crate::notes::Notes;
use crate::text::{Notation, Row, Rows, split_heading, split_number};
use crate::{Error, limits};

/// The names come this early, or the table is of another kind.
const MOST_TITLE_ROWS: usize = 30;

struct Columns {
    kind: usize,
    frequency: usize,
    frequency_unit: &'static str,
    enabled: Option<usize>,
    gain: Option<usize>,
    q: Option<usize>,
    count: usize,
}

impl Columns {
    fn named(row: &Row) -> Option<Self> {
        let names: Vec<String> = row.cells.iter().map(|cell| cell.to_lowercase()).collect();
        let find =
            |known: &[&str]| names.iter().position(|name| known.contains(&split_heading(name).0));
        let frequency = find(&["frequency", "freq", "fc"])?;
        Some(Self {
            kind: find(&["type"])?,
            frequency,
            frequency_unit: if names[frequency].contains("khz") { "kHz" } else { "" },
            enabled: find(&["enabled"]),
            gain: find(&["gain"]),
            q: find(&["q"]),
            count: names.len(),
        })
    }

    /// The row in the words of a `Filter:` line. None if it is turned off.
    fn settings(&self, row: &Row) -> Result<Option<String>, Error> {
        let cell = |column: Option<usize>| column.map_or("", |column| row.cell(column));
        match cell(self.enabled).to_lowercase().as_str() {
            "true" | "on" | "yes" | "1" | "" => {}
            "false" | "off" | "no" | "0" => return Ok(None),
            _ => return Err(Error::new("Enabled must be True or False")),
        }
        if row.cells.len() > self.count {
            return Err(Error::new("it has more cells than the table has columns"));
        }
        let kind = row.cell(self.kind).to_lowercase().replace('_', " ");
        let (mut gain, mut q) = (cell(self.gain), cell(self.q));
        // Where spaces separate the cells, an empty one leaves no trace.
        if q.is_empty() && ["lp q", "hp q", "notch q", "all pass"].contains(&kind.as_str()) {
            (gain, q) = ("", gain);
        }
        // Only Equalizer APO gives a shelf with a Q by its corner.
        let centre = if !q.is_empty() && ["ls", "hs"].contains(&kind.as_str()) { "c" } else { "" };
        let frequency = format!("{} {}", row.cell(self.frequency), self.frequency_unit);
        let fields = [("fc", frequency.trim()), ("gain", gain), ("q", q)].into_iter();
        let filled = fields.filter(|(_, value)| !value.is_empty());
        let fields: String = filled.map(|(label, value)| format!(" {label} {value}")).collect();
        Ok(Some(format!("on {kind}{centre}{fields}")))
    }
}

pub(super) fn recognises(text: &str) -> bool {
    let mut titles = Rows::of(text).take(MOST_TITLE_ROWS).flatten();
    titles.any(|row| Columns::named(&row).is_some_and(|columns| columns.q.is_some()))
}

pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Response, Error> {
    let notation = Notation::of(Rows::of(text).flatten().flat_map(|row| row.cells));
    let (mut response, mut columns) = (Response::default(), None);
    for row in Rows::of(text) {
        let row = row?;
        // REW lists its crossovers below, under names of their own.
        if let Some(named) = Columns::named(&row) {
            columns = Some(named);
            continue;
        }
        let Some(columns) = columns.as_mut().filter(|_| !row.is_comment) else { continue };
        if let Some(unit) = frequency_unit_in(&row, columns.frequency) {
            columns.frequency_unit = unit;
        } else if row.cells.iter().all(|cell| split_number(cell).0.is_empty()) {
            notes.on_line(row.line, "left out, as it is no filter");
        } else if let Some(settings) = columns.settings(&row).map_err(|e| e.at_line(row.line))? {
            filter_line::add(&settings, row.line, notation, &mut response, notes)?;
        }
        limits::check(response.filter_count(), limits::MAX_FILTERS, "filters")?;
    }
    Ok(response)
}
