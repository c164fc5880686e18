//! Keeping a render from destroying what it reads.

use super::Options;
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};

/// Extensions that promise something other than WAV.
const OTHER_FORMATS: [&str; 12] =
    ["aac", "aif", "aiff", "amb", "caf", "flac", "m4a", "mid", "midi", "mp3", "ogg", "opus"];

pub fn check(options: &Options, sofa: Option<&Path>) -> Result<()> {
    let Options {
        input,
        output,
        preset,
        automation,
        eq,
        scale,
        keymap,
        speakers,
        sidechain,
        trace,
        ..
    } = options;
    let others = [preset, automation, eq, scale, keymap, speakers, sidechain].map(Option::as_deref);
    let mut in_use: Vec<PathBuf> =
        others.into_iter().chain([sofa, Some(input)]).flatten().map(identity).collect();
    for written in [Some(output), trace.as_ref()].into_iter().flatten() {
        ensure!(
            written != Path::new("-"),
            "-: a render cannot go to standard output; give it the name of a file"
        );
        ensure!(
            !in_use.contains(&identity(written)),
            "{}: this render already uses that file, and would overwrite it; choose another name",
            written.display()
        );
        in_use.push(identity(written));
    }
    let extension = output.extension().unwrap_or_default();
    ensure!(
        !OTHER_FORMATS.iter().any(|other| extension.eq_ignore_ascii_case(other)),
        "{}: Gyre writes only WAV; end the name with .wav",
        output.display()
    );
    Ok(())
}

/// The same for every path that leads to one file, whether or not the file exists yet.
fn identity(path: &Path) -> PathBuf {
    let in_its_folder = || {
        let absolute = std::path::absolute(path).ok()?;
        Some(absolute.parent()?.canonicalize().ok()?.join(absolute.file_name()?))
    };
    path.canonicalize().ok().or_else(in_its_folder).unwrap_or_else(|| path.into())
}
