//! What the window needs from each operating system.
#![expect(unsafe_code, reason = "native windows and loaded libraries are raw handles")]

#[cfg(target_os = "macos")]
mod display_link;
#[cfg_attr(target_os = "linux", path = "x11.rs")]
#[cfg_attr(target_os = "macos", path = "macos.rs")]
#[cfg_attr(windows, path = "windows.rs")]
mod native;

#[cfg(target_os = "macos")]
pub(super) use display_link::supply_display_link;
pub(super) use native::*;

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

/// Takes a hold on this library that is never let go.
#[cfg(unix)]
pub(super) fn keep_gyre_loaded() {
    // SAFETY: `dladdr` fills `info` when it succeeds, and the library that it names is loaded.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        if libc::dladdr(keep_gyre_loaded as *const c_void, &mut info) != 0 {
            libc::dlopen(info.dli_fname, libc::RTLD_LAZY | libc::RTLD_NOLOAD);
        }
    }
}
