use crate::host::*;
use crate::measure::*;
use clack_extensions::render::RenderMode;
use gyre_dsp::Choice;
use gyre_dsp::engine::{OscillatorMode, Param};
use gyre_formats::Preset;

fn playing(body: &str) -> (Plugin, Audio) {
    playing_in(RenderMode::Realtime, body)
}

fn playing_in(mode: RenderMode, body: &str) -> (Plugin, Audio) {
    let preset = Preset::from_json(&format!(r#"{{"format": 2, {body}}}"#)).unwrap();
    let mut plugin = Plugin::with(EFFECT, &preset);
    let audio = plugin.start((2, 2), 48_000.0, mode);
    (plugin, audio)
}

/// A burst, then silence until it sleeps. Returns the block that it slept after.
fn blocks_awake(audio: &mut Audio, most: usize) -> Option<usize> {
    audio.render(0.128, noise);
    audio.inputs.iter_mut().for_each(|channel| channel.fill(0.0));
    (24..most).find(|block| {
        audio.block(256, Some(&rolling(*block as f64 * 256.0 / 48_000.0, 120.0)));
        audio.is_asleep
    })
}

#[test]
fn it_sleeps_once_its_tail_is_over_and_wakes_as_if_it_had_not() {
    let body = r#""parameters": {"layout": "binaural", "azimuth": 40, "distance": 30, "doppler": 100,
        "room": 60, "room_decay": 900}, "curves": {"eq": {"points": [[100, 6], [900, -6]]}}"#;
    let hosts =
        [(true, RenderMode::Realtime), (false, RenderMode::Realtime), (false, RenderMode::Offline)];
    let [slept, rested, awake] = hosts.map(|(sleeps, mode)| {
        let (_plugin, mut audio) = playing_in(mode, body);
        let asleep_from = blocks_awake(&mut audio, 1500).expect("it sleeps") + 1;
        below(db(peak(&audio.outputs[0][..256])), -120.0, "the last block");
        let mut play = |block: usize, level: f32| {
            (0..256).for_each(|frame| audio.inputs[0][frame] = level * noise(block, frame));
            audio.block(256, Some(&rolling(block as f64 * 256.0 / 48_000.0, 120.0)));
            assert_eq!(audio.is_asleep, level == 0.0);
            audio.outputs[0][..256].to_vec()
        };
        (asleep_from..if sleeps { 0 } else { 2000 }).for_each(|block| drop(play(block, 0.0)));
        vec![(2000..2100).flat_map(|block| play(block, 1.0)).collect::<Vec<f32>>()]
    });
    below(difference_db(&slept, &awake), -100.0, "after sleep");
    below(difference_db(&rested, &awake), -100.0, "after a rest");
}

#[test]
fn whatever_keeps_time_or_listens_keeps_it_awake() {
    for body in [
        r#""parameters": {"spin": 0.1}"#,
        r#""parameters": {"walk": "sphere"}"#,
        r#""parameters": {"oscillator": "ring"}"#,
        r#""curves": {"volume": {"points": [[0, 0], [1, 1]]}}"#,
        r#""curves": {"distance": {"points": [[0, 0], [1, 1]]}}"#,
    ] {
        assert_eq!(blocks_awake(&mut playing(body).1, 800), None, "{body}");
    }
}

#[test]
fn a_new_state_wakes_it() {
    let (mut plugin, mut audio) = playing(r#""name": "Plain""#);
    assert!(blocks_awake(&mut audio, 300).is_some());
    plugin.asked(|host| &host.process);
    assert!(plugin.load(&state_holding(r#"{"format": 2, "parameters": {"oscillator": "tone"}}"#)));
    assert!(plugin.asked(|host| &host.process));
    assert!(peak(&audio.render(0.1, |_, _| 0.0)[0]) > 0.1 && !audio.is_asleep);
}

#[test]
fn a_change_that_waits_for_the_look_ahead_wakes_it() {
    let (plugin, mut audio) = playing(r#""parameters": {"look_ahead": 20}"#);
    assert!(blocks_awake(&mut audio, 400).is_some());
    let tone = OscillatorMode::Tone.index() as f32;
    audio.events.push(&plugin.event(0, Param::Oscillator, tone));
    audio.block(32, None);
    assert!(!audio.is_asleep);
    assert!(peak(&audio.render(0.1, |_, _| 0.0)[0]) > 0.1);
}

#[test]
fn a_spin_that_was_turned_down_stands_through_a_long_silence() {
    let (plugin, mut audio) = playing(r#""parameters": {"spin": 1}"#);
    let mut play = |block: usize, level: f32| {
        if let 47 | 48 = block {
            audio.events.push(&plugin.event(0, Param::Spin, (48 - block) as f32 / 2.0));
        }
        audio.inputs.iter_mut().for_each(|channel| channel.fill(level));
        audio.block(256, Some(&rolling(block as f64 * 256.0 / 48_000.0, 120.0)));
        audio.outputs[0][255]
    };
    let left: Vec<f32> =
        (0..800).map(|block| play(block, f32::from(!(100..700).contains(&block)))).collect();
    assert!(left[99] < 0.1 && left[799] == left[99], "{} became {}", left[99], left[799]);
}
