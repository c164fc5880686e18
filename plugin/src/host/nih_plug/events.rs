//! The framework's transport and notes, as Gyre's.

use crate::audio::{HostEvent, beats_per_bar};
use gyre_dsp::engine::{Event, LoopPoints, Note, Transport};
use nice_plug::midi::{Channel, Key, MidiResult, NoteEvent, VoiceID, control_change};

/// In VST3 the framework reports this for every MIDI controller, and Ardour sends them all back
/// when a song opens, which would turn the synth down. No 7-bit value is exactly a half.
const UNSET: f32 = 0.5;

pub(super) fn transport(host: &nice_plug::prelude::Transport) -> Transport {
    let mut transport = Transport::default();
    transport.playing = host.playing;
    // The framework's `pos_seconds()` would guess from the beats, which is wrong after a tempo change.
    let seconds = |frame: i64| frame as f64 / f64::from(host.sample_rate);
    transport.seconds = host.pos_samples.map(seconds).or(host.pos_seconds);
    transport.beats = host.pos_beats;
    transport.tempo_bpm = host.tempo;
    let signature = host.time_sig_numerator.zip(host.time_sig_denominator);
    transport.beats_per_bar = signature.map(|(count, value)| beats_per_bar(count, value));
    // The bar's number is left out: the framework guesses it wherever automation splits a block.
    transport.bar_start_beats = host.bar_start_pos_beats.filter(|_| host.pos_beats.is_some());
    transport.loop_points = host.loop_range_beats.map(|(start, end)| LoopPoints::new(start, end));
    transport
}

/// The event with its frame, if Gyre has a use for it.
pub(super) fn played(event: NoteEvent<()>) -> Option<(usize, HostEvent)> {
    let note = |id: VoiceID, channel: Channel, key: Key| Note {
        channel: channel.number(),
        key: key.number(),
        id: id.id(),
    };
    let played = match event {
        NoteEvent::NoteOn { voice_id, channel, key, velocity, .. } => {
            Event::NoteOn(note(voice_id, channel, key), velocity)
        }
        NoteEvent::NoteOff { voice_id, channel, key, .. } => {
            Event::NoteOff(note(voice_id, channel, key))
        }
        NoteEvent::Choke { voice_id, channel, key, .. } => {
            Event::Choke(note(voice_id, channel, key))
        }
        NoteEvent::PolyTuning { voice_id, channel, key, tuning, .. } => {
            Event::NoteTuning(note(voice_id, channel, key), tuning)
        }
        NoteEvent::PolyPan { voice_id, channel, key, pan, .. } => {
            Event::NotePan(note(voice_id, channel, key), pan)
        }
        NoteEvent::PolyVolume { voice_id, channel, key, gain, .. } => {
            Event::NoteVolume(note(voice_id, channel, key), gain)
        }
        NoteEvent::MidiChannelPressure { pressure: UNSET, .. } => return None,
        // For pan, a half is the centre, and must get through.
        NoteEvent::MidiCC { cc, value: UNSET, .. } if cc != control_change::PAN_MSB => return None,
        other => match other.as_midi()? {
            MidiResult::Basic(bytes) => Event::from_midi(bytes)?,
            MidiResult::SysEx(..) => return None,
        },
    };
    Some((event.timing() as usize, HostEvent::Note(played)))
}
