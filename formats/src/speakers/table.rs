//! A row for each speaker: its azimuth and elevation, or its x, y and z.

use super::{channel_of, from_right_front_up};
use crate::error::quoted;
use crate::notes::Notes;
use crate::text::{Notation, Row, Rows, split_heading, split_number};
use crate::{Error, limits, names};
use Column::*;
use gyre_dsp::Direction;
use gyre_dsp::engine::{Loudspeaker, SpeakerLayout};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Column {
    Channel,
    Name,
    Azimuth,
    Elevation,
    Distance,
    Gain,
    Subwoofer,
    X,
    Y,
    Z,
}

const HEADINGS: [(Column, &[&str]); 10] = [
    (Channel, &["channel", "chan", "ch", "output", "out", "patch", "kanal", "canal"]),
    (Name, &["name", "label", "speaker", "loudspeaker", "nom"]),
    (Azimuth, &["azimuth", "azimut", "azim", "azi", "az"]),
    (Elevation, &["elevation", "élévation", "elev", "ele", "el"]),
    (Distance, &["distance", "dist", "radius", "r", "abstand"]),
    (Gain, &["gain", "trim", "level"]),
    (Subwoofer, &["subwoofer", "sub", "lfe"]),
    (X, &["x"]),
    (Y, &["y"]),
    (Z, &["z", "height"]),
];

/// What each unit is worth in degrees, metres or decibels.
fn unit_size(column: Column, unit: &str) -> Option<f64> {
    match (column, unit.to_lowercase().as_str()) {
        (_, "") | (Gain, "db") => Some(1.0),
        (Azimuth | Elevation, "°" | "º" | "deg" | "degree" | "degrees" | "grad") => Some(1.0),
        (Azimuth | Elevation, "rad" | "radian" | "radians") => Some(1_f64.to_degrees()),
        (Distance | X | Y | Z, "m" | "metres" | "meters" | "meter") => Some(1.0),
        (Distance | X | Y | Z, "cm") => Some(0.01),
        (Distance | X | Y | Z, "mm") => Some(0.001),
        (Distance | X | Y | Z, "ft" | "feet") => Some(0.3048),
        _ => None,
    }
}

/// Each cell's meaning, with the unit that its heading gives.
struct Columns<'a>(Vec<Option<(Column, &'a str)>>);

impl<'a> Columns<'a> {
    /// None unless the row names the columns of a position.
    fn named(row: &Row<'a>) -> Option<Self> {
        let meaning = |cell: &&'a str| {
            let is_among = |words: &[&str], name| words.iter().any(|word| names::same(word, name));
            let last_word = |name: &'a str| name.rsplit_once([' ', '_', '/']).unwrap_or((name, ""));
            let (name, unit) = split_heading(cell);
            let (name, unit) = match last_word(name) {
                (name, word) if is_among(&["angle", "position", "pos"], word) => (name, unit),
                split if unit.is_empty() => split,
                _ => (name, unit),
            };
            let (column, _) = HEADINGS.iter().find(|(_, words)| is_among(words, name))?;
            Some((*column, unit))
        };
        let columns = Self(row.cells.iter().map(meaning).collect());
        (columns.has(Azimuth) || columns.has(X) && columns.has(Y)).then_some(columns)
    }

    /// Whether the row gives the columns' units. If it does, they hold where a name gave none.
    fn take_units(&mut self, row: &Row<'a>) -> bool {
        let fits = |(own, at): (&Option<(Column, &str)>, usize)| {
            own.is_none_or(|(column, _)| unit_size(column, row.unit(at)).is_some())
        };
        if holds_number(row) || !self.0.iter().zip(0..).all(fits) {
            return false;
        }
        for (at, own) in self.0.iter_mut().enumerate() {
            if let Some((_, unit @ "")) = own {
                *unit = row.unit(at);
            }
        }
        true
    }

    /// For a table with no heading. Few rooms reach 25 m from their middle, and few layouts stay
    /// within 25° of the front.
    fn guessed(rows: &[Row<'_>], notation: Notation) -> Self {
        let column = |at: usize| {
            let number =
                move |row: &Row| notation.read(split_number(row.cell(at)).0, -360.0..=360.0);
            rows.iter().filter_map(move |row| number(row).ok())
        };
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let counts = width > 1 && column(0).eq((1..=rows.len()).map(|count| count as f64));
        let first = usize::from(counts);
        let is_space = width - first == 3 && column(first).all(|value| value.abs() < 25.0);
        let place = if is_space { [X, Y, Z] } else { [Azimuth, Elevation, Distance] };
        let all = counts.then_some(Channel).into_iter().chain(place).take(width);
        Self(all.map(|column| Some((column, ""))).collect())
    }

    fn find(&self, wanted: Column) -> Option<(usize, &'a str)> {
        let mut all = self.0.iter().enumerate();
        all.find_map(|(at, own)| {
            own.filter(|(column, _)| *column == wanted).map(|(_, unit)| (at, unit))
        })
    }

    fn has(&self, column: Column) -> bool {
        self.find(column).is_some()
    }
}

fn holds_number(row: &Row<'_>) -> bool {
    let is_number = |cell: &&str| {
        let (number, unit) = split_number(cell);
        !number.is_empty() && HEADINGS.iter().any(|(own, _)| unit_size(*own, unit).is_some())
    };
    row.cells.iter().any(is_number)
}

pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Vec<Loudspeaker>, Error> {
    let mut rows = Rows::of(text).collect::<Result<Vec<_>, _>>()?;
    let mut heading =
        rows.iter().enumerate().find_map(|(at, row)| Some((at, Columns::named(row)?)));
    let first = match &mut heading {
        Some((at, columns)) => {
            *at + 1 + usize::from(rows.get(*at + 1).is_some_and(|row| columns.take_units(row)))
        }
        None => {
            let is_speaker =
                |row: &Row| row.cells.iter().all(|cell| !split_number(cell).0.is_empty());
            rows.iter().position(|row| !row.is_comment && is_speaker(row)).unwrap_or(rows.len())
        }
    };
    rows.drain(..first);
    rows.retain(|row| !row.is_comment);
    // Remarks may follow the table. One among its rows is more likely a speaker gone wrong.
    rows.truncate(rows.iter().rposition(holds_number).map_or(0, |last| last + 1));
    if rows.is_empty() {
        return Err(Error::new(
            "it holds no speakers: expected IEM's JSON, SpatGRIS's XML, or a table headed azimuth and elevation, or x, y and z",
        ));
    }
    limits::check(rows.len(), SpeakerLayout::MOST_CHANNELS, "speakers")?;
    let notation = Notation::of(rows.iter().flat_map(|row| row.cells.iter().copied()));
    let columns = heading.map_or_else(
        || {
            let guessed = Columns::guessed(&rows, notation);
            let titles: Vec<_> = guessed.0.iter().flatten().map(|(own, _)| title(*own)).collect();
            notes.add(format_args!(
                "it has no heading, so its columns are taken as {}",
                titles.join(", ")
            ));
            guessed
        },
        |(_, columns)| columns,
    );
    notes.add(match columns.has(Azimuth) {
        true => "azimuth is taken as clockwise, with 90° on the right; mirror the layout if it counts to the left",
        false => "x is taken as right, y as front and z as up; mirror the layout if x is left",
    });
    let read = |(row, place): (&Row, usize)| {
        let cells = Cells { row, columns: &columns, notation };
        let height = if columns.has(Azimuth) { Elevation } else { Z };
        if columns.has(height) && cells.text(height).is_empty() {
            notes.add(format_args!(
                "line {}: its {} is empty, and is taken as 0",
                row.line,
                title(height)
            ));
        }
        cells.speaker(place).map_err(|error| error.at(format!("speaker {place}")).at_line(row.line))
    };
    rows.iter().zip(1..).map(read).collect()
}

fn title(column: Column) -> &'static str {
    HEADINGS[column as usize].1[0]
}

struct Cells<'a> {
    row: &'a Row<'a>,
    columns: &'a Columns<'a>,
    notation: Notation,
}

impl Cells<'_> {
    fn text(&self, column: Column) -> &str {
        self.columns.find(column).map_or("", |(at, _)| self.row.cell(at))
    }

    /// None for an empty cell.
    fn number(&self, column: Column) -> Result<Option<f64>, Error> {
        let cell = self.text(column);
        let Some((_, heading_unit)) = self.columns.find(column).filter(|_| !cell.is_empty()) else {
            return Ok(None);
        };
        let (number, unit) = split_number(cell);
        let unit = if unit.is_empty() && column != Channel { heading_unit } else { unit };
        let read = || match unit_size(column, unit) {
            _ if number.is_empty() => Err(Error::new(format!("{} is not a number", quoted(cell)))),
            None => Err(Error::new(format!("{} is not a unit that Gyre knows here", quoted(unit)))),
            Some(size) => Ok(size * self.notation.read(number, -360.0 / size..=360.0 / size)?),
        };
        read().map(Some).map_err(|error| error.at(title(column)))
    }

    fn speaker(&self, place: usize) -> Result<Loudspeaker, Error> {
        if self.row.cells.len() > self.columns.0.len() {
            return Err(Error::new(
                "it has more cells than the table has columns; if a comma is a decimal mark, separate the cells with semicolons",
            ));
        }
        let (name, role) = (self.text(Name), self.text(Subwoofer).to_lowercase());
        let bare_name = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let subwoofer = match self.columns.has(Subwoofer) {
            true => !["", "0", "-", "no", "n", "false", "nein", "falsch", "non", "faux"]
                .contains(&role.as_str()),
            false => HEADINGS[Subwoofer as usize].1.iter().any(|word| names::same(word, bare_name)),
        };
        let needed = |column| {
            let missing = || Error::new(format!("it has no {}", title(column)));
            self.number(column)?.or(subwoofer.then_some(0.0)).ok_or_else(missing)
        };
        let (direction, distance_m) = if self.columns.has(Azimuth) {
            let elevation = self.number(Elevation)?.unwrap_or(0.0);
            if elevation.abs() > 90.5 {
                return Err(Error::new(format!(
                    "its elevation, {elevation}°, is not from -90° to 90°"
                )));
            }
            (
                Direction::degrees(needed(Azimuth)?, elevation.clamp(-90.0, 90.0)),
                self.number(Distance)?,
            )
        } else {
            match from_right_front_up([needed(X)?, needed(Y)?, self.number(Z)?.unwrap_or(0.0)]) {
                Err(_) if subwoofer => (Direction::FRONT, None),
                place => place.map(|(direction, length)| (direction, Some(length)))?,
            }
        };
        let channel = if self.columns.has(Channel) { channel_of(needed(Channel)?)? } else { place };
        let mut speaker = Loudspeaker::new(channel, direction);
        (speaker.name, speaker.distance_m) = (name.into(), distance_m);
        (speaker.gain_db, speaker.subwoofer) = (self.number(Gain)?.unwrap_or(0.0), subwoofer);
        Ok(speaker)
    }
}
