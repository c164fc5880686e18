//! A CLAP plugin while it is active.

use super::{Activity, MainThread, Shared, events};
use crate::audio::{Bus, Processor};
use crate::design::Latency;
use crate::fault;
use crate::host::buffers::{self, Buffers, Ports};
use crate::host::instance::Instance;
use clack_extensions::latency::HostLatency;
use clack_extensions::params::PluginAudioProcessorParams;
use clack_extensions::tail::{HostTail, PluginTailImpl, TailLength};
use clack_plugin::prelude::*;
use gyre_dsp::engine::Transport;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

pub(super) struct AudioThread<'a> {
    host: HostAudioProcessorHandle<'a>,
    host_tail: Option<HostTail>,
    instance: &'a Instance,
    is_processing: &'a AtomicBool,
    processor: Processor,
    buffers: Buffers,
    tail_frames: Option<usize>,
}

impl<'a> PluginAudioProcessor<'a, Shared, MainThread<'a>> for AudioThread<'a> {
    fn activate(
        host: HostAudioProcessorHandle<'a>,
        main: &MainThread<'a>,
        Shared { instance, is_processing }: &'a Shared,
        config: PluginAudioConfiguration,
    ) -> Result<Self, PluginError> {
        let bus = Bus { sample_rate_hz: config.sample_rate, ..main.bus.get() };
        let can_restart = instance.daw().can_restart();
        let latency = if can_restart { Latency::OnActivation } else { Latency::AtAnyTime };
        let refusal = || PluginError::Message("Gyre cannot play, and its editor says why");
        let start = || instance.activate(bus, latency).ok_or_else(refusal);
        let mut processor = start()?;
        let latency_frames = instance.designer.outcome().latency_frames;
        if main.latency_frames.replace(latency_frames) != latency_frames
            && let Some(latency) = main.host.get_extension::<HostLatency>().filter(|_| can_restart)
        {
            latency.changed(&main.host);
            // If the host activated Gyre again in that call, the designs now go to that processor.
            if main.activity.get() != Activity::Inactive {
                processor = start()?;
            }
        }
        main.activity.set(Activity::Active);
        let (host_tail, tail_frames) = (main.host.get_extension(), processor.tail_frames());
        Ok(Self {
            host,
            host_tail,
            instance,
            is_processing,
            processor,
            buffers: Buffers::new(bus, config.max_frames_count as usize),
            tail_frames,
        })
    }

    fn deactivate(self, main: &MainThread<'a>) {
        main.activity.set(Activity::Inactive);
    }

    /// This is no reset: a host starts Gyre whenever it wakes it, and the synth's controllers must last.
    fn start_processing(&mut self) -> Result<(), PluginError> {
        self.is_processing.store(true, Relaxed);
        Ok(())
    }

    fn stop_processing(&mut self) {
        self.is_processing.store(false, Relaxed);
    }

    fn reset(&mut self) {
        self.processor.reset();
    }

    #[expect(unsafe_code, reason = "the host's channels may share their samples")]
    fn process(
        &mut self,
        process: Process<'_>,
        mut audio: Audio<'_>,
        Events { input, output }: Events<'_>,
    ) -> Result<ProcessStatus, PluginError> {
        let frames = audio.frames_count() as usize;
        let (inputs, outputs) = audio.raw_buffers();
        outputs.iter_mut().for_each(|port| port.constant_mask = 0);
        let [inputs, sidechain, outputs] =
            [inputs.first(), inputs.get(1), outputs.first()].map(|port| {
                // SAFETY: a port's pointers last for this call.
                port.map_or(&[][..], |port| unsafe {
                    buffers::port(port.data32, port.channel_count as usize)
                })
            });
        let ports = Ports { inputs, sidechain, outputs, frames };
        let block = || {
            let daw = self.instance.daw();
            let transport = process.transport.map(|host| events::transport(host, daw));
            let events = events::incoming(self.instance, input);
            // SAFETY: CLAP gives each channel `frames` samples for this call.
            unsafe {
                self.buffers.render(ports, |channels, sidechain| {
                    self.processor.process(
                        channels,
                        sidechain,
                        transport.unwrap_or_default(),
                        events,
                    )
                });
            }
            events::send_gestures(self.instance, output);
            self.report_tail();
            self.processor.offer_to_sleep()
        };
        let may_sleep = fault::guard("clap_plugin.process", block).unwrap_or_else(|| {
            self.instance.monitor.stop();
            // SAFETY: the same.
            unsafe { ports.silence() };
            false
        });
        Ok(if may_sleep { ProcessStatus::Sleep } else { ProcessStatus::Continue })
    }
}

impl AudioThread<'_> {
    fn report_tail(&mut self) {
        let tail_frames = self.processor.tail_frames();
        if std::mem::replace(&mut self.tail_frames, tail_frames) != tail_frames
            && let Some(tail) = self.host_tail
        {
            tail.changed(&mut self.host);
        }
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
