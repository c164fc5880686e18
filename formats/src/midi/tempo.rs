//! Tempo and time signature through a song.

use gyre_dsp::engine::Transport;

const DEFAULT_BPM: f64 = 120.0;

/// From its start to the next one's, nothing changes.
#[derive(Clone, Copy)]
struct Stretch {
    seconds: f64,
    beats: f64,
    tempo_bpm: f64,
    beats_per_bar: f64,
    /// Where the time signature last changed, if it has.
    bar_origin_beats: Option<f64>,
}

impl Stretch {
    fn beats_at(&self, seconds: f64) -> f64 {
        self.beats + (seconds - self.seconds) * self.tempo_bpm / 60.0
    }
}

/// Tempo and time signature through a song. Time counts from the input's first frame.
pub struct TempoMap {
    /// Never empty.
    stretches: Vec<Stretch>,
}

impl TempoMap {
    /// One tempo, 120 BPM if none is given, in 4/4.
    pub fn steady(tempo_bpm: Option<f64>) -> Self {
        let tempo_bpm = tempo_bpm.unwrap_or(DEFAULT_BPM);
        let first = Stretch {
            seconds: 0.0,
            beats: 0.0,
            tempo_bpm,
            beats_per_bar: 4.0,
            bar_origin_beats: None,
        };
        Self { stretches: vec![first] }
    }

    /// The time of a beat that comes after every change so far.
    pub(super) fn latest_seconds_at(&self, beats: f64) -> f64 {
        let last = self.stretches[self.stretches.len() - 1];
        last.seconds + (beats - last.beats).max(0.0) * 60.0 / last.tempo_bpm
    }

    /// Changes must come in order of time.
    pub(super) fn set_tempo(&mut self, seconds: f64, tempo_bpm: f64) {
        self.stretch_from(seconds).tempo_bpm = tempo_bpm;
    }

    pub(super) fn set_bar(&mut self, seconds: f64, beats_per_bar: f64) {
        let stretch = self.stretch_from(seconds);
        if std::mem::replace(&mut stretch.beats_per_bar, beats_per_bar) != beats_per_bar {
            stretch.bar_origin_beats = (seconds > 0.0).then_some(stretch.beats);
        }
    }

    fn stretch_from(&mut self, seconds: f64) -> &mut Stretch {
        let mut index = self.stretches.len() - 1;
        let last = self.stretches[index];
        if seconds > last.seconds {
            self.stretches.push(Stretch { seconds, beats: last.beats_at(seconds), ..last });
            index += 1;
        }
        &mut self.stretches[index]
    }

    /// The transport at `frame`, and the frame of the next change. Frame 0 is `start_s` into the song.
    pub fn at(&self, frame: u64, rate_hz: f64, start_s: f64) -> (Transport, Option<u64>) {
        let first_frame = |stretch: &Stretch| (stretch.seconds * rate_hz).round() as u64;
        let next = self.stretches.partition_point(|stretch| first_frame(stretch) <= frame);
        let (stretch, seconds) = (self.stretches[next - 1], frame as f64 / rate_hz);
        let start_beats = self.stretches[0].beats_at(start_s);
        let beats = start_beats + stretch.beats_at(seconds);

        let mut transport = Transport::rolling(start_s + seconds, stretch.tempo_bpm);
        transport.beats = Some(beats);
        transport.beats_per_bar = Some(stretch.beats_per_bar);
        transport.bar_start_beats = (stretch.bar_origin_beats)
            .map(|origin| beats - (beats - start_beats - origin).rem_euclid(stretch.beats_per_bar));
        (transport, self.stretches.get(next).map(first_frame))
    }
}
