//! A plugin with no host: the framework runs the sound card, MIDI and the window.

use super::{Effect, Spatial, Synth};
use nice_plug::prelude::nice_export_standalone_with_args;

/// Runs `effect`, `spatial` or `synth` until its window is closed. None for any other name.
pub fn run(plugin: &str, arguments: Vec<String>) -> Option<bool> {
    match plugin {
        "effect" => Some(nice_export_standalone_with_args::<Effect, _>(arguments)),
        "spatial" => Some(nice_export_standalone_with_args::<Spatial, _>(arguments)),
        "synth" => Some(nice_export_standalone_with_args::<Synth, _>(arguments)),
        _ => None,
    }
}
