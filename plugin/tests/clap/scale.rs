//! The window's size on a scaled display. `hosts/test_window.py` has Linux's.

use crate::host::*;
use clack_extensions::gui::{GuiSize, PluginGui};
use gyre_plugin::editor::DEFAULT_SIZE;

fn default_size(scale: f64) -> Option<GuiSize> {
    let side = |logical: f32| (f64::from(logical) * scale).round() as u32;
    Some(GuiSize { width: side(DEFAULT_SIZE.0), height: side(DEFAULT_SIZE.1) })
}

#[test]
fn a_mac_counts_logical_pixels_and_windows_physical_ones() {
    let mut plugin = Plugin::new(EFFECT);
    let (gui, handle) = (plugin.extension::<PluginGui>(), plugin.instance.plugin_handle());
    assert_eq!(gui.set_scale(&handle, 2.0).is_ok(), cfg!(windows));
    assert_eq!(gui.get_size(&handle), default_size(if cfg!(windows) { 2.0 } else { 1.0 }));
}

/// A process says once how it wants to be scaled, so each of these runs in one of its own.
#[cfg(windows)]
#[expect(unsafe_code, reason = "the system's windows are raw handles")]
mod on_windows {
    use super::*;
    use crate::desktop::Desktop;
    use crate::window::{close, open};

    #[link(name = "user32")]
    unsafe extern "system" {
        safe fn SetProcessDpiAwarenessContext(context: isize) -> i32;
        safe fn GetDpiForSystem() -> u32;
    }

    const SYSTEM_AWARE: isize = -2;
    const PER_MONITOR_AWARE: isize = -3;

    /// The window's size for each of the host's guesses at the scale, which its frame must end with.
    fn sizes_in_host(awareness: isize) -> [Option<GuiSize>; 3] {
        assert_ne!(SetProcessDpiAwarenessContext(awareness), 0);
        let desktop = Desktop::new();
        [1.0, 1.5, 2.0].map(|guess| {
            let mut plugin = Plugin::new(EFFECT);
            let gui = plugin.extension::<PluginGui>();
            gui.set_scale(&plugin.instance.plugin_handle(), guess).unwrap();
            let promised = gui.get_size(&plugin.instance.plugin_handle());
            let parent = open(&desktop, &mut plugin, 0);
            let [width, height] = desktop.editor_size(parent).map(i32::cast_unsigned);
            let shown = Some(GuiSize { width, height });
            let requested =
                plugin.instance.access_shared_handler(|host| *host.size.lock().unwrap());
            assert_eq!(requested.or(promised), shown, "guessing {guess}");
            close(&desktop, &mut plugin, parent);
            shown
        })
    }

    #[test]
    #[ignore = "needs a display at 150 %"]
    fn a_system_aware_host_gets_the_displays_scale_whatever_it_guessed() {
        assert_eq!(sizes_in_host(SYSTEM_AWARE), [default_size(1.5); 3]);
        assert_eq!(GetDpiForSystem(), 144);
    }

    /// Wine 8 has no `GetDpiAwarenessContextForProcess`. Without it, baseview 0.4.2 takes such a host
    /// for one that is not aware at all, and draws at 100 %.
    #[test]
    #[ignore = "needs a display at 150 %"]
    fn a_per_monitor_host_gets_a_frame_that_fits_whatever_it_guessed() {
        sizes_in_host(PER_MONITOR_AWARE);
    }
}
