//! Every check, quickest first.

use crate::shell::{self, cargo};
use crate::{nih_plug, python};
use anyhow::Result;

/// What needs only Rust.
pub fn own() -> Result<()> {
    shell::run(&mut cargo("fmt --all --check"))?;
    shell::run(&mut cargo("clippy --locked --workspace --all-targets -- --deny warnings"))?;
    shell::run(&mut cargo("check --locked --workspace"))?;
    let with_framework = format!("--locked --workspace {}", nih_plug::FEATURE);
    shell::run(&mut cargo(&format!("clippy {with_framework} -- --deny warnings")))?;
    shell::run(cargo("doc --locked --workspace --no-deps").env("RUSTDOCFLAGS", "--deny warnings"))?;
    shell::run(&mut cargo("test --locked --workspace"))
}

pub fn hosts() -> Result<()> {
    python::prepare()?;
    shell::run(&mut python::module("ruff check hosts"))?;
    shell::run(&mut python::module("ruff format --check hosts"))?;
    shell::build_release()?;
    // The same tests again, now on the library that users get. Both bundles hold that one.
    shell::run(
        cargo("test --locked --workspace --test clap --test vst3")
            .envs(["GYRE_CLAP", "GYRE_VST3"].map(|name| (name, shell::bundled("Gyre.clap")))),
    )?;
    nih_plug::run()?;
    shell::run(&mut python::module("pytest hosts"))
}

pub fn stress(runs: u32) -> Result<()> {
    shell::run(
        cargo("test --locked --workspace --test clap stress")
            .env("GYRE_STRESS_RUNS", runs.to_string()),
    )
}
