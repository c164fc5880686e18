//! A layout file is refused, or gives speakers that a preset stores and that can be played.
#![no_main]

use gyre_dsp::engine::{Designer, EqMode};
use gyre_formats::{Preset, speakers};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(imported) = speakers::from_bytes(bytes) {
        let mut preset = Preset::default();
        preset.shapes.speakers = Some(imported.layout);
        Designer::new(48_000.0).design(&preset.shapes, EqMode::Off, None);
        assert_eq!(Preset::from_json(&preset.to_json()), Ok(preset));
    }
});
