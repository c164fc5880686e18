//! The entry points of this build's library.

use super::{Adapter, Effect, Spatial, Synth};
use crate::host::products::PRODUCTS;
use nice_plug::prelude::{ClapFeature, ClapPlugin, Vst3Plugin, Vst3SubCategory};

impl<const PRODUCT: usize> ClapPlugin for Adapter<PRODUCT> {
    const CLAP_ID: &'static str = PRODUCTS[PRODUCT].clap_id;
    const CLAP_DESCRIPTION: Option<&'static str> = Some(PRODUCTS[PRODUCT].description);
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = match Self::IS_SYNTH {
        true => &[ClapFeature::Instrument, ClapFeature::Synthesizer, ClapFeature::Stereo],
        false => &[ClapFeature::AudioEffect, ClapFeature::Equalizer, ClapFeature::Stereo],
    };
}

impl<const PRODUCT: usize> Vst3Plugin for Adapter<PRODUCT> {
    const VST3_CLASS_ID: [u8; 16] = PRODUCTS[PRODUCT].vst3_id;
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = match Self::IS_SYNTH {
        true => &[Vst3SubCategory::Instrument, Vst3SubCategory::Synth],
        false => &[Vst3SubCategory::Fx, Vst3SubCategory::Spatial],
    };
}

nice_plug::nice_export_clap!(Effect, Spatial, Synth);
nice_plug::nice_export_vst3!(Effect, Spatial, Synth);
