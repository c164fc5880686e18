use crate::console::*;
use crate::host::*;
use crate::measure::*;
use gyre_dsp::engine::Param::*;
use serde_json::json;
use std::f64::consts::TAU;

#[test]
fn every_form_of_position_is_heard_where_adm_puts_it() {
    let console = Console::new();
    let (_plugin, mut audio) = console.source(json!({"osc_object": 7}));
    // Gyre's azimuth is clockwise.
    let moves: [(&str, &[f32], [f64; 2]); 8] = [
        ("azim", &[90.0], [-90.0, 0.0]),
        ("elev", &[30.0], [-90.0, 30.0]),
        ("aed", &[-135.0, -20.0, 1.0], [135.0, -20.0]),
        ("xyz", &[1.0, 1.0, 0.0], [45.0, 0.0]),
        ("x", &[-1.0], [-45.0, 0.0]),
        ("xy", &[0.0, -1.0], [180.0, 0.0]),
        ("z", &[1.0], [180.0, 45.0]),
        ("elev", &[500.0], [0.0, 90.0]),
    ];
    for (name, numbers, [azimuth, elevation]) in moves {
        console.say(&format!("/adm/obj/7/{name}"), numbers);
        below(degrees_off(heard(&mut audio), azimuth, elevation), 0.001, name);
    }
}

#[test]
fn gain_mute_and_width_are_heard() {
    let console = Console::new();
    let (_plugin, mut audio) = console.source(json!({"osc_object": 1}));
    let mut after = |name: &str, number| {
        console.say(&format!("/adm/obj/1/{name}"), &[number]);
        gains(&mut audio).concat()
    };
    below((after("gain", 0.25)[0] - 0.25).abs().into(), 1e-6, "gain");
    assert_eq!(after("mute", 1.0), [0.0; 4]);
    below((after("mute", 0.0)[3] - 0.25).abs().into(), 1e-6, "unmuted");
    below(after("w", 1.0)[3].abs().into(), 1e-6, "the direction of a source on all sides");
}

#[test]
fn all_three_plugins_share_a_port_and_each_follows_its_own_object() {
    let console = Console::new();
    let mut plugins = [(EFFECT, 1), (SPATIAL, 2), (SYNTH, 12), (EFFECT, 2)]
        .map(|(id, object)| console.plugin(id, json!({"osc_object": object}), json!({})));
    let mut azimuths = || plugins.each_mut().map(|plugin| saved(plugin, [Azimuth])[0]);
    let to = |object: &str, degrees| packet(&format!("/adm/obj/{object}/azim"), &[degrees]);
    console.deliver(&bundle(&[
        to("1", 10.0),
        bundle(&[to("2", 20.0)]),
        to("12", 30.0),
        to("3", 5.0),
    ]));
    assert_eq!(azimuths(), [-10.0, -20.0, -30.0, -20.0]);
    console.deliver(&to("[1-4]", 40.0));
    assert_eq!(azimuths(), [-40.0, -40.0, -30.0, -40.0]);
    console.deliver(&to("*", 50.0));
    assert_eq!(azimuths(), [-50.0; 4]);

    // Each object answers once, or the next query would find a reply left over.
    console.post(&packet("/adm/obj/*/azim", &[]));
    for object in [1, 2, 12] {
        assert_eq!(
            receive(&console.socket).unwrap(),
            (format!("/adm/obj/{object}/azim"), vec![50.0])
        );
    }
    assert_eq!(console.ask("/adm/obj/12/aed"), [50.0, 0.0, 1.0]);
}

#[test]
fn the_range_is_saved_with_the_song() {
    let console = Console::new();
    let mut plugin = console.plugin(EFFECT, json!({"osc_object": 1}), json!({}));
    console.say("/adm/obj/1/dMax", &[20.0]);
    eventually(|| plugin.asked(|requests| &requests.dirty));
    let song = plugin.save();
    plugin = Plugin::new(EFFECT);
    assert!(plugin.load(&song));
    console.say("/adm/obj/1/dist", &[0.5]);
    assert_eq!(saved(&mut plugin, [Distance]), [10.0]);
}

/// A tone is swept at 90° a second. Steps would show as lines at their rate to either side of it,
/// at -32 to -47 dB.
#[test]
fn a_stream_is_as_smooth_as_automation() {
    const BLOCK: usize = 256;
    let console = Console::new();
    for rate_hz in [20.0, 30.0, 50.0, 100.0] {
        let [by_osc, by_host] = [true, false].map(|by_osc| {
            let (plugin, mut audio) = console.source(json!({"osc_object": 1, "azimuth": -90}));
            let (mut left, mut last) = (Vec::new(), 0.0);
            for start in (0..96_000).step_by(BLOCK) {
                let sent_s = (start as f64 / 48_000.0 * rate_hz).floor() / rate_hz;
                let degrees = (90.0 * sent_s - 90.0) as f32;
                match std::mem::replace(&mut last, sent_s) == sent_s {
                    true => {}
                    false if by_osc => console.say("/adm/obj/1/azim", &[-degrees]),
                    false => audio.events.push(&plugin.event(0, Azimuth, degrees)),
                }
                let tone = |frame: usize| (TAU * (start + frame) as f64 / 48.0).sin() as f32;
                (0..BLOCK).for_each(|frame| audio.inputs[0][frame] = tone(frame));
                audio.block(BLOCK, Some(&rolling(start as f64 / 48_000.0, 120.0)));
                left.extend(&audio.outputs[1][..BLOCK]);
            }
            let spurs = spectrum(&left[24_000..], 48_000.0).into_iter();
            worst(spurs.filter(|(hz, _)| (hz - 1000.0).abs() > 15.0).map(|(_, db)| db))
        });
        below(by_osc, by_host + 0.5, format!("{rate_hz} Hz, beside automation"));
        below(by_osc, -60.0, format!("{rate_hz} Hz"));
    }
}
