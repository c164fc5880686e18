/// Where the song is at the first frame of a block. Leave out what the host does not say.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Transport {
    /// Whether the song is rolling. When it is not, motion and envelopes run on by themselves.
    pub playing: bool,
    /// The song position in seconds, which may be negative.
    pub seconds: Option<f64>,
    /// The song position in quarter notes.
    pub beats: Option<f64>,
    /// Quarter notes a minute. A missing or absurd tempo leaves the last good one, at first 120.
    pub tempo_bpm: Option<f64>,
    /// Quarter notes in a bar: 3.5 for 7/8.
    pub beats_per_bar: Option<f64>,
    /// Where the present bar began, in quarter notes.
    pub bar_start_beats: Option<f64>,
    /// The present bar's number, where the bar that starts at beat 0 is bar 0.
    pub bar_number: Option<i32>,
    /// The loop, while the song is looping. With it, a block may run over the loop's end.
    pub loop_points: Option<LoopPoints>,
}

/// The stretch of song that a host plays again and again.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoopPoints {
    /// Where it starts, in quarter notes.
    pub start_beats: f64,
    /// Where it ends, in quarter notes.
    pub end_beats: f64,
}

impl LoopPoints {
    /// From its start and its end, in quarter notes.
    pub fn new(start_beats: f64, end_beats: f64) -> Self {
        Self { start_beats, end_beats }
    }
}

/// The next time that a loop comes round.
#[derive(Clone, Copy)]
pub(crate) struct NextPass {
    pub in_frames: usize,
    pub transport: Transport,
}

/// A shorter loop is a host's mistake.
const SHORTEST_LOOP_S: f64 = 0.001;

impl Transport {
    /// A rolling song in 4/4 that has had one tempo from its start.
    pub fn rolling(seconds: f64, tempo_bpm: f64) -> Self {
        Self {
            playing: true,
            seconds: Some(seconds),
            beats: Some(seconds * tempo_bpm / 60.0),
            tempo_bpm: Some(tempo_bpm),
            beats_per_bar: Some(4.0),
            bar_start_beats: None,
            bar_number: None,
            loop_points: None,
        }
    }

    /// Where the song is `frames` later, at this tempo and round the loop if there is one.
    #[must_use]
    pub fn advanced(mut self, mut frames: usize, sample_rate_hz: f64) -> Self {
        while let Some(pass) = self.next_pass(sample_rate_hz).filter(|own| own.in_frames <= frames)
        {
            (self, frames) = (pass.transport, frames - pass.in_frames);
        }
        if self.playing && frames > 0 { self.moved(frames as f64 / sample_rate_hz) } else { self }
    }

    pub(crate) fn next_pass(&self, rate_hz: f64) -> Option<NextPass> {
        let LoopPoints { start_beats, end_beats } = self.loop_points.filter(|_| self.playing)?;
        let beat_s = 60.0 / self.tempo_bpm?;
        let (length_s, left_s) =
            ((end_beats - start_beats) * beat_s, (end_beats - self.beats?) * beat_s);
        (length_s >= SHORTEST_LOOP_S && left_s > 0.0).then(|| {
            let in_frames = ((left_s * rate_hz).round() as usize).max(1);
            let moved = self.moved(in_frames as f64 / rate_hz - length_s);
            NextPass {
                in_frames,
                transport: Self { bar_start_beats: None, bar_number: None, ..moved },
            }
        })
    }

    /// The bar stays the one that the host named.
    fn moved(self, seconds: f64) -> Self {
        let beats = self.beats.zip(self.tempo_bpm).map(|(then, bpm)| then + seconds * bpm / 60.0);
        Self { seconds: self.seconds.map(|then| then + seconds), beats, ..self }
    }
}
