//! Copies the bundles to where hosts look for them.

use crate::{macos, shell};
use anyhow::{Context, Result};
use std::path::PathBuf;

pub fn run() -> Result<()> {
    let folders = user_folders()?;
    shell::build_release()?;
    macos::finish_own_bundles()?;
    for (name, folder) in shell::BUNDLES.into_iter().zip(folders) {
        shell::copy_tree(&shell::bundled(name), &folder.join(name))?;
        println!("Installed {}", folder.join(name).display());
    }
    println!("Rescan plugins in your DAW, and look for Gyre, Gyre Spatial and Gyre Synth.");
    Ok(())
}

/// The user's own CLAP and VST3 folders, as those standards name them.
fn user_folders() -> Result<[PathBuf; 2]> {
    if cfg!(windows) {
        let local =
            PathBuf::from(std::env::var_os("LOCALAPPDATA").context("LOCALAPPDATA is not set")?);
        return Ok(["CLAP", "VST3"].map(|kind| local.join("Programs").join("Common").join(kind)));
    }
    let home = std::env::home_dir().context("could not find your home folder")?;
    Ok(if cfg!(target_os = "macos") {
        ["CLAP", "VST3"].map(|kind| home.join("Library/Audio/Plug-Ins").join(kind))
    } else {
        [".clap", ".vst3"].map(|kind| home.join(kind))
    })
}
