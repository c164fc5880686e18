//! Draws the window again when another thread has news for it.
//!
//! egui-baseview can poll for that, but starts as the window is made. On X11, a frame that is asked
//! for before the window is mapped never comes, nor does any after it. This starts at the first frame.

use crate::host::instance::Instance;
use egui_baseview::baseview::WindowWaker;
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_micros(1_000_000 / 64);

pub(super) struct Repainter {
    stop: Sender<()>,
    thread: JoinHandle<()>,
}

impl Repainter {
    pub fn start(instance: Arc<Instance>, waker: WindowWaker) -> Option<Self> {
        let (stop, stopped) = mpsc::channel();
        let poll = move || {
            while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                if instance.monitor.take_news() {
                    waker.request_redraw();
                }
            }
        };
        let thread = thread::Builder::new().name("gyre-repaint".into()).spawn(poll).ok()?;
        Some(Self { stop, thread })
    }

    pub fn stop(self) {
        drop(self.stop);
        self.thread.join().ok();
    }
}
