//! The nih-plug build, against the direct one. `cargo xtask test --hosts` runs these.
#![expect(unsafe_code, reason = "loading a plugin is unsafe")]

use crate::host::*;
use crate::measure::*;
use crate::strict::Requests;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::render::RenderMode;
use clack_host::events::event_types::{MidiEvent, ParamModEvent};
use clack_host::prelude::*;
use gyre_dsp::engine::Param;
use gyre_formats::Preset;
use serde_json::Value;
use std::ffi::CStr;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

static FRAMEWORK: LazyLock<PluginEntry> = LazyLock::new(|| {
    let path = std::env::var_os("GYRE_NIH_PLUG").expect("GYRE_NIH_PLUG names that build's library");
    unsafe { PluginEntry::load(path) }.unwrap()
});

/// The plugin from the direct build, and from the framework's.
fn both(id: &CStr) -> [Plugin; 2] {
    [Plugin::new(id), Plugin::from_entry(&FRAMEWORK, id)]
}

fn start(plugin: &mut Plugin, bus: (usize, usize)) -> Audio {
    let audio = plugin.start(bus, 48_000.0, RenderMode::Offline);
    // The framework asks for a restart whenever there is a latency, even from inside `activate`.
    plugin.instance.access_shared_handler(|host: &Requests| host.forgive("request_restart"));
    audio
}

/// Noise, a note and a kick on the sidechain, with automation and a controller inside a block.
fn play(plugin: &mut Plugin, bus: (usize, usize)) -> Vec<Vec<f32>> {
    let mut audio = start(plugin, bus);
    audio.events.push(&MidiEvent::new(3, 0, [0x90, 60, 100]));
    audio.events.push(&plugin.event(77, Param::Azimuth, 90.0));
    audio.events.push(&MidiEvent::new(130, 0, [0xE0, 0, 96]));
    let mut output = audio.render(0.4, noise);
    audio.sidechain.iter_mut().for_each(|channel| channel[100..150].fill(0.9));
    audio.block(256, Some(&rolling(0.4, 120.0)));
    audio.sidechain.iter_mut().for_each(|channel| channel.fill(0.0));
    for block in 1..80 {
        audio.block(256, Some(&rolling(0.4 + f64::from(block) * 256.0 / 48_000.0, 120.0)));
        output.iter_mut().zip(&audio.outputs).for_each(|(all, last)| all.extend(&last[..256]));
    }
    plugin.stop(audio);
    output
}

fn files_in(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|own| own == extension));
    assert!(!files.is_empty(), "{folder}");
    files
}

/// A stored state or preset as state that opens no port, and is not muted.
fn song_in(file: &Path) -> Vec<u8> {
    let bytes = std::fs::read(file).unwrap();
    let is_preset = file.extension().is_some_and(|own| own == "gyre");
    let bytes = if is_preset { state_holding(str::from_utf8(&bytes).unwrap()) } else { bytes };
    // Not every stored state has CLAP's length in front.
    let mut state: Value =
        serde_json::from_slice(&bytes[8..]).or_else(|_| serde_json::from_slice(&bytes)).unwrap();
    let mut preset = Preset::from_json(state["fields"]["preset"].as_str().unwrap()).unwrap();
    for param in [Param::OscObject, Param::HeadTracking, Param::Mute] {
        preset.settings.set(param, 0.0);
    }
    state["fields"]["preset"] = preset.to_json().into();
    state["fields"].as_object_mut().unwrap().remove("osc");
    let json = state.to_string();
    [&(json.len() as u64).to_le_bytes(), json.as_bytes()].concat()
}

/// Each build plays what the other has saved.
fn assert_alike(file: &Path, id: &CStr, bus: (usize, usize)) {
    let [direct, framework] = both(id).map(|mut plugin| {
        assert!(plugin.load(&song_in(file)));
        plugin.save()
    });
    let mut plugins = both(id);
    assert!(plugins[0].load(&framework) && plugins[1].load(&direct));
    assert_eq!(plugins[0].document(), plugins[1].document());
    let [direct, framework] = plugins.each_mut().map(|plugin| play(plugin, bus));
    let what = format!("{} in {id:?}", file.display());
    assert!(direct.iter().any(|channel| peak(channel) > 1e-3), "{what} is silent");
    below(difference_db(&direct, &framework), -120.0, what);
    assert_eq!(plugins[0].latency(), plugins[1].latency());
}

