//! Whose each key is, once the editor has been clicked.

use crate::desktop::{Desktop, remove_preset};
use crate::host::*;
use crate::window::{close, open};
use gyre_dsp::engine::CurveId;
use gyre_formats::Preset;

#[test]
#[ignore = "needs a display"]
fn space_reaches_the_host_after_a_click_and_still_types_a_space_in_a_name() {
    let (desktop, mut plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let parent = open(&desktop, &mut plugin, 0);
    desktop.click_on_nothing(parent, || {});
    desktop.act(parent, "key space key ctrl+s key F3 key Tab key Return key Escape", || {});
    assert_eq!(desktop.take_keys(), ["space", "ctrl+s", "F3", "Tab", "Return", "Escape"]);

    desktop.start_saving_a_preset(parent, || {});
    desktop.act(parent, "key a key space key ctrl+s key b sleep 1 key Return", || {});
    assert_eq!(desktop.take_keys(), ["ctrl+s"]);
    assert!(plugin.document().contains(r#""a b""#), "{}", plugin.document());
    remove_preset("a b");

    desktop.act(parent, "key space", || {});
    assert_eq!(desktop.take_keys(), ["space"]);
    close(&desktop, &mut plugin, parent);
}

#[test]
#[ignore = "needs a display"]
fn the_keys_that_the_editor_acts_on_do_not_reach_the_host() {
    let (desktop, mut plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let parent = open(&desktop, &mut plugin, 0);
    let points_after = |plugin: &mut Plugin, script| {
        desktop.act(parent, script, || {});
        let preset = Preset::from_json(&plugin.document()).unwrap();
        preset.shapes[CurveId::Volume].curve.points().len()
    };
    desktop.draw_a_point(parent, || {});
    assert_eq!(points_after(&mut plugin, "key ctrl+z"), 2);
    assert_eq!(points_after(&mut plugin, "key ctrl+shift+z sleep 1 key ctrl+c"), 3);
    assert_eq!(points_after(&mut plugin, "click 1 sleep 1 key Delete"), 2);
    assert_eq!(desktop.take_keys(), [""; 0]);
    // With nothing selected, it is the host's again.
    assert_eq!(points_after(&mut plugin, "key Delete"), 2);
    assert_eq!(desktop.take_keys(), ["Delete"]);
    assert_eq!(points_after(&mut plugin, "key ctrl+v"), 3);
    desktop.act(
        parent,
        "@ 1142 706 sleep 0.4 click 1 sleep 1 key Escape sleep 1 key Escape",
        || {},
    );
    assert_eq!(desktop.take_keys(), ["Escape"], "the first closes the list");
    close(&desktop, &mut plugin, parent);
}
