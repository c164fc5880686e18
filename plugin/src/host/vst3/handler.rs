//! Everything that Gyre tells a VST3 host. All but OSC's moves go from the main thread.

use crate::host::instance::Instance;
use crate::host::products::param_number;
use crate::lock::lock;
use crate::song::Gesture;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::thread::{self, ThreadId};
use vst3::Steinberg::Vst::*;
use vst3::{ComPtr, ComRef};

pub(super) struct Handler {
    instance: Arc<Instance>,
    host: Mutex<Option<ComPtr<IComponentHandler>>>,
    main_thread: Mutex<ThreadId>,
    /// What the host believes, once it has asked.
    latency_frames: Mutex<Option<usize>>,
}

impl Handler {
    pub fn new(instance: Arc<Instance>) -> Self {
        let main_thread = Mutex::new(thread::current().id());
        Self { instance, host: Mutex::default(), main_thread, latency_frames: Mutex::default() }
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

    /// Passes on any news. On another thread it does nothing, and the window's timer finds it.
    pub fn attend(&self) {
        let Some(host) = self.is_main_thread().then(|| lock(&self.host).clone()).flatten() else {
            return;
        };
        let Instance { song, monitor, designer, .. } = &*self.instance;
        // The host may call back in from any of these calls, so they are listed first.
        let mut gestures = Vec::new();
        let mut list =
            |param, gesture| gestures.push((param, gesture, self.instance.fraction(param)));
        song.gestures.take(&mut list);
        if !monitor.watched.load(Relaxed) {
            song.gestures.end_all(list);
        }
        for (param, gesture, fraction) in gestures {
            let id = param_number(param);
            // SAFETY: `host` is a counted reference, and this is the main thread.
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
        if song.take_dirty() {
            // SAFETY: the same.
            host.cast::<IComponentHandler2>().map(|host| unsafe { host.setDirty(1) });
        }
        let believed = *lock(&self.latency_frames);
        if believed.is_some_and(|believed| believed != self.report_latency()) {
            // SAFETY: the same.
            unsafe { host.restartComponent(RestartFlags_::kLatencyChanged) };
        }
    }
}

/// With no window, VST3 has no way to the main thread, so OSC's moves leave with a block.
///
/// # Safety
///
/// `changes` is null, or a block's list of output changes.
pub(super) unsafe fn report_moves_from_afar(instance: &Instance, changes: *mut IParameterChanges) {
    instance.song.gestures.take_moves_from_afar(|param| {
        // SAFETY: the caller's promise. The list owns its queues.
        unsafe {
            let add = |list: ComRef<'_, IParameterChanges>| {
                ComRef::from_raw(list.addParameterData(&param_number(param), &mut 0))
            };
            if let Some(queue) = ComRef::from_raw(changes).and_then(add) {
                queue.addPoint(0, instance.fraction(param), &mut 0);
            }
        }
        // Some hosts record only what comes from the main thread.
        if instance.monitor.watched.load(Relaxed) {
            instance.song.gestures.moved(param);
        }
    });
}
