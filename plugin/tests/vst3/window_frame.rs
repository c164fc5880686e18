//! A host's frame round the editor.

use crate::desktop::Desktop;
use crate::host::*;
use std::cell::{Cell, RefCell};
use std::time::Duration;
use vst3::Steinberg::Linux::*;
use vst3::Steinberg::Vst::IEditControllerTrait;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

#[derive(Default)]
pub struct Frame {
    timer: RefCell<Option<ComPtr<ITimerHandler>>>,
    pub refuses_sizes: Cell<bool>,
    /// Every width and height that the editor has asked for.
    pub requests: RefCell<Vec<[i32; 2]>>,
}

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl IPlugFrameTrait for Frame {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        self.requests.borrow_mut().push(unsafe { [(*size).right, (*size).bottom] });
        if self.refuses_sizes.get() {
            return kResultFalse;
        }
        unsafe { ComRef::from_raw(view).unwrap().onSize(size) }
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
        std::thread::sleep(Duration::from_millis(300));
        self.timer.replace(unsafe { ComRef::from_raw(timer) }.map(|timer| timer.to_com_ptr()));
        kResultOk
    }
    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        self.timer.take();
        kResultOk
    }
}

pub struct Editor<'a> {
    desktop: &'a Desktop,
    pub parent: u32,
    pub view: ComPtr<IPlugView>,
    pub frame: ComWrapper<Frame>,
}

impl<'a> Editor<'a> {
    /// Returns once it has painted.
    pub fn open(desktop: &'a Desktop, plugin: &Plugin) -> Self {
        let (parent, frame) = (desktop.make_window(0), ComWrapper::new(Frame::default()));
        let view =
            unsafe { ComPtr::from_raw(plugin.controller.createView(c"editor".as_ptr())) }.unwrap();
        let kind = if cfg!(windows) { kPlatformTypeHWND } else { kPlatformTypeX11EmbedWindowID };
        unsafe {
            view.setFrame(pointer(&frame));
            assert_eq!(view.attached(parent as usize as _, kind), kResultOk);
        }
        let editor = Self { desktop, parent, view, frame };
        desktop.await_paint(parent, || editor.idle());
        editor
    }

    /// Only Linux has such a timer, and the editor must do without it elsewhere.
    pub fn idle(&self) {
        if cfg!(target_os = "linux") {
            unsafe { self.frame.timer.borrow().as_ref().unwrap().onTimer() }
        }
    }

    pub fn act(&self, script: &str) {
        self.desktop.act(self.parent, script, || self.idle());
    }

    pub fn zoom_to_125_percent(&self) {
        self.act("@ 1142 706 sleep 0.4 click 1 sleep 1 @ 1144 614 sleep 0.4 click 1");
    }

    /// As the editor reports it, which must be how large its window is.
    pub fn size(&self) -> [i32; 2] {
        let mut size = ViewRect { left: 0, top: 0, right: 0, bottom: 0 };
        assert_eq!(unsafe { self.view.getSize(&mut size) }, kResultOk);
        assert_eq!(self.desktop.editor_size(self.parent), [size.right, size.bottom]);
        [size.right, size.bottom]
    }

    pub fn close(self) {
        unsafe { self.view.removed() };
        assert!(self.frame.timer.borrow().is_none());
        self.desktop.destroy_window(self.parent);
    }
}
