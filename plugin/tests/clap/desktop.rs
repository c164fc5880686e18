//! A host's windows, and a hand on the mouse. `idle` is the host's main loop.
//!
//! A script for `act` has xdotool's words, and `@` moves to a place in the window.
#![allow(dead_code, reason = "the hosts of the two formats each use a part")]

#[cfg_attr(windows, path = "win32.rs")]
#[cfg_attr(not(windows), path = "x11.rs")]
pub mod system;

use std::time::Duration;
pub use system::Desktop;

/// Red, green and blue.
pub type Colour = [u8; 3];

/// For one that a test has just saved, as the next run would find its name taken.
pub fn remove_preset(name: &str) {
    let presets = gyre_formats::library::UserFolder::usual().unwrap();
    std::fs::remove_file(presets.path().join(name).with_extension("gyre")).unwrap();
}

impl Desktop {
    /// The editor's header is tinted blue, and an empty frame is black or grey.
    pub fn await_paint(&self, id: u32, idle: impl FnMut()) {
        self.in_sight(id, || self.await_colour(id, [700, 4], |[red, _, blue]| blue > red, idle));
    }

    pub fn await_colour(
        &self,
        id: u32,
        point: [i16; 2],
        wanted: impl Fn(Colour) -> bool,
        mut idle: impl FnMut(),
    ) {
        assert!((0..3000).any(|_| {
            idle();
            std::thread::sleep(Duration::from_millis(10));
            wanted(self.colour(id, point))
        }));
    }

    pub fn draw_a_point(&self, id: u32, idle: impl FnMut()) {
        self.act(id, "@ 830 300 sleep 0.4 click --repeat 2 --delay 60 1", idle);
    }

    pub fn click_on_nothing(&self, id: u32, idle: impl FnMut()) {
        self.act(id, "@ 700 4 sleep 0.4 click 1", idle);
    }

    pub fn start_saving_a_preset(&self, id: u32, idle: impl FnMut()) {
        self.act(id, "@ 440 24 sleep 0.4 click 1", idle);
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
