//! The second build of the plugins, on the framework.

use crate::macos::{self, Signing};
use crate::shell::{self, RELEASE_BUILD, cargo};
use anyhow::Result;
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};

pub const FEATURE: &str = "--features gyre-plugin/nih-plug";

pub fn run() -> Result<()> {
    // The same packages as the direct build, so that the two share what they depend on.
    shell::run(&mut cargo(&format!("{RELEASE_BUILD} {FEATURE}")))?;
    let folder = shell::target().join("nih-plug");
    // The bundler writes beside the library's folder, where the direct bundles are.
    let stage = tempfile::tempdir_in(shell::target())?;
    let library = format!("release/{DLL_PREFIX}gyre_plugin{DLL_SUFFIX}");
    shell::copy_tree(&shell::target().join(&library), &stage.path().join(&library))?;
    nice_plug_xtask::bundle(stage.path(), "gyre-plugin", &["--release".into()], false)?;
    shell::copy_tree(&stage.path().join("bundled"), &folder)?;
    if cfg!(target_os = "macos") {
        macos::finish_bundles(&folder, &Signing::default())?;
    }
    println!("Made Gyre.clap and Gyre.vst3 in {}", folder.display());
    println!("They have the same ids as the direct build, so install one build or the other.");
    Ok(())
}
