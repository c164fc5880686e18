//! The window on macOS. All of this runs on the main thread.

use crate::editor::Stroke;
use crate::fault;
use crate::host::window::HostSize;
use crate::host::window::keyboard::{Keyboard, Route};
use block2::RcBlock;
use egui::{Key, Modifiers};
use egui_baseview::baseview::WindowContext;
use objc2::MainThreadMarker;
use objc2::rc::{Retained, Weak};
use objc2::runtime::AnyObject;
use objc2_app_kit::{NSEvent, NSEventMask, NSEventModifierFlags, NSEventType, NSScreen, NSView};
use objc2_foundation::{NSRunLoop, NSRunLoopCommonModes, NSTimer};
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::ptr::{NonNull, null_mut};
use std::rc::Rc;
use std::sync::Arc;

const TICK_SECONDS: f64 = 1.0 / 60.0;

/// Hosts count logical pixels here.
pub fn screen_scale() -> Option<f64> {
    None
}

/// Of the screen that has the keyboard, without the menu bar and the Dock.
pub fn screen_size() -> Option<HostSize> {
    let size = NSScreen::mainScreen(MainThreadMarker::new()?)?.visibleFrame().size;
    Some([size.width as u32, size.height as u32])
}

pub fn view_of(window: &WindowContext) -> Option<Retained<NSView>> {
    let RawWindowHandle::AppKit(handle) = window.window_handle().ok()?.as_raw() else {
        return None;
    };
    // SAFETY: the handle is that of a live view.
    unsafe { Retained::retain(handle.ns_view.as_ptr().cast()) }
}

/// A timer in the host's run loop.
pub struct Ticker(Retained<NSTimer>);

impl Ticker {
    pub fn start(tick: impl Fn() + 'static) -> Option<Self> {
        MainThreadMarker::new()?;
        let tick = Rc::new(tick);
        // A clone, as the tick may stop its own timer.
        let fire = RcBlock::new(move |_: NonNull<NSTimer>| tick.clone()());
        // SAFETY: the timer fires on the main thread, which is this one.
        unsafe {
            let timer = NSTimer::timerWithTimeInterval_repeats_block(TICK_SECONDS, true, &fire);
            NSRunLoop::mainRunLoop().addTimer_forMode(&timer, NSRunLoopCommonModes);
            Some(Self(timer))
        }
    }
}

impl Drop for Ticker {
    fn drop(&mut self) {
        self.0.invalidate();
    }
}

/// Sees each key before the host's menus do, which would take Cmd+Z to undo the song.
pub struct KeyRelay(Retained<AnyObject>);

// SAFETY: baseview asks that of its handler, but on macOS makes and drops it on the main thread.
unsafe impl Send for KeyRelay {}

pub fn relay_keys(window: &WindowContext, keyboard: Arc<Keyboard>) -> Option<KeyRelay> {
    let view = Weak::from_retained(&view_of(window)?);
    let monitor = RcBlock::new(move |event: NonNull<NSEvent>| {
        // SAFETY: AppKit keeps the event for this call.
        let take = || take(unsafe { event.as_ref() }, &*view.load()?, &keyboard);
        let taken = fault::guard("the window's keys", take).flatten().is_some();
        if taken { null_mut() } else { event.as_ptr() }
    });
    let keys = NSEventMask::KeyDown | NSEventMask::KeyUp;
    // SAFETY: the monitor returns its own event, or null.
    unsafe { NSEvent::addLocalMonitorForEventsMatchingMask_handler(keys, &monitor) }.map(KeyRelay)
}

impl Drop for KeyRelay {
    fn drop(&mut self) {
        // SAFETY: this is the monitor that was added.
        unsafe { NSEvent::removeMonitor(&self.0) };
    }
}

/// None if the key is left to the host: to its menus, and then to the views above this one.
fn take(event: &NSEvent, view: &NSView, keyboard: &Keyboard) -> Option<()> {
    let window = view.window().filter(|window| window.windowNumber() == event.windowNumber())?;
    window.firstResponder().filter(|first| std::ptr::addr_eq(&**first, view))?;
    let (number, is_down) = (event.keyCode().into(), event.r#type() == NSEventType::KeyDown);
    let route =
        if is_down { keyboard.press(number, stroke(event)) } else { keyboard.release(number)? };
    match route {
        Route::Host => return None,
        Route::Typing if is_down => view.keyDown(event),
        Route::Typing => view.keyUp(event),
        Route::Shortcut => {}
    }
    Some(())
}

fn stroke(event: &NSEvent) -> Stroke {
    let is_down = |flag| event.modifierFlags().contains(flag);
    let command = is_down(NSEventModifierFlags::Command);
    // With Cmd down, a Cyrillic layout gives the Latin letter here.
    let letter = event.characters().and_then(|text| text.to_string().chars().next());
    Stroke {
        key: letter.and_then(named),
        modifiers: Modifiers {
            alt: is_down(NSEventModifierFlags::Option),
            ctrl: is_down(NSEventModifierFlags::Control),
            shift: is_down(NSEventModifierFlags::Shift),
            mac_cmd: command,
            command,
        },
    }
}

/// The keys that the editor tells apart. `NSEvent.h` gives those with no letter private ones.
fn named(letter: char) -> Option<Key> {
    match letter {
        '\u{1b}' => Some(Key::Escape),
        '\u{7f}' => Some(Key::Backspace),
        '\u{f702}' => Some(Key::ArrowLeft),
        '\u{f703}' => Some(Key::ArrowRight),
        '\u{f704}'..='\u{f71b}' => Key::from_name(&format!("F{}", u32::from(letter) - 0xf703)),
        '\u{f728}' => Some(Key::Delete),
        '\u{f729}' => Some(Key::Home),
        '\u{f72b}' => Some(Key::End),
        _ => Key::from_name(&letter.to_string()),
    }
}
