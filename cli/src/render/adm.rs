//! What `--adm` asks of the other options, and what it leaves out.

use super::{Options, Patch};
use crate::warn;
use anyhow::{Result, ensure};
use gyre_dsp::engine::{Param, Source};
use gyre_formats::audio::Bits;

pub fn check(options: &Options, patch: &Patch, source: Source) -> Result<()> {
    ensure!(options.bits == Bits::Int24, "an ADM file has 24 bits; leave out --bits");
    ensure!(
        source != Source::Notes,
        "{}: --adm makes an object of each channel of audio, and this is a MIDI file",
        options.input.display()
    );
    if patch.sets(Param::Room) {
        warn("an object cannot carry the room, so the file has no reflections and no tail");
    }
    if patch.sets(Param::Layout) || patch.speakers().is_some() || options.sofa.is_some() {
        warn("an object has no layout, speakers or head: whatever plays the file brings its own");
    }
    Ok(())
}

/// The objects are named after the input.
pub fn name(options: &Options) -> String {
    options.input.file_stem().unwrap_or_default().to_string_lossy().into()
}

pub fn warn_of_speed(miss_degrees: f64) {
    warn(format_args!(
        "the source moves too fast for blocks of 1 ms, which miss it by up to {miss_degrees:.1}°"
    ));
}
