/// Names one note or several. What is left out matches any.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Note {
    /// The MIDI channel, from 0.
    pub channel: Option<u8>,
    /// The MIDI key.
    pub key: Option<u8>,
    /// The host's own number for the note.
    pub id: Option<i32>,
}

impl Note {
    /// A plain MIDI note.
    pub const fn midi(channel: u8, key: u8) -> Self {
        Self { channel: Some(channel), key: Some(key), id: None }
    }
}

/// Something played. It sounds the synth's voices and starts the effect's envelopes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A key goes down, with a velocity from 0 to 1.
    NoteOn(Note, f32),
    /// A key comes up.
    NoteOff(Note),
    /// A note stops at once, with no release.
    Choke(Note),
    /// A note is detuned by so many semitones.
    NoteTuning(Note, f32),
    /// A note is panned, from -1 (90° to the left) to 1.
    NotePan(Note, f32),
    /// A note's linear gain is set, from 0 to 4.
    NoteVolume(Note, f32),
    /// A MIDI channel's pitch wheel moves, from -1 to 1.
    Bend(u8, f32),
    /// A MIDI channel's pressure changes, from 0 to 1.
    Pressure(u8, f32),
    /// On a MIDI channel, the controller with a number takes a value from 0 to 127.
    Control(u8, u8, u8),
}

impl Event {
    /// Decodes a MIDI 1.0 channel message, if it is one that Gyre plays. Pad a short one with 0.
    ///
    /// ```
    /// # use gyre_dsp::engine::{Event, Note};
    /// assert_eq!(Event::from_midi([0x91, 60, 0]), Some(Event::NoteOff(Note::midi(1, 60))));
    /// assert_eq!(Event::from_midi([0xE0, 127, 127]), Some(Event::Bend(0, 1.0)));
    /// ```
    pub fn from_midi(bytes: [u8; 3]) -> Option<Self> {
        let [status, first, second] = bytes;
        let (channel, first, second) = (status & 0x0F, first & 0x7F, second & 0x7F);
        let fraction = |value: u8| f32::from(value) / 127.0;
        Some(match status >> 4 {
            0x9 if second > 0 => Self::NoteOn(Note::midi(channel, first), fraction(second)),
            0x8 | 0x9 => Self::NoteOff(Note::midi(channel, first)),
            0xB => Self::Control(channel, first, second),
            0xD => Self::Pressure(channel, fraction(first)),
            0xE => {
                // The wheel has one step fewer upward, and both ends are the full range.
                let steps = f32::from(u16::from(second) << 7 | u16::from(first)) - 8192.0;
                Self::Bend(channel, steps / if steps > 0.0 { 8191.0 } else { 8192.0 })
            }
            _ => return None,
        })
    }
}
