//! The window on X11.

use crate::editor::Stroke;
use crate::host::window::HostSize;
use crate::host::window::keyboard::{Keyboard, Route};
use egui::{Key, Modifiers};
use egui_baseview::baseview::WindowContext;
use raw_window_handle::{HasWindowHandle, RawWindowHandle};
use std::ops::RangeInclusive;
use std::sync::Arc;
use x11rb::NONE;
use x11rb::connection::Connection;
use x11rb::properties::WmClass;
use x11rb::protocol::Event;
use x11rb::protocol::randr::{ConnectionExt as _, MonitorInfo};
use x11rb::protocol::xproto::{
    AtomEnum, ChangeWindowAttributesAux, ConnectionExt as _, EventMask, FOCUS_IN_EVENT,
    FOCUS_OUT_EVENT, FocusInEvent, KeyButMask, KeyPressEvent, Keysym, Window,
};
use x11rb::rust_connection::RustConnection;

/// From the left Shift to the right Hyper.
const MODIFIER_SYMBOLS: RangeInclusive<Keysym> = 0xffe1..=0xffee;

/// The desktop's own scale, if it has one.
pub fn screen_scale() -> Option<f64> {
    let (connection, _) = x11rb::connect(None).ok()?;
    let resources = x11rb::resource_manager::new_from_default(&connection).ok()?;
    Some(f64::from(resources.get_value::<u32>("Xft.dpi", "").ok()??) / 96.0)
}

/// Of the monitor that the pointer is on.
pub fn screen_size() -> Option<HostSize> {
    let (connection, screen) = x11rb::connect(None).ok()?;
    let root = connection.setup().roots.get(screen)?.root;
    let pointer = connection.query_pointer(root).ok()?.reply().ok()?;
    let monitors = connection.randr_get_monitors(root, true).ok()?.reply().ok()?.monitors;
    let spans = |start: i16, length: u16, at: i16| {
        (0..i32::from(length)).contains(&(i32::from(at) - i32::from(start)))
    };
    let has_pointer = |monitor: &MonitorInfo| {
        spans(monitor.x, monitor.width, pointer.root_x)
            && spans(monitor.y, monitor.height, pointer.root_y)
    };
    monitors.into_iter().find(has_pointer).map(|own| [own.width.into(), own.height.into()])
}

/// OpenGL would be unloaded with the last window. That window's thread then runs a destructor that
/// the library left behind, and now and then crashes the host.
pub fn keep_opengl_loaded() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    ONCE.call_once(|| {
        for name in [c"libEGL.so.1", c"libGL.so.1"] {
            // SAFETY: opening the window loads these same libraries.
            unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY) };
        }
    });
}

/// There is none: the window has a thread of its own, and the host has a way to its main one.
pub enum Ticker {}

impl Ticker {
    pub fn start(_: impl Fn() + 'static) -> Option<Self> {
        None
    }
}

/// A second listener to the window's keys, as baseview keeps the events to itself.
pub struct KeyRelay {
    connection: RustConnection,
    window: Window,
    keyboard: Arc<Keyboard>,
}

pub fn relay_keys(window: &WindowContext, keyboard: Arc<Keyboard>) -> Option<KeyRelay> {
    let RawWindowHandle::Xlib(handle) = window.window_handle().ok()?.as_raw() else { return None };
    let (window, (connection, _)) = (handle.window as Window, x11rb::connect(None).ok()?);
    let keys = EventMask::KEY_PRESS | EventMask::KEY_RELEASE;
    let listen = ChangeWindowAttributesAux::new().event_mask(keys);
    connection.change_window_attributes(window, &listen).ok()?.check().ok()?;
    Some(KeyRelay { connection, window, keyboard })
}

