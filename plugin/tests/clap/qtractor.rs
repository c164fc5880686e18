//! In a host with Qtractor's habits. `hosts/test_qtractor.py` runs the real one.
#![expect(unsafe_code, reason = "these habits are against CLAP's rules")]

use crate::host::*;
use crate::measure::*;
use clack_extensions::timer::PluginTimer;
use clack_host::events::event_types::TransportEvent;
use gyre_dsp::engine::Param;
use std::sync::atomic::AtomicPtr;
use std::time::{Duration, Instant};

const LINEAR_PHASE: &str = r#"{"format": 1, "parameters": {"eq": "linear-phase"}}"#;

fn delay(audio: &mut Audio) -> Option<usize> {
    let output = audio.render(0.5, |_, frame| f32::from(frame == 0));
    output[0].iter().position(|sample| *sample != 0.0)
}

#[test]
fn a_transport_with_a_zeroed_header_is_followed_in_any_host() {
    let mut plugin = Plugin::new(EFFECT);
    assert!(plugin.load(&state_holding(r#"{"format": 1, "parameters": {"spin_sync": "1-bar"}}"#)));
    let mut audio = plugin.start_live((1, 4));
    audio.inputs[0].fill(1.0);
    audio.block(
        1,
        Some(&TransportEvent { header: unsafe { std::mem::zeroed() }, ..rolling(0.5, 120.0) }),
    );
    below(degrees_off(direction(&audio.outputs, 0), 90.0, 0.0), 0.01, "a quarter of a bar in");
}

#[test]
fn a_lap_of_two_bars_starts_with_the_song_though_its_first_bar_is_bar_1() {
    let mut plugin = Plugin::in_host("Qtractor", EFFECT);
    assert!(plugin.load(&state_holding(r#"{"format": 1, "parameters": {"spin_sync": "2-bars"}}"#)));
    let mut audio = plugin.start_live((1, 4));
    audio.inputs[0].fill(1.0);
    audio.block(1, Some(&TransportEvent { bar_number: 1, ..rolling(1.0, 120.0) }));
    below(degrees_off(direction(&audio.outputs, 0), 90.0, 0.0), 0.01, "half a bar in");
}

#[test]
fn linear_phase_plays_with_no_restart_as_that_would_clear_the_automation() {
    let mut plugin = Plugin::in_host("Qtractor", EFFECT);
    let mut audio = plugin.start_live((2, 2));
    audio.events.push(&plugin.event(0, Param::Eq, 1.0));
    let began = Instant::now();
    while plugin.latency() == 0 {
        assert!(began.elapsed().as_secs() < 60);
        audio.block(64, None);
        std::thread::sleep(Duration::from_millis(1));
    }
    // The old latency fades out.
    audio.render(0.5, |_, _| 0.0);
    assert_eq!((delay(&mut audio), plugin.latency()), (Some(16_384), 16_384));
    assert!(plugin.load(&state_holding(LINEAR_PHASE)) && !plugin.asked(|host| &host.restart));
    plugin.stop(audio);
    assert_eq!(delay(&mut plugin.start_live((2, 2))), Some(16_384));
    assert!(!plugin.asked(|host| &host.latency_changed));
}

#[test]
fn a_timer_stands_in_for_the_callback_only_where_that_never_comes() {
    let timer =
        |plugin: &Plugin| plugin.instance.access_shared_handler(|host| *host.timer.lock().unwrap());
    assert_eq!(timer(&Plugin::new(EFFECT)), None);
    let mut plugin = Plugin::in_host("Qtractor", EFFECT);
    let (timers, timer) = (plugin.extension::<PluginTimer>(), timer(&plugin).unwrap());
    timers.on_timer(&plugin.instance.plugin_handle(), timer);
    assert!(plugin.asked(|host| &host.rescan), "no value passes until it plays");
    let _audio = plugin.start_live((2, 2));
    timers.on_timer(&plugin.instance.plugin_handle(), timer);
    assert!(plugin.asked(|host| &host.process) && !plugin.asked(|host| &host.rescan));
}

#[test]
fn edits_are_still_heard_after_an_activation_inside_the_activation() {
    let mut plugin = Plugin::new(EFFECT);
    assert!(plugin.load(&state_holding(LINEAR_PHASE)));
    let raw = AtomicPtr::new(std::ptr::from_ref(plugin.instance.raw_instance()).cast_mut());
    let activate = move || unsafe {
        let raw = raw.into_inner();
        assert!((*raw).activate.unwrap()(raw, 48_000.0, 1, 8192));
    };
    plugin.instance.access_shared_handler(|host| {
        *host.on_new_latency.lock().unwrap() = Some(Box::new(activate))
    });
    let mut audio = plugin.start_live((2, 2));
    assert!(plugin.asked(|host| &host.latency_changed));
    assert!(plugin.load(&state_holding(
        r#"{"format": 1, "parameters": {"eq": "linear-phase"}, "curves": {"eq": {"points": [[1000, -20]]}}}"#
    )));
    below(
        (db(audio.render(1.0, |_, _| 1.0)[0][47_000].into()) + 20.0).abs(),
        0.01,
        "the new curve",
    );
}
