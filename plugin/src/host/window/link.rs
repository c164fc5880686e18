//! What the host's main thread and an open editor share. On X11 the editor has a thread of its own.

use super::keyboard::Keyboard;
use super::preference::Preference;
use super::sizing::Sizing;
use super::{HostSize, system};
use crate::editor::WindowWish;
use crate::fault;
use crate::host::instance::Instance;
use crate::lock::lock;
use std::sync::{Arc, Mutex};

pub(super) struct Link {
    pub instance: Arc<Instance>,
    pub keyboard: Arc<Keyboard>,
    /// Whether the window is inside a host's. If not, it has nobody to ask for room.
    pub is_embedded: bool,
    sizing: Mutex<Sizing>,
    /// What the user has asked for, until the main thread takes it up.
    pub wish: Mutex<Option<WindowWish>>,
    /// Why a wish was not granted, until the editor says so.
    pub refusal: Mutex<Option<String>>,
}

impl Link {
    pub fn new(instance: Arc<Instance>, sizing: Sizing, is_embedded: bool) -> Self {
        let keyboard = Arc::new(Keyboard::new(instance.monitor.clone()));
        let (sizing, wish, refusal) = (Mutex::new(sizing), Mutex::default(), Mutex::default());
        Self { instance, keyboard, is_embedded, sizing, wish, refusal }
    }

    pub fn sizing(&self) -> Sizing {
        *lock(&self.sizing)
    }

    pub fn set_sizing(&self, sizing: Sizing) {
        let before = std::mem::replace(&mut *lock(&self.sizing), sizing);
        if before.chosen.size != sizing.chosen.size {
            self.instance.song.set_window_size(sizing.chosen.size);
        }
        self.instance.monitor.repaint();
    }

    /// Comes as near to `wish` as the screen and the host allow.
    pub fn grant(&self, wish: WindowWish, request_size: impl FnOnce(HostSize) -> bool) {
        let Sizing { chosen, scale, .. } = self.sizing();
        match wish {
            WindowWish::Size(size) => {
                let size = [size.x as u16, size.y as u16];
                self.negotiate(Sizing::new(Preference { size, ..chosen }, scale), request_size);
            }
            WindowWish::Zoom(zoom) => {
                let wanted = Sizing::new(Preference { zoom, ..chosen }, scale);
                let fitted = wanted.fitted(system::screen_size());
                self.negotiate(fitted, request_size);
                let (granted, percent) = (self.sizing().chosen.zoom, zoom * 100.0);
                *lock(&self.refusal) = (granted != zoom).then(|| {
                    if granted == fitted.chosen.zoom {
                        format!("This screen has no room for a zoom of {percent} %.")
                    } else {
                        format!("The host would not make room for a zoom of {percent} %.")
                    }
                });
                self.instance.monitor.repaint();
            }
        }
    }

    /// The host may set any size while it is asked, or later.
    pub fn negotiate(&self, wanted: Sizing, request_size: impl FnOnce(HostSize) -> bool) {
        let before = self.sizing();
        self.set_sizing(wanted);
        if wanted.size != before.size && !request_size(wanted.size) {
            fault::note("The host refused to resize the window.");
            self.set_sizing(before.refused(wanted));
        }
    }
}
