//! The editor's window inside the host's.

use super::ffi::{answer, guarded, outcome};
use super::handler::Handler;
use super::keys::OfferedKey;
use crate::fault;
use crate::host::window::{self, HostSize, Platform, Window};
use egui_baseview::baseview::ParentWindowHandle;
use std::cell::{Cell, RefCell};
use std::ffi::{CStr, c_void};
use std::rc::Rc;
use std::sync::Arc;
use vst3::Steinberg::Linux::{IRunLoop, IRunLoopTrait, ITimerHandler, ITimerHandlerTrait};
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef, ComWrapper};

const TIMER_MS: u64 = 16;

/// Only the host's main thread calls it.
pub(super) struct View {
    window: Rc<Window>,
    handler: Arc<Handler>,
    /// This object, uncounted, for the host to know it by.
    this: Cell<*mut IPlugView>,
    frame: Rc<RefCell<Option<ComPtr<IPlugFrame>>>>,
    attached: Cell<bool>,
    /// On Linux the window has its own thread, and the host's timer brings its news across.
    timer: Cell<Option<(ComPtr<IRunLoop>, ComPtr<ITimerHandler>)>>,
}

impl Class for View {
    type Interfaces = (IPlugView, IPlugViewContentScaleSupport);
}

struct Timer {
    window: Rc<Window>,
    handler: Arc<Handler>,
}

impl Class for Timer {
    type Interfaces = (ITimerHandler,);
}

impl ITimerHandlerTrait for Timer {
    unsafe fn onTimer(&self) {
        fault::guard("ITimerHandler::onTimer", || {
            self.window.attend();
            self.handler.attend();
        });
    }
}

fn rect([width, height]: HostSize) -> ViewRect {
    ViewRect { left: 0, top: 0, right: width as int32, bottom: height as int32 }
}

fn size_of(rect: &ViewRect) -> HostSize {
    [rect.right.saturating_sub(rect.left), rect.bottom.saturating_sub(rect.top)]
        .map(|side| side.max(1) as u32)
}

impl View {
    pub fn create(window: Rc<Window>, handler: Arc<Handler>) -> *mut IPlugView {
        let (this, frame, attached, timer) = Default::default();
        let view = ComWrapper::new(Self { window, handler, this, frame, attached, timer });
        view.this.set(view.to_com_ptr().map(ComPtr::into_raw).unwrap_or_default());
        view.this.get()
    }

    fn attach(&self, parent: ParentWindowHandle) -> tresult {
        self.handler.this_is_the_main_thread();
        let (frame, this) = (self.frame.clone(), self.this.get());
        let request_size = move |size| {
            let frame = frame.borrow().clone();
            // SAFETY: the window, which owns this closure, is closed before the view goes.
            frame.is_some_and(
                |frame| unsafe { frame.resizeView(this, &mut rect(size)) } == kResultOk,
            )
        };
        if !self.window.open(Some(parent), request_size) {
            return kResultFalse;
        }
        self.attached.set(true);
        self.start_timer();
        outcome(self.window.set_visible(true))
    }

    fn start_timer(&self) -> Option<()> {
        let run_loop: ComPtr<IRunLoop> = self.frame.borrow().as_ref()?.cast()?;
        let timer = Timer { window: self.window.clone(), handler: self.handler.clone() };
        let timer = ComWrapper::new(timer).to_com_ptr()?;
        // SAFETY: both are kept until the timer is unregistered.
        unsafe { run_loop.registerTimer(timer.as_ptr(), TIMER_MS) };
        self.timer.set(Some((run_loop, timer)));
        Some(())
    }

    fn detach(&self) {
        if let Some((run_loop, timer)) = self.timer.take() {
            // SAFETY: both are counted references.
            unsafe { run_loop.unregisterTimer(timer.as_ptr()) };
        }
        if self.attached.take() {
            self.window.close();
            self.handler.attend();
        }
    }
}

