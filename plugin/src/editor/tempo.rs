//! How long a synced pass takes in the song as it is now.

use super::session::Session;
use super::widgets::text::trimmed;
use gyre_dsp::engine::{Division, Param};

pub(super) struct Pass {
    /// In quarter notes, as is `bar`.
    pub beats: f64,
    pub bar: f64,
    pub bpm: f64,
}

impl Pass {
    /// None while the parameter `sync` is off.
    pub fn synced(session: &Session, sync: Param) -> Option<Self> {
        let sane = |value, usual| if (0.01..1e4).contains(&value) { value } else { usual };
        let (bar, bpm) =
            (sane(session.readout.beats_per_bar, 4.0), sane(session.readout.tempo_bpm, 120.0));
        session.settings.choice::<Division>(sync).beats(bar).map(|beats| Self { beats, bar, bpm })
    }

    pub fn seconds(&self) -> f64 {
        self.beats * 60.0 / self.bpm
    }
}

/// `2 s at 120 BPM`, to stand where the knob for the time was.
pub(super) fn synced_length(session: &Session, sync: Param) -> String {
    let words =
        |pass: Pass| format!("{} s at {} BPM", trimmed(pass.seconds(), 2), trimmed(pass.bpm, 0));
    Pass::synced(session, sync).map(words).unwrap_or_default()
}
