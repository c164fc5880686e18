//! `gyre presets`

use anyhow::Result;
use gyre_dsp::engine::Scope;
use gyre_formats::Preset;
use gyre_formats::library::{self, UserFolder};
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// Prints this preset as a document, ready to save and edit
    #[arg(value_name = "FILE|NAME")]
    preset: Option<PathBuf>,
}

pub fn run(options: &Options, out: &mut impl Write) -> Result<()> {
    if let Some(preset) = &options.preset {
        return Ok(write!(out, "{}", load(preset)?.to_json())?);
    }
    let width = library::factory().iter().map(|entry| entry.name.len()).max().unwrap_or(0);
    for group in library::factory().chunk_by(|a, b| a.group == b.group) {
        let plugin = if group[0].scope == Scope::Synth { "synth" } else { "effect" };
        writeln!(out, "{} ({plugin})", group[0].group)?;
        for entry in group {
            writeln!(out, "  {:<width$}  {}", entry.name, entry.description)?;
        }
    }
    if let Some(folder) = UserFolder::usual().filter(|folder| !folder.list().is_empty()) {
        writeln!(out, "Yours ({})", folder.path().display())?;
        for name in folder.list() {
            writeln!(out, "  {}", name.replace(char::is_control, " "))?;
        }
    }
    Ok(())
}

/// The file if there is one, and otherwise the preset of that name.
pub fn load(file_or_name: &Path) -> Result<Preset> {
    let by_name = || library::find(&file_or_name.to_string_lossy(), UserFolder::usual().as_ref());
    let looks_like_a_file = file_or_name.extension().is_some() || file_or_name.iter().count() > 1;
    Ok(if file_or_name.is_file() {
        Preset::read(file_or_name)?
    } else if looks_like_a_file {
        by_name().or_else(|_| Preset::read(file_or_name))?
    } else {
        by_name()?
    })
}
