//! Setting up and running the audio.

use super::Plugin;
use super::arrangement::{Agreement, Arrangements};
use super::component::INPUT;
use super::events::{self, Merged};
use super::ffi::{answer, guarded, outcome};
use super::midi::Controllers;
use crate::audio::{Bus, Processor};
use crate::design::Latency;
use crate::fault;
use crate::host::buffers::{self, Buffers, Ports};
use crate::lock::lock;
use std::sync::TryLockError;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

const SAMPLE_32: int32 = SymbolicSampleSizes_::kSample32 as _;

pub(super) struct AudioThread {
    processor: Processor,
    bus: Bus,
    buffers: Buffers,
    controllers: Controllers,
}

impl Plugin {
    /// None before `setupProcessing`.
    pub(super) fn start_audio(&self) -> Option<AudioThread> {
        let (sample_rate_hz, most_frames) = (*lock(&self.setup))?;
        let bus = Bus { sample_rate_hz, ..lock(&self.agreement).bus };
        let processor = self.instance.activate(bus, Latency::AtAnyTime)?;
        self.note_tail(&processor);
        Some(AudioThread {
            processor,
            bus,
            buffers: Buffers::new(bus, most_frames),
            controllers: Controllers::default(),
        })
    }

    fn note_tail(&self, processor: &Processor) {
        let frames = processor.tail_frames().map_or(kInfiniteTail, |frames| frames as u32);
        self.tail_frames.store(frames, Relaxed);
    }

    /// Hosts may ask for latency and tail between setup and activation.
    fn rehearse(&self) {
        if !self.active.load(SeqCst) {
            self.start_audio();
        }
    }

    /// # Safety
    ///
    /// `data` is a block of the host's, and `ports` are its channels.
    unsafe fn render(&self, data: &ProcessData, ports: Ports<'_>) -> tresult {
        let mut audio = match self.audio.try_lock() {
            Ok(audio) => audio,
            // After a panic the processor plays silence, until the host activates it anew.
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) => return kResultFalse,
        };
        let Some(AudioThread { processor, bus, buffers, controllers }) = &mut *audio else {
            return kNotInitialized;
        };
        if self.needs_reset.load(Relaxed) && self.needs_reset.swap(false, SeqCst) {
            processor.reset();
        }
        // SAFETY: the caller's promise. The context and the lists last for this call.
        unsafe {
            let context = data.processContext.as_ref();
            let transport = context.map(|context| events::transport(context, bus.sample_rate_hz));
            // It is large, and a host's audio thread may have a small stack, so it is lent.
            let events = &mut Merged::new(data, &self.instance, processor, controllers);
            buffers.render(ports, |channels, sidechain| {
                processor.process(channels, sidechain, transport.unwrap_or_default(), events)
            });
            if !ports.outputs.is_empty() {
                (*data.outputs).silenceFlags = 0;
            }
            self.handler.report_moves_from_afar(data.outputParameterChanges);
        }
        self.note_tail(processor);
        kResultOk
    }
}

/// With no frames, the buffers are not looked at.
///
/// # Safety
///
/// `data` is a block of the host's, with samples of 32 bits.
unsafe fn ports(data: &ProcessData) -> Ports<'_> {
    let frames = data.numSamples.max(0) as usize;
    // SAFETY: the caller's promise.
    let port = |buses, count, index| unsafe {
        let bus: Option<AudioBusBuffers> = nth(buses, if frames > 0 { count } else { 0 }, index);
        bus.map_or(&[][..], |bus| {
            buffers::port(bus.__field0.channelBuffers32, bus.numChannels.max(0) as usize)
        })
    };
    Ports {
        inputs: port(data.inputs, data.numInputs, 0),
        sidechain: port(data.inputs, data.numInputs, 1),
        outputs: port(data.outputs, data.numOutputs, 0),
        frames,
    }
}

/// # Safety
///
/// `list` is null, or leads to `count` items.
unsafe fn nth<T: Copy>(list: *const T, count: int32, index: int32) -> Option<T> {
    // SAFETY: the caller's promise.
    (!list.is_null() && index < count).then(|| unsafe { *list.add(index as usize) })
}

