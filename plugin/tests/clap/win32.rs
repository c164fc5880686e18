//! The desktop on Windows. A window's handle has 32 bits that count.
#![expect(unsafe_code, reason = "the system's windows are raw handles")]

use super::Colour;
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
    pub safe fn GetTopWindow(parent: usize) -> usize;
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
    safe fn SetCursorPos(x: i32, y: i32) -> i32;
    safe fn mouse_event(flags: u32, x: i32, y: i32, wheel: u32, extra: usize);
}

#[link(name = "gdi32")]
unsafe extern "system" {
    safe fn GetPixel(context: usize, x: i32, y: i32) -> u32;
}

type Message = [u64; 6];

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

/// Runs the message loop for that long, and for a few of the editor's frames however slow they are.
fn wait(seconds: f32, idle: &mut impl FnMut()) {
    let (began, mut message, mut rounds) = (Instant::now(), Message::default(), 0);
    while began.elapsed().as_secs_f32() < seconds || rounds < 4 {
        for _ in 0..16 {
            if PeekMessageW(&mut message, 0, 0, 0, 1) != 0 {
                unsafe { DispatchMessageW(&message) };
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
        wait(0.2, &mut || {});
        id as u32
    }

    pub fn destroy_window(&self, id: u32) {
        assert_ne!(DestroyWindow(id as usize), 0);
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
