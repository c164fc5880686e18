//! The VST3 plugins, on Steinberg's interfaces as the `vst3` crate binds them.
//!
//! Every method of those is `unsafe` for one reason: its pointers must be null or valid for the
//! call, as the SDK documents. The `SAFETY` comments here lean on that, as "the host's promise".
#![expect(unsafe_code, reason = "VST3 is a set of C++ interfaces")]
#![expect(non_upper_case_globals, reason = "the SDK's names")]

mod arrangement;
mod component;
mod controller;
mod events;
mod factory;
mod ffi;
mod handler;
pub(super) mod keys;
mod midi;
mod processor;
mod queue;
mod units;
mod view;

pub use factory::GetPluginFactory;

use super::buses;
use super::instance::Instance;
use super::products::Product;
use super::window::Window;
use crate::fault;
use crate::lock::lock;
use arrangement::Agreement;
use handler::Handler;
use std::rc::Rc;
use std::sync::atomic::{AtomicBool, AtomicU32};
use std::sync::{Arc, Mutex};
use vst3::Class;
use vst3::Steinberg::Vst::*;

/// One object is both the processor and its controller.
struct Plugin {
    instance: Arc<Instance>,
    handler: Arc<Handler>,
    window: Rc<Window>,
    agreement: Mutex<Agreement>,
    /// From the last `setupProcessing`.
    /// The sample rate in Hz, and the most frames in a block.
    setup: Mutex<Option<(f64, usize)>>,
    /// The audio thread only ever tries this lock. It is free unless the host breaks the order of calls.
    audio: Mutex<Option<processor::AudioThread>>,
    active: AtomicBool,
    processing: AtomicBool,
    needs_reset: AtomicBool,
    tail_frames: AtomicU32,
}

impl Class for Plugin {
    type Interfaces = (
        IComponent,
        IAudioProcessor,
        IProcessContextRequirements,
        IPrefetchableSupport,
        IEditController,
        IMidiMapping,
        INoteExpressionController,
        IUnitInfo,
    );
}

impl Plugin {
    fn new(product: &'static Product) -> Option<Self> {
        let instance = Instance::new(product)?;
        let handler = Arc::new(Handler::new(instance.clone()));
        let own = handler.clone();
        instance.waker.connect(move || own.attend());
        Some(Self {
            handler,
            window: Rc::new(Window::new(instance.clone())),
            agreement: Mutex::new(Agreement::usual(buses::offered(product)[0])),
            instance,
            setup: Mutex::default(),
            audio: Mutex::default(),
            active: false.into(),
            processing: false.into(),
            needs_reset: false.into(),
            tail_frames: 0.into(),
        })
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        fault::guard("IComponent::release", || {
            self.instance.waker.disconnect();
            self.handler.connect(None);
            lock(&self.audio).take();
        });
    }
}
