//! Other programs' EQ files, as a curve of decibels over the base-2 logarithm of the frequency.
//!
//! The forms are told apart by content: Equalizer APO, AutoEq and REW filter lists, GraphicEQ
//! lines, Audacity's filter curves, tables of filters, and tables of frequency and gain.

mod audacity;
mod audacity_xml;
mod commands;
mod export;
mod filter;
mod filter_line;
mod filter_table;
mod iir;
mod polyline;
mod response;
mod table;

pub use export::{to_csv, to_graphic};

use crate::input::parse_text;
use crate::notes::Notes;
use crate::{Error, limits, text};
use gyre_dsp::Curve;
use std::path::Path;

/// An EQ file as a curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    /// Inside the EQ's ranges, and within 0.2 dB of what the file describes there.
    pub curve: Curve,
    /// What was left out or changed, for the user to read.
    pub notes: Vec<String>,
}

/// Reads an EQ file of any known form.
pub fn read(path: &Path) -> Result<Imported, Error> {
    parse_text(path, limits::MAX_EQ_BYTES, parse)
}

/// [`read`], from a file's contents.
///
/// ```
/// let peak = gyre_formats::eq::from_bytes(b"Filter 1: ON PK Fc 1000 Hz Gain 6 dB Q 2")?;
/// assert!((peak.curve.value_at(1000_f64.log2()) - 6.0).abs() < 0.2);
/// # Ok::<(), gyre_formats::Error>(())
/// ```
pub fn from_bytes(bytes: &[u8]) -> Result<Imported, Error> {
    parse(&text::decode(bytes.into())?)
}

fn parse(text: &str) -> Result<Imported, Error> {
    let mut notes = Notes::default();
    let response = if audacity::recognises(text) {
        audacity::parse(text, &mut notes)?
    } else if audacity_xml::recognises(text) {
        audacity_xml::parse(text, &mut notes)?
    } else if commands::recognises(text) {
        commands::parse(text, &mut notes)?
    } else if filter_table::recognises(text) {
        filter_table::parse(text, &mut notes)?
    } else {
        table::parse(text, &mut notes)?
    };
    Ok(Imported { curve: response.into_curve(&mut notes)?, notes: notes.into_list() })
}
