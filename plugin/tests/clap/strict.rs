//! The host's side of CLAP. It notes every call that is made on the wrong thread or in the wrong state.

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::latency::{HostLatency, HostLatencyImpl};
use clack_extensions::params::*;
use clack_extensions::state::{HostState, HostStateImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::timer::{HostTimer, HostTimerImpl, TimerId};
use clack_host::prelude::*;
use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread::ThreadId;

thread_local! {
    /// Whether this thread is being the audio thread.
    pub static IN_BLOCK: Cell<bool> = const { Cell::new(false) };
}

pub struct Requests {
    main_thread: ThreadId,
    pub activating: AtomicBool,
    pub restart: AtomicBool,
    pub process: AtomicBool,
    pub callback: AtomicBool,
    pub flush: AtomicBool,
    pub dirty: AtomicBool,
    pub latency_changed: AtomicBool,
    pub tail_changed: AtomicBool,
    /// The last that the editor asked for.
    pub size: Mutex<Option<GuiSize>>,
    pub rescan: AtomicBool,
    pub timer: Mutex<Option<TimerId>>,
    /// What the host does, once, when it hears of a new latency.
    pub on_new_latency: Mutex<Option<Box<dyn FnOnce() + Send>>>,
    faults: Mutex<Vec<&'static str>>,
}

impl Requests {
    pub fn new() -> Self {
        let [activating, restart, process, callback, flush, dirty, latency_changed, tail_changed] =
            Default::default();
        let (main_thread, faults) = (std::thread::current().id(), Mutex::default());
        Self {
            main_thread,
            activating,
            restart,
            process,
            callback,
            flush,
            dirty,
            latency_changed,
            tail_changed,
            size: Mutex::default(),
            rescan: false.into(),
            timer: Mutex::default(),
            on_new_latency: Mutex::default(),
            faults,
        }
    }

    fn require(&self, allowed: bool, call: &'static str) {
        if !allowed {
            self.faults.lock().unwrap().push(call);
        }
    }

    fn require_main_thread(&self, call: &'static str) {
        self.require(std::thread::current().id() == self.main_thread && !IN_BLOCK.get(), call);
    }

    /// Forgets a fault that is not Gyre's.
    #[allow(dead_code, reason = "the OSC tests share this host")]
    pub fn forgive(&self, call: &str) {
        self.faults.lock().unwrap().retain(|fault| *fault != call);
    }

    pub fn assert_no_faults(&self) {
        let faults = self.faults.lock().unwrap();
        assert!(faults.is_empty() || std::thread::panicking(), "out of turn: {faults:?}");
    }
}

impl SharedHandler<'_> for Requests {
    fn request_restart(&self) {
        self.require(!self.activating.load(SeqCst), "request_restart");
        self.restart.store(true, SeqCst);
    }
    fn request_process(&self) {
        self.process.store(true, SeqCst);
    }
    fn request_callback(&self) {
        self.callback.store(true, SeqCst);
    }
}

impl HostParamsImplShared for Requests {
    fn request_flush(&self) {
        self.require(!IN_BLOCK.get(), "request_flush");
        self.flush.store(true, SeqCst);
    }
}

impl HostGuiImpl for Requests {
    fn resize_hints_changed(&self) {}
    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        *self.size.lock().unwrap() = Some(size);
        Ok(())
    }
    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn closed(&self, _: bool) {}
}

pub struct OnThread<'a>(pub &'a Requests);

impl<'a> MainThreadHandler<'a> for OnThread<'a> {}
impl<'a> AudioProcessorHandler<'a> for OnThread<'a> {}

impl HostLatencyImpl for OnThread<'_> {
    fn changed(&self) {
        self.0.require_main_thread("latency.changed");
        self.0.require(self.0.activating.load(SeqCst), "latency.changed outside activate");
        self.0.latency_changed.store(true, SeqCst);
        let answer = self.0.on_new_latency.lock().unwrap().take();
        answer.into_iter().for_each(|answer| answer());
    }
}

impl HostTimerImpl for OnThread<'_> {
    fn register_timer(&self, _: u32) -> Result<TimerId, HostError> {
        self.0.require_main_thread("register_timer");
        Ok(*self.0.timer.lock().unwrap().insert(TimerId(7)))
    }
    fn unregister_timer(&self, timer: TimerId) -> Result<(), HostError> {
        self.0.require(self.0.timer.lock().unwrap().take() == Some(timer), "unregister_timer");
        Ok(())
    }
}

impl HostStateImpl for OnThread<'_> {
    fn mark_dirty(&self) {
        self.0.require_main_thread("mark_dirty");
        self.0.dirty.store(true, SeqCst);
    }
}

impl HostParamsImplMainThread for OnThread<'_> {
    fn rescan(&self, flags: ParamRescanFlags) {
        self.0.require_main_thread("rescan");
        self.0.require(!flags.contains(ParamRescanFlags::ALL), "rescan of everything");
        self.0.rescan.store(true, SeqCst);
    }
    fn clear(&self, _: ClapId, _: ParamClearFlags) {
        self.0.require_main_thread("clear");
    }
}

impl HostTailImpl for OnThread<'_> {
    fn changed(&mut self) {
        self.0.require(IN_BLOCK.get(), "tail.changed");
        self.0.tail_changed.store(true, SeqCst);
    }
}

pub struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Requests;
    type MainThread<'a> = OnThread<'a>;
    type AudioProcessor<'a> = OnThread<'a>;

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Requests) {
        builder.register::<HostLatency>().register::<HostGui>().register::<HostState>();
        builder.register::<HostParams>().register::<HostTail>().register::<HostTimer>();
    }
}

#[test]
#[should_panic = "latency.changed outside activate"]
fn the_host_catches_a_call_in_the_wrong_state() {
    let requests = Requests::new();
    HostLatencyImpl::changed(&OnThread(&requests));
    requests.assert_no_faults();
}
