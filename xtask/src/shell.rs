//! Runs other programs, and knows where the build puts things.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;

pub const BUNDLES: [&str; 2] = ["Gyre.clap", "Gyre.vst3"];
pub const RELEASE_BUILD: &str = "build --locked --release --package gyre-plugin --package gyre-cli";

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap_or(Path::new("."))
}

pub fn target() -> PathBuf {
    root().join(std::env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

pub fn bundled(name: &str) -> PathBuf {
    target().join("bundled").join(name)
}

pub fn release_command() -> PathBuf {
    target().join("release").join(format!("gyre{}", std::env::consts::EXE_SUFFIX))
}

/// Cargo with arguments that hold no spaces.
pub fn cargo(arguments: &str) -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(arguments.split_whitespace());
    command
}

/// A program and its arguments, none of which holds a space.
pub fn command(line: &str) -> Command {
    let mut words = line.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or_default());
    command.args(words);
    command
}

pub fn run(command: &mut Command) -> Result<()> {
    let line = line_of(command);
    let status = command.status().with_context(|| format!("could not start `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}

/// What it prints. It must succeed.
pub fn output(command: &mut Command) -> Result<String> {
    let line = line_of(command);
    let output = command.output().with_context(|| format!("could not start `{line}`"))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "`{line}` failed ({}): {complaint}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

fn line_of(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}

/// Builds the command and both bundles for release.
pub fn build_release() -> Result<()> {
    run(&mut cargo(RELEASE_BUILD))?;
    nice_plug_xtask::bundle(&target(), "gyre-plugin", &["--release".into()], false)
}

/// Makes `folder` anew, with nothing in it.
pub fn empty_folder(folder: &Path) -> Result<()> {
    if folder.exists() {
        std::fs::remove_dir_all(folder)?;
    }
    Ok(std::fs::create_dir_all(folder)?)
}

/// Copies a file or a folder. Each file is replaced, not written over, as a host may have it loaded.
pub fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    if from.is_dir() {
        for entry in std::fs::read_dir(from)? {
            let name = entry?.file_name();
            copy_tree(&from.join(&name), &to.join(&name))?;
        }
        return Ok(());
    }
    let unfinished = to.with_added_extension("part");
    let copy = || {
        std::fs::create_dir_all(to.parent().unwrap_or(to))?;
        std::fs::copy(from, &unfinished)?;
        std::fs::rename(&unfinished, to)
    };
    copy().with_context(|| format!("could not copy {} to {}", from.display(), to.display()))
}
