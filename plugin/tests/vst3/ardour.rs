//! In a host with Ardour's habits.

use crate::host::*;
use crate::measure::*;
use std::time::{Duration, Instant};
use vst3::Steinberg::Vst::RestartFlags_::kLatencyChanged;
use vst3::Steinberg::Vst::SpeakerArr::*;

/// Of both inputs at once.
fn gains(mut plugin: Plugin, parameters: &str) -> Vec<f32> {
    let document = format!(r#"{{"format": 2, "parameters": {{{parameters}}}}}"#);
    assert!(plugin.load(&state_holding(&document)));
    plugin.start();
    plugin.block(1, |_, _| 1.0).concat()
}

fn gains_on(arrangement: u64, parameters: &str) -> Vec<f32> {
    let plugin = Plugin::new(SPATIAL);
    assert!(plugin.ask_for(kStereo, arrangement));
    gains(plugin, parameters)
}

#[test]
fn a_mono_track_is_not_silenced_by_panning_right() {
    for class in [EFFECT, SPATIAL] {
        let gain = gains(Plugin::in_ardour(class, 0b1), r#""azimuth": 90"#)[0];
        below(f64::from(gain - 1.0).abs(), 1e-6, "the first output");
    }
}

#[test]
fn its_pins_are_counted_and_not_taken_for_speakers() {
    let aside = r#""azimuth": 70, "elevation": 25"#;
    for (pins, meant) in [(3, k30Cine), (4, kAmbi1stOrderACN), (8, k71Music), (9, kAmbi2cdOrderACN)]
    {
        let heard = gains(Plugin::in_ardour(SPATIAL, (1 << pins) - 1), aside);
        assert_eq!(heard[..pins], gains_on(meant, aside));
    }
}

#[test]
fn the_connected_outputs_are_right_though_all_the_others_share_a_buffer() {
    let behind = r#""azimuth": 100, "layout": "5.1""#;
    let heard = gains(Plugin::in_ardour(SPATIAL, 0b110011), behind);
    let expected = gains_on(k51, behind);
    assert!(expected[5] > 1.0 && [0, 1, 4, 5].iter().all(|pin| heard[*pin] == expected[*pin]));
}

#[test]
fn a_presets_latency_is_told_from_outside_the_call_that_loads_it() {
    let mut plugin = Plugin::in_ardour(EFFECT, 0b11);
    plugin.start();
    assert_eq!(plugin.latency(), 0);
    assert!(plugin.load(&state_holding(r#"{"format": 1, "parameters": {"eq": "linear-phase"}}"#)));
    let began = Instant::now();
    while plugin.calls() != [Call::Restart(kLatencyChanged)] {
        assert!(began.elapsed().as_secs() < 60 && plugin.handler.faults.lock().unwrap().is_empty());
        std::thread::sleep(Duration::from_millis(1));
    }
    assert_eq!(plugin.latency(), 16_384);
}
