//! The presets that are built in, from `assets/presets`.

use crate::preset::json;
use crate::{Error, Preset};
use gyre_dsp::engine::Scope;
use std::sync::LazyLock;

macro_rules! documents {
    ($($file:literal)+) => {
        &[$(include_str!(concat!("../../../assets/presets/", $file, ".gyre"))),+]
    };
}

/// In the order that a browser shows them.
const DOCUMENTS: &[&str] = documents! {
    "slow-orbit" "auto-pan" "fly-by" "rotary-speaker" "gentle-drift"
    "ping-pong-steps"
    "firefly" "figure-eight" "over-the-top" "rising-spiral" "halo" "ring-of-eight"
    "passing-train" "through-you" "small-room-voice" "far-storm"
    "kick-duck" "sidechain-pump" "trance-gate" "triplet-tremolo" "reverse-swell" "tight-drums"
    "note-throw"
    "telephone" "warm-tilt" "vocal-air" "next-door" "headphone-correction"
    "robot-voice" "barber-pole" "shift-dive" "shatter"
    "electric-piano" "glass-bell" "wood-mallet" "just-organ" "departing-bells"
    "rubber-bass" "sub-drop" "hollow-lead"
    "wandering-pad" "bent-choir" "comets"
};

/// A factory preset, with what a browser says about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Entry {
    /// The preset's name.
    pub name: String,
    /// The use that it is listed under.
    pub group: String,
    /// What it does, in a line.
    pub description: String,
    /// Whether it is for the effect or the synth.
    pub scope: Scope,
    /// The sound.
    pub preset: Preset,
}

/// Every factory preset, group by group.
pub fn factory() -> &'static [Entry] {
    // A test proves that none is dropped here, and a host must never meet a panic.
    static ENTRIES: LazyLock<Vec<Entry>> =
        LazyLock::new(|| DOCUMENTS.iter().filter_map(|text| entry(text).ok()).collect());
    &ENTRIES
}

fn entry(text: &str) -> Result<Entry, Error> {
    let document = json::parse(text)?;
    let preset = Preset::from_document(&document)?;
    Ok(Entry {
        name: preset.name.clone(),
        group: json::text(&document["group"])?.into(),
        description: json::text(&document["description"])?.into(),
        scope: if document["plugin"] == "synth" { Scope::Synth } else { Scope::Effect },
        preset,
    })
}
