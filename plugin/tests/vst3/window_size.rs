//! The editor's size and zoom, in hosts that are slow, unwilling or on a small screen.

use crate::desktop::Desktop;
use crate::host::*;
use crate::window_frame::Editor;
use gyre_formats::UserSettings;
use serde_json::{Value, json};
use vst3::Steinberg::*;

/// The size and the zoom that new windows get, until this is dropped.
struct Preference {
    before: Value,
}

impl Preference {
    fn of([width, height]: [u16; 2], zoom: f32) -> Self {
        let (before, own) =
            (Self::saved(), json!({"width": width, "height": height, "zoom": zoom}));
        UserSettings::usual().unwrap().set("window", own).unwrap();
        Self { before }
    }

    fn saved() -> Value {
        UserSettings::usual().unwrap().get("window")
    }
}

impl Drop for Preference {
    fn drop(&mut self) {
        UserSettings::usual().unwrap().set("window", self.before.take()).unwrap();
    }
}

#[test]
#[ignore = "needs a display"]
fn a_zoom_is_asked_for_once_and_outlasts_late_news_of_the_old_size() {
    let _preference = Preference::of([1200, 720], 1.0);
    let (desktop, plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let editor = Editor::open(&desktop, &plugin);
    editor.zoom_to_125_percent();
    #[cfg(target_os = "linux")]
    desktop.announce_size_as_gtk_does(editor.parent, [1200, 720]);
    editor.act("sleep 0");
    assert_eq!((editor.frame.requests.take(), editor.size()), (vec![[1500, 900]], [1500, 900]));
    editor.close();
    assert_eq!(Preference::saved(), json!({"width": 1200, "height": 720, "zoom": 1.25}));
}

#[test]
#[ignore = "needs a display"]
fn a_zoom_that_the_host_has_no_room_for_changes_nothing() {
    let _preference = Preference::of([1200, 720], 1.0);
    let (desktop, plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let editor = Editor::open(&desktop, &plugin);
    editor.frame.refuses_sizes.set(true);
    editor.zoom_to_125_percent();
    assert_eq!((editor.frame.requests.take(), editor.size()), (vec![[1500, 900]], [1200, 720]));
    editor.close();
    assert_eq!(Preference::saved(), json!({"width": 1200, "height": 720, "zoom": 1.0}));
}

#[test]
#[ignore = "needs a display"]
fn a_zoom_from_a_larger_screen_opens_with_its_list_in_reach() {
    let _preference = Preference::of([3000, 2000], 2.0);
    let (desktop, plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let editor = Editor::open(&desktop, &plugin);
    let ([width, height], screen) = (editor.size(), desktop.screen_size());
    assert!(width <= screen[0] && height < screen[1], "{width} by {height} on {screen:?}");
    editor.close();
}

#[test]
#[ignore = "needs a display"]
fn a_new_scale_is_carried_out_in_the_open_window_and_is_not_saved() {
    let _preference = Preference::of([1200, 720], 1.0);
    let (desktop, plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let editor = Editor::open(&desktop, &plugin);
    let scaled: vst3::ComPtr<IPlugViewContentScaleSupport> = editor.view.cast().unwrap();
    assert_eq!(unsafe { scaled.setContentScaleFactor(1.5) }, kResultOk);
    editor.act("sleep 0");
    assert_eq!((editor.frame.requests.take(), editor.size()), (vec![[1800, 1080]], [1800, 1080]));
    // The rim of the view from above, straight to the right, is now half as far out again.
    editor.act("@ 522 444 sleep 0.4 click 1");
    let azimuth = plugin.preset().settings.get(gyre_dsp::engine::Param::Azimuth);
    assert!((azimuth - 90.0).abs() < 2.0, "{azimuth}");
    editor.close();
    assert_eq!(Preference::saved(), json!({"width": 1200, "height": 720, "zoom": 1.0}));
}
