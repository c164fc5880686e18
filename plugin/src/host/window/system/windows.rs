//! The window on Windows.

use crate::editor::Stroke;
use crate::fault;
use crate::host::window::HostSize;
use crate::host::window::keyboard::{Keyboard, Route};
use egui::{Key, Modifiers};
use egui_baseview::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::ptr::null_mut;
use std::rc::Rc;
use std::sync::Arc;
use windows_sys::Win32::Foundation::{HWND, LPARAM, LRESULT, POINT, WPARAM};
use windows_sys::Win32::Graphics::Gdi::{
    GetMonitorInfoW, MONITOR_DEFAULTTONEAREST, MONITORINFO, MonitorFromPoint,
};
use windows_sys::Win32::System::LibraryLoader::{
    GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
};
use windows_sys::Win32::System::Threading::GetCurrentThreadId;
use windows_sys::Win32::UI::Input::KeyboardAndMouse::*;
use windows_sys::Win32::UI::WindowsAndMessaging::*;

const TICK_MS: u32 = 15;

thread_local! {
    /// By the timer's number.
    static TICKS: RefCell<BTreeMap<usize, Rc<dyn Fn()>>> = RefCell::default();
    /// By the window's handle.
    static KEYBOARDS: RefCell<BTreeMap<usize, Arc<Keyboard>>> = RefCell::default();
    /// One serves all of those windows.
    static HOOK: Cell<HHOOK> = const { Cell::new(null_mut()) };
}

/// It is not known before a window is open.
pub fn screen_scale() -> Option<f64> {
    None
}

/// Of the monitor that the pointer is on, without the taskbar.
pub fn screen_size() -> Option<HostSize> {
    let mut pointer = POINT::default();
    let mut monitor = MONITORINFO { cbSize: size_of::<MONITORINFO>() as u32, ..Default::default() };
    // SAFETY: each call fills the value that it is given.
    let found = unsafe {
        GetCursorPos(&mut pointer);
        GetMonitorInfoW(MonitorFromPoint(pointer, MONITOR_DEFAULTTONEAREST), &mut monitor) != 0
    };
    let area = monitor.rcWork;
    found.then(|| [area.right.abs_diff(area.left), area.bottom.abs_diff(area.top)])
}

/// Takes a hold on this library that is never let go.
pub fn keep_gyre_loaded() {
    let flags = GET_MODULE_HANDLE_EX_FLAG_PIN | GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS;
    // SAFETY: with these flags, the address is only compared with those of the loaded modules.
    unsafe { GetModuleHandleExW(flags, keep_gyre_loaded as *const u16, &mut null_mut()) };
}

/// A dialog with no owner would open behind a host's window that is always on top.
pub fn owned_file_dialog(window: &WindowContext) -> rfd::FileDialog {
    rfd::FileDialog::new().set_parent(window)
}

/// A timer in the host's message loop.
pub struct Ticker(usize);

impl Ticker {
    pub fn start(tick: impl Fn() + 'static) -> Option<Self> {
        unsafe extern "system" fn fire(_: HWND, _: u32, timer: usize, _: u32) {
            // A clone, as the tick may stop its own timer.
            let tick = TICKS.try_with(|ticks| ticks.borrow().get(&timer).cloned());
            tick.ok().flatten().inspect(|tick| tick());
        }
        // SAFETY: `fire` is a timer's procedure, and the timer is killed when this is dropped.
        let timer = unsafe { SetTimer(null_mut(), 0, TICK_MS, Some(fire)) };
        (timer != 0).then(|| {
            TICKS.with_borrow_mut(|ticks| ticks.insert(timer, Rc::new(tick)));
            Self(timer)
        })
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        // SAFETY: the timer is this one's own.
        unsafe { KillTimer(null_mut(), self.0) };
        let _ = TICKS.try_with(|ticks| ticks.borrow_mut().remove(&self.0));
    }
}

/// A hook on the thread's messages. baseview has one that swallows every key of its window, but the
/// newer hook runs first.
pub struct KeyRelay {
    window: usize,
}

