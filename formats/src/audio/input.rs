//! Any audio file as one or two channels.

use super::compressed::Compressed;
use super::flac::Flac;
use super::header::Bytes;
use super::packets::{Packets, Source, Spec, lacks_codec, unreadable};
use super::uncompressed::Uncompressed;
use super::{aiff, caf, wav};
use crate::Error;
use gyre_dsp::engine::SAMPLE_RATES_HZ;
use std::io::{Cursor, Seek, SeekFrom};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

/// An audio file that is being read. Its contents decide the format, not its name.
pub struct AudioInput {
    path: Option<PathBuf>,
    packets: Box<dyn Packets>,
    packet: Vec<f32>,
    /// Samples of `packet` that have been handed out.
    taken: usize,
    frames_read: u64,
    non_finite_samples: u64,
}

impl AudioInput {
    /// Opens a file. This error and later ones name it.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let input = Self::new(Box::new(crate::open(path)?)).map_err(|error| error.in_file(path))?;
        Ok(Self { path: Some(path.into()), ..input })
    }

    /// [`Self::open`], from a file's contents.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        Self::new(Box::new(Cursor::new(bytes)))
    }

    fn new(source: Source) -> Result<Self, Error> {
        let packets = guarded(|| packets(source))?;
        let Spec { rate_hz, channels, .. } = packets.spec();
        if channels == 0 {
            return Err(Error::new("it has no channels"));
        }
        if !SAMPLE_RATES_HZ.contains(&rate_hz.into()) {
            let (lowest, highest) = SAMPLE_RATES_HZ.into_inner();
            return Err(Error::new(format!(
                "its sample rate, {rate_hz} Hz, is outside {lowest} to {highest} Hz"
            )));
        }
        let packet = Vec::new();
        Ok(Self { path: None, packets, packet, taken: 0, frames_read: 0, non_finite_samples: 0 })
    }

    /// What its header says.
    pub fn spec(&self) -> Spec {
        self.packets.spec()
    }

    /// Fills the first one or two channels and counts the frames. They fall short only at the end.
    pub fn read(&mut self, channels: &mut [Vec<f32>]) -> Result<usize, Error> {
        let (stride, wanted) = (self.spec().channels, channels[0].len());
        let mut done = 0;
        while done < wanted {
            if self.taken == self.packet.len() {
                self.taken = 0;
                let next = guarded(|| self.packets.next(&mut self.packet));
                if !next.map_err(|error| self.locate(error))? {
                    self.packet.clear();
                    break;
                }
            }
            let frames = (wanted - done).min((self.packet.len() - self.taken) / stride);
            let packet = &self.packet[self.taken..][..frames * stride];
            for (index, channel) in channels.iter_mut().take(stride.min(2)).enumerate() {
                for (sample, frame) in channel[done..].iter_mut().zip(packet.chunks_exact(stride)) {
                    *sample = frame[index];
                    self.non_finite_samples += u64::from(!sample.is_finite());
                }
            }
            self.taken += packet.len();
            self.frames_read += frames as u64;
            done += frames;
        }
        Ok(done)
    }

    fn seconds(&self, frames: u64) -> f64 {
        frames as f64 / f64::from(self.spec().rate_hz)
    }

    fn locate(&self, error: Error) -> Error {
        let error = error.at(format_args!("{:.3} s", self.seconds(self.frames_read)));
        self.path.iter().fold(error, Error::in_file)
    }

    /// What the user should know once it has all been read.
    pub fn notes(&self) -> Vec<String> {
        let Spec { channels, frames, .. } = self.spec();
        let length = frames.filter(|stated| *stated != self.frames_read).map(|stated| {
            let [read_s, stated_s] = [self.frames_read, stated].map(|frames| self.seconds(frames));
            if stated > self.frames_read {
                format!("it holds {read_s:.3} s where {stated_s:.3} s were expected; it may be cut off or damaged")
            } else {
                format!("it holds {read_s:.3} s where {stated_s:.3} s were expected, and all of it is rendered")
            }
        });
        let wide = (channels > 2)
            .then(|| format!("it has {channels} channels, and only the first two are used"));
        let odd = self.non_finite_samples;
        let odd =
            (odd > 0).then(|| format!("samples that are not finite numbers were silenced: {odd}"));
        [wide, length, self.packets.fault(), odd].into_iter().flatten().collect()
    }
}

/// Symphonia panics on some damaged files.
fn guarded<T>(read: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(read)).unwrap_or_else(|_| Err(Error::new("it is damaged")))
}

fn packets(mut source: Source) -> Result<Box<dyn Packets>, Error> {
    let length = source.seek(SeekFrom::End(0)).map_err(unreadable)?;
    let mut file = Bytes { source, length };
    // An ID3v2 tag may come first. Its size has seven bits to a byte, and leaves out its footer.
    let start = match file.array::<10>(0)? {
        Some([b'I', b'D', b'3', _, _, flags, size @ ..]) => {
            let size = size.iter().fold(0, |size, byte| size << 7 | u64::from(byte & 0x7F));
            size + if flags & 0x10 == 0 { 10 } else { 20 }
        }
        _ => 0,
    };
    let signature = file.array::<12>(start)?.unwrap_or_default();
    let header = match (&signature[..4], &signature[8..]) {
        (b"RIFF" | b"RIFX" | b"RF64" | b"BW64", b"WAVE") | (b"riff", _) if start == 0 => {
            wav::read_header(&mut file)?
        }
        (b"FORM", b"AIFF" | b"AIFC") if start == 0 => Some(aiff::read_header(&mut file)?),
        (b"caff", _) if start == 0 => caf::read_header(&mut file)?,
        (b"fLaC", _) => return Ok(Box::new(Flac::open(file, start)?)),
        // Symphonia would search these for something like an MP3 frame.
        ([0xFF, 0xF0 | 0xF1 | 0xF8 | 0xF9, ..], _) => return Err(lacks_codec("AAC")),
        ([0x0B, 0x77, ..], _) => return Err(lacks_codec("AC-3")),
        (b"wvpk", _) => return Err(lacks_codec("WavPack")),
        (b"MAC ", _) => return Err(lacks_codec("Monkey's Audio")),
        (b"\x30\x26\xB2\x75", _) => return Err(lacks_codec("WMA")),
        (b"DSD " | b"FRM8", _) => return Err(lacks_codec("DSD")),
        (b".snd", _) => return Err(lacks_container("Sun AU")),
        (b"\x1A\x45\xDF\xA3", _) => return Err(lacks_container("Matroska or WebM")),
        _ => None,
    };
    Ok(match header {
        Some(header) => Box::new(Uncompressed::new(header, file)?),
        None => Box::new(Compressed::open(file.source)?),
    })
}

fn lacks_container(name: &str) -> Error {
    Error::new(format!("it is a {name} file, which Gyre does not read; convert it to WAV or FLAC"))
}
