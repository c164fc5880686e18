//! The three plugins of the bundle. Songs store their ids, so those never change.

use gyre_dsp::engine::{Param, Scope};
use std::ffi::CStr;

pub(super) const VENDOR: &str = "Gyre";
pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What sets one plugin of the bundle apart.
pub(super) struct Product {
    pub name: &'static str,
    pub description: &'static str,
    pub scope: Scope,
    /// The outputs of its first bus. Some hosts take no other.
    pub first_outputs: usize,
    pub clap_id: &'static str,
    pub clap_features: [&'static CStr; 2],
    pub vst3_id: [u8; 16],
    pub vst3_categories: &'static str,
}

const EFFECT: Product = Product {
    name: "Gyre",
    description: "Moves sound round the listener and shapes it with drawn curves",
    scope: Scope::Effect,
    first_outputs: 2,
    clap_id: "audio.gyre.effect",
    clap_features: [c"audio-effect", c"equalizer"],
    vst3_id: *b"GyreAudioEffect1",
    vst3_categories: "Fx|Spatial",
};

pub(super) static PRODUCTS: [Product; 3] = [
    EFFECT,
    Product {
        name: "Gyre Spatial",
        description: "Gyre with 16 outputs, for ambisonics and surround",
        first_outputs: 16,
        clap_id: "audio.gyre.spatial",
        vst3_id: *b"GyreAudioSpatial",
        ..EFFECT
    },
    Product {
        name: "Gyre Synth",
        description: "Circular-wave voices, each with its own place on the sphere",
        scope: Scope::Synth,
        first_outputs: 2,
        clap_id: "audio.gyre.synth",
        clap_features: [c"instrument", c"synthesizer"],
        vst3_id: *b"GyreAudioSynth01",
        vst3_categories: "Instrument|Synth",
    },
];

/// A parameter's number in both formats: `Σ byteᵢ · 31ⁿ⁻ⁱ` over its id. VST3 keeps the top bit.
pub(super) fn param_number(param: Param) -> u32 {
    let step = |sum: u32, byte: u8| sum.wrapping_mul(31).wrapping_add(byte.into());
    param.info().id.bytes().fold(0, step) & (u32::MAX >> 1)
}
