//! The desktop on X11.

use super::Colour;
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

    /// The editor is always in sight here.
    pub fn in_sight(&self, _: u32, look: impl FnOnce()) {
        look();
    }

    pub fn colour(&self, id: u32, [x, y]: [i16; 2]) -> Colour {
        let pixel = self.0.get_image(ImageFormat::Z_PIXMAP, id, x, y, 1, 1, !0).unwrap();
        let bytes = pixel.reply().unwrap().data;
        [bytes[2], bytes[1], bytes[0]]
    }

    pub fn act(&self, id: u32, script: &str, mut idle: impl FnMut()) {
        let script =
            script.replace('@', &format!("sleep 0.4 mousemove --window {id}")) + " sleep 1.5";
        let mut hand = Command::new("xdotool").args(script.split(' ')).spawn().unwrap();
        while hand.try_wait().unwrap().is_none() {
            idle();
            std::thread::sleep(Duration::from_millis(10));
        }
        assert!(hand.wait().unwrap().success());
    }
}
