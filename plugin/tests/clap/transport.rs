use crate::host::*;
use crate::measure::*;
use clack_extensions::render::RenderMode;
use clack_host::events::Event;
use clack_host::events::event_types::{ParamModEvent, TransportFlags};
use clack_host::prelude::Pckn;
use gyre_dsp::engine::Param;
use gyre_formats::Preset;

/// One lap in each bar, so the azimuth shows the song's position: 180° a second.
fn orbit() -> Plugin {
    let preset = r#"{"format": 1, "parameters": {"spin_sync": "1-bar"}}"#;
    Plugin::with(EFFECT, &Preset::from_json(preset).unwrap())
}

fn assert_at(audio: &Audio, frame: usize, azimuth: f64) {
    below(degrees_off(direction(&audio.outputs, frame), azimuth, 0.0), 0.01, "degrees off");
}

#[test]
fn a_loop_that_wraps_inside_a_block_is_followed_from_that_frame() {
    let mut plugin = orbit();
    let mut audio = plugin.start_live((1, 4));
    audio.inputs[0].fill(1.0);
    audio.events.push(&rolling(0.5, 120.0).with_time(2000));
    audio.events.push(&plugin.event(3000, Param::Gain, -1.0));
    audio.block(8192, Some(&rolling(7.0, 120.0)));
    assert_at(&audio, 1920, 180.0 * 7.04);
    assert_at(&audio, 2000 + 4800, 180.0 * 0.6);
}

#[test]
fn a_seek_is_followed_where_the_host_gives_only_beats() {
    let mut plugin = orbit();
    let mut audio = plugin.start_live((1, 4));
    audio.inputs[0].fill(1.0);
    for seconds in [0.0, 3600.5, 1.25] {
        let mut transport = rolling(seconds, 120.0);
        transport.flags.remove(TransportFlags::HAS_SECONDS_TIMELINE);
        audio.block(8192, Some(&transport));
        assert_at(&audio, 4800, 180.0 * (seconds + 0.1));
    }
}

#[test]
fn it_keeps_time_at_the_lowest_and_highest_rates() {
    for rate in [1234.5, 1_536_000.0] {
        let mut plugin = orbit();
        let gains = plugin.start((1, 4), rate, RenderMode::Realtime).render(0.5, |_, _| 1.0);
        let last = gains[0].len() - 1;
        below(degrees_off(direction(&gains, last), 180.0 * last as f64 / rate, 0.0), 0.01, rate);
    }
}

#[test]
fn modulation_is_heard_and_not_saved() {
    let mut plugin = Plugin::new(EFFECT);
    let mut audio = plugin.start_live((1, 4));
    audio.inputs[0].fill(1.0);
    audio.events.push(&plugin.event(0, Param::Azimuth, 10.0));
    audio.events.push(&ParamModEvent::new(0, plugin.ids[&Param::Azimuth], Pckn::match_all(), 0.25));
    audio.block(1, None);
    assert_at(&audio, 0, 100.0);
    assert!(plugin.document().contains(r#""azimuth": 10,"#));
}

#[test]
fn modulation_carries_an_angle_round_and_stops_the_rest_at_their_ends() {
    let mut plugin = Plugin::new(EFFECT);
    for (laps, azimuth) in [(0.25, -100.0), (-1.5, -10.0), (0.0, 170.0)] {
        let mut audio = plugin.start_live((1, 4));
        audio.inputs[0].fill(1.0);
        audio.events.push(&plugin.event(0, Param::Azimuth, 170.0));
        for (param, amount) in
            [(Param::Azimuth, laps), (Param::Elevation, -2.0), (Param::Gain, 0.5)]
        {
            audio.events.push(&ParamModEvent::new(
                0,
                plugin.ids[&param],
                Pckn::match_all(),
                amount,
            ));
        }
        audio.block(1, None);
        assert_at(&audio, 0, azimuth);
        below((db(audio.outputs[0][0].into()) - 24.0).abs(), 0.001, "the gain");
        plugin.stop(audio);
    }
}
