//! The buses that Gyre can serve, and their names.

use super::products::Product;
use crate::audio::Bus;
use gyre_dsp::Choice;
use gyre_dsp::engine::{Layout, Scope};

/// In the order of the first release, whose CLAP hosts stored a place in [`offered`].
const WIDTHS: [usize; 11] = [2, 4, 6, 8, 9, 12, 16, 25, 36, 49, 64];

/// The (inputs, outputs) at a place in a plugin's list of buses. The effect takes stereo, mono, or
/// as many inputs as outputs: some hosts offer nothing else.
pub(super) const fn nth_width(
    is_synth: bool,
    first_outputs: usize,
    place: usize,
) -> (usize, usize) {
    const OTHERS: usize = WIDTHS.len() - 1;
    if is_synth {
        return (0, WIDTHS[place]);
    }
    let Some(place) = place.checked_sub(2) else { return (2 - place, first_outputs) };
    let (group, other) = (place / OTHERS, place % OTHERS);
    match group {
        2 => (WIDTHS[other + 1], WIDTHS[other + 1]),
        _ => (2 - group, WIDTHS[other + (WIDTHS[other] >= first_outputs) as usize]),
    }
}

/// Every bus that a host may pick from a list. The first is the one that the plugin starts on.
pub(super) fn offered(product: &Product) -> Vec<Bus> {
    let is_synth = product.scope == Scope::Synth;
    let bus = |(inputs, outputs)| Bus { inputs, outputs, ..Bus::default() };
    let count = if is_synth { WIDTHS.len() } else { 3 * WIDTHS.len() - 1 };
    let by_width = (0..count).map(|place| bus(nth_width(is_synth, product.first_outputs, place)));
    let quad = |inputs: &usize| Bus { layout: Layout::Quad, ..bus((*inputs, 4)) };
    by_width.chain(if is_synth { &[0][..] } else { &[2, 1, 4] }.iter().map(quad)).collect()
}

pub(super) fn serves(product: &Product, inputs: usize, outputs: usize) -> bool {
    offered(product).iter().any(|bus| (bus.inputs, bus.outputs) == (inputs, outputs))
}

/// What a port's channels are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PortName {
    Mono,
    /// A bit for each speaker, in channel order. WAV, CLAP and VST3 agree on the first 18.
    Speakers(u64),
    /// AmbiX of this order.
    Ambisonic(usize),
}

impl PortName {
    pub const STEREO: Self = Self::Speakers(0b11);

    pub fn of_layout(layout: Layout) -> Self {
        let mask = || layout.speakers().iter().map(|speaker| u64::from(speaker.wav_mask)).sum();
        layout.ambisonic_order().map_or_else(|| Self::Speakers(mask()), Self::Ambisonic)
    }

    pub fn of_output(bus: &Bus) -> Self {
        Self::of_layout(bus.playing(Layout::Auto))
    }

    pub fn of_input(bus: &Bus) -> Option<Self> {
        match bus.inputs {
            0 => None,
            1 => Some(Self::Mono),
            2 => Some(Self::STEREO),
            _ => Some(Self::of_output(bus)),
        }
    }

    /// Every name that an output can have.
    pub fn known() -> impl Iterator<Item = (Self, Layout)> {
        let named = Layout::ALL.iter().map(|&layout| (Self::of_layout(layout), layout));
        named.filter(|(name, _)| *name != Self::Speakers(0))
    }

    pub fn layout(self) -> Option<Layout> {
        Self::known().find(|(name, _)| *name == self).map(|(_, layout)| layout)
    }

    pub fn channels(self) -> usize {
        match self {
            Self::Mono => 1,
            Self::Speakers(mask) => mask.count_ones() as usize,
            Self::Ambisonic(order) => (order + 1).pow(2),
        }
    }

    pub fn label(self) -> String {
        match (self, self.layout()) {
            (Self::Ambisonic(order), _) => format!("ambisonics of order {order}"),
            (_, Some(layout)) => layout.id().into(),
            _ => "mono".into(),
        }
    }
}
