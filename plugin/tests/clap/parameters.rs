use crate::host::*;
use crate::measure::*;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use gyre_dsp::engine::{Kind, Param};
use gyre_plugin::taper;
use std::ffi::CString;
use std::fmt::Write;

#[test]
fn automation_starts_on_its_own_frame() {
    let mut plugin = Plugin::new(EFFECT);
    let mut audio = plugin.start_live((1, 4));
    audio.events.push(&plugin.event(0, Param::Glide, 1000.0));
    audio.events.push(&plugin.event(0, Param::Azimuth, 10.0));
    audio.events.push(&plugin.event(101, Param::Azimuth, -100.0));
    let gains = audio.render(1.1, |_, _| 1.0);
    let expected =
        |frame: usize| 10.0 - 110.0 * (frame.saturating_sub(101) as f64 / 48_000.0).min(1.0);
    // One frame late would be 0.002°.
    below(
        worst((0..52_800).map(|frame| degrees_off(direction(&gains, frame), expected(frame), 0.0))),
        0.0005,
        "stray",
    );
}

#[test]
fn every_parameters_text_converts_back_to_its_value() {
    for id in [EFFECT, SYNTH] {
        let mut plugin = Plugin::new(id);
        let (params, handle) =
            (plugin.extension::<PluginParams>(), plugin.instance.plugin_handle());
        for index in 0..params.count(&handle) {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&handle, index, &mut buffer).unwrap();
            let param = *plugin.ids.iter().find(|(_, id)| **id == info.id).unwrap().0;
            let text = |value: f64| {
                CString::new(params.value_to_text(&handle, info.id, value, &mut [0; 128]).unwrap())
                    .unwrap()
            };
            for value in (0..=200).map(|step| info.max_value * f64::from(step) / 200.0) {
                let value = if info.flags.contains(ParamInfoFlags::IS_STEPPED) {
                    value.round()
                } else {
                    value
                };
                let back = params.text_to_value(&handle, info.id, &text(value)).unwrap();
                assert_eq!(text(back), text(value));
                let [back, value] = [back, value].map(|travel| match param.info().kind {
                    Kind::Number { .. } => taper::value(param, travel),
                    _ => travel as f32,
                });
                // The text has four digits, and at least one decimal where it has room.
                let rounding = (value.abs() * 5.1e-4).max(0.051);
                assert!((back - value).abs() < rounding, "{param:?}: {value} reads as {back}");
            }
        }
    }
}

/// Songs hold automation as fractions of each range, under these ids.
#[test]
fn ids_ranges_and_tapers_are_as_released() {
    let mut listing = String::new();
    for id in [EFFECT, SYNTH] {
        let mut plugin = Plugin::new(id);
        let (params, handle) =
            (plugin.extension::<PluginParams>(), plugin.instance.plugin_handle());
        for param in Param::ALL.iter().filter(|param| plugin.ids.contains_key(param)) {
            let values = match param.info().kind {
                Kind::Choice(ids) => ids.join(" "),
                Kind::Count { max } => format!("0.000 {:.3} {max}.000", f64::from(max) / 4.0),
                Kind::Switch => "0.000 0.250 1.000".into(),
                _ => [0.0, 0.25, 1.0]
                    .map(|travel| format!("{:.3}", taper::value(*param, travel)))
                    .join(" "),
            };
            let default = params.get_value(&handle, plugin.ids[param]).unwrap();
            writeln!(
                listing,
                "{} {} {} = {default:.4} in {values}",
                id.to_string_lossy(),
                param.info().id,
                plugin.ids[param]
            )
            .unwrap();
        }
    }
    let released: Vec<_> = include_str!("stored/parameters.txt").lines().collect();
    assert!(released.len() > 100);
    for line in released {
        assert!(listing.lines().any(|now| now == line), "changed: {line}");
    }
}

#[test]
fn parameters_are_grouped_flagged_and_on_remote_pages() {
    for id in [EFFECT, SYNTH] {
        let mut plugin = Plugin::new(id);
        let (params, remote) =
            (plugin.extension::<PluginParams>(), plugin.extension::<PluginRemoteControls>());
        let handle = plugin.instance.plugin_handle();
        let page = |index| {
            remote.get(&handle, index, &mut RemoteControlsPageBuffer::new()).unwrap().param_ids
        };
        let paged: Vec<_> = (0..remote.count(&handle)).flat_map(page).flatten().collect();
        assert_eq!(paged[0], plugin.ids[&Param::Azimuth]);
        for (param, id) in &plugin.ids {
            let is_played = param.is_automatable() && ![Param::Tie, Param::Bypass].contains(param);
            assert_eq!(paged.contains(id), is_played, "{param:?}");
        }
        for index in 0..params.count(&handle) {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&handle, index, &mut buffer).unwrap();
            assert!(!info.module.is_empty());
            let fixed =
                ["EQ", "EQ Latency", "Look-ahead", "OSC Object", "OSC Port", "Head Tracking"]
                    .map(str::as_bytes);
            let automatable = info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE);
            assert_eq!(automatable, !fixed.contains(&info.name));
            assert_eq!(info.flags.contains(ParamInfoFlags::IS_BYPASS), info.name == b"Bypass");
            let is_angle = info.name == b"Azimuth" || info.name == b"Elevation";
            assert_eq!(info.flags.contains(ParamInfoFlags::IS_PERIODIC), is_angle);
            let param = plugin.ids.iter().find(|(_, id)| **id == info.id).unwrap().0;
            assert_eq!(
                info.flags.contains(ParamInfoFlags::IS_ENUM | ParamInfoFlags::IS_STEPPED),
                matches!(param.info().kind, Kind::Choice(_))
            );
        }
    }
}
