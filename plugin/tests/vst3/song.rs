//! State, latency, and the plugin's life.

use crate::host::*;
use crate::measure::*;
use crate::released;
use gyre_dsp::engine::{Param, Scope};
use vst3::Steinberg::Vst::ProcessModes_::{kOffline, kRealtime};
use vst3::Steinberg::Vst::RestartFlags_::*;
use vst3::Steinberg::Vst::*;

const LATENCY_CHANGED: Call = Call::Restart(kLatencyChanged);

#[test]
fn released_state_opens_whole_and_sounds_as_it_did() {
    for (class, scope, input, stored) in [
        (
            EFFECT,
            Scope::Effect,
            SpeakerArr::kStereo,
            &include_bytes!("stored/format-1-effect.state")[..],
        ),
        (SYNTH, Scope::Synth, 0, include_bytes!("stored/format-1-synth.state")),
    ] {
        let mut plugin = Plugin::new(class);
        assert!(plugin.load(stored) && plugin.ask_for(input, 0xFFFF));
        assert_eq!(plugin.preset(), released::preset(scope));
        plugin.start();
        plugin.play(0, 60, 0.0);
        released::assert_levels(scope, &plugin.render(1.5, noise));
    }
}

#[test]
fn unreadable_state_is_saved_back_untouched() {
    let (plugin, state) = (Plugin::new(EFFECT), b"\x28\xB5\x2F\xFD from a later Gyre".repeat(99));
    assert!(plugin.load(&state));
    assert_eq!(plugin.save(), state);
}

#[test]
fn latency_and_tail_are_right_straight_after_setup() {
    let mut plugin = Plugin::with(EFFECT, r#""eq": "linear-phase""#);
    assert!(plugin.set_up(96_000.0, kRealtime));
    let told = (plugin.latency(), unsafe { plugin.processor.getTailSamples() });
    plugin.start_in(96_000.0, kRealtime);
    let output = plugin.render(0.5, |_, frame| f32::from(frame == 0));
    let arrival = output[0].iter().position(|sample| *sample != 0.0).unwrap();
    assert_eq!((told, plugin.calls()), ((arrival, arrival as u32), vec![]));

    let mut tone = Plugin::with(EFFECT, r#""oscillator": "tone""#);
    tone.set_up(48_000.0, kRealtime);
    assert_eq!(unsafe { tone.processor.getTailSamples() }, kInfiniteTail);
}

#[test]
fn a_new_latency_is_announced_once_and_on_the_main_thread() {
    let mut plugin = Plugin::new(EFFECT);
    plugin.start();
    assert_eq!(plugin.latency(), 0);
    plugin.automate(Param::Eq, &[(0, 1.0)]);
    plugin.render(0.1, noise);
    for _ in 0..2 {
        unsafe { plugin.controller.setParamNormalized(plugin.id(Param::Eq), 0.5) };
    }
    assert_eq!((plugin.calls(), plugin.latency()), (vec![LATENCY_CHANGED], 16_384));
    plugin.load(&state_holding(r#"{"format": 1}"#));
    let both = Call::Restart(kLatencyChanged | kParamValuesChanged);
    assert_eq!((plugin.calls(), plugin.latency()), (vec![both], 0));
}

#[test]
fn the_host_is_told_to_read_the_values_of_a_state_unless_it_was_refused() {
    let plugin = Plugin::new(EFFECT);
    assert!(plugin.load(&state_holding(r#"{"format": 1, "parameters": {"azimuth": 90}}"#)));
    assert_eq!(plugin.calls(), [Call::Restart(kParamValuesChanged)]);
    assert_eq!(unsafe { plugin.controller.getParamNormalized(plugin.id(Param::Azimuth)) }, 0.75);
    assert!(!plugin.load(b"{damaged"));
    assert_eq!(plugin.calls(), []);
}

#[test]
fn the_host_may_render_ahead_only_while_no_head_is_tracked() {
    use ePrefetchableSupport_::*;
    // Tracking opens the port, so it is one that was free a moment ago.
    let port = std::net::UdpSocket::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
    let plugin = Plugin::with(EFFECT, &format!(r#""osc_port": {port}"#));
    let support = || unsafe {
        let mut support = kIsNeverPrefetchable as _;
        let asked = plugin.processor.cast::<IPrefetchableSupport>().unwrap();
        asked.getPrefetchableSupport(&mut support);
        i64::from(support)
    };
    assert_eq!(support(), i64::from(kIsYetPrefetchable));
    for (tracking, expected) in [(1.0, kIsNotYetPrefetchable), (0.0, kIsYetPrefetchable)] {
        unsafe { plugin.controller.setParamNormalized(plugin.id(Param::HeadTracking), tracking) };
        assert_eq!(plugin.calls(), [Call::Restart(kPrefetchableSupportChanged)]);
        assert_eq!(support(), i64::from(expected));
    }
}

#[test]
fn the_first_bounce_is_offline_and_the_playback_after_it_is_live() {
    let mut plugin = Plugin::new(EFFECT);
    plugin.start_in(48_000.0, kOffline);
    plugin.automate(Param::Eq, &[(0, 1.0)]);
    let output = plugin.render(0.5, |_, frame| f32::from(frame == 0));
    assert_eq!(output[0].iter().position(|sample| *sample != 0.0), Some(16_384));
    plugin.stop();
    plugin.start();
    // A design inside this block would allocate, which the host does not allow in real time.
    plugin.automate(Param::Eq, &[(0, 0.0)]);
    plugin.block(64, noise);
}

#[test]
fn no_change_of_mode_is_lost_however_it_races_the_designer() {
    let mut plugin = Plugin::new(EFFECT);
    plugin.start();
    for round in 0..200 {
        let last = (round % 2) as f32;
        for mode in [last, 1.0 - last, 2.0, last] {
            plugin.automate(Param::Eq, &[(0, mode)]);
            plugin.block(1, noise);
        }
        let settled = |_| {
            plugin.block(1, noise);
            std::thread::sleep(std::time::Duration::from_micros(200));
            plugin.latency() == 16_384 * (round % 2)
        };
        assert!((0..100_000).any(settled));
    }
}

#[test]
fn it_runs_from_1_to_1536_khz_and_refuses_the_rest() {
    for rate in [1000.0, 1234.5, 1_234_567.8, 1_536_000.0] {
        let mut plugin = Plugin::with(
            EFFECT,
            r#""oscillator": "tone", "frequency": 200, "oscillator_mix": 100"#,
        );
        plugin.start_in(rate, kRealtime);
        let level = phasor(&plugin.render(1.0, |_, _| 0.0)[0], rate, 200.0).norm();
        below((db(level) + 12.0).abs(), 0.01, rate);
    }
    assert!(
        [0.0, 999.0, 1_536_001.0, f64::NAN]
            .iter()
            .all(|rate| !Plugin::new(EFFECT).set_up(*rate, kRealtime))
    );
}

#[test]
fn a_thousand_instances_are_removed_just_after_a_change() {
    for round in 0..1000 {
        let mut plugin = Plugin::new(if round % 50 == 0 { SYNTH } else { EFFECT });
        plugin.start();
        plugin.automate(Param::Azimuth, &[(0, 33.0)]);
        plugin.automate(Param::Eq, &[(0, 1.0)]);
        plugin.block(1, noise);
        assert_eq!(plugin.preset().settings.get(Param::Azimuth), 33.0);
    }
}
