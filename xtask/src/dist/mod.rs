//! The archive that a user downloads.

mod imports;
mod notices;

use crate::cross::{self, Cross};
use crate::macos::{self, Signing};
use crate::shell::{self, RELEASE_BUILD, command, copy_tree};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

const MANUAL: [&str; 6] =
    ["README.md", "dsp-core/README.md", "docs", "assets/pictures", "LICENSE-MIT", "LICENSE-APACHE"];

/// Returns the archive, which holds one folder of its own name. A Mac's is for both processors.
pub fn run(target: Option<&str>, signing: &Signing) -> Result<PathBuf> {
    let triple = target.map_or_else(cross::host, |triple| Ok(triple.into()))?;
    let (windows, mac) = (triple.contains("windows"), triple.contains("darwin"));
    ensure!(!mac || cfg!(target_os = "macos"), "only a Mac can link and sign for macOS");
    ensure!(mac || signing.identity.is_none(), "only the archive for macOS can be signed");
    let processor = triple.split('-').next().unwrap_or_default();
    let (system, extension) = match (windows, mac) {
        (true, _) => (format!("windows-{processor}"), "zip"),
        (_, true) => ("macos-universal".into(), "zip"),
        _ => (format!("linux-{processor}"), "tar.gz"),
    };
    let name = format!("gyre-{}-{system}", env!("CARGO_PKG_VERSION"));
    let folder = shell::target().join("dist").join(name);
    shell::empty_folder(&folder)?;
    match mac {
        true => build_universal(&folder, signing)?,
        false => build(&folder, &triple, if windows { "gyre.exe" } else { "gyre" })?,
    }
    if windows {
        imports::check(&folder.join("Gyre.clap"))?;
        imports::check(&folder.join("gyre.exe"))?;
    }
    for kept in MANUAL {
        copy_tree(Path::new(kept), &folder.join(kept))?;
    }
    std::fs::write(folder.join("NOTICES.txt"), notices::text(&triple)?)?;
    let archive = pack(&folder, extension)?;
    signing.notarise(&archive)?;
    println!("Made {}", archive.display());
    Ok(archive)
}

fn build(folder: &Path, triple: &str, program: &str) -> Result<()> {
    let cross = Cross::new(triple)?;
    shell::run(&mut cross.cargo(RELEASE_BUILD))?;
    copy_tree(&cross.built("release", program), &folder.join(program))?;
    bundle(folder, Some(triple))
}

fn build_universal(folder: &Path, signing: &Signing) -> Result<()> {
    let (program, mut join) = (folder.join("gyre"), command("lipo -create"));
    for triple in macos::TRIPLES {
        let cross = Cross::new(triple)?;
        let mut build = cross.cargo(RELEASE_BUILD);
        shell::run(build.env("MACOSX_DEPLOYMENT_TARGET", macos::OLDEST_VERSION))?;
        join.arg(cross.built("release", "gyre"));
    }
    shell::run(join.arg("-output").arg(&program))?;
    signing.sign(&program)?;
    bundle(folder, None)?;
    macos::finish_bundles(folder, signing)
}

/// With no triple, for both of a Mac's.
fn bundle(folder: &Path, triple: Option<&str>) -> Result<()> {
    let bundled = cross::folder().join("bundled");
    shell::empty_folder(&bundled)?;
    let mut arguments = vec!["--release".to_owned()];
    arguments.extend(triple.map(|triple| format!("--target={triple}")));
    nice_plug_xtask::bundle(&cross::folder(), "gyre-plugin", &arguments, triple.is_none())?;
    shell::BUNDLES.iter().try_for_each(|name| copy_tree(&bundled.join(name), &folder.join(name)))
}

fn pack(folder: &Path, extension: &str) -> Result<PathBuf> {
    let archive = folder.with_added_extension(extension);
    if archive.exists() {
        std::fs::remove_file(&archive)?;
    }
    let mut pack = command(match cfg!(target_os = "linux") && extension == "zip" {
        true => "zip --quiet --recurse-paths",
        // The tar of Windows and macOS makes zip files too.
        false => "tar -c -a -f",
    });
    pack.args([&archive, folder].iter().filter_map(|path| path.file_name()));
    // Or macOS adds hidden files, which break the bundles' signatures.
    pack.env("COPYFILE_DISABLE", "1");
    shell::run(pack.current_dir(folder.parent().context("the archive has no folder")?))?;
    Ok(archive)
}
