//! The editor in a host's X11 window. `cargo xtask test --hosts` runs this under Xvfb.
#![expect(unsafe_code, reason = "handing a window to a plugin is unsafe")]

use crate::desktop::Desktop;
use crate::host::*;
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_extensions::params::PluginParams;
use clack_host::events::spaces::CoreEventSpace::*;
use clack_host::prelude::{EventBuffer, InputEvents};
use gyre_dsp::engine::Param;
use gyre_formats::Preset;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

/// Returns once the editor has painted.
fn open(desktop: &Desktop, plugin: &mut Plugin, x: i16) -> u32 {
    let (gui, parent) = (plugin.extension::<PluginGui>(), desktop.make_window(x));
    let handle = plugin.instance.plugin_handle();
    gui.create(&handle, GuiConfiguration { api_type: GuiApiType::X11, is_floating: false })
        .unwrap();
    unsafe { gui.set_parent(&handle, Window::from_x11_handle(parent.into())) }.unwrap();
    gui.show(&handle).unwrap();
    desktop.await_paint(parent, || plugin.instance.call_on_main_thread_callback());
    parent
}

fn close(desktop: &Desktop, plugin: &mut Plugin, parent: u32) {
    plugin.extension::<PluginGui>().destroy(&plugin.instance.plugin_handle());
    desktop.destroy_window(parent);
}

/// Kilobytes of heap in use, threads and open files. Resident memory would count what the C
/// library keeps for later, in a new arena for each window's thread.
fn holdings() -> [usize; 3] {
    #[repr(C)]
    struct Mallinfo([usize; 10]);
    unsafe extern "C" {
        safe fn mallinfo2() -> Mallinfo;
    }
    let Mallinfo([_, _, _, _, mapped_bytes, _, _, used_bytes, ..]) = mallinfo2();
    let count = |folder| std::fs::read_dir(folder).unwrap().count();
    [(mapped_bytes + used_bytes) / 1000, count("/proc/self/task"), count("/proc/self/fd")]
}

struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, SeqCst);
    }
}

#[test]
#[ignore = "needs a display"]
fn two_editors_open_and_close_50_times_over_running_audio_and_nothing_grows() {
    let preset = Preset::from_json(
        r#"{"format": 1, "parameters": {"walk": "sphere", "oscillator": "tone"}}"#,
    )
    .unwrap();
    let (desktop, done, mut plugins) = (
        Desktop::new(),
        AtomicBool::new(false),
        [EFFECT, SYNTH].map(|id| Plugin::with(id, &preset)),
    );
    let mut audio = [plugins[0].start_live((2, 2)), plugins[1].start_live((0, 2))];
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !done.load(SeqCst) {
                audio.iter_mut().for_each(|audio| audio.block(256, None));
                std::thread::sleep(Duration::from_millis(5));
            }
        });
        let _stop_audio = SetOnDrop(&done);
        let round = |_| {
            let parents =
                [open(&desktop, &mut plugins[0], 0), open(&desktop, &mut plugins[1], 1200)];
            plugins
                .iter_mut()
                .zip(parents)
                .for_each(|(plugin, parent)| close(&desktop, plugin, parent));
            holdings()
        };
        let rounds: Vec<_> = (0..50).map(round).collect();
        let least = |rounds: &[[usize; 3]]| {
            [0, 1, 2].map(|kind| rounds.iter().map(|round| round[kind]).min().unwrap())
        };
        let (early, late) = (least(&rounds[10..20]), least(&rounds[40..]));
        println!("kB, threads, files: {early:?} after 10 rounds, {late:?} after 40");
        // One window's pixels alone are 3 MB, and there were 60 windows between the two.
        assert!(late[0] < early[0] + 10_000 && late[1..] <= early[1..]);
    });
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
