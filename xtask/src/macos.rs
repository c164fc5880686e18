//! What macOS asks of a plugin: a property list, a signature, and Apple's notice of it.

use crate::shell::{self, command, output};
use anyhow::{Result, ensure};
use std::path::Path;

pub const TRIPLES: [&str; 2] = ["aarch64-apple-darwin", "x86_64-apple-darwin"];
/// The first that runs on Apple's own processors.
pub const OLDEST_VERSION: &str = "11.0";

#[derive(clap::Args, Default)]
pub struct Signing {
    /// On a Mac, sign with this "Developer ID Application" identity, not ad hoc.
    #[arg(long)]
    pub identity: Option<String>,
    /// Then notarise, with this profile from `xcrun notarytool store-credentials`.
    #[arg(long, requires = "identity", value_name = "PROFILE")]
    notarise: Option<String>,
}

impl Signing {
    pub fn sign(&self, path: &Path) -> Result<()> {
        let mut sign = command("codesign --force --sign");
        match &self.identity {
            // Notarising requires both.
            Some(identity) => sign.args([identity, "--timestamp", "--options", "runtime"]),
            None => sign.arg("-"),
        };
        shell::run(sign.arg(path))?;
        shell::run(command("codesign --verify --strict").arg(path))
    }

    /// A zip file cannot carry the ticket, so Gatekeeper fetches that on first use.
    pub fn notarise(&self, archive: &Path) -> Result<()> {
        let Some(profile) = &self.notarise else { return Ok(()) };
        let mut submit = command("xcrun notarytool submit --wait --output-format json");
        let answer = output(submit.args(["--keychain-profile", profile]).arg(archive))?;
        // The tool succeeds whatever the verdict.
        let verdict: serde_json::Value = serde_json::from_str(&answer)?;
        ensure!(verdict["status"] == "Accepted", "Apple did not notarise it: {answer}");
        Ok(())
    }
}

/// Those in `target/bundled`, if this is a Mac.
pub fn finish_own_bundles() -> Result<()> {
    match cfg!(target_os = "macos") {
        true => finish_bundles(&shell::target().join("bundled"), &Signing::default()),
        false => Ok(()),
    }
}

/// Replaces the bundler's property lists, which bear its own name and version, and signs.
pub fn finish_bundles(folder: &Path, signing: &Signing) -> Result<()> {
    for name in shell::BUNDLES {
        let (bundle, format) = (folder.join(name), name.trim_start_matches("Gyre."));
        let list = bundle.join("Contents/Info.plist");
        std::fs::write(&list, property_list(format))?;
        shell::run(command("plutil -lint -s").arg(list))?;
        signing.sign(&bundle)?;
    }
    Ok(())
}

/// A host may load both formats at once, so each has its own identifier.
fn property_list(format: &str) -> String {
    let entries = [
        ("CFBundleDevelopmentRegion", "en"),
        ("CFBundleExecutable", "Gyre"),
        ("CFBundleIdentifier", &format!("audio.gyre.{format}")),
        ("CFBundleInfoDictionaryVersion", "6.0"),
        ("CFBundleName", "Gyre"),
        ("CFBundlePackageType", "BNDL"),
        ("CFBundleShortVersionString", env!("CARGO_PKG_VERSION")),
        ("CFBundleSignature", "????"),
        ("CFBundleVersion", env!("CARGO_PKG_VERSION")),
        ("LSMinimumSystemVersion", OLDEST_VERSION),
    ];
    let entries = entries.map(|(key, text)| format!("  <key>{key}</key><string>{text}</string>\n"));
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
{}</dict>
</plist>
"#,
        entries.concat()
    )
}
