//! An audio file is refused or read, with no hang, and with no panic but those of Symphonia's that
//! Gyre catches.
#![no_main]

use gyre_formats::audio::AudioInput;

/// A few bytes can hold hours of silence.
const MOST_BLOCKS: usize = 16;

libfuzzer_sys::fuzz_target!(
    init: {
        let abort = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if panic.location().is_some_and(|place| place.file().contains("formats/src")) {
                abort(panic);
            }
        }));
    },
    |bytes: &[u8]| {
        if let Ok(mut input) = AudioInput::from_bytes(bytes.into()) {
            let mut block = [vec![0.0; 1000], vec![0.0; 1000]];
            (0..MOST_BLOCKS).all(|_| input.read(&mut block) == Ok(1000));
            input.notes();
        }
    }
);
