//! The Python environment that drives outside hosts.

use crate::shell::{self, run};
use anyhow::Result;
use std::process::Command;

/// Makes the environment in the build folder, and inside it one for the EBU's renderer.
pub fn prepare() -> Result<()> {
    install("python", "hosts/requirements.txt")?;
    install("python/ebu", "hosts/requirements-ebu.txt")
}

/// Does nothing if the environment is up to date.
fn install(folder: &str, requirements: &str) -> Result<()> {
    let (folder, wanted) = (shell::target().join(folder), std::fs::read(requirements)?);
    let stamp = folder.join("installed.txt");
    if std::fs::read(&stamp).ok().as_ref() != Some(&wanted) {
        run(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
        let pip = ["-m", "pip", "install", "--quiet", "--requirement", requirements];
        run(Command::new(folder.join("bin/python")).args(pip))?;
        std::fs::write(stamp, wanted)?;
    }
    Ok(())
}

/// `python -m` with arguments that hold no spaces.
pub fn module(arguments: &str) -> Command {
    let mut command = Command::new(shell::target().join("python/bin/python"));
    command.arg("-m").args(arguments.split_whitespace()).env("GYRE_TARGET", shell::target());
    command
}
