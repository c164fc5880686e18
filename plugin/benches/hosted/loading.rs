//! The time and the memory that it takes to make an instance, give it state and activate it.

use crate::clap::{BUNDLE, gyre};
use crate::race::{microseconds, percentile};
use crate::sources::dome_layout;
use crate::track::{Buffers, MOST_FRAMES};
use serde_json::{Value, json};
use std::hint::black_box;

const INSTANCES: usize = 30;

pub fn gentle_eq() -> Value {
    json!({ "eq": { "points": [[50, 6], [900, -6], [9000, 3]] } })
}

/// A number that Linux gives for this process.
pub fn status(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find_map(|line| line.strip_prefix(field));
    line.and_then(|line| line.split_whitespace().next()?.parse().ok()).unwrap_or(f64::NAN)
}

pub fn resident_mb() -> f64 {
    status("VmRSS:") * 1024.0 / 1e6
}

pub fn run() {
    let opening_ms = microseconds(|| _ = black_box(&*BUNDLE)) / 1000.0;
    println!("\nOpening the bundle: {opening_ms:.1} ms");
    println!("\n| Instance | The first, ms | Median, ms | MB each |\n|---|---|---|---|");
    let deep = json!({ "eq": { "points": [[30, -60], [120, 24], [1000, -60], [8000, 24]] } });
    let everything = json!({
        "layout": "binaural", "spin": 1, "size": 30, "distance": 200, "doppler": 200, "room": 50,
        "room_size": 60, "oscillator": "shift", "look_ahead": 20
    });
    let linear = json!({ "eq": "linear-phase" });
    for (name, bus, preset) in [
        ("Gyre", (2, 2), json!({})),
        ("On headphones", (2, 2), json!({ "parameters": { "layout": "binaural", "spin": 1 } })),
        ("On 64 speakers", (2, 64), json!({ "speakers": dome_layout(64) })),
        ("With an EQ of ±6 dB", (2, 2), json!({ "curves": gentle_eq() })),
        ("With an EQ of -60 to +24 dB", (2, 2), json!({ "curves": deep })),
        ("The same in linear phase", (2, 2), json!({ "curves": deep, "parameters": linear })),
        ("With everything on", (2, 2), json!({ "curves": gentle_eq(), "parameters": everything })),
        ("Gyre Synth", (0, 2), json!({})),
    ] {
        let (mut buffers, mut tracks) = (Buffers::new(MOST_FRAMES, 0.5), Vec::new());
        let before_mb = resident_mb();
        let load = |_| microseconds(|| tracks.push(gyre(bus, preset.clone(), &[]))) / 1000.0;
        let mut times_ms: Vec<f64> = (0..INSTANCES).map(load).collect();
        // Long enough to fill every delay.
        buffers.play_for(2.0, &mut tracks);
        let (first_ms, each_mb) = (times_ms[0], (resident_mb() - before_mb) / INSTANCES as f64);
        let median_ms = percentile(&mut times_ms, 50.0);
        println!("| {name} | {first_ms:.1} | {median_ms:.1} | {each_mb:.2} |");
        std::mem::forget(tracks);
    }
}
