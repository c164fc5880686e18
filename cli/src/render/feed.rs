//! What the engine is given: audio or notes, and the song's time.

use super::Options;
use anyhow::{Context, Result, ensure};
use gyre_dsp::engine::{Event, Source};
use gyre_formats::audio::AudioInput;
use gyre_formats::midi::{self, Score, TempoMap};
use std::fs::File;
use std::io::Read;

const MIDI_RATE_HZ: f64 = 48_000.0;

pub struct Feed {
    pub rate_hz: u32,
    pub tempo: TempoMap,
    /// With their frames, in order.
    pub events: Vec<(u64, Event)>,
    /// Known from the start for a score, and for audio once it has run out.
    pub end_frame: Option<u64>,
    audio: Option<AudioInput>,
    score_notes: Vec<String>,
}

impl Feed {
    /// Goes by the file's contents, not its name.
    pub fn open(options: &Options) -> Result<Self> {
        let name = || options.input.display().to_string();
        let mut file = gyre_formats::open(&options.input)?;
        if midi::recognises(&first_bytes(&mut file).with_context(name)?) {
            let score = midi::read(&options.input, options.tempo)?;
            Ok(Self::of_score(score, options.rate.unwrap_or(MIDI_RATE_HZ).round()))
        } else {
            Self::of_audio(AudioInput::open(&options.input)?, options).with_context(name)
        }
    }

    fn of_score(score: Score, rate_hz: f64) -> Self {
        let frame = |seconds: f64| (seconds * rate_hz).round() as u64;
        Self {
            rate_hz: rate_hz as u32,
            tempo: score.tempo,
            events: score
                .events
                .into_iter()
                .map(|(seconds, event)| (frame(seconds), event))
                .collect(),
            // The last events need a frame to happen in.
            end_frame: Some(frame(score.length_s) + 1),
            audio: None,
            score_notes: score.notes,
        }
    }

    fn of_audio(audio: AudioInput, options: &Options) -> Result<Self> {
        let rate_hz = audio.spec().rate_hz;
        ensure!(
            options.rate.is_none_or(|asked| asked == f64::from(rate_hz)),
            "audio keeps its own sample rate, here {rate_hz} Hz; --rate is for MIDI files"
        );
        Ok(Self {
            rate_hz,
            tempo: TempoMap::steady(options.tempo),
            events: Vec::new(),
            end_frame: None,
            audio: Some(audio),
            score_notes: Vec::new(),
        })
    }

    pub fn source(&self) -> Source {
        match self.audio.as_ref().map(|audio| audio.spec().channels) {
            None => Source::Notes,
            Some(1) => Source::Mono,
            Some(_) => Source::Stereo,
        }
    }

    pub fn stated_frames(&self) -> Option<u64> {
        self.audio.as_ref().map_or(self.end_frame, |audio| audio.spec().frames)
    }

    /// Puts the input for the block that starts at `frame` into `channels`: silence past the end.
    pub fn fill(&mut self, frame: u64, channels: &mut [Vec<f32>]) -> Result<()> {
        channels[..2].iter_mut().for_each(|channel| channel.fill(0.0));
        if let (Some(audio), None) = (&mut self.audio, self.end_frame) {
            let read = audio.read(channels)?;
            self.end_frame = (read < channels[0].len()).then_some(frame + read as u64);
        }
        Ok(())
    }

    /// What the user should know once it has all been played.
    pub fn notes(self) -> Vec<String> {
        self.audio.map_or(self.score_notes, |audio| audio.notes())
    }
}

fn first_bytes(file: &mut File) -> Result<Vec<u8>> {
    ensure!(file.metadata()?.is_file(), "it is a device or a pipe, not a file");
    let mut start = Vec::new();
    file.take(12).read_to_end(&mut start)?;
    ensure!(!start.is_empty(), "it is empty");
    Ok(start)
}
