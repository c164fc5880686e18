//! The first thing to run: builds everything and renders a sound.

use crate::shell;
use anyhow::Result;
use std::process::Command;

pub fn run() -> Result<()> {
    shell::build_release()?;
    let [tune, dry, demo] =
        ["demo.mid", "demo-dry.wav", "demo.wav"].map(|name| shell::target().join(name));
    std::fs::write(&tune, arpeggio())?;
    let render = || {
        let mut command = Command::new(shell::release_command());
        command.arg("render");
        command
    };
    shell::run(render().args([&tune, &dry]).args(["--preset", "assets/demo/voice.gyre"]))?;
    let motion = ["--preset", "assets/demo/motion.gyre", "--layout", "binaural"];
    shell::run(render().args([&dry, &demo]).args(motion))?;
    println!(
        "\nPlay {} on headphones: bells fly past, turn, and come back overhead.",
        demo.display()
    );
    println!(
        "  cargo xtask install    puts the plugins where your DAW looks; then see docs/guide.md"
    );
    println!("  cargo xtask open       opens the editor without a DAW");
    println!("  {} --help", shell::release_command().display());
    Ok(())
}

/// A standard MIDI file: four bars of sixteenth notes at the default 120 beats a minute.
fn arpeggio() -> Vec<u8> {
    const TICKS_A_BEAT: u8 = 96;
    let chords: [[u8; 4]; 4] =
        [[57, 64, 69, 72], [53, 60, 69, 76], [60, 67, 71, 76], [55, 62, 71, 74]];
    let keys = chords
        .iter()
        .flat_map(|chord| [0, 1, 2, 3, 2, 3, 1, 2].repeat(2).into_iter().map(|step| chord[step]));
    let mut track: Vec<u8> =
        keys.flat_map(|key| [0, 0x90, key, 100, TICKS_A_BEAT / 4, 0x80, key, 0]).collect();
    track.extend([0, 0xFF, 0x2F, 0]);
    let header = [0, 0, 0, 6, 0, 0, 0, 1, 0, TICKS_A_BEAT];
    [b"MThd", &header[..], b"MTrk", &(track.len() as u32).to_be_bytes(), &track].concat()
}
