use crate::host::*;
use crate::measure::*;
use crate::released;
use crate::take::{Action, Take, curve};
use clack_host::events::event_types::MidiEvent;
use gyre_dsp::engine::{CurveId, Event, Note, Param, Scope, Source};
use gyre_formats::Preset;
use std::ffi::CStr;

const STORED: [(&CStr, Scope, &[u8]); 2] = [
    (EFFECT, Scope::Effect, include_bytes!("stored/format-1-effect.state")),
    (SYNTH, Scope::Synth, include_bytes!("stored/format-1-synth.state")),
];

fn everything() -> Preset {
    Preset::from_json(include_str!("../../../formats/tests/stored/format-1.gyre")).unwrap()
}

fn play(plugin: &mut Plugin, scope: Scope) -> Vec<Vec<f32>> {
    let mut audio = plugin.start_live((if scope == Scope::Synth { 0 } else { 2 }, 16));
    audio.events.push(&MidiEvent::new(0, 0, [0x90, 60, 127]));
    let output = audio.render(1.5, noise);
    plugin.stop(audio);
    output
}

#[test]
fn format_1_state_loads_whole_and_saves_as_it_was() {
    for (id, scope, stored) in STORED {
        let mut plugin = Plugin::new(id);
        assert!(plugin.load(stored));
        assert_eq!(Preset::from_json(&plugin.document()).unwrap(), released::preset(scope));

        let (saved, mut second) = (plugin.save(), Plugin::new(id));
        assert!(second.load(&saved) && second.save() == saved);
    }
}

#[test]
fn format_1_state_sounds_as_it_did_and_as_the_engine_plays_it() {
    for (id, scope, stored) in STORED {
        let mut plugin = Plugin::new(id);
        plugin.load(stored);
        let output = play(&mut plugin, scope);
        let Preset { settings, shapes, .. } = everything();
        let source = if scope == Scope::Synth { Source::Notes } else { Source::Stereo };
        // Its SOFA file does not exist, so the built-in head plays.
        let take = Take {
            settings,
            shapes,
            outputs: 16,
            head: Some(gyre_formats::head::built_in()),
            ..Take::new(source, "")
        };
        below(
            difference_db(
                &output,
                &take
                    .at(0.0, Action::Play(Event::NoteOn(Note::midi(0, 60), 1.0)))
                    .render(1.5, noise),
            ),
            -120.0,
            "engine",
        );
        released::assert_levels(scope, &output);
    }
}

#[test]
fn what_a_host_set_comes_back_in_a_new_instance_from_the_first_frame() {
    let mut first = Plugin::with(EFFECT, &everything());
    let mut audio = first.start_live((2, 16));
    for (param, value) in [
        (Param::Azimuth, -123.4),
        (Param::Spin, 1.7),
        (Param::Gain, -4.4),
        (Param::Layout, 9.0),
        (Param::Clock, 0.0),
    ] {
        audio.events.push(&first.event(0, param, value));
    }
    audio.block(64, None);
    first.stop(audio);
    let mut second = Plugin::new(EFFECT);
    assert!(second.load(&first.save()));
    let output = play(&mut second, Scope::Effect);
    assert!(output == play(&mut first, Scope::Effect) && peak(&output[15]) > 0.01);
}

fn damaged_states() -> [Vec<u8>; 4] {
    let no_document = br#"{"params": {"gain": {"f32": -30.0}}, "fields": {}}"#;
    let no_document = [&(no_document.len() as u64).to_le_bytes()[..], no_document].concat();
    [STORED[0].2[..999].into(), vec![0xFF; 99], state_holding("{"), no_document]
}

#[test]
fn a_damaged_host_preset_is_refused_and_leaves_the_song_alone() {
    let mut plugin = Plugin::with(EFFECT, &everything());
    let saved = plugin.save();
    for damaged in damaged_states().into_iter().chain([vec![]]) {
        assert!(!plugin.load(&damaged) && plugin.save() == saved);
    }
}

#[test]
fn a_song_that_cannot_be_read_is_saved_back_untouched_until_another_is_loaded() {
    for damaged in damaged_states() {
        let mut plugin = Plugin::new(EFFECT);
        assert!(plugin.load(&damaged));
        let mut audio = plugin.start_live((2, 2));
        audio.events.push(&plugin.event(0, Param::Gain, -3.0));
        audio.block(1, None);
        assert!(plugin.save() == damaged);
        assert!(plugin.load(STORED[0].2) && plugin.save() != damaged);
    }
}

#[test]
fn a_song_from_a_later_gyre_plays_as_far_as_it_is_known_and_keeps_the_rest() {
    let newer = r#"{"format": 99, "parameters": {"gain": -20, "shimmer": 1}, "choir": [1, 2]}"#;
    let state = serde_json::json!({ "fields": { "preset": newer, "theme": "light" }, "mood": 3 });
    let mut plugin = Plugin::new(EFFECT);
    assert!(plugin.load(&[&[0; 8], state.to_string().as_bytes()].concat()));
    let mut audio = plugin.start_live((2, 2));
    assert_eq!(audio.render(0.01, |_, _| 1.0)[0][100], 0.1);
    audio.events.push(&plugin.event(0, Param::Gain, -3.0));
    audio.block(1, None);

    let saved: serde_json::Value = serde_json::from_slice(&plugin.save()[8..]).unwrap();
    assert!(saved["mood"] == 3 && saved["fields"]["theme"] == "light");
    let document: serde_json::Value = serde_json::from_str(&plugin.document()).unwrap();
    assert!(document["format"] == 99 && document["choir"][1] == 2);
    assert!(document["parameters"]["shimmer"] == 1 && document["parameters"]["gain"] == -3);
    assert!(!plugin.asked(|host| &host.dirty));
}

#[test]
fn curves_that_change_on_another_thread_cost_the_audio_thread_no_allocation() {
    let mut plugin = Plugin::new(EFFECT);
    let mut audio = plugin.start_live((2, 2));
    let (done, finished) = std::sync::mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            audio.inputs[0].fill(1.0);
            while finished.try_recv() == Err(std::sync::mpsc::TryRecvError::Empty) {
                audio.block(61, None);
            }
            audio.block(8192, None);
            below(
                f64::from(audio.outputs[0][8191] - 0.5 * 0.1).abs(),
                1e-5,
                "the last edit is heard",
            );
        });
        for edit in (0..40).rev() {
            let mut preset = Preset::default();
            let wobble = f64::from(edit) / 100.0;
            preset.shapes[CurveId::Volume].curve = curve(&[(0.0, 0.5), (0.5, 0.5 + wobble)]);
            preset.shapes[CurveId::Eq].curve = curve(&[(5.0, -20.0), (9.0, -20.0 + wobble)]);
            preset.shapes.path.truncate(edit as usize % 4);
            preset.settings.set(Param::Layout, (edit % 3) as f32);
            plugin.load(&state_holding(&preset.to_json()));
        }
        drop(done);
    });
}
