use super::bar_counter::BarCounter;
use super::{BEAT_BLUR, Cycle, Transport};
use crate::choice::choice;

const TEMPOS_BPM: std::ops::RangeInclusive<f64> = 1.0..=2000.0;
/// Eleven days. A position further out is a host's mistake.
const FURTHEST_S: f64 = 1e6;

choice! {
    /// What time motion and envelopes keep.
    #[non_exhaustive]
    pub enum ClockMode {
        /// The song position.
        Song = "song",
        /// Their own.
        Free = "free",
    }
}

/// The time that motion and envelopes keep: the song's while it rolls, and otherwise their own.
#[derive(Clone)]
pub(crate) struct Clock {
    rate_hz: f64,
    now: i64,
    song_offset_frames: i64,
    beats: Cycle,
    tempo_bpm: f64,
    bars: BarCounter,
    /// The frame at which the host last spoke.
    followed: i64,
    jumped: bool,
}

impl Clock {
    pub fn new(rate_hz: f64) -> Self {
        let mut beats = Cycle::default();
        beats.set_step(0, 2.0 / rate_hz);
        Self {
            rate_hz,
            now: 0,
            song_offset_frames: 0,
            beats,
            tempo_bpm: 120.0,
            bars: BarCounter::new(),
            followed: 0,
            jumped: true,
        }
    }

    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    /// The frames rendered so far. It never jumps.
    pub fn now(&self) -> i64 {
        self.now
    }

    pub fn song_frame(&self) -> i64 {
        self.now + self.song_offset_frames
    }

    pub fn tempo_bpm(&self) -> f64 {
        self.tempo_bpm
    }

    pub fn beats_per_bar(&self) -> f64 {
        self.bars.beats_per_bar()
    }

    pub(super) fn beats_per_frame(&self) -> f64 {
        self.beats.step()
    }

    /// The song position in quarter notes, whole on the beat.
    pub(super) fn beats(&self) -> f64 {
        self.beats.at(self.now) - self.bars.beat_offset()
    }

    /// The song position in bars.
    pub(super) fn bars(&self) -> f64 {
        self.bars.bars_at(self.beats.at(self.now))
    }

    /// Whether the song position leapt to this frame.
    pub fn jumped(&self) -> bool {
        self.jumped
    }

    /// Leaps `frames` along the song. Even with none, all that keeps time takes its place anew.
    pub fn leap(&mut self, frames: i64) {
        self.song_offset_frames += frames;
        self.beats.move_to(self.now, self.beats.at(self.now + frames));
        self.jumped = true;
    }

    pub fn advance(&mut self, frames: usize) {
        self.now += frames as i64;
        self.jumped = false;
    }

    /// Takes the host's word at the start of a block, and says whether it was news.
    pub fn follow(&mut self, transport: &Transport, mode: ClockMode, fresh: bool) -> bool {
        let tempo_bpm = transport.tempo_bpm.filter(|bpm| TEMPOS_BPM.contains(bpm));
        let old_step = self.beats.step();
        self.tempo_bpm = tempo_bpm.unwrap_or(self.tempo_bpm);
        self.beats.set_step(self.now, self.tempo_bpm / 60.0 / self.rate_hz);
        let step = self.beats.step();
        // How far the beats may have strayed in the last block with no seek.
        let stray = if tempo_bpm.is_some() { 2.0 * (step - old_step).abs() } else { 2.0 * step }
            * (self.now - std::mem::replace(&mut self.followed, self.now)) as f64;

        let in_song = mode == ClockMode::Song && (transport.playing || fresh);
        let sane = |beats: &f64| in_song && beats.abs() <= FURTHEST_S * TEMPOS_BPM.end() / 60.0;
        let (beats, expected) = (transport.beats.filter(sane), self.beats.at(self.now));
        let frame = match (transport.seconds.filter(|seconds| seconds.abs() <= FURTHEST_S), beats) {
            _ if !in_song => None,
            (Some(seconds), _) => Some(seconds * self.rate_hz)
                .filter(|frame| fresh || (frame - self.song_frame() as f64).abs() > 2.0),
            (None, Some(beats)) => (fresh || (beats - expected).abs() > 2.0 * BEAT_BLUR + stray)
                .then(|| {
                    (beats / step).clamp(-FURTHEST_S * self.rate_hz, FURTHEST_S * self.rate_hz)
                }),
            (None, None) => fresh.then_some(0.0),
        };
        if let Some(frame) = frame {
            self.song_offset_frames = frame.round() as i64 - self.now;
            self.beats.move_to(self.now, frame * step);
            self.jumped = true;
        }
        let moved = (in_song && self.jumped) || step != old_step;
        let beats = beats.filter(|beats| moved || (beats - expected).abs() > BEAT_BLUR);
        if let Some(beats) = beats {
            self.beats.move_to(self.now, beats);
        }
        let bar = transport.beats_per_bar.filter(|beats| (0.1..=1000.0).contains(beats));
        let new_bars = self.bars.follow(
            self.beats.at(self.now),
            bar.unwrap_or(self.beats_per_bar()),
            transport.bar_start_beats.filter(sane),
            transport.bar_number,
            self.jumped,
            in_song,
        );
        moved || beats.is_some() || new_bars
    }
}
