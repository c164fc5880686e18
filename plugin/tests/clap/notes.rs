use crate::host::*;
use crate::measure::*;
use clack_host::events::Match;
use clack_host::events::event_types::*;
use clack_host::prelude::Pckn;
use gyre_formats::Preset;

fn level(samples: &[f32], hz: f64) -> f64 {
    phasor(samples, 48_000.0, hz).norm()
}

#[test]
fn a_clap_note_starts_on_its_frame_and_follows_its_expressions() {
    let mut plugin = Plugin::new(SYNTH);
    let mut audio = plugin.start_live((0, 2));
    let note = Pckn::new(0_u16, 0_u16, 69_u16, 5_u32);
    audio.events.push(&NoteOnEvent::new(77, note, 1.0));
    for (kind, value) in [
        (NoteExpressionType::Tuning, 12.0),
        (NoteExpressionType::Pan, 1.0),
        (NoteExpressionType::Volume, 2.0),
    ] {
        audio.events.push(&NoteExpressionEvent::new(
            77,
            Pckn::new(0_u16, Match::All, Match::All, 5_u32),
            kind,
            value,
        ));
    }
    let output = audio.render(0.3, noise);
    assert_eq!(output[1].iter().position(|sample| *sample != 0.0), Some(77));
    below(
        (db(level(&output[1], 880.0)) + 5.98).abs().max(peak(&output[0])),
        0.01,
        "an octave up, hard right and twice as loud",
    );
    audio.events.push(&NoteOffEvent::new(0, note, 0.0));
    assert_eq!(peak(&audio.render(0.1, noise)[1][2400..]), 0.0);
}

#[test]
fn plain_midi_plays_bends_and_sustains() {
    let mut plugin = Plugin::new(SYNTH);
    let mut audio = plugin.start_live((0, 2));
    for message in [[0xB0, 64, 127], [0xE0, 0, 0], [0x90, 71, 127], [0x80, 71, 0]] {
        audio.events.push(&MidiEvent::new(0, 0, message));
    }
    below(
        worst_spur_db(&audio.render(1.0, noise)[0][4800..], 48_000.0, &[440.0]),
        -140.0,
        "B bent down to A",
    );
    audio.events.push(&MidiEvent::new(0, 0, [0xE0, 0, 64]));
    assert!(level(&audio.render(0.5, noise)[0], 493.883) > 0.17);
    audio.events.push(&MidiEvent::new(0, 0, [0xB0, 123, 0]));
    assert!(
        level(&audio.render(0.5, noise)[0], 493.883) > 0.17,
        "the pedal outlasts All Notes Off"
    );
    audio.events.push(&MidiEvent::new(0, 0, [0xB0, 64, 0]));
    assert_eq!(peak(&audio.render(0.1, noise)[0][2400..]), 0.0);
}

#[test]
fn a_note_starts_the_effects_envelope() {
    let json = r#"{"format": 1, "parameters": {"volume_trigger": "note"}, "curves": {"volume": {"points": [[0, 0, "corner"], [1, 1, "corner"]]}}}"#;
    let mut plugin = Plugin::with(EFFECT, &Preset::from_json(json).unwrap());
    let mut audio = plugin.start_live((2, 2));
    audio.events.push(&MidiEvent::new(200, 0, [0x99, 36, 100]));
    let gains = &audio.render(0.6, |_, _| 1.0)[0];
    assert_eq!([gains[199], gains[24_200]], [1.0, 0.25]);
}

/// A host stops processing while Gyre sleeps, and some do so round every block.
#[test]
fn stopping_and_starting_round_every_block_changes_nothing() {
    let [steady, stopped] = [false, true].map(|stops| {
        let mut plugin = Plugin::new(SYNTH);
        let (mut audio, mut heard) = (plugin.start_live((0, 2)), vec![Vec::new(); 2]);
        let volume_pan_bend_pedal = [[0xB0, 7, 38], [0xB0, 10, 20], [0xE0, 0, 0], [0xB0, 64, 127]];
        let messages = volume_pan_bend_pedal.into_iter().chain([[0x90, 71, 127], [0x80, 71, 0]]);
        for message in messages.map(Some).chain([None; 20]) {
            message.inspect(|message| audio.events.push(&MidiEvent::new(0, 0, *message)));
            audio.block(256, None);
            heard.iter_mut().zip(&audio.outputs).for_each(|(all, block)| all.extend(&block[..256]));
            if stops {
                audio.processor = audio.processor.stop_processing().start_processing().unwrap();
            }
        }
        heard
    });
    assert!((0.005..0.05).contains(&peak(&steady[0][6000..])) && stopped == steady);
}
