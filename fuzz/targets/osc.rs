//! A packet is refused, or leaves the head a rotation and a position that can be asked for.
#![no_main]

use gyre_dsp::engine::Settings;
use gyre_formats::osc::{Object, Tracker, messages};

libfuzzer_sys::fuzz_target!(|packet: &[u8]| {
    let (mut object, mut tracker) = (Object::new(1, 10.0), Tracker::default());
    let settings = Settings::default();
    for message in messages(packet).flatten() {
        tracker.take(&message);
        assert!(tracker.degrees().iter().all(|angle| angle.is_finite()));
        for property in object.properties(&message) {
            let _ = object.set(property, &message, &settings);
            let reply = object.get(property, &settings).into_packet();
            assert!(messages(&reply).all(|reply| reply.is_ok()));
        }
    }
});
