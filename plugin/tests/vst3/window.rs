//! The editor in a host's window. `cargo xtask test` runs this with `--hosts` and `--platforms`.

use crate::desktop::{Desktop, remove_preset};
use crate::host::*;
use crate::window_frame::Editor;
use gyre_dsp::engine::{CurveId, Param};
use vst3::Steinberg::KeyModifier_::{kCommandKey, kShiftKey};
use vst3::Steinberg::VirtualKeyCodes_::{KEY_BACK, KEY_LEFT, KEY_RETURN, KEY_SPACE};
use vst3::Steinberg::*;

fn points(plugin: &Plugin) -> usize {
    plugin.preset().shapes[CurveId::Volume].curve.points().len()
}

#[test]
#[ignore = "needs a display"]
fn a_drawing_and_its_undo_mark_the_song_and_a_drag_is_one_gesture() {
    let (desktop, plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let editor = Editor::open(&desktop, &plugin);
    let (parent, idle) = (editor.parent, || editor.idle());
    assert_eq!(plugin.calls(), []);

    desktop.draw_a_point(parent, idle);
    assert_eq!((plugin.calls().first(), points(&plugin)), (Some(&Call::Dirty), 3));
    desktop.undo(parent, idle);
    assert_eq!((plugin.calls(), points(&plugin)), (vec![Call::Dirty], 2));

    desktop.drag_the_source_to_the_right(parent, idle);
    let id = plugin.id(Param::Azimuth);
    let mut calls = plugin.calls();
    calls.retain(|call| matches!(*call, Call::Begin(own) | Call::Perform(own, _) | Call::End(own) if own == id));
    let [Call::Begin(_), .., Call::Perform(_, last), Call::End(_)] = calls[..] else {
        panic!("{calls:?}")
    };
    assert!((last - 0.75).abs() < 0.01);
    editor.close();
}

#[test]
#[ignore = "needs a display"]
fn a_host_that_keeps_the_keyboard_learns_which_keys_the_editor_takes() {
    let (desktop, plugin) = (Desktop::new(), Plugin::new(EFFECT));
    let editor = Editor::open(&desktop, &plugin);
    let takes = |letter: char, code: VirtualKeyCodes, modifiers: KeyModifier| unsafe {
        editor.view.onKeyDown(letter as char16, code as int16, modifiers as int16) == kResultOk
    };
    assert!(!takes(' ', KEY_SPACE, 0) && !takes('s', 0, kCommandKey) && !takes('\0', KEY_BACK, 0));
    desktop.draw_a_point(editor.parent, || editor.idle());
    assert!(points(&plugin) == 3 && takes('z', 0, kCommandKey));
    editor.act("sleep 0");
    assert_eq!(points(&plugin), 2);

    desktop.start_saving_a_preset(editor.parent, || editor.idle());
    assert!(takes('c', 0, kShiftKey) && takes('é', 0, 0) && takes('x', 0, 0));
    assert!([KEY_BACK, KEY_LEFT, KEY_SPACE, KEY_RETURN].into_iter().all(|key| takes('\0', key, 0)));
    editor.act("sleep 0");
    assert_eq!(plugin.preset().name, "C é");
    remove_preset("C é");
    assert!(!takes(' ', KEY_SPACE, 0));
    editor.close();
}

/// On X11 the editor paints on a thread of its own, so no host can come back into a frame.
#[cfg(windows)]
mod on_windows {
    use super::*;
    use crate::desktop::system::paint_and_point_at_once;
    use std::cell::Cell;
    use vst3::Steinberg::Vst::*;
    use vst3::{Class, ComWrapper};

    /// A host that updates its windows whenever it hears from the plugin.
    struct Eager {
        parent: u32,
        calls: Cell<usize>,
    }

    impl Class for Eager {
        type Interfaces = (IComponentHandler,);
    }

    impl Eager {
        fn come_back_in(&self) -> tresult {
            self.calls.set(self.calls.get() + 1);
            paint_and_point_at_once(self.parent);
            kResultOk
        }
    }

    impl IComponentHandlerTrait for Eager {
        unsafe fn beginEdit(&self, _: ParamID) -> tresult {
            self.come_back_in()
        }
        unsafe fn performEdit(&self, _: ParamID, _: ParamValue) -> tresult {
            self.come_back_in()
        }
        unsafe fn endEdit(&self, _: ParamID) -> tresult {
            self.come_back_in()
        }
        unsafe fn restartComponent(&self, _: int32) -> tresult {
            self.come_back_in()
        }
    }

    #[test]
    #[ignore = "needs a display"]
    fn a_host_may_paint_the_editor_from_inside_any_call() {
        let (desktop, plugin) = (Desktop::new(), Plugin::new(EFFECT));
        let editor = Editor::open(&desktop, &plugin);
        let host = ComWrapper::new(Eager { parent: editor.parent, calls: Cell::new(0) });
        unsafe { plugin.controller.setComponentHandler(pointer(&host)) };
        desktop.drag_the_source_to_the_right(editor.parent, || {});
        assert!(host.calls.get() >= 3);
        editor.close();
    }
}
