//! What a Linux machine can prove about other systems, and about Gyre outside this folder.

mod arm;
mod outside;
mod renders;
mod windows;
mod wine;

use crate::cross::Cross;
use crate::shell::{self, command};
use anyhow::{Context, Result};
use clap::ValueEnum;

/// Always the same packages, so that each dependency has one set of features and is built once.
const PRODUCT: &str = "--locked --workspace --exclude xtask";
const CHECKED_TRIPLES: [&str; 3] = ["aarch64-apple-darwin", "x86_64-pc-windows-msvc", arm::TRIPLE];

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Part {
    /// `cargo check` for macOS, Windows and Linux on ARM.
    Types,
    /// Clippy for those three.
    Lints,
    /// The GitHub workflows, through actionlint.
    Workflows,
    /// `cargo install --git`, and a program that uses the packaged gyre-dsp.
    Outside,
    /// Every test, built for Windows, under Wine.
    Windows,
    /// The Windows archive under Wine: its plugins, its editor and its command.
    Archive,
    /// The engine's tests and a render, under QEMU.
    Arm,
}

/// With no part named, runs them all.
pub fn run(parts: &[Part]) -> Result<()> {
    for part in if parts.is_empty() { Part::value_variants() } else { parts } {
        let outcome = match part {
            Part::Types => on_each(&format!("check {PRODUCT} --all-targets")),
            Part::Lints => on_each(&format!("clippy {PRODUCT} --all-targets -- --deny warnings")),
            Part::Workflows => shell::run(&mut command("actionlint")),
            Part::Outside => outside::run(),
            Part::Windows => windows::test(),
            Part::Archive => windows::test_archive(),
            Part::Arm => arm::run(),
        };
        outcome
            .with_context(|| format!("{part:?} failed; `.ci/run all` installs what it needs"))?;
        println!("{part:?} passed.");
    }
    Ok(())
}

fn on_each(arguments: &str) -> Result<()> {
    CHECKED_TRIPLES
        .iter()
        .try_for_each(|triple| shell::run(&mut Cross::new(triple)?.cargo(arguments)))
}
