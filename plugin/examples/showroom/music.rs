//! Something to look at: chords over a beat for the effect, and notes for the synth.

use gyre_dsp::engine::{Event, Note};
use gyre_dsp::equal_tempered_hz;
use std::f64::consts::TAU;

pub const TEMPO_BPM: f64 = 120.0;
const CHORD: [u8; 8] = [45, 52, 57, 60, 64, 67, 71, 76];

/// The effect's input at a frame.
pub fn sample(frame: u64, rate_hz: f64) -> f32 {
    let seconds = frame as f64 / rate_hz;
    let saw = |key: &u8| (seconds * equal_tempered_hz((*key).into(), 440.0)).fract() - 0.5;
    let chord: f64 = CHORD.iter().map(saw).sum();
    let since_beat = seconds % (60.0 / TEMPO_BPM);
    let scrambled = frame.wrapping_mul(frame).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29);
    let noise = scrambled.wrapping_mul(0x9e37_79b9_7f4a_7c15) as i64 as f64 / i64::MAX as f64;
    let hat = noise * (-(since_beat % 0.125) * 40.0).exp();
    (0.08 * chord + 0.04 * hat) as f32 + 0.25 * kick(frame, rate_hz)
}

/// The sidechain at a frame.
pub fn kick(frame: u64, rate_hz: f64) -> f32 {
    let since_beat = frame as f64 / rate_hz % (60.0 / TEMPO_BPM);
    (0.5 * (TAU * 55.0 * since_beat).sin() * (-since_beat * 14.0).exp()) as f32
}

/// What the synth is played at the start of the eighth note with this number.
pub fn notes(eighth: u64) -> [Event; 2] {
    let note = |eighth: u64| Note::midi(0, CHORD[(eighth * 3 % 8) as usize]);
    [Event::NoteOff(note(eighth + 3)), Event::NoteOn(note(eighth), 0.8)]
}
