//! Everything that Gyre tells a VST3 host. It goes from the main thread, unless the host takes any.

use crate::host::instance::Instance;
use crate::host::products::param_number;
use crate::lock::lock;
use crate::song::Gesture;
use gyre_dsp::engine::Param;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use vst3::Steinberg::Vst::*;
use vst3::{ComPtr, ComRef};

pub(super) struct Handler {
    instance: Arc<Instance>,
    host: Mutex<Option<ComPtr<IComponentHandler>>>,
    main_thread: Mutex<ThreadId>,
    /// Whether a state was loaded since the host was last told to read the parameters.
    has_new_values: AtomicBool,
    /// What the host believes, once it has asked.
    latency_frames: Mutex<Option<usize>>,
    /// The same.
    prefetchable: Mutex<Option<bool>>,
}

impl Handler {
    pub fn new(instance: Arc<Instance>) -> Self {
        let main_thread = Mutex::new(thread::current().id());
        let (host, has_new_values, latency_frames, prefetchable) = Default::default();
        Self { instance, host, main_thread, has_new_values, latency_frames, prefetchable }
    }

    pub fn connect(&self, host: Option<ComPtr<IComponentHandler>>) {
        let _old = std::mem::replace(&mut *lock(&self.host), host);
    }

    /// Some hosts make a plugin on a loading thread. The one that opens its window is the main one.
    pub fn this_is_the_main_thread(&self) {
        *lock(&self.main_thread) = thread::current().id();
    }

    fn is_main_thread(&self) -> bool {
        *lock(&self.main_thread) == thread::current().id()
    }

    pub fn report_latency(&self) -> usize {
        let frames = self.instance.designer.outcome().latency_frames;
        *lock(&self.latency_frames).insert(frames)
    }

    /// Whether the host may render ahead. A tracked head must be heard at once.
    pub fn report_prefetchable(&self) -> bool {
        let is_tracked = self.instance.song.parameters.get(Param::HeadTracking) != 0.0;
        *lock(&self.prefetchable).insert(!is_tracked)
    }

    pub fn report_new_state(&self) {
        if self.instance.daw().locks_while_loading() {
            // It reads the values by itself, and the design thread can wait to tell it the rest.
            self.instance.request_design();
        } else {
            self.has_new_values.store(lock(&self.host).is_some(), Relaxed);
            self.attend();
        }
    }

    /// For a change that may alter the latency. The host must learn of that now, as VST3 has no
    /// way to ask for the main thread later.
    pub fn redesign(&self) {
        if self.is_main_thread() {
            self.instance.designer.design_quietly();
            self.attend();
        }
    }

    /// Passes on any news. Off the main thread it does nothing in most hosts, and the window's timer
    /// finds the news.
    pub fn attend(&self) {
        let Instance { song, monitor, .. } = &*self.instance;
        let (is_main_thread, has_window) = (self.is_main_thread(), monitor.watched.load(Relaxed));
        let anywhere = self.instance.daw().takes_calls_anywhere();
        let may_call = is_main_thread || (anywhere && !has_window);
        let Some(host) = may_call.then(|| lock(&self.host).clone()).flatten() else { return };
        self.tell_gestures(&host, has_window || anywhere);
        if is_main_thread && song.take_dirty() {
            // SAFETY: `host` is a counted reference, and this is the main thread.
            host.cast::<IComponentHandler2>().map(|host| unsafe { host.setDirty(1) });
        }
        let changes = self.take_changes();
        if changes != 0 {
            // SAFETY: `host` is a counted reference, and takes calls on this thread.
            unsafe { host.restartComponent(changes) };
        }
    }

    /// What the host must ask for again, as the flags of `restartComponent`.
    fn take_changes(&self) -> RestartFlags {
        use RestartFlags_::*;
        let flag = |flag, has_changed: bool| if has_changed { flag } else { 0 };
        let latency_frames = *lock(&self.latency_frames);
        let prefetchable = *lock(&self.prefetchable);
        flag(kParamValuesChanged, self.has_new_values.swap(false, Relaxed))
            | flag(kLatencyChanged, latency_frames.is_some_and(|old| old != self.report_latency()))
            | flag(
                kPrefetchableSupportChanged,
                prefetchable.is_some_and(|old| old != self.report_prefetchable()),
            )
    }

    /// Unless the host `will_hear_more`, no gesture is left open.
    fn tell_gestures(&self, host: &ComPtr<IComponentHandler>, will_hear_more: bool) {
        let Instance { song, designer, .. } = &*self.instance;
        // The host may call back in from any of these calls, so they are listed first.
        let mut gestures = Vec::new();
        let mut list =
            |param, gesture| gestures.push((param, gesture, self.instance.fraction(param)));
        song.gestures.take(&mut list);
        if !will_hear_more {
            song.gestures.end_all(list);
        }
        for (param, gesture, fraction) in gestures {
            let id = param_number(param);
            // SAFETY: `host` is a counted reference, and takes edits on this thread.
            unsafe {
                match gesture {
                    Gesture::Begin => host.beginEdit(id),
                    Gesture::Move => host.performEdit(id, fraction),
                    Gesture::End => host.endEdit(id),
                }
            };
            if gesture == Gesture::Move && !param.is_automatable() {
                designer.design_quietly();
            }
        }
    }

    /// With no window, VST3 has no way to the main thread, so OSC's moves leave with a block.
    ///
    /// # Safety
    ///
    /// `changes` is null, or a block's list of output changes.
    pub unsafe fn report_moves_from_afar(&self, changes: *mut IParameterChanges) {
        let Instance { song, monitor, .. } = &*self.instance;
        song.gestures.take_moves_from_afar(|param| {
            // SAFETY: the caller's promise. The list owns its queues.
            unsafe {
                let add = |list: ComRef<'_, IParameterChanges>| {
                    ComRef::from_raw(list.addParameterData(&param_number(param), &mut 0))
                };
                if let Some(queue) = ComRef::from_raw(changes).and_then(add) {
                    queue.addPoint(0, self.instance.fraction(param), &mut 0);
                }
            }
            // Some hosts record only edits, so they get one too where that can be done.
            if monitor.watched.load(Relaxed) || self.instance.daw().takes_calls_anywhere() {
                song.gestures.moved(param);
            }
        });
    }
}
