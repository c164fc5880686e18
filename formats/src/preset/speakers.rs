//! The document's `speakers`, stored whole so that a song needs no layout file.

use super::json::{self, Fields};
use crate::Error;
use gyre_dsp::Direction;
use gyre_dsp::engine::{Loudspeaker, SpeakerLayout};
use serde_json::{Value, json};

const KEYS: [&str; 7] =
    ["channel", "azimuth", "elevation", "name", "distance", "gain", "subwoofer"];

/// The list is under `speakers`. A person may write a layout's name in place of it all.
pub(super) fn read(layout: &Value) -> Result<SpeakerLayout, Error> {
    if let Some(name) = layout.as_str() {
        let known = format!("{} or ring-3 to ring-64", SpeakerLayout::NAMES.join(", "));
        return SpeakerLayout::named(name).ok_or_else(|| json::expected(&known, layout));
    }
    let fields = Fields::of(layout, &["name", "speakers"])?;
    let read_all = |all| json::list(all, "speaker", SpeakerLayout::MOST_CHANNELS, read_speaker);
    let name = fields.optional("name", json::text)?.unwrap_or_default();
    SpeakerLayout::new(name, fields.required("speakers", read_all)?).map_err(Error::new)
}

fn read_speaker(written: &Value) -> Result<Loudspeaker, Error> {
    let fields = Fields::of(written, &KEYS)?;
    let channel = fields.required("channel", json::integer)?.max(0) as usize;
    let elevation = fields.optional("elevation", json::number)?.unwrap_or(0.0);
    let direction = Direction::degrees(fields.required("azimuth", json::number)?, elevation);
    let mut speaker = Loudspeaker::new(channel, direction);
    speaker.name = fields.optional("name", json::text)?.unwrap_or_default().into();
    speaker.distance_m = fields.optional("distance", json::number)?;
    speaker.gain_db = fields.optional("gain", json::number)?.unwrap_or(0.0);
    speaker.subwoofer = fields.optional("subwoofer", json::boolean)?.unwrap_or(false);
    Ok(speaker)
}

pub(super) fn write(layout: &SpeakerLayout) -> Value {
    let write_speaker = |speaker: &Loudspeaker| -> Value {
        let values = [
            Some(speaker.channel.into()),
            Some(json::tidy(speaker.direction.azimuth().as_degrees())),
            Some(json::tidy(speaker.direction.elevation().as_degrees())),
            (!speaker.name.is_empty()).then(|| speaker.name.as_str().into()),
            speaker.distance_m.map(json::tidy),
            (speaker.gain_db != 0.0).then(|| json::tidy(speaker.gain_db)),
            speaker.subwoofer.then_some(Value::Bool(true)),
        ];
        KEYS.into_iter().zip(values).filter_map(|(key, value)| Some((key, value?))).collect()
    };
    let speakers: Value = layout.speakers().iter().map(write_speaker).collect();
    json!({ "name": layout.name(), "speakers": speakers })
}
