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
}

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
        }
    }
}
