//! Everything that Gyre tells a VST3 host. All but OSC's moves go from the main thread.

use crate::host::instance::Instance;
use crate::host::products::param_number;
use crate::lock::lock;
use crate::song::Gesture;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use vst3::Steinberg::Vst::*;
use vst3::{ComPtr, ComRef};

pub(super) struct Handler {
    instance: Arc<Instance>,
    host: Mutex<Option<ComPtr<IComponentHandler>>>,
    main_thread: Mutex<ThreadId>,
    takes_edits_anywhere: AtomicBool,
    /// What the host believes, once it has asked.
    latency_frames: Mutex<Option<usize>>,
}

impl Handler {
    pub fn new(instance: Arc<Instance>) -> Self {
        let main_thread = Mutex::new(thread::current().id());
        let (host, takes_edits_anywhere, latency_frames) = Default::default();
        Self { instance, host, main_thread, takes_edits_anywhere, latency_frames }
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

    /// For a change that may alter the latency. The host must learn of that now, as VST3 has no
    /// way to ask for the main thread later.
    pub fn redesign(&self) {
        if self.is_main_thread() {
            self.instance.designer.design_quietly();
            self.attend();
        }
    }

    /// Ardour records nothing that leaves with a block, and has no timer without a window. It does
    /// take edits from any thread, as its own control surfaces need that.
    pub fn meet_host(&self, name: &str) {
        self.takes_edits_anywhere.store(name.starts_with("Ardour"), Relaxed);
    }

    /// Passes on any news. On another thread it does nothing, and the window's timer finds it.
    pub fn attend(&self) {
        let Instance { song, monitor, .. } = &*self.instance;
        let (is_main_thread, has_window) = (self.is_main_thread(), monitor.watched.load(Relaxed));
        let anywhere = self.takes_edits_anywhere.load(Relaxed);
        let may_edit = is_main_thread || (anywhere && !has_window);
        let Some(host) = may_edit.then(|| lock(&self.host).clone()).flatten() else { return };
        self.tell_gestures(&host, has_window || anywhere);
        if !is_main_thread {
            return;
        }
        if song.take_dirty() {
            // SAFETY: `host` is a counted reference, and this is the main thread.
            host.cast::<IComponentHandler2>().map(|host| unsafe { host.setDirty(1) });
        }
        let believed = *lock(&self.latency_frames);
        if believed.is_some_and(|believed| believed != self.report_latency()) {
            // SAFETY: the same.
            unsafe { host.restartComponent(RestartFlags_::kLatencyChanged) };
        }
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
            if monitor.watched.load(Relaxed) || self.takes_edits_anywhere.load(Relaxed) {
                song.gestures.moved(param);
            }
        });
    }
}