#[test]
#[ignore = "needs the nih-plug build"]
fn every_stored_song_renders_alike() {
    let presets = files_in("../formats/tests/stored", "gyre");
    for file in files_in("tests/clap/stored", "state").iter().chain(&presets) {
        assert_alike(file, EFFECT, (2, 2));
        assert_alike(file, EFFECT, (1, 1));
        assert_alike(file, SPATIAL, (1, 16));
        assert_alike(file, SYNTH, (0, 6));
    }
}

#[test]
#[ignore = "needs the nih-plug build"]
fn every_factory_preset_renders_alike() {
    for file in files_in("../assets/presets", "gyre") {
        assert_alike(&file, EFFECT, (2, 2));
        assert_alike(&file, SYNTH, (0, 2));
    }
}

#[test]
#[ignore = "needs the nih-plug build"]
fn the_buses_have_the_same_places() {
    for id in [EFFECT, SPATIAL, SYNTH] {
        let [mut direct, framework] = both(id).map(|mut plugin| plugin.buses());
        direct.retain(|bus| *bus != (2, 1));
        assert_eq!(direct, framework);
    }
}

#[test]
#[ignore = "needs the nih-plug build"]
fn the_parameters_have_the_same_ids_ranges_and_words() {
    let describe = |mut plugin: Plugin| {
        let (params, handle) =
            (plugin.extension::<PluginParams>(), plugin.instance.plugin_handle());
        let line = |index| {
            let (mut buffer, mut text) = (ParamInfoBuffer::new(), [0; 128]);
            let info = params.get_info(&handle, index, &mut buffer).unwrap();
            let flags = ParamInfoFlags::IS_AUTOMATABLE
                | ParamInfoFlags::IS_STEPPED
                | ParamInfoFlags::IS_BYPASS;
            let words = [0.0, 0.3, 0.8].map(|share| {
                let value = share * info.max_value;
                let value = if info.max_value > 1.0 { value.round() } else { value };
                let text = params.value_to_text(&handle, info.id, value, &mut text).unwrap();
                String::from_utf8_lossy(text).into_owned()
            });
            let [name, group] = [info.name, info.module].map(String::from_utf8_lossy);
            let (id, most, default) = (info.id, info.max_value, info.default_value);
            format!("{id} {group} {name} {:?} {most} {default:.3} {words:?}", info.flags & flags)
        };
        (0..params.count(&handle)).map(line).collect::<Vec<_>>()
    };
    for id in [EFFECT, SYNTH] {
        let [direct, framework] = both(id).map(describe);
        assert_eq!(direct.len(), framework.len());
        direct.iter().zip(framework).for_each(|(direct, framework)| assert_eq!(*direct, framework));
    }
}

#[test]
#[ignore = "needs the nih-plug build"]
fn values_that_are_set_while_it_is_inactive_are_saved_and_a_default_comes_back_exactly() {
    for id in [EFFECT, SYNTH] {
        let [_, mut plugin] = both(id);
        let blank = plugin.document();
        let set = |plugin: &mut Plugin, param: Param, value: f32| {
            let (params, events) =
                (plugin.extension::<PluginParams>(), [plugin.event(0, param, value)]);
            let mut handle = plugin.instance.inactive_plugin_handle().unwrap();
            params.flush(
                &mut handle,
                &InputEvents::from_buffer(&events),
                &mut OutputEvents::void(),
            );
            Preset::from_json(&plugin.document()).unwrap().settings.get(param)
        };
        let params = plugin.ids.keys().copied().filter(|param| !param.is_connection());
        for param in params.collect::<Vec<_>>() {
            let ((min, max), default) = (param.range(), param.info().default);
            let other = param.constrain(if default == min { max } else { min });
            assert_eq!(set(&mut plugin, param, other), other, "{param:?}");
            assert_eq!(set(&mut plugin, param, default), default, "{param:?}");
        }
        assert_eq!(plugin.document(), blank);
    }
}

