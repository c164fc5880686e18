//! Agreeing with the host on what the channels are.

use crate::audio::Bus;
use crate::host::buses::{self, PortName};
use crate::host::daw::Daw;
use crate::host::products::Product;
use gyre_dsp::engine::Scope;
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

fn width(arrangement: SpeakerArrangement) -> usize {
    arrangement.count_ones() as usize
}

/// What the host means by an output's arrangement.
fn name(asked: SpeakerArrangement, daw: Daw) -> PortName {
    if !daw.names_speakers() && asked != kMono {
        return match (u64::BITS - asked.leading_zeros()) as usize {
            3 => PortName::Speakers(k30Cine),
            pins => PortName::Plain(pins),
        };
    }
    // A host with no name for n channels sets the lowest n bits. Up to nine, and in 10.1 Cine, those
    // are speakers too.
    let is_lowest_bits = asked.trailing_ones() == asked.count_ones();
    let is_nameless = is_lowest_bits && width(asked) > 9 && asked != k101Cine;
    let is_ambisonic = asked & !kAmbi4thOrderACN == 0;
    match PortName::known().find(|name| arrangement(*name) == asked) {
        Some(known) => known,
        None if width(asked) == 1 => PortName::Mono,
        None if is_nameless || asked == kEmpty => PortName::Plain(width(asked)),
        None if is_ambisonic => PortName::Ambisonic((width(asked) - 1).isqrt()),
        None => PortName::Speakers(asked),
    }
}

/// The narrowest bus that has room for `name`, or else the widest. Speakers get only speakers.
fn nearest(product: &Product, name: PortName) -> Bus {
    let has_speakers = |name| matches!(name, PortName::Speakers(_));
    let suits = |bus: &Bus| !has_speakers(name) || has_speakers(PortName::of_output(bus));
    let named = PortName::known().filter_map(PortName::bus);
    let all = buses::offered(product).into_iter().chain(named).filter(suits);
    let distance =
        |bus: &Bus| (bus.outputs < name.channels().max(2), bus.outputs.abs_diff(name.channels()));
    all.min_by_key(distance).unwrap_or_default()
}

/// The arrangement of each bus. The synth has neither input.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Arrangements {
    pub input: Option<SpeakerArrangement>,
    pub sidechain: Option<SpeakerArrangement>,
    pub output: SpeakerArrangement,
}

/// The buses as the host is told of them, and as Gyre plays them.
#[derive(Clone, Copy)]
pub(super) struct Agreement {
    pub arrangements: Arrangements,
    pub bus: Bus,
}

impl Agreement {
    pub fn usual(bus: Bus) -> Self {
        let output = arrangement(PortName::of_output(&bus));
        let input = PortName::of_input(&bus).map(arrangement);
        Self {
            arrangements: Arrangements { input, sidechain: input.map(|_| kStereo), output },
            bus,
        }
    }

    /// What the host asks for, as far as Gyre can serve it. For the rest it has the nearest that
    /// Gyre can serve, which the host then reads back.
    pub fn nearest_to(asked: Arrangements, product: &Product, daw: Daw) -> Self {
        let name = name(asked.output, daw);
        let is_listed =
            |bus: &Bus| buses::offered(product).iter().any(|own| own.outputs == bus.outputs);
        let served = name.bus().filter(|bus| !matches!(name, PortName::Plain(_)) || is_listed(bus));
        let bus = served.unwrap_or_else(|| nearest(product, name));
        let inputs = match asked.input.map_or(0, width) {
            _ if product.scope == Scope::Synth => 0,
            0 | 1 => 1,
            wide if wide == width(asked.output) => bus.outputs.max(2),
            _ => 2,
        };
        let Self { mut arrangements, bus } = Self::usual(Bus { inputs, ..bus });
        // Speakers and bare channels keep the host's bits. An ambisonic order must be whole.
        let is_ambisonic = matches!(name, PortName::Ambisonic(_));
        if served.is_some() && width(asked.output) == bus.outputs && !is_ambisonic {
            arrangements.output = asked.output;
        }
        if inputs > 0 {
            // A wide input passes through in bypass, so it is whatever the output is.
            let usual = if inputs > 2 { Some(arrangements.output) } else { arrangements.input };
            let is_narrow = |own: &SpeakerArrangement| inputs <= 2 && width(*own) == inputs;
            arrangements.input = asked.input.filter(is_narrow).or(usual);
            arrangements.sidechain =
                asked.sidechain.filter(|own| width(*own) <= 2).or(Some(kStereo));
        }
        Self { arrangements, bus }
    }

    /// A host need not mention the sidechain.
    pub fn grants(&self, asked: Arrangements) -> bool {
        let sidechain = asked.sidechain.or(self.arrangements.sidechain);
        self.arrangements == Arrangements { sidechain, ..asked }
    }
}
