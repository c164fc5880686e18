//! What the stored states of format 1 hold, and how they sounded in the release that saved them.

use crate::measure::*;
use gyre_dsp::engine::{Param, Scope};
use gyre_formats::Preset;

pub fn preset(scope: Scope) -> Preset {
    let text = include_str!("../../../formats/tests/stored/format-1.gyre");
    let mut preset = Preset::from_json(text).unwrap();
    let foreign = Param::ALL.iter().filter(|param| !param.info().scope.includes(scope));
    foreign.for_each(|param| preset.settings.set(*param, param.info().default));
    preset
}

/// The RMS level in dB of each quarter second of the first two channels: the effect, the synth.
#[rustfmt::skip]
const LEVELS_DB: [[f64; 12]; 2] = [
    [-100.00, -19.91, -14.38, -16.17, -21.57, -27.06, -100.00, -21.28, -21.72, -26.41, -30.53, -34.58],
    [-100.00, -18.67, -16.05, -18.85, -18.69, -18.12, -100.00, -24.57, -20.51, -22.17, -22.33, -22.78],
];

/// For 1.5 s of noise, or of middle C, on 16 channels.
pub fn assert_levels(scope: Scope, output: &[Vec<f32>]) {
    let power = |part: &[f32]| part.iter().map(|sample| f64::from(*sample).powi(2)).sum::<f64>();
    let rms_db = |part: &[f32]| db((power(part) / 12_000.0).sqrt()).max(-100.0);
    let found = output[..2].iter().flat_map(|channel| channel.chunks(12_000).map(rms_db));
    let then = LEVELS_DB[usize::from(scope == Scope::Synth)];
    below(worst(found.zip(then).map(|(found, then)| (found - then).abs())), 0.02, "level");
}