impl IAudioProcessorTrait for Plugin {
    unsafe fn setBusArrangements(
        &self,
        inputs: *mut SpeakerArrangement,
        input_count: int32,
        outputs: *mut SpeakerArrangement,
        output_count: int32,
    ) -> tresult {
        guarded("IAudioProcessor::setBusArrangements", || {
            // SAFETY: the host's promise.
            let [input, sidechain, output] = unsafe {
                [
                    nth(inputs, input_count, 0),
                    nth(inputs, input_count, 1),
                    nth(outputs, output_count, 0),
                ]
            };
            let is_open = !self.active.load(SeqCst) && input_count <= 2 && output_count == 1;
            let Some(output) = output.filter(|_| is_open) else { return kResultFalse };
            let asked = Arrangements { input, sidechain, output };
            let agreement =
                Agreement::nearest_to(asked, self.instance.product, self.instance.daw());
            *lock(&self.agreement) = agreement;
            if !agreement.grants(asked) {
                let offered = agreement.arrangements;
                fault::note(format_args!("Refused the VST3 {asked:x?}, and offered {offered:x?}."));
            }
            outcome(agreement.grants(asked))
        })
    }

    unsafe fn getBusArrangement(
        &self,
        direction: BusDirection,
        index: int32,
        arrangement: *mut SpeakerArrangement,
    ) -> tresult {
        let agreed = lock(&self.agreement).arrangements;
        let own = match (direction == INPUT, index) {
            (true, 0) => agreed.input,
            (true, 1) => agreed.sidechain,
            (false, 0) => Some(agreed.output),
            _ => None,
        };
        // SAFETY: the host's promise.
        unsafe { answer(arrangement, own) }
    }

    unsafe fn canProcessSampleSize(&self, size: int32) -> tresult {
        outcome(size == SAMPLE_32)
    }

    unsafe fn getLatencySamples(&self) -> uint32 {
        fault::guard("IAudioProcessor::getLatencySamples", || {
            self.rehearse();
            self.handler.report_latency() as uint32
        })
        .unwrap_or_default()
    }

    unsafe fn getTailSamples(&self) -> uint32 {
        fault::guard("IAudioProcessor::getTailSamples", || {
            self.rehearse();
            self.tail_frames.load(Relaxed)
        })
        .unwrap_or_default()
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        guarded("IAudioProcessor::setupProcessing", || {
            // SAFETY: the host's promise.
            let Some(setup) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
            let is_32_bits = setup.symbolicSampleSize == SAMPLE_32;
            if !is_32_bits {
                self.instance.monitor.refuse_to_play("the host asked for 64-bit samples");
            }
            let playable = is_32_bits && self.instance.accept_rate(setup.sampleRate);
            *lock(&self.setup) =
                playable.then_some((setup.sampleRate, setup.maxSamplesPerBlock.max(0) as usize));
            self.instance
                .offline
                .store(setup.processMode == ProcessModes_::kOffline as int32, Relaxed);
            outcome(playable)
        })
    }

    unsafe fn setProcessing(&self, processing: TBool) -> tresult {
        self.processing.store(processing != 0, SeqCst);
        self.needs_reset.fetch_or(processing != 0, SeqCst);
        kResultOk
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the host's promise.
        let Some(data) = (unsafe { data.as_mut() }) else { return kInvalidArgument };
        if data.symbolicSampleSize != SAMPLE_32 && data.numSamples > 0 {
            return kInvalidArgument;
        }
        // SAFETY: the host's promise, and the samples have 32 bits.
        unsafe {
            let ports = ports(data);
            fault::guard("IAudioProcessor::process", || self.render(data, ports)).unwrap_or_else(
                || {
                    self.instance.monitor.stop();
                    ports.silence();
                    kInternalError
                },
            )
        }
    }
}

impl IPrefetchableSupportTrait for Plugin {
    unsafe fn getPrefetchableSupport(&self, support: *mut PrefetchableSupport) -> tresult {
        use ePrefetchableSupport_::*;
        let own = match self.handler.report_prefetchable() {
            true => kIsYetPrefetchable,
            false => kIsNotYetPrefetchable,
        };
        // SAFETY: the host's promise.
        unsafe { answer(support, Some(own as _)) }
    }
}

impl IProcessContextRequirementsTrait for Plugin {
    unsafe fn getProcessContextRequirements(&self) -> uint32 {
        use IProcessContextRequirements_::Flags_::*;
        (kNeedProjectTimeMusic
            | kNeedBarPositionMusic
            | kNeedTimeSignature
            | kNeedTempo
            | kNeedTransportState) as uint32
    }
}
