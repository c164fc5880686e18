//! Agreeing with the host on what the channels are.

use crate::audio::Bus;
use crate::host::buses::{self, PortName};
use crate::host::products::Product;
use vst3::Steinberg::Vst::SpeakerArr::*;
use vst3::Steinberg::Vst::SpeakerArrangement;

fn arrangement(name: PortName) -> SpeakerArrangement {
    const AMBISONIC: [SpeakerArrangement; 7] = [
        kAmbi1stOrderACN,
        kAmbi2cdOrderACN,
        kAmbi3rdOrderACN,
        kAmbi4thOrderACN,
        kAmbi5thOrderACN,
        kAmbi6thOrderACN,
        kAmbi7thOrderACN,
    ];
    match name {
        PortName::Mono => kMono,
        PortName::Speakers(mask) => mask,
        PortName::Ambisonic(order) => AMBISONIC[order - 1],
        PortName::Plain(channels) => u64::MAX >> (64 - channels),
    }
}

/// What the host means by an output's arrangement, unless Gyre cannot play it.
fn bus(asked: SpeakerArrangement) -> Option<Bus> {
    // A host with no name for n channels sets the lowest n bits. Up to nine, those are real
    // arrangements, such as 3.1 and 7.1 Cine.
    let is_nameless = asked.trailing_ones() == asked.count_ones() && asked.count_ones() > 9;
    let named = PortName::known().find(|name| arrangement(*name) == asked);
    named.or(is_nameless.then_some(PortName::Plain(asked.count_ones() as usize)))?.bus()
}

#[derive(Clone, Copy)]
pub(super) struct Arrangements {
    pub bus: Bus,
    pub input: Option<SpeakerArrangement>,
    pub sidechain: Option<SpeakerArrangement>,
    pub output: SpeakerArrangement,
}

impl Arrangements {
    pub fn usual(bus: Bus) -> Self {
        let output = arrangement(PortName::of_output(&bus));
        let input = PortName::of_input(&bus).map(arrangement);
        Self { bus, input, sidechain: input.map(|_| kStereo), output }
    }

    /// Takes what the host asks for and says so, or else takes the nearest that Gyre can serve,
    /// which the host then reads back.
    pub fn ask(
        &mut self,
        product: &Product,
        [input, sidechain]: [Option<SpeakerArrangement>; 2],
        output: SpeakerArrangement,
    ) -> bool {
        let width = |mask: SpeakerArrangement| mask.count_ones() as usize;
        let (inputs, outputs) = (input.map_or(0, width), width(output));
        let offered = buses::offered(product).into_iter().filter(|bus| bus.outputs >= outputs);
        let distance = |bus: &Bus| (bus.outputs, bus.inputs.abs_diff(inputs));
        let Some(nearest) = offered.min_by_key(distance) else { return false };
        let asked = bus(output).filter(|_| nearest.outputs == outputs);
        *self = Self::usual(Bus { inputs: nearest.inputs, ..asked.unwrap_or(nearest) });
        let passes_through = inputs <= 2 || input == Some(output);
        let agreed = asked.is_some() && nearest.inputs == inputs && passes_through;
        if agreed {
            (self.input, self.output) = (input, output);
        }
        let fits = sidechain.is_none_or(|asked| self.sidechain.is_some() && width(asked) <= 2);
        self.sidechain = sidechain.filter(|asked| fits && *asked != kEmpty).or(self.sidechain);
        agreed && fits
    }
}
