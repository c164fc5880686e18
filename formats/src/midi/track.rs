//! The events of one track.

use super::chunks::TrackChunk;
use crate::notes::Notes;

const META: u8 = 0xFF;
const END_OF_TRACK: u8 = 0x2F;
const TEMPO: u8 = 0x51;
const TIME_SIGNATURE: u8 = 0x58;
const CUT_OFF: &str = "is cut off";

#[derive(Clone, Copy)]
pub(super) enum Message {
    Channel([u8; 3]),
    Tempo {
        beat_us: u32,
    },
    /// A time signature, as the quarter notes in a bar.
    Bar {
        beats: f32,
    },
    /// It still counts toward the song's length.
    Other,
}

/// Appends a track's messages with their ticks, and notes whatever does not play as written.
pub(super) fn read(
    chunk: TrackChunk<'_>,
    number: usize,
    first_tick: u64,
    messages: &mut Vec<(u64, Message)>,
    notes: &mut Notes,
) {
    let mut reader = Reader { rest: chunk.bytes, ..Reader::default() };
    let mut note = |text: &str| notes.repeating(format_args!("track {number} {text}"));
    let mut tick = first_tick;
    while !reader.ended {
        let byte = chunk.offset + chunk.bytes.len() - reader.rest.len();
        match reader.quantity().and_then(|delta| Ok((delta, reader.message()?))) {
            Ok((delta, message)) => {
                tick += u64::from(delta);
                messages.push((tick, message));
            }
            Err(fault) => {
                note(&format!("{fault} at byte {byte}, and plays as far as that"));
                break;
            }
        }
    }
    let unread = chunk.bytes.get(chunk.bytes.len() - reader.rest.len()..chunk.stated_bytes);
    if reader.ended && unread.is_some_and(|bytes| bytes.iter().any(|byte| *byte != 0)) {
        note("goes on after its end mark, and that part is left out");
    }
    if reader.clipped {
        note("has values above 127, which play as 127");
    }
    if reader.retunes {
        note("retunes by a system-exclusive message, which is left out");
    }
}

#[derive(Default)]
struct Reader<'a> {
    rest: &'a [u8],
    /// The standard says that a meta or system-exclusive event cancels it, but sequencers rely on
    /// it after them.
    running_status: Option<u8>,
    ended: bool,
    clipped: bool,
    retunes: bool,
}

impl<'a> Reader<'a> {
    fn message(&mut self) -> Result<Message, &'static str> {
        let status = match self.rest.first().ok_or(CUT_OFF)? {
            0x80.. => self.byte()?,
            _ => self.running_status.ok_or("has data with no status")?,
        };
        match status {
            ..0xF0 => {
                self.running_status = Some(status);
                let first = self.byte()?;
                let second = if matches!(status, 0xC0..0xE0) { 0 } else { self.byte()? };
                self.clipped |= first.max(second) > 127;
                return Ok(Message::Channel([status, first.min(127), second.min(127)]));
            }
            META => return self.meta(),
            0xF0 | 0xF7 => {
                // The tuning standard's messages, then master fine and coarse tuning off centre.
                self.retunes |= match self.counted()? {
                    [0x7E | 0x7F, _, 8, ..] => true,
                    [0x7F, _, 4, 3 | 4, low, high, ..] => (*low, *high) != (0, 0x40),
                    _ => false,
                };
            }
            // These belong on a cable, and get into files by being recorded.
            0xF1 | 0xF3 => _ = self.byte()?,
            0xF2 => _ = (self.byte()?, self.byte()?),
            0xF4 | 0xF5 => return Err("has an event of no known kind"),
            _ => {}
        }
        Ok(Message::Other)
    }

    fn meta(&mut self) -> Result<Message, &'static str> {
        let kind = self.byte()?;
        self.ended = kind == END_OF_TRACK;
        if self.ended && self.rest.is_empty() {
            return Ok(Message::Other);
        }
        Ok(match (kind, self.counted()?) {
            (TEMPO, &[a, b, c, ..]) => Message::Tempo { beat_us: u32::from_be_bytes([0, a, b, c]) },
            (TIME_SIGNATURE, &[count @ 1..=255, power @ 0..=8, ..]) => {
                Message::Bar { beats: f32::from(count) * 4.0 / f32::from(1_u16 << power) }
            }
            _ => Message::Other,
        })
    }

    fn byte(&mut self) -> Result<u8, &'static str> {
        self.rest.split_off_first().copied().ok_or(CUT_OFF)
    }

    /// Seven bits to a byte, the highest first, in at most four bytes.
    fn quantity(&mut self) -> Result<u32, &'static str> {
        let mut value = 0;
        for _ in 0..4 {
            let byte = self.byte()?;
            value = value << 7 | u32::from(byte & 0x7F);
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err("has a number that is too long")
    }

    /// A length, and that many bytes.
    fn counted(&mut self) -> Result<&'a [u8], &'static str> {
        let length = self.quantity()? as usize;
        self.rest.split_off(..length).ok_or(CUT_OFF)
    }
}
