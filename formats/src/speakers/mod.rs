//! Other programs' speaker layouts: IEM's JSON, SpatGRIS's XML, and tables.
//!
//! The forms are told apart by content.

mod iem;
mod spatgris;
mod table;

pub use iem::to_iem_json;

use crate::input::parse_text;
use crate::notes::Notes;
use crate::{Error, limits, text};
use gyre_dsp::Direction;
use gyre_dsp::engine::SpeakerLayout;
use std::path::Path;

/// A layout file's speakers.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Imported {
    /// Named as the file says, or else after the file.
    pub layout: SpeakerLayout,
    /// What was assumed or left out, for the user to read.
    pub notes: Vec<String>,
}

/// Reads a layout file of any known form.
pub fn read(path: &Path) -> Result<Imported, Error> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    parse_text(path, limits::MAX_SPEAKERS_BYTES, |text| parse(text, &stem))
}

/// [`read`], from a file's contents.
///
/// ```
/// let pair = gyre_formats::speakers::from_bytes(b"azimuth\n-30\n30")?;
/// assert_eq!(pair.layout.channels(), 2);
/// # Ok::<(), gyre_formats::Error>(())
/// ```
pub fn from_bytes(bytes: &[u8]) -> Result<Imported, Error> {
    parse(&text::decode(bytes.into())?, "Speakers")
}

/// The same room with left and right swapped, for a table that counts the other way.
pub fn mirrored(layout: &SpeakerLayout) -> SpeakerLayout {
    let mut speakers = layout.speakers().to_vec();
    for speaker in &mut speakers {
        let place = speaker.direction;
        speaker.direction = Direction::from_counter_clockwise(place.azimuth(), place.elevation());
    }
    SpeakerLayout::new(layout.name(), speakers).unwrap_or_else(|_| layout.clone())
}

fn parse(text: &str, usual_name: &str) -> Result<Imported, Error> {
    let mut notes = Notes::default();
    let first =
        text.lines().map(without_wrapping).find_map(|line| line.trim_start().chars().next());
    let (name, speakers) = match first {
        Some('{') => {
            let lines: Vec<_> = text.lines().map(without_wrapping).collect();
            iem::parse(&lines.join("\n"), &mut notes)?
        }
        Some('<') => (None, spatgris::parse(text, &mut notes)?),
        _ => (None, table::parse(text, &mut notes)?),
    };
    let name = name.filter(|name| !name.trim().is_empty()).unwrap_or_else(|| usual_name.into());
    let layout = SpeakerLayout::new(name, speakers).map_err(Error::new)?;
    Ok(Imported { layout, notes: notes.into_list() })
}

/// Empties a line that is a comment or a Markdown fence, as JSON pasted from a page often has.
fn without_wrapping(line: &str) -> &str {
    if ["//", "```"].iter().any(|mark| line.trim_start().starts_with(mark)) { "" } else { line }
}

/// The direction and the length of a place given as right, front and up.
fn from_right_front_up([right, front, up]: [f64; 3]) -> Result<(Direction, f64), Error> {
    let length = right.hypot(front).hypot(up);
    if length < 1e-6 {
        return Err(Error::new("it stands on the listener, and so has no direction"));
    }
    Ok((Direction::from_vector([front, -right, up]), length))
}

fn channel_of(number: f64) -> Result<usize, Error> {
    let is_whole = number >= 0.0 && number.fract() == 0.0;
    is_whole.then_some(number as usize).ok_or(Error::new(format!("there is no channel {number}")))
}