#[test]
#[ignore = "needs the nih-plug build"]
fn modulation_is_heard_and_not_saved() {
    let [direct, framework] = both(EFFECT).map(|mut plugin| {
        let (blank, mut audio) = (plugin.document(), start(&mut plugin, (2, 2)));
        let azimuth = plugin.ids[&Param::Azimuth];
        audio.events.push(&ParamModEvent::new(50, azimuth, Pckn::match_all(), 0.25));
        let output = audio.render(0.3, |_, _| 0.5);
        plugin.stop(audio);
        assert_eq!(plugin.document(), blank);
        output
    });
    assert!(framework[1][14_000] > 2.0 * framework[0][14_000]);
    below(difference_db(&direct, &framework), -120.0, "modulated");
}

#[test]
#[ignore = "needs the nih-plug build"]
fn a_note_outlasts_a_pause_and_not_a_reset() {
    let [_, mut plugin] = both(SYNTH);
    let mut audio = start(&mut plugin, (0, 2));
    audio.events.push(&MidiEvent::new(0, 0, [0x90, 60, 127]));
    audio.render(0.1, noise);
    audio.processor = audio.processor.stop_processing().start_processing().unwrap();
    assert!(peak(&audio.render(0.1, noise)[0][2400..]) > 0.01);
    audio.processor.reset();
    assert_eq!(peak(&audio.render(0.1, noise)[0][2400..]), 0.0);
    plugin.stop(audio);
}

#[test]
#[ignore = "needs the nih-plug build"]
fn a_new_latency_asks_for_a_restart() {
    let [_, mut plugin] = both(EFFECT);
    let mut audio = plugin.start_live((2, 2));
    audio.events.push(&plugin.event(0, Param::Eq, 1.0));
    assert!((0..30_000).any(|_| {
        audio.block(64, None);
        std::thread::sleep(std::time::Duration::from_millis(1));
        plugin.asked(|host| &host.restart)
    }));
    assert_eq!(plugin.latency(), 16_384);
    plugin.stop(audio);
}

/// Qtractor never calls `on_main_thread`, and neither does this host once the editor is open.
#[cfg(any(windows, target_os = "linux"))]
#[test]
#[ignore = "needs the nih-plug build and a display"]
fn a_drag_is_one_gesture_and_the_host_has_the_parameter_again_after_it() {
    use clack_host::events::spaces::CoreEventSpace::*;

    let (desktop, [_, mut plugin]) = (crate::desktop::Desktop::new(), both(EFFECT));
    let parent = crate::window::open(&desktop, &mut plugin, 0);
    let (azimuth, mut audio) = (Some(plugin.ids[&Param::Azimuth]), plugin.start_live((2, 2)));
    let mut told = EventBuffer::new();
    desktop.drag_the_source_to_the_right(parent, || {
        audio.block(64, None);
        told.push_all(audio.told.iter());
    });
    let own = told.iter().filter_map(|event| event.as_core_event()).filter(|event| match event {
        ParamGestureBegin(event) => event.param_id() == azimuth,
        ParamValue(event) => event.param_id() == azimuth,
        ParamGestureEnd(event) => event.param_id() == azimuth,
        _ => false,
    });
    let own: Vec<_> = own.collect();
    let [ParamGestureBegin(_), .., ParamValue(last), ParamGestureEnd(_)] = own[..] else {
        panic!("{own:?}")
    };
    assert!((last.value() - 0.75).abs() < 0.01);

    audio.events.push(&plugin.event(0, Param::Azimuth, -90.0));
    audio.block(64, None);
    assert_eq!(Preset::from_json(&plugin.document()).unwrap().settings.get(Param::Azimuth), -90.0);
    plugin.stop(audio);
    crate::window::close(&desktop, &mut plugin, parent);
}
