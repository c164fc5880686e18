//! MP3 and MP2 streams, whose length is only known at their end.

use super::packets::{CHANGES, Spec};
use crate::Error;
use symphonia::core::packet::Packet;
use symphonia::core::units::Duration;

/// Plays an MPEG stream to its last frame. Symphonia would stop at the length that a header
/// states, or that it guesses from the first frames.
#[derive(Default)]
pub(super) struct Mpeg {
    /// What the encoder added after the stated length. With none, that length is a guess.
    padding_frames: Option<u32>,
    frames: u64,
    /// The samples past the stated length, while they may still be that padding.
    held: Vec<f32>,
    kind: Option<[u8; 3]>,
    /// The frames of another kind in a row.
    strays: usize,
}

impl Mpeg {
    pub fn new(padding_frames: Option<u32>) -> Self {
        Self { padding_frames, ..Self::default() }
    }

    /// A tag between joined files may look like a few frames, which are not of the stream's kind.
    pub fn admits(&mut self, packet: &mut Packet) -> Result<bool, Error> {
        const MOST_STRAYS: usize = 16;
        let [_, version, rate, mode, ..] = *packet.data else { return Ok(false) };
        let kind = [version & 0x1E, rate & 0x0C, u8::from(mode >> 6 == 3)];
        let is_stray = *self.kind.get_or_insert(kind) != kind;
        self.strays = if is_stray { self.strays + 1 } else { 0 };
        packet.trim_end = Duration::ZERO;
        if self.strays > MOST_STRAYS { Err(Error::new(CHANGES)) } else { Ok(!is_stray) }
    }

    /// Whether the length that has been read is as near to `stated` as the bit rate could tell.
    pub fn is_fair_guess(&self, stated: u64) -> bool {
        const LONGEST_FRAME: u64 = 1152;
        self.padding_frames.is_none() && self.frames.abs_diff(stated) <= LONGEST_FRAME + stated / 50
    }

    pub fn hold_padding(&mut self, samples: &mut Vec<f32>, spec: Spec) {
        self.frames += (samples.len() / spec.channels) as u64;
        let over = spec.frames.map_or(0, |stated| self.frames.saturating_sub(stated));
        self.held.append(samples);
        let kept = if over <= self.padding_frames.unwrap_or(0).into() {
            over as usize * spec.channels
        } else {
            0
        };
        samples.extend(self.held.drain(..self.held.len() - kept));
    }
}
