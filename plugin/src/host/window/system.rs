//! What the window needs from each operating system.
#![expect(unsafe_code, reason = "native windows and loaded libraries are raw handles")]

use egui_baseview::baseview::ParentWindowHandle;
use raw_window_handle::{
    AppKitWindowHandle, RawWindowHandle, Win32WindowHandle, WindowHandle, XlibWindowHandle,
};
use std::ffi::c_void;
use std::ptr::NonNull;

/// The kind of window that this system has.
pub(in crate::host) enum Platform {
    Win32,
    Cocoa,
    X11,
}

impl Platform {
    pub const HERE: Self = match (cfg!(windows), cfg!(target_os = "macos")) {
        (true, _) => Self::Win32,
        (_, true) => Self::Cocoa,
        _ => Self::X11,
    };
}

/// # Safety
///
/// `handle` is null, or a window of [`Platform::HERE`] that outlives the editor's.
pub(in crate::host) unsafe fn parent(handle: *mut c_void) -> Option<ParentWindowHandle> {
    let handle = NonNull::new(handle)?;
    let raw: RawWindowHandle = match Platform::HERE {
        Platform::Win32 => Win32WindowHandle::new(handle.addr().cast_signed()).into(),
        Platform::Cocoa => AppKitWindowHandle::new(handle).into(),
        Platform::X11 => XlibWindowHandle::new(handle.addr().get() as _).into(),
    };
    // SAFETY: the caller's promise.
    Some(ParentWindowHandle::from_window(&unsafe { WindowHandle::borrow_raw(raw) }))
}

/// The scale of the screen, if it can be known before a window is open.
pub(super) fn screen_scale() -> Option<f64> {
    #[cfg(target_os = "linux")]
    {
        let (connection, _) = x11rb::connect(None).ok()?;
        let resources = x11rb::resource_manager::new_from_default(&connection).ok()?;
        Some(f64::from(resources.get_value::<u32>("Xft.dpi", "").ok()??) / 96.0)
    }
    #[cfg(not(target_os = "linux"))]
    None
}

/// OpenGL would be unloaded with the last window. That window's thread then runs a destructor that
/// the library left behind, and now and then crashes the host.
pub(super) fn keep_opengl_loaded() {
    #[cfg(target_os = "linux")]
    {
        static ONCE: std::sync::Once = std::sync::Once::new();
        ONCE.call_once(|| {
            for name in [c"libEGL.so.1", c"libGL.so.1"] {
                // SAFETY: opening the window loads these same libraries.
                unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY) };
            }
        });
    }
}

/// Takes a hold on this library that is never let go.
pub(super) fn keep_gyre_loaded() {
    let inside = keep_gyre_loaded as *const c_void;
    // SAFETY: `dladdr` fills `info` when it succeeds, and the library that it names is loaded.
    #[cfg(unix)]
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(inside, &mut info) != 0 {
            libc::dlopen(info.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD);
        }
    }
    #[cfg(windows)]
    {
        const PIN_FROM_ADDRESS: u32 = 0x1 | 0x4;
        #[link(name = "kernel32")]
        unsafe extern "system" {
            fn GetModuleHandleExW(flags: u32, at: *const c_void, module: *mut *mut c_void) -> i32;
        }
        // SAFETY: with these flags, `at` is only compared with the loaded modules' addresses.
        unsafe { GetModuleHandleExW(PIN_FROM_ADDRESS, inside, &mut std::ptr::null_mut()) };
    }
}