impl KeyRelay {
    /// Routes the keys that have come since the last frame. Each of them causes a frame.
    pub fn pass_on(&self) -> Option<()> {
        // Once this is answered, every key that baseview has seen is here too.
        let family = self.connection.query_tree(self.window).ok()?.reply().ok()?;
        while let Some(event) = self.connection.poll_for_event().ok()? {
            let (Event::KeyPress(key) | Event::KeyRelease(key)) = event else { continue };
            let symbols = self.connection.get_keyboard_mapping(key.detail, 1).ok()?;
            let symbols = symbols.reply().ok()?.keysyms;
            // Drags use these, and each other key brings their state with it.
            if symbols.first().is_some_and(|symbol| MODIFIER_SYMBOLS.contains(symbol)) {
                continue;
            }
            let number = key.detail.into();
            let route = match event {
                Event::KeyPress(_) => Some(self.keyboard.press(number, stroke(key, &symbols))),
                // X.Org gives a second listener a false release before each press.
                _ => self.keyboard.release(number),
            };
            // What the host has sent here would only be sent here again.
            if route == Some(Route::Host) && !event.sent_event() && family.parent != family.root {
                self.send_to_host(key, family.parent, family.root)?;
            }
        }
        self.connection.flush().ok()
    }

    fn send_to_host(&self, key: KeyPressEvent, parent: Window, root: Window) -> Option<()> {
        // The server takes a key with a sequence number for a repeat.
        let key_in = |window| KeyPressEvent { event: window, child: NONE, sequence: 0, ..key };
        let Some(main) = self.qtractors_main_window(parent, root) else {
            return self.send(parent, key_in(parent));
        };
        // Its shortcuts work only while it believes that window to be active.
        let focus =
            |response_type| FocusInEvent { response_type, event: main, ..Default::default() };
        self.send(main, focus(FOCUS_IN_EVENT))?;
        self.send(main, key_in(main))?;
        self.send(main, focus(FOCUS_OUT_EVENT))
    }

    /// With no mask, an event goes to the program that made the window.
    fn send(&self, window: Window, event: impl Into<[u8; 32]>) -> Option<()> {
        self.connection.send_event(false, window, EventMask::NO_EVENT, event.into()).ok().map(drop)
    }

    /// None in any other host. It is the first window that the program of `parent` made.
    fn qtractors_main_window(&self, parent: Window, root: Window) -> Option<Window> {
        let class = WmClass::get(&self.connection, parent).ok()?.reply().ok()??;
        if !class.class().eq_ignore_ascii_case(b"qtractor") {
            return None;
        }
        let name = self.connection.intern_atom(true, b"_NET_CLIENT_LIST").ok()?.reply().ok()?.atom;
        let list = self.connection.get_property(false, root, name, AtomEnum::WINDOW, 0, u32::MAX);
        // The upper bits of a window's number say which program made it.
        let program = |window: Window| window & !self.connection.setup().resource_id_mask;
        list.ok()?.reply().ok()?.value32()?.filter(|own| program(*own) == program(parent)).min()
    }
}

/// `symbols` has a plain and a shifted one for each of the keyboard's layouts.
fn stroke(key: KeyPressEvent, symbols: &[Keysym]) -> Stroke {
    let is_down = |modifier| key.state.contains(modifier);
    let ctrl = is_down(KeyButMask::CONTROL);
    Stroke {
        // With a Cyrillic layout and a Latin one, shortcuts go by the Latin letter.
        key: symbols.iter().copied().step_by(2).take(2).find_map(named),
        modifiers: Modifiers {
            alt: is_down(KeyButMask::MOD1),
            shift: is_down(KeyButMask::SHIFT),
            ctrl,
            command: ctrl,
            mac_cmd: false,
        },
    }
}

/// The keys that the editor tells apart, by their numbers in `keysymdef.h`.
fn named(symbol: Keysym) -> Option<Key> {
    match symbol {
        0x20..=0x7e => Key::from_name(&char::from(symbol as u8).to_string()),
        0xff08 => Some(Key::Backspace),
        0xff1b => Some(Key::Escape),
        0xff50 => Some(Key::Home),
        0xff51 => Some(Key::ArrowLeft),
        0xff53 => Some(Key::ArrowRight),
        0xff57 => Some(Key::End),
        0xffbe..=0xffd5 => Key::from_name(&format!("F{}", symbol - 0xffbd)),
        0xffff => Some(Key::Delete),
        _ => None,
    }
}
