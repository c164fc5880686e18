//! How the instance's news reaches the host.
//!
//! The framework takes a latency only with a block, and a gesture only from an open editor.

use crate::host::instance::Instance;
use crate::lock::lock;
use nice_plug::editor::HostMainThreadCaller;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

pub(super) struct News {
    instance: Arc<Instance>,
    /// A copy of the designer's, which is behind a lock.
    latency_frames: AtomicU32,
    /// While the editor is open.
    main_thread: Mutex<Option<Box<dyn HostMainThreadCaller>>>,
}

impl News {
    /// It listens until the instance's waker is disconnected.
    pub fn connect(instance: Arc<Instance>) -> Arc<Self> {
        let news = Arc::new(Self { instance, latency_frames: 0.into(), main_thread: None.into() });
        let own = news.clone();
        news.instance.waker.connect(move || own.pass_on());
        news
    }

    pub fn read_latency(&self) {
        let outcome = self.instance.designer.outcome();
        self.latency_frames.store(outcome.latency_frames as u32, Relaxed);
    }

    pub fn latency_frames(&self) -> u32 {
        self.latency_frames.load(Relaxed)
    }

    pub fn set_main_thread(&self, caller: Option<Box<dyn HostMainThreadCaller>>) {
        *lock(&self.main_thread) = caller;
    }

    fn pass_on(&self) {
        self.read_latency();
        // If it is locked, a call is under way, and this one may come from inside that.
        let Ok(mut main_thread) = self.main_thread.try_lock() else { return };
        match &mut *main_thread {
            Some(caller) => caller.call_main_thread(),
            // A gesture that nobody takes would keep the host's values out for good.
            None => self.instance.song.gestures.take(|_, _| {}),
        }
    }
}
