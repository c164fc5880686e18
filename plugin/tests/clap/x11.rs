//! The desktop on X11.

use super::Colour;
use std::process::Command;
use std::time::Duration;
use x11rb::connection::Connection;
use x11rb::protocol::Event;
use x11rb::protocol::xproto::*;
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

    pub fn screen_size(&self) -> [i32; 2] {
        let screen = &self.0.setup().roots[0];
        [screen.width_in_pixels, screen.height_in_pixels].map(i32::from)
    }

    fn editor_in(&self, id: u32) -> u32 {
        self.0.query_tree(id).unwrap().reply().unwrap().children[0]
    }

    pub fn editor_size(&self, id: u32) -> [i32; 2] {
        let size = self.0.get_geometry(self.editor_in(id)).unwrap().reply().unwrap();
        [size.width, size.height].map(i32::from)
    }

    /// GTK answers a child that tries to resize itself with the size that it had, however late.
    pub fn announce_size_as_gtk_does(&self, id: u32, [width, height]: [u16; 2]) {
        let (window, response_type) = (self.editor_in(id), CONFIGURE_NOTIFY_EVENT);
        let news = ConfigureNotifyEvent {
            response_type,
            event: window,
            window,
            width,
            height,
            ..Default::default()
        };
        self.0.send_event(false, window, EventMask::NO_EVENT, news).unwrap().check().unwrap();
    }

    /// The keys that have gone down and come up in the host's windows, by xdotool's names.
    pub fn take_keys(&self) -> Vec<String> {
        self.0.get_input_focus().unwrap().reply().unwrap();
        let (mut pressed, mut down) = (Vec::new(), Vec::new());
        while let Some(event) = self.0.poll_for_event().unwrap() {
            match event {
                Event::KeyPress(key) => {
                    down.push(key.detail);
                    pressed.push(self.name_of(key));
                }
                Event::KeyRelease(key) => {
                    down.remove(down.iter().position(|own| *own == key.detail).unwrap());
                }
                _ => {}
            }
        }
        assert_eq!(down, [0; 0], "these never came up");
        pressed
    }

    fn name_of(&self, key: KeyPressEvent) -> String {
        let mapping = self.0.get_keyboard_mapping(key.detail, 1).unwrap().reply().unwrap();
        let name = match mapping.keysyms[0] {
            0x20 => "space",
            0xff09 => "Tab",
            0xff0d => "Return",
            0xff1b => "Escape",
            0xffc0 => "F3",
            0xffff => "Delete",
            letter => &char::from_u32(letter).unwrap().to_string(),
        };
        let ctrl = if key.state.contains(KeyButMask::CONTROL) { "ctrl+" } else { "" };
        format!("{ctrl}{name}")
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
