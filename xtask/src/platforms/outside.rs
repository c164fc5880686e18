//! Gyre as a programmer gets it, with no checkout at hand.

use crate::shell::{self, cargo, command, output};
use anyhow::{Result, ensure};
use std::path::Path;
use std::process::Command;

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    install_from_git(scratch.path())?;
    use_the_package(scratch.path())
}

/// Unoptimised, as that is much quicker to build.
fn cargo_in(folder: &Path, arguments: &str) -> Command {
    let mut cargo = cargo(arguments);
    cargo.current_dir(folder).env("CARGO_TARGET_DIR", shell::target().join("outside"));
    cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
    cargo
}

/// This installs the last commit, not the files as they are now.
fn install_from_git(folder: &Path) -> Result<()> {
    let commit = output(&mut command("git rev-parse HEAD"))?;
    let mut install = cargo_in(folder, "install gyre-cli --locked --debug --root .");
    install.args(["--config", "profile.dev.package.gyre-dsp.opt-level=0", "--rev", commit.trim()]);
    shell::run(install.arg("--git").arg(format!("file://{}", shell::root().display())))?;
    std::fs::copy("cli/tests/audio/tones.flac", folder.join("in.flac"))?;
    let render = ["render", "in.flac", "out.wav", "--preset", "Slow Orbit", "--layout", "binaural"];
    shell::run(Command::new(folder.join("bin/gyre")).args(render).current_dir(folder))
}

fn use_the_package(folder: &Path) -> Result<()> {
    shell::run(&mut cargo("package --locked --package gyre-dsp --allow-dirty --no-verify"))?;
    let name = concat!("gyre-dsp-", env!("CARGO_PKG_VERSION"));
    let package = shell::target().join(format!("package/{name}.crate"));
    shell::run(command("tar -x -z -f").arg(package).current_dir(folder))?;
    shell::run(&mut cargo_in(folder, "new --quiet --vcs none user"))?;
    let user = folder.join("user");
    shell::run(&mut cargo_in(&user, &format!("add --quiet --path ../{name}")))?;
    std::fs::copy(folder.join(name).join("examples/effect.rs"), user.join("src/main.rs"))?;
    let printed = output(&mut cargo_in(&user, "run --quiet"))?;
    ensure!(printed.contains("0.50"), "the example should halve its input, but printed {printed}");
    Ok(())
}
