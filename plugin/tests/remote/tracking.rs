use crate::console::*;
use crate::host::*;
use crate::measure::*;
use clack_extensions::render::{PluginRender, RenderMode};
use gyre_dsp::Direction;
use serde_json::{Value, json};

#[test]
fn one_tracker_turns_every_instance_that_has_it_on_with_one_recentre() {
    let mut console = Console::new();
    let (_first, mut first) = console.source(json!({"head_tracking": true}));
    let (_fixed, mut fixed) = console.source(json!({"osc_object": 1}));
    console.port = open_port().1;
    let (_second, mut second) = console.source(json!({"head_tracking": true, "azimuth": -30}));
    let mut check = |azimuths: [f64; 3]| {
        for (audio, azimuth) in [&mut first, &mut second, &mut fixed].into_iter().zip(azimuths) {
            below(degrees_off(heard(audio), azimuth, 0.0), 0.01, azimuth);
        }
    };
    console.say("/adm/lis/ypr", &[90.0, 0.0, 0.0]);
    check([90.0, 60.0, 0.0]);
    console.say("/gyre/recentre", &[]);
    check([0.0, -30.0, 0.0]);
    console.say("/ypr", &[70.0, 0.0, 0.0]);
    check([-20.0, -50.0, 0.0]);
}

#[test]
fn with_the_head_turned_left_the_front_is_in_the_right_ear() {
    let console = Console::new();
    let tracked = json!({"head_tracking": true, "layout": "binaural"});
    let mut plugin = console.plugin(EFFECT, tracked, json!({}));
    let mut audio = plugin.start_live((1, 2));
    console.say("/adm/lis/ypr", &[90.0, 0.0, 0.0]);
    let ears = audio.render(0.2, noise);
    below(db(peak(&ears[0]) / peak(&ears[1])), -10.0, "the left ear");
}

/// `hosts/test_osc.py` checks the stored figures against that plugin.
#[test]
fn the_scene_turns_as_in_scene_rotator() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("scene-rotator.json")).unwrap();
    let console = Console::new();
    for case in cases {
        let [azimuth, elevation] = [&case["source"][0], &case["source"][1]];
        let (_plugin, mut audio) = console
            .source(json!({"head_tracking": true, "azimuth": azimuth, "elevation": elevation}));
        let form = if case["ypr"].is_null() { "quaternions" } else { "ypr" };
        let numbers: Vec<f32> = serde_json::from_value(case[form].clone()).unwrap();
        console.say(&format!("/SceneRotator/{form}"), &numbers);
        let expected =
            Direction::from_vector(serde_json::from_value(case["heard"].clone()).unwrap());
        below(heard(&mut audio).distance_to(expected).as_degrees(), 0.01, form);
    }
}

#[test]
fn a_bounce_ignores_the_tracker_even_if_the_host_does_not_restart() {
    let console = Console::new();
    let (mut plugin, mut audio) = console.source(json!({"head_tracking": true}));
    console.say("/adm/lis/ypr", &[90.0, 0.0, 0.0]);
    for (mode, azimuth) in [(RenderMode::Offline, 0.0), (RenderMode::Realtime, 90.0)] {
        plugin.extension::<PluginRender>().set(&plugin.instance.plugin_handle(), mode).unwrap();
        below(degrees_off(heard(&mut audio), azimuth, 0.0), 0.01, azimuth);
    }
    plugin.stop(audio);
    let gains = plugin.start((1, 4), 48_000.0, RenderMode::Offline).render(0.01, |_, _| 1.0);
    below(degrees_off(direction(&gains, 0), 0.0, 0.0), 1e-6, "from its first frame");
}
