//! The JSON of IEM's AllRADecoder, which SPARTA reads too. Azimuth grows to the left.
//!
//! It has no names and no subwoofers, so Gyre keeps those under keys that the others pass over.

use crate::Error;
use crate::notes::Notes;
use crate::preset::json::{self, Fields};
use gyre_dsp::engine::{Loudspeaker, SpeakerLayout};
use gyre_dsp::{Angle, Direction};
use serde_json::{Value, json};

/// Imaginary speakers come on top of the real ones, and have no limit of their own.
const MOST_ENTRIES: usize = 1000;

pub(super) fn parse(
    text: &str,
    notes: &mut Notes,
) -> Result<(Option<String>, Vec<Loudspeaker>), Error> {
    let document = json::parse(text)?;
    let root = Fields::lenient(&document)?;
    let (layout, list) = match root.optional("GenericLayout", Fields::lenient)? {
        Some(generic) => (generic, "Elements"),
        None => (root.required("LoudspeakerLayout", Fields::lenient)?, "Loudspeakers"),
    };
    let read_all = |all| json::list(all, "speaker", MOST_ENTRIES, read_speaker);
    let entries = layout.required(list, read_all)?;
    let imaginary = entries.iter().filter(|entry| entry.is_none()).count();
    if imaginary > 0 {
        notes.add(format_args!(
            "Gyre closes gaps itself, so {imaginary} imaginary speaker(s) are left out"
        ));
    }
    let mut speakers: Vec<_> = entries.into_iter().flatten().collect();
    for mut subwoofer in layout.optional("Subwoofers", read_all)?.into_iter().flatten().flatten() {
        subwoofer.subwoofer = true;
        let place = speakers.iter().position(|other| other.channel > subwoofer.channel);
        speakers.insert(place.unwrap_or(speakers.len()), subwoofer);
    }
    let name = layout.optional("Name", json::text)?.or(root.optional("Name", json::text)?);
    Ok((name.map(str::to_owned), speakers))
}

/// None for an imaginary one.
fn read_speaker(written: &Value) -> Result<Option<Loudspeaker>, Error> {
    let fields = Fields::lenient(written)?;
    let flag =
        |value: &Value| value.as_f64().map_or_else(|| json::boolean(value), |n| Ok(n != 0.0));
    if fields.optional("IsImaginary", flag)? == Some(true) {
        return Ok(None);
    }
    let angle = |key| fields.required(key, json::number).map(Angle::degrees);
    let direction = Direction::from_counter_clockwise(angle("Azimuth")?, angle("Elevation")?);
    let channel = fields.required("Channel", |value| super::channel_of(json::number(value)?))?;
    let mut speaker = Loudspeaker::new(channel, direction);
    speaker.name = fields.optional("Name", json::text)?.unwrap_or_default().into();
    speaker.distance_m = fields.optional("Radius", json::number)?;
    speaker.gain_db = match fields.optional("Gain", json::number)? {
        Some(0.0) => *Loudspeaker::GAINS_DB.start(),
        gain => 20.0 * gain.unwrap_or(1.0).log10(),
    };
    Ok(Some(speaker))
}

/// A file for IEM's AllRADecoder, with the imaginary speakers that it needs to close the room.
pub fn to_iem_json(layout: &SpeakerLayout) -> String {
    let distances = layout.speakers().iter().filter_map(|speaker| speaker.distance_m);
    let furthest_m = distances.reduce(f64::max).unwrap_or(1.0);
    let entry = |speaker: &Loudspeaker, is_imaginary: bool| {
        json!({
            "Azimuth": speaker.direction.counter_clockwise_azimuth().as_degrees(),
            "Elevation": speaker.direction.elevation().as_degrees(),
            "Radius": speaker.distance_m.unwrap_or(furthest_m),
            "IsImaginary": is_imaginary,
            "Channel": speaker.channel,
            "Gain": 10_f64.powf(speaker.gain_db / 20.0),
            "Name": speaker.name,
        })
    };
    let real = |subwoofer: bool| {
        let chosen = layout.speakers().iter().filter(move |own| own.subwoofer == subwoofer);
        chosen.map(|speaker| entry(speaker, false))
    };
    let gaps = (layout.channels() + 1..).zip(layout.gaps());
    let imaginary = gaps.map(|(channel, place)| entry(&Loudspeaker::new(channel, place), true));
    json::to_text(&json!({
        "Name": layout.name(),
        "Description": "Saved by Gyre",
        "LoudspeakerLayout": {
            "Name": layout.name(),
            "Loudspeakers": real(false).chain(imaginary).collect::<Value>(),
            "Subwoofers": real(true).collect::<Value>(),
        },
    }))
}
