//! The buses, as far as the framework can describe them: by their numbers of channels.

use crate::audio::{Bus, MOST_CHANNELS};
use crate::host::buses::nth_width;
use crate::host::products::PRODUCTS;
use nice_plug::prelude::{AudioIOLayout, NonZeroU32, PortNames};

/// The first of the direct build's, in its order, as CLAP hosts store a place in the list.
pub(super) const fn layouts<const PRODUCT: usize>() -> &'static [AudioIOLayout] {
    match super::Adapter::<PRODUCT>::IS_SYNTH {
        true => &const { first_layouts::<11>(true, PRODUCTS[PRODUCT].first_outputs) },
        false => &const { first_layouts::<32>(false, PRODUCTS[PRODUCT].first_outputs) },
    }
}

const fn first_layouts<const N: usize>(is_synth: bool, first_outputs: usize) -> [AudioIOLayout; N] {
    let mut layouts = [AudioIOLayout::const_default(); N];
    let mut place = 0;
    while place < N {
        let (inputs, outputs) = nth_width(is_synth, first_outputs, place);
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
