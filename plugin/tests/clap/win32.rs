//! The desktop on Windows. A window's handle has 32 bits that count.
#![expect(unsafe_code, reason = "the system's windows are raw handles")]

use super::Colour;
use std::cell::RefCell;
use std::time::{Duration, Instant};

#[link(name = "user32")]
unsafe extern "system" {
    fn CreateWindowExA(
        extended_style: u32,
        class: *const u8,
        title: usize,
        style: u32,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        parent: usize,
        menu: usize,
        module: usize,
        argument: usize,
    ) -> usize;
    safe fn DestroyWindow(window: usize) -> i32;
    safe fn GetTopWindow(parent: usize) -> usize;
    safe fn SetParent(window: usize, parent: usize) -> usize;
    safe fn SetWindowPos(
        window: usize,
        behind: isize,
        x: i32,
        y: i32,
        width: i32,
        height: i32,
        flags: u32,
    ) -> i32;
    safe fn ClientToScreen(window: usize, point: &mut [i32; 2]) -> i32;
    safe fn GetDC(window: usize) -> usize;
    safe fn ReleaseDC(window: usize, context: usize) -> i32;
    safe fn PeekMessageW(
        message: &mut Message,
        window: usize,
        from: u32,
        to: u32,
        take: u32,
    ) -> i32;
    fn DispatchMessageW(message: &Message) -> isize;
    fn TranslateMessage(message: &Message) -> i32;
    safe fn SendMessageW(window: usize, kind: u32, first: usize, second: isize) -> isize;
    safe fn InvalidateRect(window: usize, all: Option<&[i32; 4]>, erase: i32) -> i32;
    safe fn UpdateWindow(window: usize) -> i32;
    safe fn GetClientRect(window: usize, edges: &mut [i32; 4]) -> i32;
    safe fn GetSystemMetrics(which: i32) -> i32;
    safe fn GetKeyState(key: i32) -> i16;
    safe fn MapVirtualKeyW(key: u32, how: u32) -> u32;
    safe fn keybd_event(key: u8, scan_code: u8, flags: u32, extra: usize);
    fn FindWindowA(class: *const u8, title: usize) -> usize;
    safe fn GetAncestor(window: usize, which: u32) -> usize;
    safe fn IsWindowVisible(window: usize) -> i32;
    safe fn PostMessageW(window: usize, kind: u32, first: usize, second: isize) -> i32;
    safe fn SetForegroundWindow(window: usize) -> i32;
    safe fn SetCursorPos(x: i32, y: i32) -> i32;
    safe fn mouse_event(flags: u32, x: i32, y: i32, wheel: u32, extra: usize);
}

#[link(name = "gdi32")]
unsafe extern "system" {
    safe fn GetPixel(context: usize, x: i32, y: i32) -> u32;
}

#[repr(C)]
#[derive(Default)]
struct Message {
    window: usize,
    kind: u32,
    first: usize,
    rest: [u64; 3],
}

thread_local! {
    static FRAMES: RefCell<Vec<usize>> = RefCell::default();
    static KEYS_HEARD: RefCell<Vec<String>> = RefCell::default();
}

/// xdotool's names for virtual keys. A letter's is its capital.
const KEY_NAMES: [(&str, u8); 8] = [
    ("Tab", 0x09),
    ("Return", 0x0d),
    ("shift", 0x10),
    ("ctrl", CTRL),
    ("Escape", 0x1b),
    ("space", 0x20),
    ("Delete", 0x2e),
    ("F3", 0x72),
];
const CTRL: u8 = 0x11;
const KEY_UP: u32 = 0x2;
const ROOT_OWNER: u32 = 3;
const WM_CLOSE: u32 = 0x10;
const WM_KEYDOWN: u32 = 0x100;
const WM_MOUSEMOVE: u32 = 0x200;

const TOPMOST: u32 = 0x8;
const IN_FRONT_OF_ALL: isize = -1;
const KEEP_SIZE: u32 = 0x1;
/// A visible pop-up that paints itself black or grey, round its children.
const PLAIN_FRAME: u32 = 0x9200_0004;
const BUTTON_DOWN: u32 = 0x2;
const BUTTON_UP: u32 = 0x4;

pub struct Desktop;

fn on_screen(id: u32, mut point: [i32; 2]) -> [i32; 2] {
    assert_ne!(ClientToScreen(id as usize, &mut point), 0);
    point
}

/// A host finds its shortcuts in its message loop.
fn hear_key(message: &Message) {
    if message.kind == WM_KEYDOWN && FRAMES.with_borrow(|own| own.contains(&message.window)) {
        let key = message.first as u8;
        let named = KEY_NAMES.iter().find(|(_, own)| *own == key).map(|(name, _)| name.to_string());
        let name = named.unwrap_or_else(|| char::from(key).to_lowercase().to_string());
        let ctrl = if GetKeyState(CTRL.into()) < 0 { "ctrl+" } else { "" };
        KEYS_HEARD.with_borrow_mut(|heard| heard.push(format!("{ctrl}{name}")));
    }
}

/// Presses keys such as `ctrl+s` in order, and lets them go in reverse.
fn strike(keys: &str) {
    let number = |name: &str| {
        let named = KEY_NAMES.iter().find(|(own, _)| *own == name);
        named.map_or(name.as_bytes()[0].to_ascii_uppercase(), |(_, key)| *key)
    };
    let send = |key: u8, flags| keybd_event(key, MapVirtualKeyW(key.into(), 0) as u8, flags, 0);
    keys.split('+').for_each(|name| send(number(name), 0));
    keys.rsplit('+').for_each(|name| send(number(name), KEY_UP));
}

