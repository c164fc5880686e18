//! A MIDI file is refused, or gives events in order and a transport for any frame.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(score) = gyre_formats::midi::from_bytes(bytes, None) {
        assert!(score.events.is_sorted_by_key(|&(seconds, _)| seconds));
        assert!(score.tempo.at(1000, 48_000.0, 0.0).0.beats.is_some_and(f64::is_finite));
    }
});
