use super::document;
use super::motion::Motion;
use crate::audio::WavWriter;
use std::io::{self, Seek, Write};
use std::ops::Range;

/// Writes what an engine plays as [objects](gyre_dsp::engine::Setup::objects), in 24-bit PCM.
pub struct AdmWriter<W> {
    /// The sound so far.
    pub wav: WavWriter<W>,
    name: String,
    rate_hz: u32,
    motions: Vec<Motion>,
}

impl<W: Write + Seek> AdmWriter<W> {
    /// For one object, or for a left and a right one. Any text will do as their name.
    pub fn new(sink: W, name: &str, objects: usize, rate_hz: u32) -> Self {
        let motions = (0..objects).map(|_| Motion::new(rate_hz)).collect();
        Self {
            wav: WavWriter::for_objects(sink, objects, rate_hz),
            name: name.into(),
            rate_hz,
            motions,
        }
    }

    /// Appends these frames of the engine's channels.
    pub fn write(&mut self, channels: &[Vec<f32>], frames: Range<usize>) -> io::Result<()> {
        let (sounds, places) = channels.split_at(2);
        for (motion, place) in self.motions.iter_mut().zip(places.chunks_exact(4)) {
            for frame in frames.clone() {
                let [x, y, z, size] = [0, 1, 2, 3].map(|part| place[part][frame]);
                motion.push([x, y, z], 360.0 * f64::from(size));
            }
        }
        self.wav.write(&sounds[..self.motions.len()], frames)
    }

    /// Writes the motion, which makes the file whole. If it was too fast to be kept within 0.5°,
    /// this gives the degrees by which it strays.
    pub fn finish(self) -> io::Result<Option<f64>> {
        let (motions, misses): (Vec<_>, Vec<_>) =
            self.motions.into_iter().map(Motion::finish).unzip();
        let chna = document::chna(motions.len() as u16);
        let axml = document::axml(&self.name, &motions, self.wav.frames(), self.rate_hz);
        self.wav.finish_with(&[(b"chna", &chna), (b"axml", axml.as_bytes())])?;
        Ok(misses.into_iter().flatten().reduce(f64::max))
    }
}
