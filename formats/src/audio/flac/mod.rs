//! FLAC (RFC 9639), of up to 32 bits.

mod bits;
pub(super) mod frame;

use super::header::{Bytes, big_endian};
use super::packets::{CHANGES, DAMAGED_END, DAMAGED_PARTS, Packets, Source, Spec, unreadable};
use crate::Error;
use frame::Position;
use std::io::{Read, Seek, SeekFrom};

/// More than eight channels of 65,535 samples take in 33 bits.
const MOST_FRAME_BYTES: usize = 3 << 20;
/// The most silence that stands in for one damaged stretch.
const MOST_LOST_FRAMES: u64 = 1 << 20;

pub(super) struct Flac {
    source: Source,
    buffer: Vec<u8>,
    /// The bytes of `buffer` that have been decoded.
    used: usize,
    at_end: bool,
    spec: Spec,
    depth: u32,
    /// The longest block so far. The header's own figures are often wrong.
    block_frames: u64,
    frames_read: u64,
    fault: Option<&'static str>,
}

impl Flac {
    /// Its signature is at `start`.
    pub fn open(mut file: Bytes, start: u64) -> Result<Self, Error> {
        let cut_off = || Error::new("it is cut off before its audio begins");
        let (mut offset, mut info, mut is_last) = (start + 4, None, false);
        while !is_last {
            let [kind, size @ ..] = file.array::<4>(offset)?.ok_or_else(cut_off)?;
            if kind & 0x7F == 0 && info.is_none() {
                info = file.array::<8>(offset + 14)?.map(u64::from_be_bytes);
            }
            (offset, is_last) = (offset + 4 + big_endian(&size), kind >= 0x80);
        }
        let info = info.ok_or_else(|| Error::new("it is damaged: it has no STREAMINFO block"))?;
        file.source.seek(SeekFrom::Start(offset)).map_err(unreadable)?;
        // 20 bits of rate, 3 of channels, 5 of depth and 36 of length.
        let frames = Some(info & ((1 << 36) - 1)).filter(|frames| *frames > 0);
        Ok(Self {
            source: file.source,
            buffer: Vec::new(),
            used: 0,
            at_end: false,
            spec: Spec {
                rate_hz: (info >> 44) as u32,
                channels: (info >> 41 & 7) as usize + 1,
                frames,
            },
            depth: (info >> 36 & 31) as u32 + 1,
            block_frames: 0,
            frames_read: 0,
            fault: None,
        })
    }

    /// Makes sure that a whole frame is in the buffer.
    fn fill(&mut self) -> Result<(), Error> {
        if !self.at_end && self.buffer.len() - self.used < MOST_FRAME_BYTES {
            self.buffer.drain(..std::mem::take(&mut self.used));
            let mut more = self.source.by_ref().take(MOST_FRAME_BYTES as u64);
            self.at_end = more.read_to_end(&mut self.buffer).map_err(unreadable)? == 0;
        }
        Ok(())
    }
}

impl Packets for Flac {
    fn spec(&self) -> Spec {
        self.spec
    }

    fn next(&mut self, samples: &mut Vec<f32>) -> Result<bool, Error> {
        let mut skipped = false;
        let frame = loop {
            self.fill()?;
            let rest = &self.buffer[self.used..];
            if rest.is_empty() {
                // After all the audio, what is no frame is a tag.
                if skipped && self.spec.frames != Some(self.frames_read) {
                    self.fault = Some(DAMAGED_END);
                }
                return Ok(false);
            }
            if let Some(frame) = frame::decode(rest, self.depth, samples) {
                break frame;
            }
            skipped = true;
            self.used += 1 + rest[1..].iter().take_while(|byte| **byte != 0xFF).count();
        };
        self.used += frame.bytes;
        let Spec { rate_hz, channels, .. } = self.spec;
        if frame.channels != channels || frame.rate_hz.is_some_and(|own| own != rate_hz) {
            return Err(Error::new(CHANGES));
        }
        self.block_frames = self.block_frames.max((samples.len() / channels) as u64);
        let first = match frame.position {
            Position::Block(block) => block * self.block_frames,
            Position::Sample(sample) => sample,
        };
        // Silence keeps what follows in time.
        if skipped && first > self.frames_read {
            self.fault = Some(DAMAGED_PARTS);
            let lost = (first - self.frames_read).min(MOST_LOST_FRAMES) as usize;
            samples.splice(..0, std::iter::repeat_n(0.0, lost * channels));
        }
        self.frames_read += (samples.len() / channels) as u64;
        Ok(true)
    }

    fn fault(&self) -> Option<String> {
        self.fault.map(String::from)
    }
}
