//! The buses that Gyre can serve, and their names.

use super::products::Product;
use crate::audio::{Bus, SurroundBus};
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
    // CLAP has no name for the last two, so 22.2 is offered as 24 channels.
    let surround = SurroundBus::named().take(4).map(|own| PortName::Speakers(own.mask()));
    let later = [PortName::of_layout(Layout::Quad)].into_iter().chain(surround);
    let outputs = later.chain([PortName::Plain(24)]).filter_map(PortName::bus);
    let with_inputs = |bus: Bus| {
        let inputs = if is_synth { vec![0] } else { vec![2, 1, bus.outputs] };
        inputs.into_iter().map(move |inputs| Bus { inputs, ..bus })
    };
    let mono_inputs: &[usize] = if is_synth { &[0] } else { &[1, 2] };
    let mono = mono_inputs.iter().map(|&inputs| bus((inputs, 1)));
    by_width.chain(outputs.flat_map(with_inputs)).chain(mono).collect()
}

pub(super) fn serves(product: &Product, inputs: usize, outputs: usize) -> bool {
    offered(product).iter().any(|bus| (bus.inputs, bus.outputs) == (inputs, outputs))
}

/// What a port's channels are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PortName {
    Mono,
    /// VST3's bit for each speaker, in channel order. WAV and CLAP agree on the first 18.
    Speakers(u64),
    /// AmbiX of this order.
    Ambisonic(usize),
    /// This many channels, with no name.
    Plain(usize),
}

impl PortName {
    pub const STEREO: Self = Self::Speakers(0b11);

    pub fn of_layout(layout: Layout) -> Self {
        let mask = || layout.speakers().iter().map(|speaker| u64::from(speaker.wav_mask)).sum();
        layout.ambisonic_order().map_or_else(|| Self::Speakers(mask()), Self::Ambisonic)
    }

    pub fn of_output(bus: &Bus) -> Self {
        match (bus.surround, Self::of_layout(bus.playing(Layout::Auto))) {
            _ if bus.is_mono() => Self::Mono,
            (Some(surround), _) => Self::Speakers(surround.mask()),
            (None, name) if name.channels() == bus.outputs => name,
            (None, _) => Self::Plain(bus.outputs),
        }
    }

    pub fn of_input(bus: &Bus) -> Option<Self> {
        match bus.inputs {
            0 => None,
            1 => Some(Self::Mono),
            2 => Some(Self::STEREO),
            _ => Some(Self::of_output(bus)),
        }
    }

    /// The names of the standard layouts and the named rooms.
    pub fn known() -> impl Iterator<Item = Self> {
        let standard = Layout::ALL.iter().map(|&layout| Self::of_layout(layout));
        let surround = SurroundBus::named().map(|bus| Self::Speakers(bus.mask()));
        standard.filter(|name| *name != Self::Speakers(0)).chain(surround)
    }

    /// A bus whose output has this name, unless it has speakers whose places are not known.
    pub fn bus(self) -> Option<Bus> {
        let plain = Bus { outputs: self.channels(), ..Bus::default() };
        let is_named = |layout: &&Layout| self.channels() > 0 && Self::of_layout(**layout) == self;
        match (Layout::ALL.iter().find(is_named), self) {
            (Some(&layout), _) => Some(Bus { layout, ..plain }),
            // A pair, such as the two surrounds, plays as stereo, and so passes its input at first.
            (None, Self::Speakers(mask)) if self.channels() == 2 => {
                SurroundBus::new(mask).and(Self::STEREO.bus())
            }
            (None, Self::Speakers(mask)) => {
                Some(Bus { surround: Some(SurroundBus::new(mask)?), ..plain })
            }
            (None, _) => Some(plain),
        }
    }

    pub fn channels(self) -> usize {
        match self {
            Self::Mono => 1,
            Self::Speakers(mask) => mask.count_ones() as usize,
            Self::Ambisonic(order) => (order + 1).pow(2),
            Self::Plain(channels) => channels,
        }
    }

    pub fn label(self) -> String {
        match (self, self.bus()) {
            (Self::Ambisonic(order), _) => format!("ambisonics of order {order}"),
            (Self::Plain(channels), _) => format!("{channels} channels"),
            (Self::Mono, _) | (_, None) => "mono".into(),
            (_, Some(bus)) => match bus.surround.and_then(SurroundBus::speakers) {
                Some(speakers) => speakers.name().into(),
                None => bus.layout.id().into(),
            },
        }
    }
}
