//! Standard MIDI files as timed events.

mod chunks;
mod tempo;
mod track;

pub use tempo::TempoMap;

use crate::notes::Notes;
use crate::{Error, limits, read_bytes};
use chunks::{Chunks, Division};
use gyre_dsp::engine::Event;
use std::path::Path;
use track::Message;

/// A few damaged bytes can ask for weeks of silence, which would fill the disk.
const MAX_HOURS: f64 = 6.0;
const SUSTAIN: u8 = 64;
const ALL_NOTES_OFF: u8 = 123;

/// A MIDI file's tracks, merged.
#[non_exhaustive]
pub struct Score {
    /// With their times in seconds, in order. At the end every key and pedal comes up.
    pub events: Vec<(f64, Event)>,
    /// Its tempo and time signature.
    pub tempo: TempoMap,
    /// The time of its last event.
    pub length_s: f64,
    /// What was left out or changed, for the user to read.
    pub notes: Vec<String>,
}

/// Whether a file that starts with these 12 bytes is MIDI.
pub fn recognises(start: &[u8]) -> bool {
    start.starts_with(b"MThd") || start.get(8..12) == Some(b"RMID")
}

/// Reads a MIDI file. A `fixed_bpm` replaces its tempo map.
pub fn read(path: &Path, fixed_bpm: Option<f64>) -> Result<Score, Error> {
    from_bytes(&read_bytes(path, limits::MAX_MIDI_BYTES)?, fixed_bpm)
        .map_err(|error| error.in_file(path))
}

/// [`read`], from a file's contents.
pub fn from_bytes(bytes: &[u8], fixed_bpm: Option<f64>) -> Result<Score, Error> {
    let mut notes = Notes::default();
    let Chunks { sequential, division, tracks } = Chunks::of(bytes, &mut notes)?;
    let mut messages = Vec::new();
    for (number, chunk) in (1..).zip(tracks) {
        let first_tick = messages.last().filter(|_| sequential).map_or(0, |(tick, _)| *tick);
        track::read(chunk, number, first_tick, &mut messages, &mut notes);
    }
    messages.sort_by_key(|&(tick, _)| tick);

    let (mut events, mut tempo, mut seconds) = (Vec::new(), TempoMap::steady(fixed_bpm), 0.0);
    for (tick, message) in messages {
        seconds = match division {
            Division::TicksPerBeat(ticks) => tempo.latest_seconds_at(tick as f64 / ticks),
            Division::TicksPerSecond(ticks) => tick as f64 / ticks,
        };
        if seconds > MAX_HOURS * 3600.0 {
            return Err(Error::new(format!(
                "it lasts more than {MAX_HOURS} hours, which is the limit"
            )));
        }
        match message {
            Message::Channel(bytes) => {
                events.extend(Event::from_midi(bytes).map(|event| (seconds, event)));
            }
            Message::Tempo { .. } if fixed_bpm.is_some() => {}
            Message::Tempo { beat_us: 0 } => {
                return Err(Error::new(format!("at {seconds:.3} s it sets a beat of no length")));
            }
            Message::Tempo { beat_us } => tempo.set_tempo(seconds, 60e6 / f64::from(beat_us)),
            Message::Bar { beats } => tempo.set_bar(seconds, beats.into()),
            Message::Other => {}
        }
    }
    if !events.iter().any(|(_, event)| matches!(event, Event::NoteOn(..))) {
        notes.add("it has no notes");
    }
    for channel in 0..16 {
        let lifts = [SUSTAIN, ALL_NOTES_OFF].map(|number| Event::Control(channel, number, 0));
        events.extend(lifts.map(|event| (seconds, event)));
    }
    Ok(Score { events, tempo, length_s: seconds, notes: notes.into_list() })
}
