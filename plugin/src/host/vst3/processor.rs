//! Setting up and running the audio.

use super::Plugin;
use super::component::INPUT;
use super::events::{self, Merged};
use super::ffi::{answer, outcome};
use super::midi::Controllers;
use crate::audio::{Bus, Processor};
use crate::design::Latency;
use crate::host::buffers::{self, Channels, Sidechain};
use crate::lock::lock;
use gyre_dsp::engine::SAMPLE_RATES_HZ;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

const SAMPLE_32: int32 = SymbolicSampleSizes_::kSample32 as _;

pub(super) struct AudioThread {
    processor: Processor,
    bus: Bus,
    sidechain: Sidechain,
    controllers: Controllers,
}

impl Plugin {
    /// None before `setupProcessing`.
    pub(super) fn start_audio(&self) -> Option<AudioThread> {
        let (sample_rate_hz, most_frames) = (*lock(&self.setup))?;
        let bus = Bus { sample_rate_hz, ..lock(&self.arrangements).bus };
        let processor = self.instance.activate(bus, Latency::AtAnyTime)?;
        self.note_tail(&processor);
        Some(AudioThread {
            processor,
            bus,
            sidechain: Sidechain::new(most_frames),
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
        // SAFETY: the host's promise.
        let [input, sidechain, output] = unsafe {
            [
                nth(inputs, input_count, 0),
                nth(inputs, input_count, 1),
                nth(outputs, output_count, 0),
            ]
        };
        let open = !self.active.load(SeqCst) && input_count <= 2 && output_count == 1;
        let ask = |output| {
            lock(&self.arrangements).ask(self.instance.product, [input, sidechain], output)
        };
        outcome(output.filter(|_| open).is_some_and(ask))
    }

    unsafe fn getBusArrangement(
        &self,
        direction: BusDirection,
        index: int32,
        arrangement: *mut SpeakerArrangement,
    ) -> tresult {
        let agreed = *lock(&self.arrangements);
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
        self.rehearse();
        self.handler.report_latency() as uint32
    }

    unsafe fn getTailSamples(&self) -> uint32 {
        self.rehearse();
        self.tail_frames.load(Relaxed)
    }

    unsafe fn setupProcessing(&self, setup: *mut ProcessSetup) -> tresult {
        // SAFETY: the host's promise.
        let Some(setup) = (unsafe { setup.as_ref() }) else { return kInvalidArgument };
        let playable =
            setup.symbolicSampleSize == SAMPLE_32 && SAMPLE_RATES_HZ.contains(&setup.sampleRate);
        *lock(&self.setup) =
            playable.then_some((setup.sampleRate, setup.maxSamplesPerBlock.max(0) as usize));
        self.instance.offline.store(setup.processMode == ProcessModes_::kOffline as int32, Relaxed);
        outcome(playable)
    }

    unsafe fn setProcessing(&self, processing: TBool) -> tresult {
        self.processing.store(processing != 0, SeqCst);
        self.needs_reset.fetch_or(processing != 0, SeqCst);
        kResultOk
    }

    unsafe fn process(&self, data: *mut ProcessData) -> tresult {
        // SAFETY: the host's promise.
        let (Some(data), Ok(mut audio)) = (unsafe { data.as_mut() }, self.audio.try_lock()) else {
            return kResultFalse;
        };
        let Some(AudioThread { processor, bus, sidechain, controllers }) = &mut *audio else {
            return kNotInitialized;
        };
        if data.symbolicSampleSize != SAMPLE_32 && data.numSamples > 0 {
            return kInvalidArgument;
        }
        if self.needs_reset.load(Relaxed) && self.needs_reset.swap(false, SeqCst) {
            processor.reset();
        }
        let (frames, mut channels) = (data.numSamples.max(0) as usize, Channels::new());
        // SAFETY: the host's promise: each channel has `frames` 32-bit samples, and the context and
        // the lists of events last for this call. With no frames, the buffers are not looked at.
        let (key, context, events) = unsafe {
            let (inputs, outputs) =
                if frames > 0 { (data.numInputs, data.numOutputs) } else { (0, 0) };
            let port = |bus: AudioBusBuffers| {
                buffers::port(bus.__field0.channelBuffers32, bus.numChannels.max(0) as usize)
            };
            let [input, key, output] = [
                nth(data.inputs, inputs, 0),
                nth(data.inputs, inputs, 1),
                nth(data.outputs, outputs, 0),
            ]
            .map(|bus| bus.map_or(&[][..], port));
            let key = sidechain.read([key, output], frames);
            buffers::in_place(&mut channels, [input, output], bus.inputs, frames);
            if !output.is_empty() {
                (*data.outputs).silenceFlags = 0;
            }
            (
                key,
                data.processContext.as_ref(),
                Merged::new(data, &self.instance, processor, controllers),
            )
        };
        let transport = context.map(|context| events::transport(context, bus.sample_rate_hz));
        let transport = transport.unwrap_or_default();
        buffers::without_denormals(|| processor.process(&mut channels, &key, transport, events));
        self.note_tail(processor);
        // SAFETY: the host's promise.
        unsafe { self.handler.report_moves_from_afar(data.outputParameterChanges) };
        kResultOk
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
