//! One plugin in a host, whichever the format.

use super::daw::Daw;
use super::products::{Product, param_number};
use crate::audio::{Bus, Monitor, Processor, Wiring};
use crate::design::{Designer, Latency, Worker};
use crate::fault;
use crate::lock::lock;
use crate::remote::Remote;
use crate::song::{Song, taper};
use gyre_dsp::engine::{Param, SAMPLE_RATES_HZ};
use gyre_formats::value;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

/// Far more than the fullest song. A host's stream that is longer is not Gyre's.
pub(super) const MOST_STATE_BYTES: usize = 64 << 20;

type Call = Arc<dyn Fn() + Send + Sync>;

/// Asks the host's main thread to look for news. Any thread but the audio thread may.
#[derive(Clone, Default)]
pub(super) struct MainThreadWaker {
    call: Arc<Mutex<Option<Call>>>,
    holds: Arc<AtomicBool>,
    has_held: Arc<AtomicBool>,
}

impl MainThreadWaker {
    pub fn connect(&self, call: impl Fn() + Send + Sync + 'static) {
        *lock(&self.call) = Some(Arc::new(call));
    }

    /// Once this returns, no other thread is in the call.
    pub fn disconnect(&self) {
        let Some(call) = lock(&self.call).take() else { return };
        while Arc::strong_count(&call) > 1 {
            std::thread::yield_now();
        }
    }

    pub fn wake(&self) {
        if self.holds.load(Relaxed) {
            self.has_held.store(true, Relaxed);
        } else {
            self.call_host();
        }
    }

    /// While the window paints on the main thread, the host is called only by [`Self::deliver_held`].
    pub fn hold(&self, holds: bool) {
        self.holds.store(holds, Relaxed);
    }

    pub fn deliver_held(&self) {
        if self.has_held.swap(false, Relaxed) {
            self.call_host();
        }
    }

    fn call_host(&self) {
        // Not under the lock: on the main thread the host may call back in.
        let call = lock(&self.call).clone();
        call.inspect(|call| call());
    }
}

pub(super) struct Instance {
    pub product: &'static Product,
    pub song: Arc<Song>,
    pub monitor: Arc<Monitor>,
    pub designer: Arc<Designer>,
    pub remote: Arc<Remote>,
    pub waker: MainThreadWaker,
    /// Whether the host is bouncing, and so has no deadline.
    pub offline: Arc<AtomicBool>,
    daw: OnceLock<Daw>,
    worker: Arc<Worker>,
    /// In order of number.
    numbered: Vec<(u32, Param)>,
}

impl Instance {
    /// None if the system has no thread to spare.
    pub fn new(product: &'static Product) -> Option<Arc<Self>> {
        let (song, monitor) = (Arc::new(Song::new(product.scope)), Arc::<Monitor>::default());
        let waker = MainThreadWaker::default();
        let own = waker.clone();
        let remote = Remote::new(song.clone(), monitor.clone(), move || own.wake());
        let own = (remote.clone(), waker.clone());
        // The audio thread can reach no other thread, so this one opens the ports that it asks for.
        let designer = Arc::new(Designer::new(song.clone(), monitor.clone(), move || {
            own.0.follow_song();
            own.1.wake();
        }));
        let mut numbered: Vec<_> = song.params().map(|own| (param_number(own), own)).collect();
        numbered.sort_by_key(|(number, _)| *number);
        let (worker, offline) = (Worker::serving(&designer)?, Arc::default());
        Some(Arc::new(Self {
            product,
            song,
            monitor,
            designer,
            remote,
            waker,
            offline,
            daw: OnceLock::new(),
            worker,
            numbered,
        }))
    }

    /// Takes the name that the host gives for itself.
    pub fn meet_host(&self, name: &str) {
        self.daw.get_or_init(|| Daw::named(name));
    }

    pub fn daw(&self) -> Daw {
        self.daw.get().copied().unwrap_or_default()
    }

    pub fn param(&self, number: u32) -> Option<Param> {
        let place = self.numbered.binary_search_by_key(&number, |(number, _)| *number).ok()?;
        Some(self.numbered[place].1)
    }

    pub fn fraction(&self, param: Param) -> f64 {
        taper::fraction(param, self.song.parameters.get(param))
    }

    /// What the host means by a fraction that it sends outside any block, unless it must wait.
    pub fn value_from_host(&self, param: Param, fraction: f64) -> Option<f32> {
        (fraction.is_finite() && !self.song.gestures.is_in_hand(param))
            .then(|| taper::value_from_host(param, fraction, self.song.parameters.get(param)))
    }

    pub fn request_design(&self) {
        self.worker.request(&self.designer);
    }

    /// False at a rate that Gyre lacks, where every pitch and time would be wrong. The user is told.
    pub fn accept_rate(&self, sample_rate_hz: f64) -> bool {
        let is_playable = SAMPLE_RATES_HZ.contains(&sample_rate_hz);
        if !is_playable {
            let (lowest, highest) = SAMPLE_RATES_HZ.into_inner();
            self.monitor.refuse_to_play(format_args!(
                "it runs at {lowest} to {highest} Hz, and the host asked for {sample_rate_hz} Hz"
            ));
        }
        is_playable
    }

    /// None if the rate is refused, or after a panic. The editor then says why.
    pub fn activate(&self, bus: Bus, latency: Latency) -> Option<Processor> {
        if !self.accept_rate(bus.sample_rate_hz) {
            return None;
        }
        let (designer, worker) = (self.designer.clone(), self.worker.clone());
        let offline = self.offline.clone();
        // Some offline hosts send their settings with the first block. A bounce has no deadline,
        // and must not depend on when another thread gets round to it.
        let request_design = Box::new(move || {
            if offline.load(Relaxed) {
                designer.design_quietly();
            }
            worker.request(&designer);
        });
        let (song, monitor) = (self.song.clone(), self.monitor.clone());
        let (remote, offline) = (self.remote.link.clone(), self.offline.clone());
        let start = || {
            let deliveries = self.designer.activate(bus, latency);
            Processor::new(
                Wiring { song, monitor, remote, offline, deliveries, request_design },
                bus,
            )
        };
        fault::guard("activation", start).unwrap_or_else(|| {
            self.monitor.stop();
            None
        })
    }

    /// See [`Song::load`]. It designs at once: the very next block must have these curves.
    pub fn load(&self, bytes: &[u8], frame_bytes: usize) -> bool {
        if bytes.len() > MOST_STATE_BYTES {
            fault::note(format_args!("Refused a state of more than {MOST_STATE_BYTES} bytes."));
            return false;
        }
        let loaded = self.song.load(bytes, frame_bytes);
        if !loaded {
            fault::note(format_args!("Refused a damaged state of {} bytes.", bytes.len()));
        }
        self.designer.design_quietly();
        self.remote.follow_song();
        loaded
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        fault::guard("the plugin's removal", || self.remote.close());
    }
}

pub(super) fn text_of(param: Param, fraction: f64) -> String {
    value::display(param, taper::value_from_host(param, fraction, param.info().default))
}

pub(super) fn fraction_of(param: Param, text: &str) -> Option<f64> {
    Some(taper::fraction(param, value::parse(param, text).ok()?))
}
