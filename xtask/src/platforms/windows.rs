//! The Windows build, under Wine.

use super::wine::Wine;
use super::{PRODUCT, renders};
use crate::cross::Cross;
use crate::dist;
use crate::macos::Signing;
use crate::shell::{self, command, output};
use anyhow::{Context, Result, ensure};
use std::path::Path;
use std::process::Command;

const TRIPLE: &str = "x86_64-pc-windows-gnu";
const WITH_DISPLAY: &str = "-- --ignored --test-threads 1 --nocapture";

fn cargo_test(wine: &Wine, arguments: &str) -> Result<Command> {
    let cross = Cross::new(TRIPLE)?;
    let mut test = cross.cargo(&format!("test {PRODUCT} --no-fail-fast {arguments}"));
    wine.admit(&mut test).env(cross.setting("RUNNER"), "wine");
    Ok(test)
}

pub fn test() -> Result<()> {
    let wine = Wine::start(96)?;
    shell::run(&mut cargo_test(&wine, "--tests")?)
}

/// Unpacks the archive as a user would, and tests what is in it.
pub fn test_archive() -> Result<()> {
    let archive = dist::run(Some(TRIPLE), &Signing::default())?;
    let scratch = tempfile::Builder::new().prefix("Téléchargés 音楽 ").tempdir()?;
    shell::run(command("unzip -q").arg(&archive).current_dir(&scratch))?;
    let folder = scratch.path().join(archive.file_stem().context("the archive has no name")?);
    let in_hosts = |wine: &Wine, tests: &str| -> Result<()> {
        // The size that one window was left at would be the next one's.
        shell::empty_folder(&wine.application_data()?.join("Gyre"))?;
        let mut test = cargo_test(wine, tests)?;
        test.env("GYRE_CLAP", folder.join("Gyre.clap"));
        shell::run(test.env("GYRE_VST3", folder.join("Gyre.vst3/Contents/x86_64-win/Gyre.vst3")))
    };

    let wine = Wine::start(96)?;
    in_hosts(&wine, "--test clap --test vst3 --test remote")?;
    for host in ["clap", "vst3"] {
        in_hosts(&wine, &format!("--test {host} window {WITH_DISPLAY}"))?;
    }
    let gyre = || {
        let mut gyre = wine.command("wine");
        gyre.arg(folder.join("gyre.exe"));
        gyre
    };
    renders::compare("Windows", gyre)?;
    finds_the_users_preset(gyre(), &wine.application_data()?)?;
    drop(wine);
    let wine = Wine::start(144)?;
    ["a_system_aware_host", "a_per_monitor_host"]
        .into_iter()
        .try_for_each(|test| in_hosts(&wine, &format!("--test clap {test} {WITH_DISPLAY}")))
}

fn finds_the_users_preset(mut gyre: Command, application_data: &Path) -> Result<()> {
    let file = application_data.join("Gyre/Presets/Où%3F 渦.gyre");
    shell::copy_tree(Path::new("assets/presets/halo.gyre"), &file)?;
    let list = output(gyre.arg("presets"))?;
    std::fs::remove_file(file)?;
    ensure!(list.contains("Où? 渦"), "the user's preset is not among these:\n{list}");
    Ok(())
}