/// Calls the editor in the frame `id` directly, as a host does that updates its windows.
pub fn paint_and_point_at_once(id: u32) {
    let editor = GetTopWindow(id as usize);
    InvalidateRect(editor, None, 0);
    UpdateWindow(editor);
    SendMessageW(editor, WM_MOUSEMOVE, 0, 0);
}

/// Runs the message loop for that long, and for a few of the editor's frames however slow they are.
fn wait(seconds: f32, idle: &mut impl FnMut()) {
    let (began, mut message, mut rounds) = (Instant::now(), Message::default(), 0);
    while began.elapsed().as_secs_f32() < seconds || rounds < 4 {
        for _ in 0..16 {
            if PeekMessageW(&mut message, 0, 0, 0, 1) != 0 {
                hear_key(&message);
                unsafe {
                    TranslateMessage(&message);
                    DispatchMessageW(&message);
                }
            }
        }
        idle();
        std::thread::sleep(Duration::from_millis(5));
        rounds += 1;
    }
}

impl Desktop {
    pub fn new() -> Self {
        Self
    }

    pub fn make_window(&self, x: i16) -> u32 {
        let (class, x) = (c"STATIC".as_ptr().cast(), x.into());
        let id =
            unsafe { CreateWindowExA(TOPMOST, class, 0, PLAIN_FRAME, x, 0, 1200, 800, 0, 0, 0, 0) };
        assert_ne!(id, 0);
        FRAMES.with_borrow_mut(|frames| frames.push(id));
        SetForegroundWindow(id);
        wait(0.2, &mut || {});
        id as u32
    }

    pub fn destroy_window(&self, id: u32) {
        assert_ne!(DestroyWindow(id as usize), 0);
    }

    pub fn screen_size(&self) -> [i32; 2] {
        [GetSystemMetrics(0), GetSystemMetrics(1)]
    }

    pub fn editor_size(&self, id: u32) -> [i32; 2] {
        let mut edges = [0; 4];
        assert_ne!(GetClientRect(GetTopWindow(id as usize), &mut edges), 0);
        [edges[2], edges[3]]
    }

    /// Waits for a dialog and cancels it. Returns the window that owned it, or else the dialog.
    pub fn cancel_dialog(&self) -> u32 {
        let find = |_| {
            wait(0.1, &mut || {});
            let dialog = unsafe { FindWindowA(c"#32770".as_ptr().cast(), 0) };
            (IsWindowVisible(dialog) != 0).then_some(dialog)
        };
        let dialog = (0..600).find_map(find).expect("no dialog opened");
        let owner = GetAncestor(dialog, ROOT_OWNER);
        PostMessageW(dialog, WM_CLOSE, 0, 0);
        wait(2.0, &mut || {});
        owner as u32
    }

    /// The keys that have gone down in the host's windows, by xdotool's names.
    pub fn take_keys(&self) -> Vec<String> {
        KEYS_HEARD.take()
    }

    /// Wine 8.0 shows no OpenGL in a child window, so the editor is lifted out of its frame meanwhile.
    pub fn in_sight(&self, id: u32, look: impl FnOnce()) {
        let editor = GetTopWindow(id as usize);
        let place = |parent, order, [x, y]: [i32; 2]| {
            assert_ne!(SetParent(editor, parent), 0, "the frame holds no editor");
            assert_ne!(SetWindowPos(editor, order, x, y, 0, 0, KEEP_SIZE), 0);
        };
        place(0, IN_FRONT_OF_ALL, on_screen(id, [0, 0]));
        look();
        place(id as usize, 0, [0, 0]);
    }

    pub fn colour(&self, id: u32, point: [i16; 2]) -> Colour {
        wait(0.0, &mut || {});
        let ([x, y], screen) = (on_screen(id, point.map(i32::from)), GetDC(0));
        let colour = GetPixel(screen, x, y);
        ReleaseDC(0, screen);
        assert_ne!(colour, u32::MAX, "the screen cannot be read");
        let [red, green, blue, _] = colour.to_le_bytes();
        [red, green, blue]
    }

    pub fn act(&self, id: u32, script: &str, mut idle: impl FnMut()) {
        let press = |flags| mouse_event(flags, 0, 0, 0, 0);
        let words: Vec<&str> = script.split(' ').collect();
        let mut words = &words[..];
        while !words.is_empty() {
            words = match words {
                ["@", x, y, rest @ ..] => {
                    wait(0.4, &mut idle);
                    let [x, y] = on_screen(id, [x, y].map(|word| word.parse().unwrap()));
                    SetCursorPos(x, y);
                    rest
                }
                ["sleep", seconds, rest @ ..] => {
                    wait(seconds.parse().unwrap(), &mut idle);
                    rest
                }
                ["key", keys, rest @ ..] => {
                    strike(keys);
                    wait(0.1, &mut idle);
                    rest
                }
                ["click", "--repeat", "2", "--delay", _, "1", rest @ ..] => {
                    [BUTTON_DOWN, BUTTON_UP].repeat(2).into_iter().for_each(press);
                    rest
                }
                [action @ ("click" | "mousedown" | "mouseup"), "1", rest @ ..] => {
                    (*action != "mouseup").then(|| press(BUTTON_DOWN));
                    (*action != "mousedown").then(|| press(BUTTON_UP));
                    rest
                }
                _ => panic!("unknown words: {words:?}"),
            };
        }
        wait(1.5, &mut idle);
    }
}
