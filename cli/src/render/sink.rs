//! The file that a render writes.

use super::{Feed, Options, Patch, adm};
use gyre_dsp::engine::{Setup, Source};
use gyre_formats::adm::AdmWriter;
use gyre_formats::audio::WavWriter;
use std::fs::File;
use std::io;
use std::ops::Range;

pub enum Sink<'a> {
    Channels(WavWriter<&'a File>),
    Objects(AdmWriter<&'a File>),
}

impl<'a> Sink<'a> {
    /// With the setup of the engine that feeds it.
    pub fn new(file: &'a File, options: &Options, patch: &Patch, feed: &Feed) -> (Self, Setup) {
        let (rate_hz, bits) = (feed.rate_hz, options.bits);
        let setup = Setup::new(rate_hz.into(), feed.source(), patch.channels()).offline(true);
        if options.adm {
            let objects = if feed.source() == Source::Stereo { 2 } else { 1 };
            let writer = AdmWriter::new(file, &adm::name(options), objects, rate_hz);
            return (Self::Objects(writer), setup.objects());
        }
        let wav = match patch.speakers() {
            Some(own) => WavWriter::for_speakers(file, own, rate_hz, bits),
            None => WavWriter::new(file, patch.layout(), rate_hz, bits),
        };
        (Self::Channels(wav), setup)
    }

    /// How many of the engine's channels it takes.
    pub fn channels(&self, patch: &Patch) -> usize {
        match self {
            Self::Channels(_) => patch.channels(),
            Self::Objects(_) => Setup::OBJECT_CHANNELS,
        }
    }

    pub fn write(&mut self, channels: &[Vec<f32>], frames: Range<usize>) -> io::Result<()> {
        match self {
            Self::Channels(wav) => wav.write(channels, frames),
            Self::Objects(adm) => adm.write(channels, frames),
        }
    }

    /// Completes the file, and gives its frames and its peak.
    pub fn finish(self) -> io::Result<(u64, f32)> {
        let (Self::Channels(wav) | Self::Objects(AdmWriter { wav, .. })) = &self;
        let measures = (wav.frames(), wav.peak());
        match self {
            Self::Channels(wav) => wav.finish()?,
            Self::Objects(adm) => adm.finish()?.into_iter().for_each(adm::warn_of_speed),
        }
        Ok(measures)
    }
}
