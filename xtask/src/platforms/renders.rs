//! Another system's `gyre` against this one's.

use crate::shell::{self, cargo, output};
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;

const MOST_DIFFERENCE_DB: f32 = -120.0;
/// A standard MIDI file: a chord of two seconds.
const CHORD: &[u8] = b"MThd\0\0\0\x06\0\0\0\x01\0\x10MTrk\0\0\0\x10\
    \0\x90\x39\x64\0\x90\x40\x64\0\x90\x54\x50\x40\xFF\x2F\0";
/// Input, preset and options. The first render's output is the others' input.
const RENDERS: [[&str; 3]; 6] = [
    ["chord.mid", "Glass Bell", ""],
    ["chord.mid", "Wandering Pad", "--layout ambi3"],
    ["0 own.wav", "Firefly", "--layout binaural --start 3600"],
    ["0 own.wav", "Barber Pole", "--layout 7.1.4 --set walk=sphere --set walk_seed=77"],
    ["0 own.wav", "Telephone", "--set eq=linear-phase"],
    ["0 own.wav", "Warm Tilt", "--set spin=2"],
];

/// The sound must be equal and the motion the same, in a folder with an awkward name.
pub fn compare(system: &str, other_gyre: impl Fn() -> Command) -> Result<()> {
    // The build that the tests have made already.
    shell::run(&mut cargo("test --locked --workspace --test command --no-run"))?;
    let scratch = tempfile::Builder::new().prefix("Café 音楽 ").tempdir()?;
    let folder = scratch.path();
    std::fs::write(folder.join("chord.mid"), CHORD)?;
    for (index, [input, preset, options]) in RENDERS.into_iter().enumerate() {
        let render = |mut gyre: Command, whose: &str| -> Result<_> {
            let [sound, trace] =
                ["wav", "csv"].map(|kind| folder.join(format!("{index} {whose}.{kind}")));
            gyre.arg("render").args([&folder.join(input), &sound]).args(["--preset", preset]);
            output(gyre.arg("--trace").arg(&trace).args(options.split_whitespace()))?;
            Ok((samples(&sound)?, std::fs::read(trace)?))
        };
        let (own, own_trace) = render(Command::new(shell::target().join("debug/gyre")), "own")?;
        let (other, other_trace) = render(other_gyre(), "écho 反響")?;
        let difference_db = difference_db(&own, &other)?;
        println!("{preset} on {system} differs by {difference_db:.0} dB");
        ensure!(difference_db < MOST_DIFFERENCE_DB, "{preset} sounds different on {system}");
        ensure!(own_trace == other_trace, "{preset} moves differently on {system}");
    }
    Ok(())
}

fn samples(float_wav: &Path) -> Result<Vec<f32>> {
    let bytes = std::fs::read(float_wav)?;
    let chunk = bytes.windows(4).position(|id| id == b"data").context("the file has no sound")?;
    Ok(bytes[chunk + 8..].as_chunks().0.iter().copied().map(f32::from_le_bytes).collect())
}

/// The largest difference, against the peak of `own`.
fn difference_db(own: &[f32], other: &[f32]) -> Result<f32> {
    let peak = own.iter().fold(0.0, |peak: f32, sample| peak.max(sample.abs()));
    ensure!(peak > 0.01 && own.len() == other.len(), "a render is silent, or of another length");
    let differences = own.iter().zip(other).map(|(own, other)| (own - other).abs());
    Ok(20.0 * (differences.max_by(f32::total_cmp).unwrap_or(f32::NAN) / peak).log10())
}
