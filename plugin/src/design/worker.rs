//! The one thread that designs for every instance.

use super::designer::Designer;
use crate::fault;
use crate::lock::lock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, Weak};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// The audio thread cannot write its faults to the log, so this one looks for them.
const LOG_INTERVAL: Duration = Duration::from_secs(1);

#[derive(Default)]
struct Orders {
    designers: Mutex<Vec<Weak<Designer>>>,
    quit: AtomicBool,
}

/// It lives for as long as any instance does.
pub(crate) struct Worker {
    orders: Arc<Orders>,
    thread: Option<JoinHandle<()>>,
}

impl Worker {
    /// The worker, now serving `designer` too. None if the system has no thread to spare.
    pub fn serving(designer: &Arc<Designer>) -> Option<Arc<Self>> {
        static RUNNING: Mutex<Weak<Worker>> = Mutex::new(Weak::new());
        let mut running = lock(&RUNNING);
        let worker = running.upgrade().or_else(|| Self::start().map(Arc::new))?;
        *running = Arc::downgrade(&worker);
        let mut designers = lock(&worker.orders.designers);
        designers.retain(|designer| designer.strong_count() > 0);
        designers.push(Arc::downgrade(designer));
        drop(designers);
        Some(worker)
    }

    fn start() -> Option<Self> {
        fault::note_panics();
        let orders = Arc::new(Orders::default());
        let own = orders.clone();
        let work = move || {
            while !own.quit.load(SeqCst) {
                let designers = lock(&own.designers).clone();
                for designer in designers.iter().filter_map(Weak::upgrade) {
                    if designer.wanted.swap(false, SeqCst) {
                        designer.design();
                    }
                }
                fault::write_notes();
                thread::park_timeout(LOG_INTERVAL);
            }
        };
        let thread = thread::Builder::new().name("gyre-design".into()).spawn(work).ok()?;
        Some(Self { orders, thread: Some(thread) })
    }

    /// Neither allocates, locks nor waits. Requests that wait together are served as one.
    pub fn request(&self, designer: &Designer) {
        designer.wanted.store(true, SeqCst);
        self.thread.iter().for_each(|handle| handle.thread().unpark());
    }
}

impl Drop for Worker {
    /// Waits for the thread, as the host may unload its code next.
    fn drop(&mut self) {
        self.orders.quit.store(true, SeqCst);
        if let Some(handle) = self.thread.take() {
            handle.thread().unpark();
            let _ = handle.join();
        }
        fault::write_notes();
    }
}
