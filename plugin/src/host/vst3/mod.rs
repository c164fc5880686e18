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

/// The calls go through the interfaces, so a panic that left one would abort the tests.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::Host;
    use crate::host::products::PRODUCTS;
    use vst3::ComWrapper;
    use vst3::Steinberg::{kInternalError, kResultOk};

    /// No host can agree on more than 64 outputs, and Gyre panics on them.
    fn with_outputs(outputs: usize) -> ComWrapper<Plugin> {
        let plugin = ComWrapper::new(Plugin::new(&PRODUCTS[0]).unwrap());
        lock(&plugin.agreement).bus.outputs = outputs;
        *lock(&plugin.setup) = Some((48_000.0, 4));
        plugin
    }

    #[test]
    fn a_panic_on_the_main_thread_becomes_an_error() {
        let plugin = with_outputs(usize::MAX);
        // SAFETY: neither call takes a pointer.
        unsafe {
            assert_eq!(plugin.as_com_ref::<IAudioProcessor>().unwrap().getTailSamples(), 0);
            assert_eq!(plugin.as_com_ref::<IComponent>().unwrap().setActive(1), kInternalError);
        }
    }

    #[test]
    fn a_panic_in_a_block_becomes_silence_of_which_the_editor_tells() {
        let (plugin, mut samples) = (with_outputs(65), [0.5_f32; 4]);
        let mut channels = [samples.as_mut_ptr()];
        let buffers = AudioBusBuffers__type0 { channelBuffers32: channels.as_mut_ptr() };
        let outputs = &mut AudioBusBuffers { numChannels: 1, silenceFlags: 0, __field0: buffers };
        // SAFETY: the block has the one channel above, and every other pointer is null.
        unsafe {
            let mut block =
                ProcessData { numSamples: 4, numOutputs: 1, outputs, ..std::mem::zeroed() };
            assert_eq!(plugin.as_com_ref::<IComponent>().unwrap().setActive(1), kResultOk);
            let processor = plugin.as_com_ref::<IAudioProcessor>().unwrap();
            assert_eq!(processor.process(&mut block), kInternalError);
        }
        assert_eq!(samples, [0.0; 4]);
        assert!(plugin.instance.problems()[0].contains("has gone silent"));
    }

    #[test]
    fn the_editor_tells_of_a_refused_rate_and_of_a_mono_track_in_ardour() {
        let plugin = with_outputs(1);
        plugin.instance.meet_host("Ardour");
        assert!(plugin.start_audio().is_some() && !plugin.instance.accept_rate(500.0));
        let [rate, mono] = &plugin.instance.problems()[..] else { panic!("two problems") };
        assert!(rate.contains("asked for 500 Hz") && mono.contains("Strict I/O"));
    }
}
