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

#[cfg(windows)]
#[test]
#[ignore = "needs a display"]
#[expect(unsafe_code, reason = "the system's windows are raw handles")]
fn the_host_ends_with_the_windows_true_size_whatever_scale_it_guessed() {
    use crate::desktop::Desktop;
    use crate::window::{close, open};

    #[link(name = "user32")]
    unsafe extern "system" {
        safe fn SetProcessDpiAwarenessContext(context: isize) -> i32;
        safe fn GetDpiForSystem() -> u32;
        safe fn GetTopWindow(parent: usize) -> usize;
        safe fn GetClientRect(window: usize, edges: &mut [u32; 4]) -> i32;
    }
    const SYSTEM_AWARE: isize = -2;
    SetProcessDpiAwarenessContext(SYSTEM_AWARE);
    let (desktop, scale) = (Desktop::new(), f64::from(GetDpiForSystem()) / 96.0);
    println!("The display's scale is {scale}.");

    for guess in [scale, 1.0, 2.0] {
        let mut plugin = Plugin::new(EFFECT);
        let gui = plugin.extension::<PluginGui>();
        gui.set_scale(&plugin.instance.plugin_handle(), guess).unwrap();
        let promised = gui.get_size(&plugin.instance.plugin_handle());
        let (parent, mut edges) = (open(&desktop, &mut plugin, 0), [0; 4]);
        GetClientRect(GetTopWindow(parent as usize), &mut edges);
        let shown = Some(GuiSize { width: edges[2], height: edges[3] });
        let requested = plugin.instance.access_shared_handler(|host| *host.size.lock().unwrap());
        assert_eq!([shown, requested.or(promised)], [default_size(scale); 2], "guessing {guess}");
        close(&desktop, &mut plugin, parent);
    }
}
