//! A timer in place of `CADisplayLink`, for macOS 11 to 13.
//!
//! baseview paces its frames with `-[NSView displayLinkWithTarget:selector:]`, which came with
//! macOS 14. It makes a class for each of its views, so the method can be added to that one view,
//! and the host's own views are left as they are.

use super::native::view_of;
use egui_baseview::baseview::WindowContext;
use objc2::rc::Retained;
use objc2::runtime::{AnyObject, Imp, NSObject, NSObjectProtocol, Sel};
use objc2::{AnyThread, DefinedClass, define_class, msg_send, sel};
use objc2_foundation::{NSDate, NSRunLoop, NSRunLoopMode, NSTimer};

const FRAME_SECONDS: f64 = 1.0 / 60.0;

define_class!(
    // SAFETY: NSObject asks nothing of a subclass. With no name given, two copies of the library
    // in one host share the class.
    #[unsafe(super(NSObject))]
    #[ivars = Retained<NSTimer>]
    struct TimerLink;

    /// The three messages that baseview sends to its display link.
    impl TimerLink {
        #[unsafe(method(addToRunLoop:forMode:))]
        fn add_to_run_loop(&self, run_loop: &NSRunLoop, mode: &NSRunLoopMode) {
            // SAFETY: this is the main thread, and its own run loop.
            unsafe { run_loop.addTimer_forMode(self.ivars(), mode) };
        }

        #[unsafe(method(setPaused:))]
        fn set_paused(&self, paused: bool) {
            let next_frame = if paused { NSDate::distantFuture() } else { NSDate::date() };
            self.ivars().setFireDate(&next_frame);
        }

        #[unsafe(method(invalidate))]
        fn invalidate(&self) {
            self.ivars().invalidate();
        }
    }
);

type MakeLink = extern "C-unwind" fn(&AnyObject, Sel, &AnyObject, Sel) -> *mut TimerLink;

/// The target is sent the timer where it expects the link, and baseview does not look at it.
extern "C-unwind" fn make_link(
    _view: &AnyObject,
    _: Sel,
    target: &AnyObject,
    action: Sel,
) -> *mut TimerLink {
    // SAFETY: the action takes one object, as a timer's does.
    let timer = unsafe {
        NSTimer::timerWithTimeInterval_target_selector_userInfo_repeats(
            FRAME_SECONDS,
            target,
            action,
            None,
            true,
        )
    };
    // SAFETY: this is NSObject's own `init`.
    Retained::autorelease_ptr(unsafe {
        msg_send![super(TimerLink::alloc().set_ivars(timer)), init]
    })
}

/// Call it as the window's handler is built: baseview asks for the link straight after that.
pub fn supply_display_link(window: &WindowContext) {
    let name = sel!(displayLinkWithTarget:selector:);
    let Some(view) = view_of(window).filter(|view| !view.respondsToSelector(name)) else { return };
    // SAFETY: the encoding is that of `MakeLink`: it returns an object, and takes the receiver, the
    // selector, an object and a selector.
    unsafe {
        let method = std::mem::transmute::<MakeLink, Imp>(make_link);
        let class = std::ptr::from_ref(view.class()).cast_mut();
        objc2::ffi::class_addMethod(class, name, method, c"@@:@:".as_ptr());
    }
}
