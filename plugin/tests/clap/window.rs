//! The editor in a host's window. `cargo xtask test` runs this with `--hosts` and `--platforms`.
#![expect(unsafe_code, reason = "handing a window to a plugin is unsafe")]

use crate::desktop::Desktop;
use crate::host::*;
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_extensions::params::PluginParams;
use clack_host::events::spaces::CoreEventSpace::*;
use clack_host::prelude::{EventBuffer, InputEvents, OutputEvents};
use gyre_dsp::engine::Param;
use std::time::Duration;

/// Returns once the editor has painted.
pub fn open(desktop: &Desktop, plugin: &mut Plugin, x: i16) -> u32 {
    let (gui, parent) = (plugin.extension::<PluginGui>(), desktop.make_window(x));
    let handle = plugin.instance.plugin_handle();
    let api_type = GuiApiType::default_for_current_platform().unwrap();
    gui.create(&handle, GuiConfiguration { api_type, is_floating: false }).unwrap();
    unsafe { gui.set_parent(&handle, Window::from_generic_ptr(api_type, parent as usize as _)) }
        .unwrap();
    gui.show(&handle).unwrap();
    desktop.await_paint(parent, || plugin.instance.call_on_main_thread_callback());
    parent
}

pub fn close(desktop: &Desktop, plugin: &mut Plugin, parent: u32) {
    plugin.extension::<PluginGui>().destroy(&plugin.instance.plugin_handle());
    desktop.destroy_window(parent);
}

#[test]
#[ignore = "needs a display"]
fn a_new_window_has_the_last_size_and_a_songs_window_its_own() {
    let desktop = Desktop::new();
    let size = |plugin: &mut Plugin| {
        plugin.extension::<PluginGui>().get_size(&plugin.instance.plugin_handle()).unwrap().width
    };
    let resize = |plugin: &mut Plugin, width: u32| {
        let (parent, gui) = (open(&desktop, plugin, 0), plugin.extension::<PluginGui>());
        gui.set_size(&plugin.instance.plugin_handle(), GuiSize { width, height: 720 }).unwrap();
        assert!((0..3000).any(|_| {
            std::thread::sleep(Duration::from_millis(10));
            String::from_utf8_lossy(&plugin.save()).contains(&format!("{width}x720"))
        }));
        close(&desktop, plugin, parent);
    };
    let [mut first, mut new, mut reopened] = [(); 3].map(|()| Plugin::new(EFFECT));
    resize(&mut first, 1080);
    assert_eq!(size(&mut new), 1080);
    resize(&mut new, 1200);
    reopened.load(&first.save());
    let parent = open(&desktop, &mut reopened, 0);
    assert_eq!(size(&mut reopened), 1080);
    close(&desktop, &mut reopened, parent);
}

#[test]
#[ignore = "needs a display"]
fn an_idle_window_shows_what_the_host_changes() {
    const AZIMUTH_KNOB_RIGHT: [i16; 2] = [78, 636];
    let (desktop, mut plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let parent = open(&desktop, &mut plugin, 0);
    desktop.in_sight(parent, || {
        desktop.act(parent, "sleep 2", || {});
        let at_rest = desktop.colour(parent, AZIMUTH_KNOB_RIGHT);
        let params = plugin.extension::<PluginParams>();
        let events = [plugin.event(0, Param::Azimuth, 90.0)];
        let mut handle = plugin.instance.inactive_plugin_handle().unwrap();
        params.flush(&mut handle, &InputEvents::from_buffer(&events), &mut OutputEvents::void());
        desktop.await_colour(parent, AZIMUTH_KNOB_RIGHT, |now| now != at_rest, || {});
    });
    close(&desktop, &mut plugin, parent);
}

#[cfg(windows)]
#[test]
#[ignore = "needs a display"]
fn a_file_dialog_belongs_to_the_hosts_window() {
    let binaural = r#"{"format": 1, "parameters": {"layout": "binaural"}}"#;
    let mut plugin = Plugin::with(EFFECT, &gyre_formats::Preset::from_json(binaural).unwrap());
    let desktop = Desktop::new();
    let parent = open(&desktop, &mut plugin, 0);
    // The button that loads a head.
    desktop.act(parent, "@ 780 24 sleep 0.4 click 1", || {});
    assert_eq!(desktop.cancel_dialog(), parent);
    close(&desktop, &mut plugin, parent);
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "needs a display"]
fn on_a_desktop_with_no_scale_the_window_takes_the_hosts() {
    let (desktop, mut plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let gui = plugin.extension::<PluginGui>();
    let size = |plugin: &mut Plugin| gui.get_size(&plugin.instance.plugin_handle()).unwrap();
    let GuiSize { width, height } = size(&mut plugin);
    gui.set_scale(&plugin.instance.plugin_handle(), 2.0).unwrap();
    let parent = open(&desktop, &mut plugin, 0);
    assert_eq!(size(&mut plugin), GuiSize { width: 2 * width, height: 2 * height });
    close(&desktop, &mut plugin, parent);
}

#[test]
#[ignore = "needs a display"]
fn a_drawing_and_its_undo_mark_the_song_and_a_drag_is_one_gesture() {
    let (desktop, mut plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let parent = open(&desktop, &mut plugin, 0);
    assert!(!plugin.asked(|host| &host.dirty));
    desktop.draw_a_point(parent, || {});
    assert!(plugin.asked(|host| &host.dirty) && plugin.document().contains("points"));
    desktop.undo(parent, || {});
    assert!(plugin.asked(|host| &host.dirty) && !plugin.document().contains("points"));

    let (params, mut told) = (plugin.extension::<PluginParams>(), EventBuffer::new());
    desktop.drag_the_source_to_the_right(parent, || {
        if plugin.asked(|host| &host.flush) {
            let mut handle = plugin.instance.inactive_plugin_handle().unwrap();
            params.flush(&mut handle, &InputEvents::empty(), &mut told.as_output());
        }
    });
    let id = Some(plugin.ids[&Param::Azimuth]);
    let own = told.iter().filter_map(|event| event.as_core_event()).filter(|event| match event {
        ParamGestureBegin(event) => event.param_id() == id,
        ParamValue(event) => event.param_id() == id,
        ParamGestureEnd(event) => event.param_id() == id,
        _ => true,
    });
    let [ParamGestureBegin(_), .., ParamValue(last), ParamGestureEnd(_)] =
        own.collect::<Vec<_>>()[..]
    else {
        panic!("{told:?}")
    };
    assert!((last.value() - 0.75).abs() < 0.01);
    close(&desktop, &mut plugin, parent);
}
