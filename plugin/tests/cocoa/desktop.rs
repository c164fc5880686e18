//! A host's window on macOS.

use objc2::rc::{Allocated, Retained, autoreleasepool};
use objc2::runtime::{AnyClass, AnyObject, Imp, Sel};
use objc2::{class, msg_send, sel};
use objc2_app_kit::NSView;
use objc2_foundation::{NSDate, NSPoint, NSRect, NSRunLoop, NSSize};
use std::ffi::c_void;
use std::mem::transmute;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

type Flush = unsafe extern "C-unwind" fn(*mut AnyObject, Sel);
type InitFormat = unsafe extern "C-unwind" fn(*mut AnyObject, Sel, *mut u32) -> *mut AnyObject;

static SYSTEM_FLUSH: OnceLock<Flush> = OnceLock::new();
static SYSTEM_INIT_FORMAT: OnceLock<InitFormat> = OnceLock::new();
static PAINTS: AtomicUsize = AtomicUsize::new(0);

/// Starts AppKit, with two of its OpenGL methods passing through here.
pub fn start() {
    let replace = |class: &AnyClass, name: Sel, own: Imp| unsafe {
        class.instance_method(name).unwrap().set_implementation(own)
    };
    unsafe {
        let own = transmute::<Flush, Imp>(count_paint);
        let system = replace(class!(NSOpenGLContext), sel!(flushBuffer), own);
        SYSTEM_FLUSH.set(transmute::<Imp, Flush>(system)).unwrap();

        let own = transmute::<InitFormat, Imp>(allow_software_rendering);
        let system = replace(class!(NSOpenGLPixelFormat), sel!(initWithAttributes:), own);
        SYSTEM_INIT_FORMAT.set(transmute::<Imp, InitFormat>(system)).unwrap();

        let application: Retained<AnyObject> = msg_send![class!(NSApplication), sharedApplication];
        const REGULAR: isize = 0;
        let _: bool = msg_send![&application, setActivationPolicy: REGULAR];
        let () = msg_send![&application, finishLaunching];
    }
}

unsafe extern "C-unwind" fn count_paint(context: *mut AnyObject, name: Sel) {
    PAINTS.fetch_add(1, SeqCst);
    unsafe { SYSTEM_FLUSH.wait()(context, name) }
}

/// baseview asks for a graphics card, which a virtual Mac such as GitHub's lacks.
unsafe extern "C-unwind" fn allow_software_rendering(
    format: *mut AnyObject,
    name: Sel,
    attributes: *mut u32,
) -> *mut AnyObject {
    // The profile and four sizes come first in baseview's list, each with its value.
    const WITH_VALUES: [u32; 5] = [99, 8, 11, 12, 13];
    const ACCELERATED: u32 = 73;
    const ALLOW_OFFLINE_RENDERERS: u32 = 96;
    unsafe {
        let mut attribute = attributes;
        while WITH_VALUES.contains(&*attribute) {
            attribute = attribute.add(2);
        }
        if *attribute == ACCELERATED {
            *attribute = ALLOW_OFFLINE_RENDERERS;
        }
        SYSTEM_INIT_FORMAT.wait()(format, name, attributes)
    }
}

fn run_for(seconds: f64) {
    let until = NSDate::dateWithTimeIntervalSinceNow(seconds);
    autoreleasepool(|_| NSRunLoop::mainRunLoop().runUntilDate(&until));
}

pub struct Frame {
    window: Retained<AnyObject>,
    view: Retained<NSView>,
    paints_before: usize,
}

impl Frame {
    pub fn new() -> Self {
        const TITLED: usize = 1;
        const BUFFERED: usize = 2;
        let place = NSRect::new(NSPoint::ZERO, NSSize::new(1200.0, 800.0));
        unsafe {
            let window: Allocated<AnyObject> = msg_send![class!(NSWindow), alloc];
            let window: Retained<AnyObject> = msg_send![
                window, initWithContentRect: place, styleMask: TITLED, backing: BUFFERED, defer: false
            ];
            let () = msg_send![&window, setReleasedWhenClosed: false];
            let () = msg_send![&window, orderFrontRegardless];
            let view = msg_send![&window, contentView];
            Self { window, view, paints_before: PAINTS.load(SeqCst) }
        }
    }

    pub fn view(&self) -> *mut c_void {
        Retained::as_ptr(&self.view).cast_mut().cast()
    }

    pub fn await_paint(&self) {
        assert_eq!(self.view.subviews().count(), 1);
        let has_painted = |_| {
            run_for(0.1);
            PAINTS.load(SeqCst) > self.paints_before
        };
        assert!((0..600).any(has_painted), "the editor did not paint");
    }

    /// The editor's view has gone, and nothing of it is left running.
    pub fn assert_empty(&self) {
        run_for(0.3);
        let paints = PAINTS.load(SeqCst);
        run_for(0.3);
        assert_eq!((self.view.subviews().count(), PAINTS.load(SeqCst)), (0, paints));
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        let () = unsafe { msg_send![&self.window, close] };
    }
}
