//! The plugin while it is active.

use super::parameters::Parameters;
use crate::audio::{Bus, HostEvent, MOST_CHANNELS, Processor};
use crate::host::buffers::{Buffers, Ports};
use arrayvec::ArrayVec;
use gyre_dsp::engine::{Param, Transport};
use nice_plug::prelude::{AuxiliaryBuffers, Buffer};

pub(super) struct AudioThread {
    pub processor: Processor,
    buffers: Buffers,
    /// What the processor was last given, for each parameter.
    modulation: [f32; Param::ALL.len()],
}

impl AudioThread {
    pub fn new(processor: Processor, bus: Bus, most_frames: usize) -> Self {
        let buffers = Buffers::new(bus, most_frames);
        Self { processor, buffers, modulation: [0.0; Param::ALL.len()] }
    }

    pub fn process(
        &mut self,
        main: &mut Buffer,
        auxiliary: &mut AuxiliaryBuffers,
        transport: Transport,
        parameters: &Parameters,
        notes: impl Iterator<Item = (usize, HostEvent)>,
    ) {
        let modulation = parameters.modulation().filter_map(|(param, offset)| {
            let is_new = std::mem::replace(&mut self.modulation[param as usize], offset) != offset;
            is_new.then_some((0, HostEvent::Modulation(param, offset.into())))
        });
        let frames = main.samples();
        // The framework has already put the input in the outputs.
        let channels = pointers(main, frames);
        let sidechain = auxiliary.inputs.first_mut().map(|key| pointers(key, frames));
        let sidechain = sidechain.unwrap_or_default();
        let ports = Ports { inputs: &channels, sidechain: &sidechain, outputs: &channels, frames };
        // SAFETY: each pointer is from a slice of `frames` samples, which stays borrowed.
        #[expect(unsafe_code, reason = "the outputs may overlap, as they came from the host")]
        unsafe {
            self.buffers.render(ports, |channels, sidechain| {
                self.processor.process(channels, sidechain, transport, modulation.chain(notes))
            });
        }
    }
}

/// The channels, as far as they hold `frames` samples. A sidechain that the host left out may not.
fn pointers(buffer: &mut Buffer, frames: usize) -> ArrayVec<*mut f32, MOST_CHANNELS> {
    let whole = buffer.as_slice().iter_mut().take_while(|channel| channel.len() >= frames);
    whole.take(MOST_CHANNELS).map(|channel| channel.as_mut_ptr()).collect()
}
