//! What an instance costs in a CLAP host: to load, to hold, and to run at its defaults.

#[path = "../tests/clap/allocations.rs"]
mod allocations;
#[expect(dead_code, reason = "the tests use the rest")]
#[path = "../tests/clap/host.rs"]
mod host;
#[path = "../../dsp-core/benches/speed/race.rs"]
mod race;
#[path = "../tests/clap/strict.rs"]
mod strict;

use gyre_formats::Preset;
use host::{Audio, EFFECT, Plugin, SPATIAL, SYNTH, rolling};
use race::{microseconds, percentile, race};
use std::hint::black_box;

const FRAMES: usize = 256;
const INSTANCES: usize = 100;
const HEADPHONES: &str = r#"{"format": 1, "parameters": {"layout": "binaural", "spin": 1}}"#;
const EQ: &str = r#"{"format": 1, "curves": {"eq": {"points": [[50, 6], [900, -6], [9000, 3]]}}}"#;

/// Linux only.
fn resident_mb() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"))?;
    Some(line.split_whitespace().next()?.parse::<f64>().ok()? / 1000.0)
}

/// Nothing is dropped, so that no row lives in memory that an earlier one freed.
fn load_many(name: &str, id: &std::ffi::CStr, bus: (usize, usize), document: &str) {
    let preset = Preset::from_json(document).expect("a valid preset");
    let before_mb = resident_mb();
    let load = |_| {
        let mut loaded = None;
        let took_us = microseconds(|| {
            let mut plugin = Plugin::with(id, &preset);
            loaded = Some((plugin.start_live(bus), plugin));
        });
        let (mut audio, plugin) = loaded.expect("it was just made");
        audio.render(0.5, |_, frame| (frame as f32).sin());
        // The host's buffers are not the plugin's memory.
        (audio.inputs, audio.outputs) = Default::default();
        std::mem::forget((audio, plugin));
        took_us / 1000.0
    };
    let mut times_ms: Vec<f64> = (0..INSTANCES).map(load).collect();
    let each_mb =
        before_mb.zip(resident_mb()).map_or(f64::NAN, |(a, b)| (b - a) / INSTANCES as f64);
    let first_ms = times_ms[0];
    println!("| {name} | {first_ms:.1} | {:.1} | {each_mb:.2} |", percentile(&mut times_ms, 50.0));
}

fn playing(level: f32) -> impl FnMut() {
    let mut plugin = Plugin::new(EFFECT);
    let mut audio: Audio = plugin.start_live((2, 2));
    audio.inputs.iter_mut().for_each(|channel| channel.fill(level));
    let mut song_frame = 0;
    move || {
        black_box(&plugin);
        audio.block(FRAMES, Some(&rolling(song_frame as f64 / audio.rate, 120.0)));
        song_frame += FRAMES;
    }
}

fn main() {
    let opening_us = microseconds(|| _ = black_box(&*host::ENTRY));
    println!("\nOpening the bundle: {:.1} ms", opening_us / 1000.0);
    let defaults = r#"{"format": 1}"#;
    println!(
        "\n| {INSTANCES} instances | The first, ms | Median, ms | MB each |\n|---|---|---|---|"
    );
    load_many("Gyre", EFFECT, (2, 2), defaults);
    load_many("Gyre on headphones", EFFECT, (2, 2), HEADPHONES);
    load_many("Gyre with a drawn EQ", EFFECT, (2, 2), EQ);
    load_many("Gyre Spatial", SPATIAL, (2, 16), defaults);
    load_many("Gyre Synth", SYNTH, (0, 2), defaults);

    let (inputs, mut outputs) = (vec![vec![0.5_f32; FRAMES]; 2], vec![vec![0.0; FRAMES]; 2]);
    let mut gain_loop = || {
        for (output, input) in black_box(&mut outputs).iter_mut().zip(black_box(&inputs)) {
            let gain = black_box(0.9);
            output.iter_mut().zip(input).for_each(|(output, input)| *output = input * gain);
        }
    };
    race(
        "The CLAP at its defaults, with its host",
        FRAMES,
        &mut [
            ("A bare gain loop", &mut gain_loop),
            ("On sound", &mut playing(0.5)),
            ("On silence", &mut playing(0.0)),
        ],
    );
}
