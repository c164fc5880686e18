//! What a host is told, with no window open.

use crate::console::*;
use crate::host::Audio;
use crate::measure::*;
use crate::vst3_host::{self, Call};
use clack_host::events::spaces::CoreEventSpace::*;
use gyre_dsp::engine::Param::Azimuth;
use serde_json::json;

fn told(audio: &mut Audio) -> Vec<String> {
    audio.block(64, None);
    let name = |event: &clack_host::prelude::UnknownEvent| match event.as_core_event() {
        Some(ParamGestureBegin(_)) => "begin".into(),
        Some(ParamValue(event)) => event.value().to_string(),
        Some(ParamGestureEnd(_)) => "end".into(),
        _ => panic!("{event:?}"),
    };
    audio.told.iter().map(name).collect()
}

#[test]
fn in_clap_a_stream_is_one_gesture_and_automation_takes_over_after_it() {
    let console = Console::new();
    let (mut plugin, mut audio) = console.source(json!({"osc_object": 1}));
    console.say("/adm/obj/1/azim", &[90.0]);
    // A host that is asleep is woken.
    eventually(|| plugin.asked(|requests| &requests.flush));
    audio.events.push(&plugin.event(0, Azimuth, 10.0));
    let mut all = told(&mut audio);
    assert_eq!(all[..2], ["begin", "0.25"], "the hand wins over the lane");
    console.say("/adm/obj/1/azim", &[-90.0]);
    eventually(|| {
        all.extend(told(&mut audio));
        all.ends_with(&["0.75".into(), "end".into()])
    });
    below(degrees_off(heard(&mut audio), 90.0, 0.0), 0.001, "the hand");
    audio.events.push(&plugin.event(0, Azimuth, 10.0));
    below(degrees_off(heard(&mut audio), 10.0, 0.0), 0.001, "the lane");
}

#[test]
fn in_vst3_each_move_leaves_with_the_block_and_no_gesture_is_left_open() {
    let console = Console::new();
    let mut plugin = vst3_host::Plugin::new(vst3_host::SPATIAL);
    let song = console.song(json!({"osc_object": 1}), json!({}));
    assert!(plugin.load(&song));
    plugin.start();
    let id = plugin.id(Azimuth);
    console.say("/adm/obj/1/azim", &[90.0]);
    let gains = plugin.block(8192, |_, _| 1.0);
    below(degrees_off(direction(&gains, 8191), -90.0, 0.0), 0.001, "heard");
    assert_eq!(plugin.told.take(), [(id, 0.25)]);
    plugin.block(64, |_, _| 1.0);
    assert_eq!(plugin.told.take(), []);

    // Loading is a chance to use the main thread, and there may be no other.
    console.say("/adm/obj/1/azim", &[45.0]);
    assert!(plugin.load(&song));
    let mut calls = plugin.calls();
    calls.retain(|call| !matches!(call, Call::Restart(_)));
    assert_eq!((calls[0], calls[calls.len() - 1]), (Call::Begin(id), Call::End(id)));
}
