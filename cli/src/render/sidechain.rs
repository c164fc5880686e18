//! The audio whose hits start the envelopes.

use super::warnings;
use anyhow::{Result, ensure};
use gyre_formats::audio::AudioInput;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub struct Sidechain {
    path: PathBuf,
    audio: AudioInput,
    block: Vec<Vec<f32>>,
    has_ended: bool,
}

impl Sidechain {
    pub fn open(path: &Path, rate_hz: u32, block_frames: usize) -> Result<Self> {
        let audio = AudioInput::open(path)?;
        let (own_hz, channels) = (audio.spec().rate_hz, audio.spec().channels);
        ensure!(
            own_hz == rate_hz,
            "{}: it is at {own_hz} Hz, and the input at {rate_hz} Hz; export both at one rate",
            path.display()
        );
        let block = vec![vec![0.0; block_frames]; channels];
        Ok(Self { path: path.into(), audio, block, has_ended: false })
    }

    /// Reads the next block: silence past the end.
    pub fn advance(&mut self) -> Result<()> {
        self.block.iter_mut().for_each(|channel| channel.fill(0.0));
        if !self.has_ended {
            self.has_ended = self.audio.read(&mut self.block)? < self.block[0].len();
        }
        Ok(())
    }

    pub fn channels(&self, frames: Range<usize>) -> Vec<&[f32]> {
        self.block.iter().map(|channel| &channel[frames.clone()]).collect()
    }

    pub fn finish(self) {
        if self.has_ended {
            self.audio.notes().iter().for_each(|note| warnings::on_file(&self.path, note));
        }
    }
}
