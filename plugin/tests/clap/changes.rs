//! Presets, loops and rests, as a host brings them.

use crate::host::*;
use crate::measure::*;
use clack_extensions::render::RenderMode;
use clack_host::events::event_types::{TransportEvent, TransportFlags};
use clack_host::utils::BeatTime;
use gyre_dsp::engine::Param;
use gyre_formats::Preset;
use std::f32::consts::TAU;

fn document(body: &str) -> String {
    format!(r#"{{"format": 2, {body}}}"#)
}

fn start(document: &str, mode: RenderMode) -> (Plugin, Audio) {
    let mut plugin = Plugin::with(EFFECT, &Preset::from_json(document).unwrap());
    let audio = plugin.start((2, 2), 48_000.0, mode);
    (plugin, audio)
}

fn at(frame: usize) -> TransportEvent {
    rolling(frame as f64 / 48_000.0, 120.0)
}

/// Plays `frames` of a 1 kHz tone at `level` from the song's frame `first`, and returns the left.
fn tone(audio: &mut Audio, first: usize, frames: usize, level: f32) -> Vec<f32> {
    let block = |start: usize| {
        for channel in &mut audio.inputs {
            (0..240).for_each(|at| channel[at] = level * (TAU * (at % 48) as f32 / 48.0).sin());
        }
        audio.block(240, Some(&at(start)));
        audio.outputs[0][..240].to_vec()
    };
    (first..first + frames).step_by(240).flat_map(block).collect()
}

#[test]
fn a_state_that_cuts_and_makes_up_for_it_keeps_a_tones_level() {
    for mode in ["minimum-phase", "linear-phase"] {
        let plain = document(&format!(r#""parameters": {{"eq": "{mode}"}}"#));
        let cut = document(&format!(
            r#""parameters": {{"eq": "{mode}", "gain": 24}}, "curves": {{"eq": {{"points": [[20, -24], [20000, -24]]}}}}"#
        ));
        let (mut plugin, mut audio) = start(&plain, RenderMode::Realtime);
        tone(&mut audio, 0, 24_000, 1.0);
        for (first, state) in [(24_000, &cut), (48_000, &plain)] {
            assert!(plugin.load(&state_holding(state)));
            let heard = tone(&mut audio, first, 24_000, 1.0);
            below(worst(heard.chunks(48).map(|cycle| db(peak(cycle)).abs())), 0.1, mode);
        }
    }
}

#[test]
fn a_state_is_heard_as_a_fresh_render_once_its_dip_is_over() {
    let old = document(r#""parameters": {"spin": 2, "room": 80, "glide": 2000}"#);
    let new = document(r#""parameters": {"azimuth": -70, "spin": 0.3, "glide": 2000}"#);
    let (mut plugin, mut audio) = start(&old, RenderMode::Realtime);
    tone(&mut audio, 0, 24_000, 1.0);
    assert!(plugin.load(&state_holding(&new)));
    let loaded = tone(&mut audio, 24_000, 9600, 1.0);
    let (_plugin, mut audio) = start(&new, RenderMode::Realtime);
    let fresh = tone(&mut audio, 24_000, 9600, 1.0);
    below(difference_db(&[&loaded[768..]], &[&fresh[768..]]), -100.0, "from 16 ms on");
}

#[test]
fn loading_the_state_that_plays_changes_no_bit() {
    let busy = document(
        r#""parameters": {"layout": "binaural", "path": "centripetal", "walk": "sphere", "room": 40,
        "doppler": 100, "distance": 9, "volume_sync": "1/8"},
        "curves": {"eq": {"points": [[100, 6], [900, -6]]}, "volume": {"points": [[0, 0], [1, 1]]}}"#,
    );
    let [loaded, left_alone] = [true, false].map(|loads| {
        let (mut plugin, mut audio) = start(&busy, RenderMode::Realtime);
        tone(&mut audio, 0, 12_000, 1.0);
        let state = plugin.save();
        assert!(!loads || plugin.load(&state));
        tone(&mut audio, 12_000, 12_000, 1.0)
    });
    assert!(peak(&loaded) > 0.01 && loaded == left_alone);
}

#[test]
fn a_loop_that_ends_inside_a_block_comes_round_on_its_frame() {
    // A pass of the ramp is longer than the loop, so only the loop points can tell where it ends.
    let ramp = document(
        r#""parameters": {"volume_time": 3000}, "curves": {"volume": {"points": [[0, 1, "corner"], [1, 0, "corner"]]}}"#,
    );
    let (plugin, mut audio) = start(&ramp, RenderMode::Realtime);
    audio.inputs.iter_mut().for_each(|channel| channel.fill(1.0));
    let play = |start: usize| {
        let mut transport = at(start % 96_000);
        transport.flags |= TransportFlags::IS_LOOP_ACTIVE;
        transport.loop_end_beats = BeatTime::from_int(4);
        // A value late in the block cuts it in two, after the loop's end.
        audio.events.push(&plugin.event(2000, Param::Glide, 30.0));
        audio.block(2048, Some(&transport));
        audio.outputs[0][..2048].to_vec()
    };
    let gains: Vec<f32> = (0..110_000).step_by(2048).flat_map(play).collect();
    below(difference_db(&[&gains[96_240..]], &[&gains[240..]]), -100.0, "the second pass");
}

#[test]
fn a_lane_that_follows_a_loop_one_block_late_lands_and_does_not_glide() {
    let slow = document(r#""parameters": {"glide": 2000}"#);
    let (plugin, mut audio) = start(&slow, RenderMode::Realtime);
    audio.inputs.iter_mut().for_each(|channel| channel.fill(1.0));
    for start in [92_160, 94_208, 256] {
        let mut transport = at(start);
        transport.flags |= TransportFlags::IS_LOOP_ACTIVE;
        transport.loop_end_beats = BeatTime::from_int(4);
        audio.events.push(&plugin.event(0, Param::Azimuth, if start == 256 { 90.0 } else { 0.0 }));
        audio.block(2048, Some(&transport));
    }
    below(db(peak(&audio.outputs[0][240..2048])), -100.0, "the left, from 5 ms on");
}

#[test]
fn what_is_automated_in_a_rest_sounds_the_same_live_asleep_and_bounced() {
    let cases = [
        (r#""name": "Still""#, Param::Spin, 0.37),
        (r#""parameters": {"distance": 200, "doppler": 100, "rolloff": 0}"#, Param::Distance, 1.0),
        (r#""parameters": {"glide": 9000, "layout": "binaural"}"#, Param::Azimuth, 150.0),
    ];
    for (body, param, value) in cases {
        let play = |mode, sleeps: bool| {
            let (plugin, mut audio) = start(&document(body), mode);
            tone(&mut audio, 0, 4800, 1.0);
            let mut has_slept = false;
            for start in (4800..288_000).step_by(240) {
                if start == 168_000 {
                    audio.events.push(&plugin.event(0, param, value));
                }
                if sleeps && audio.is_asleep && start != 168_000 {
                    has_slept = true;
                } else {
                    tone(&mut audio, start, 240, 0.0);
                }
            }
            assert_eq!(has_slept, sleeps);
            [tone(&mut audio, 288_000, 9600, 1.0)]
        };
        let bounce = play(RenderMode::Offline, false);
        assert!(peak(&bounce[0]) > 0.01);
        for sleeps in [false, true] {
            below(difference_db(&play(RenderMode::Realtime, sleeps), &bounce), -100.0, body);
        }
    }
}