pub fn relay_keys(window: &WindowContext, keyboard: Arc<Keyboard>) -> Option<KeyRelay> {
    let RawWindowHandle::Win32(handle) = window.window_handle().ok()?.as_raw() else { return None };
    let window = handle.hwnd.get().cast_unsigned();
    if HOOK.get().is_null() {
        // SAFETY: `hook` is such a hook's procedure, and is removed with the last relay.
        HOOK.set(unsafe {
            SetWindowsHookExW(WH_GETMESSAGE, Some(hook), null_mut(), GetCurrentThreadId())
        });
    }
    (!HOOK.get().is_null()).then(|| {
        KEYBOARDS.with_borrow_mut(|keyboards| keyboards.insert(window, keyboard));
        KeyRelay { window }
    })
}

impl Drop for KeyRelay {
    fn drop(&mut self) {
        let was_last = KEYBOARDS.try_with(|keyboards| {
            keyboards.borrow_mut().remove(&self.window);
            keyboards.borrow().is_empty()
        });
        if was_last.unwrap_or(true) {
            // SAFETY: the hook is Gyre's own, or null.
            unsafe { UnhookWindowsHookEx(HOOK.replace(null_mut())) };
        }
    }
}

unsafe extern "system" fn hook(code: i32, removal: WPARAM, message: LPARAM) -> LRESULT {
    if code == HC_ACTION as i32 && removal & PM_REMOVE as usize != 0 {
        // SAFETY: with this code, `message` is the one that the host's loop is about to get.
        fault::guard("the window's keys", || reroute(unsafe { &mut *(message as *mut MSG) }));
    }
    // SAFETY: these are the hook's own arguments.
    unsafe { CallNextHookEx(null_mut(), code, removal, message) }
}

fn reroute(message: &mut MSG) {
    let (window, key) = (message.hwnd, message.wParam as VIRTUAL_KEY);
    let keyboard = KEYBOARDS.with_borrow(|keyboards| keyboards.get(&(window as usize)).cloned());
    let Some(keyboard) = keyboard else { return };
    let route = match message.message {
        WM_LBUTTONDOWN | WM_MBUTTONDOWN | WM_RBUTTONDOWN | WM_XBUTTONDOWN => {
            // egui-baseview would do this, and can panic if no window had the focus.
            // SAFETY: the window is this thread's own.
            unsafe { SetFocus(window) };
            return;
        }
        // Drags use these, and a lone Alt would open the host's menu. Hosts ask the system for them.
        _ if [VK_SHIFT, VK_CONTROL, VK_MENU].contains(&key) => return,
        WM_KEYDOWN | WM_SYSKEYDOWN => keyboard.press(key.into(), stroke(key)),
        WM_KEYUP | WM_SYSKEYUP => keyboard.release(key.into()).unwrap_or(Route::Host),
        _ => return,
    };
    // SAFETY: the window is this thread's own.
    let parent = unsafe { GetParent(window) };
    match route {
        // The host's loop then takes it for a key in its own window, shortcuts and all.
        Route::Host if !parent.is_null() => message.hwnd = parent,
        Route::Shortcut => message.message = WM_NULL,
        Route::Host | Route::Typing => {}
    }
}

fn stroke(key: VIRTUAL_KEY) -> Stroke {
    // SAFETY: it only reads the state of the thread's keyboard.
    let is_down = |key: VIRTUAL_KEY| unsafe { GetKeyState(key.into()) } < 0;
    let (ctrl, shift, alt) = (is_down(VK_CONTROL), is_down(VK_SHIFT), is_down(VK_MENU));
    let key = match key {
        VK_A..=VK_Z => Key::from_name(&char::from(key as u8).to_string()),
        VK_F1..=VK_F24 => Key::from_name(&format!("F{}", key - VK_F1 + 1)),
        VK_BACK => Some(Key::Backspace),
        VK_DELETE => Some(Key::Delete),
        VK_END => Some(Key::End),
        VK_ESCAPE => Some(Key::Escape),
        VK_HOME => Some(Key::Home),
        VK_LEFT => Some(Key::ArrowLeft),
        VK_RIGHT => Some(Key::ArrowRight),
        _ => None,
    };
    Stroke { key, modifiers: Modifiers { alt, ctrl, shift, command: ctrl, mac_cmd: false } }
}
