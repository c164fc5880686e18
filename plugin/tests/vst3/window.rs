//! The editor in a host's window. `cargo xtask test` runs this with `--hosts` and `--platforms`.

use crate::desktop::Desktop;
use crate::host::*;
use gyre_dsp::engine::{CurveId, Param};
use std::cell::RefCell;
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::IEditControllerTrait;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

#[derive(Default)]
struct Frame(RefCell<Option<ComPtr<ITimerHandler>>>);

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl IPlugFrameTrait for Frame {
    unsafe fn resizeView(&self, _: *mut IPlugView, _: *mut ViewRect) -> tresult {
        kResultOk
    }
}

impl IRunLoopTrait for Frame {
    unsafe fn registerEventHandler(&self, _: *mut IEventHandler, _: FileDescriptor) -> tresult {
        kNotImplemented
    }
    unsafe fn unregisterEventHandler(&self, _: *mut IEventHandler) -> tresult {
        kNotImplemented
    }
    unsafe fn registerTimer(&self, timer: *mut ITimerHandler, _: TimerInterval) -> tresult {
        // A busy host is slow between making the window and showing it. It must paint all the same.
        std::thread::sleep(std::time::Duration::from_millis(300));
        self.0.replace(unsafe { ComRef::from_raw(timer) }.map(|timer| timer.to_com_ptr()));
        kResultOk
    }
    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        self.0.take();
        kResultOk
    }
}

#[test]
#[ignore = "needs a display"]
fn a_drawing_and_its_undo_mark_the_song_and_a_drag_is_one_gesture() {
    let (desktop, plugin, frame) =
        (Desktop::new(), Plugin::new(EFFECT), ComWrapper::new(Frame::default()));
    let parent = desktop.make_window(0);
    let view =
        unsafe { ComPtr::from_raw(plugin.controller.createView(c"editor".as_ptr())) }.unwrap();
    unsafe {
        view.setFrame(pointer(&frame));
        let kind = if cfg!(windows) { kPlatformTypeHWND } else { kPlatformTypeX11EmbedWindowID };
        assert_eq!(view.attached(parent as usize as _, kind), kResultOk);
    }
    // Only Linux has such a timer, and the editor must do without it elsewhere.
    let idle = || {
        if cfg!(target_os = "linux") {
            unsafe { frame.0.borrow().as_ref().unwrap().onTimer() }
        }
    };
    desktop.await_paint(parent, idle);
    assert_eq!(plugin.calls(), []);
    let points = || plugin.preset().shapes[CurveId::Volume].curve.points().len();

    desktop.draw_a_point(parent, idle);
    assert_eq!((plugin.calls().first(), points()), (Some(&Call::Dirty), 3));
    desktop.undo(parent, idle);
    assert_eq!((plugin.calls(), points()), (vec![Call::Dirty], 2));

    desktop.drag_the_source_to_the_right(parent, idle);
    let id = plugin.id(Param::Azimuth);
    let mut calls = plugin.calls();
    calls.retain(|call| matches!(*call, Call::Begin(own) | Call::Perform(own, _) | Call::End(own) if own == id));
    let [Call::Begin(_), .., Call::Perform(_, last), Call::End(_)] = calls[..] else {
        panic!("{calls:?}")
    };
    assert!((last - 0.75).abs() < 0.01);
    unsafe { view.removed() };
    assert!(frame.0.borrow().is_none());
    desktop.destroy_window(parent);
}
