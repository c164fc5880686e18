//! The buses, as far as the framework can describe them: by their numbers of channels.

use crate::audio::{Bus, MOST_CHANNELS};
use crate::host::buses::nth_width;
use crate::host::products::{PRODUCTS, Product};
use gyre_dsp::engine::Scope;
use nice_plug::prelude::{AudioIOLayout, NonZeroU32, PortNames};

/// How many buses [`nth_width`] lists.
const SYNTH_BY_WIDTH: usize = 11;
const EFFECT_BY_WIDTH: usize = 32;
/// The buses that follow those. Here they have no names, and play as their widths say.
const NAMED_OUTPUTS: [usize; 6] = [4, 8, 10, 10, 16, 24];

/// The widths of the direct build's buses in its order, as CLAP hosts store a place in the list.
pub(super) const fn layouts<const PRODUCT: usize>() -> &'static [AudioIOLayout] {
    const NAMED: usize = NAMED_OUTPUTS.len();
    match super::Adapter::<PRODUCT>::IS_SYNTH {
        true => &const { list::<{ SYNTH_BY_WIDTH + NAMED + 1 }>(&PRODUCTS[PRODUCT]) },
        false => &const { list::<{ EFFECT_BY_WIDTH + 3 * NAMED + 1 }>(&PRODUCTS[PRODUCT]) },
    }
}

/// The (inputs, outputs) at a place. Mono is last. Stereo to mono is left out, as the framework
/// passes on no more inputs than there are outputs.
const fn widths(product: &Product, place: usize) -> (usize, usize) {
    let is_synth = matches!(product.scope, Scope::Synth);
    let by_width = if is_synth { SYNTH_BY_WIDTH } else { EFFECT_BY_WIDTH };
    let Some(later) = place.checked_sub(by_width) else {
        return nth_width(is_synth, product.first_outputs, place);
    };
    let named = if is_synth { later } else { later / 3 };
    match (is_synth, named < NAMED_OUTPUTS.len()) {
        (true, true) => (0, NAMED_OUTPUTS[named]),
        (true, false) => (0, 1),
        (false, true) => ([2, 1, NAMED_OUTPUTS[named]][later % 3], NAMED_OUTPUTS[named]),
        (false, false) => (1, 1),
    }
}

const fn list<const N: usize>(product: &Product) -> [AudioIOLayout; N] {
    let mut layouts = [AudioIOLayout::const_default(); N];
    let mut place = 0;
    while place < N {
        let (inputs, outputs) = widths(product, place);
        layouts[place] = AudioIOLayout {
            main_input_channels: NonZeroU32::new(inputs as u32),
            main_output_channels: NonZeroU32::new(outputs as u32),
            aux_input_ports: sidechain(inputs),
            aux_output_ports: &[],
            names: PortNames { aux_inputs: &["Sidechain"], ..PortNames::const_default() },
        };
        place += 1;
    }
    layouts
}

/// It is as wide as the input. In VST3 the framework checks the sidechain's width against the
/// input's by mistake, and would refuse every other bus.
const fn sidechain(inputs: usize) -> &'static [NonZeroU32] {
    static ONE_TO_MOST: [NonZeroU32; MOST_CHANNELS] = {
        let mut widths = [NonZeroU32::MIN; MOST_CHANNELS];
        let mut place = 0;
        while place < MOST_CHANNELS {
            widths[place] = NonZeroU32::MIN.saturating_add(place as u32);
            place += 1;
        }
        widths
    };
    match inputs {
        0 => &[],
        _ => std::slice::from_ref(&ONE_TO_MOST[inputs - 1]),
    }
}

pub(super) fn bus(layout: &AudioIOLayout, sample_rate_hz: f64) -> Bus {
    let count = |channels: Option<NonZeroU32>| channels.map_or(0, NonZeroU32::get) as usize;
    let (inputs, outputs) = (count(layout.main_input_channels), count(layout.main_output_channels));
    Bus { inputs, outputs, sample_rate_hz, ..Bus::default() }
}
