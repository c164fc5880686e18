//! A CLAP plugin while it is active.

use super::{Activity, MainThread, Shared, events};
use crate::audio::{Bus, Processor};
use crate::design::Latency;
use crate::host::buffers::{self, Channels, Sidechain};
use crate::host::instance::Instance;
use clack_extensions::latency::HostLatency;
use clack_extensions::params::PluginAudioProcessorParams;
use clack_extensions::tail::{HostTail, PluginTailImpl, TailLength};
use clack_plugin::prelude::*;
use gyre_dsp::engine::Transport;

pub(super) struct AudioThread<'a> {
    host: HostAudioProcessorHandle<'a>,
    host_tail: Option<HostTail>,
    instance: &'a Instance,
    processor: Processor,
    inputs: usize,
    sidechain: Sidechain,
    tail_frames: Option<usize>,
}

impl<'a> PluginAudioProcessor<'a, Shared, MainThread<'a>> for AudioThread<'a> {
    fn activate(
        host: HostAudioProcessorHandle<'a>,
        main: &MainThread<'a>,
        Shared(instance): &'a Shared,
        config: PluginAudioConfiguration,
    ) -> Result<Self, PluginError> {
        let bus = Bus { sample_rate_hz: config.sample_rate, ..main.bus.get() };
        let processor = (instance.activate(bus, Latency::OnActivation))
            .ok_or(PluginError::Message("Gyre runs at 1 to 768 kHz"))?;
        let latency_frames = instance.designer.outcome().latency_frames;
        if main.latency_frames.replace(latency_frames) != latency_frames
            && let Some(latency) = main.host.get_extension::<HostLatency>()
        {
            latency.changed(&main.host);
        }
        main.activity.set(Activity::Active);
        let (host_tail, tail_frames) = (main.host.get_extension(), processor.tail_frames());
        Ok(Self {
            host,
            host_tail,
            instance,
            processor,
            inputs: bus.inputs,
            sidechain: Sidechain::new(config.max_frames_count as usize),
            tail_frames,
        })
    }

    fn deactivate(self, main: &MainThread<'a>) {
        main.activity.set(Activity::Inactive);
    }

    fn start_processing(&mut self) -> Result<(), PluginError> {
        self.processor.reset();
        Ok(())
    }

    fn reset(&mut self) {
        self.processor.reset();
    }

    fn process(
        &mut self,
        process: Process<'_>,
        mut audio: Audio<'_>,
        Events { input, output }: Events<'_>,
    ) -> Result<ProcessStatus, PluginError> {
        let (frames, mut channels) = (audio.frames_count() as usize, Channels::new());
        let (inputs, outputs) = audio.raw_buffers();
        // SAFETY: CLAP gives each channel `frames` samples for this call, and shares a buffer only
        // between the two halves of an in-place pair.
        #[expect(unsafe_code, reason = "the input may be the output")]
        let sidechain = unsafe {
            let [input, key, output] =
                [inputs.first(), inputs.get(1), outputs.first()].map(|port| {
                    port.map_or(&[][..], |port| {
                        buffers::port(port.data32, port.channel_count as usize)
                    })
                });
            let sidechain = self.sidechain.read([key, output], frames);
            buffers::in_place(&mut channels, [input, output], self.inputs, frames);
            sidechain
        };
        outputs.iter_mut().for_each(|port| port.constant_mask = 0);
        let transport = process.transport.map(events::transport).unwrap_or_default();
        let events = events::incoming(self.instance, input);
        buffers::without_denormals(|| {
            self.processor.process(&mut channels, &sidechain, transport, events)
        });
        drop(sidechain);
        events::send_gestures(self.instance, output);

        let tail_frames = self.processor.tail_frames();
        if std::mem::replace(&mut self.tail_frames, tail_frames) != tail_frames
            && let Some(tail) = self.host_tail
        {
            tail.changed(&mut self.host);
        }
        Ok(if self.processor.may_sleep() { ProcessStatus::Sleep } else { ProcessStatus::Continue })
    }
}

impl PluginAudioProcessorParams for AudioThread<'_> {
    fn flush(&mut self, input: &InputEvents<'_>, output: &mut OutputEvents<'_>) {
        let events = events::incoming(self.instance, input);
        self.processor.process(&mut [], &[], Transport::default(), events);
        events::send_gestures(self.instance, output);
        // The change may start a tone, or must be over before the next sound.
        self.host.request_process();
    }
}

impl PluginTailImpl for AudioThread<'_> {
    fn get(&self) -> TailLength {
        self.tail_frames.map_or(TailLength::Infinite, |frames| TailLength::Finite(frames as u32))
    }
}
