//! A host's X11 windows, and a hand on the mouse. `idle` is the host's main loop.

use std::process::Command;
use std::time::Duration;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{ConnectionExt, CreateWindowAux, ImageFormat, WindowClass};
use x11rb::rust_connection::RustConnection;

pub struct Desktop(RustConnection);

impl Desktop {
    pub fn new() -> Self {
        Self(x11rb::connect(None).unwrap().0)
    }

    pub fn make_window(&self, x: i16) -> u32 {
        let (id, root) = (self.0.generate_id().unwrap(), self.0.setup().roots[0].root);
        let black = CreateWindowAux::new().background_pixel(0).override_redirect(1);
        let class = WindowClass::INPUT_OUTPUT;
        self.0.create_window(0, id, root, x, 0, 1200, 800, 0, class, 0, &black).unwrap();
        self.0.map_window(id).unwrap().check().unwrap();
        id
    }

    pub fn destroy_window(&self, id: u32) {
        self.0.destroy_window(id).unwrap().check().unwrap();
    }

    pub fn await_paint(&self, id: u32, mut idle: impl FnMut()) {
        assert!((0..3000).any(|_| {
            idle();
            std::thread::sleep(Duration::from_millis(10));
            let pixel = self.0.get_image(ImageFormat::Z_PIXMAP, id, 800, 230, 1, 1, !0).unwrap();
            pixel.reply().unwrap().data[..3] != [0; 3]
        }));
    }

    /// `@` moves to a place in the window.
    fn act(&self, id: u32, script: &str, mut idle: impl FnMut()) {
        let script =
            script.replace('@', &format!("sleep 0.4 mousemove --window {id}")) + " sleep 1.5";
        let mut hand = Command::new("xdotool").args(script.split(' ')).spawn().unwrap();
        while hand.try_wait().unwrap().is_none() {
            idle();
            std::thread::sleep(Duration::from_millis(10));
        }
        assert!(hand.wait().unwrap().success());
    }

    pub fn draw_a_point(&self, id: u32, idle: impl FnMut()) {
        self.act(id, "@ 830 300 sleep 0.4 click --repeat 2 --delay 60 1", idle);
    }

    pub fn undo(&self, id: u32, idle: impl FnMut()) {
        self.act(id, "@ 495 24 sleep 0.4 click 1", idle);
    }

    pub fn drag_the_source_to_the_right(&self, id: u32, idle: impl FnMut()) {
        self.act(
            id,
            "@ 201 149 sleep 0.4 mousedown 1 @ 305 192 @ 348 296 sleep 0.4 mouseup 1",
            idle,
        );
    }
}