impl Drop for View {
    fn drop(&mut self) {
        fault::guard("IPlugView::release", || self.detach());
    }
}

impl IPlugViewTrait for View {
    unsafe fn isPlatformTypeSupported(&self, kind: FIDString) -> tresult {
        let own = match Platform::HERE {
            Platform::Win32 => kPlatformTypeHWND,
            Platform::Cocoa => kPlatformTypeNSView,
            Platform::X11 => kPlatformTypeX11EmbedWindowID,
        };
        // SAFETY: the host's promise, and the SDK's own constant.
        outcome(!kind.is_null() && unsafe { CStr::from_ptr(kind) == CStr::from_ptr(own) })
    }

    unsafe fn attached(&self, parent: *mut c_void, kind: FIDString) -> tresult {
        // SAFETY: the host's promise: `parent` is of this kind, and lasts until `removed`.
        let parent = unsafe {
            (self.isPlatformTypeSupported(kind) == kResultOk).then(|| window::parent(parent))
        };
        let Some(parent) = parent.flatten() else { return kInvalidArgument };
        guarded("IPlugView::attached", || self.attach(parent))
    }

    unsafe fn removed(&self) -> tresult {
        guarded("IPlugView::removed", || {
            self.detach();
            kResultOk
        })
    }

    // The window gets the mouse from the system.
    unsafe fn onWheel(&self, _: f32) -> tresult {
        kResultFalse
    }

    unsafe fn onKeyDown(&self, character: char16, code: int16, modifiers: int16) -> tresult {
        guarded("IPlugView::onKeyDown", || {
            let OfferedKey { stroke, letter } = OfferedKey::new(character, code, modifiers);
            outcome(self.window.offer_key(stroke, letter))
        })
    }

    /// The editor took the whole stroke as the key went down.
    unsafe fn onKeyUp(&self, character: char16, code: int16, modifiers: int16) -> tresult {
        guarded("IPlugView::onKeyUp", || {
            outcome(self.window.uses_key(OfferedKey::new(character, code, modifiers).stroke))
        })
    }

    unsafe fn onFocus(&self, _: TBool) -> tresult {
        kResultOk
    }

    unsafe fn getSize(&self, size: *mut ViewRect) -> tresult {
        // SAFETY: the host's promise.
        guarded("IPlugView::getSize", || unsafe { answer(size, Some(rect(self.window.size()))) })
    }

    unsafe fn onSize(&self, size: *mut ViewRect) -> tresult {
        // SAFETY: the host's promise.
        let Some(size) = (unsafe { size.as_ref() }) else { return kResultFalse };
        guarded("IPlugView::onSize", || outcome(self.window.resize(size_of(size))))
    }

    unsafe fn setFrame(&self, frame: *mut IPlugFrame) -> tresult {
        // SAFETY: the host's promise.
        let frame = unsafe { ComRef::from_raw(frame) }.map(|frame| frame.to_com_ptr());
        guarded("IPlugView::setFrame", || {
            self.frame.replace(frame);
            kResultOk
        })
    }

    unsafe fn canResize(&self) -> tresult {
        kResultOk
    }

    unsafe fn checkSizeConstraint(&self, size: *mut ViewRect) -> tresult {
        // SAFETY: the host's promise.
        let Some(size) = (unsafe { size.as_mut() }) else { return kInvalidArgument };
        guarded("IPlugView::checkSizeConstraint", || {
            let fitting = rect(self.window.constrain(size_of(size)));
            size.right = size.left.saturating_add(fitting.right);
            size.bottom = size.top.saturating_add(fitting.bottom);
            kResultOk
        })
    }
}

impl IPlugViewContentScaleSupportTrait for View {
    unsafe fn setContentScaleFactor(&self, scale: f32) -> tresult {
        guarded("setContentScaleFactor", || outcome(self.window.suggest_scale(scale.into())))
    }
}
