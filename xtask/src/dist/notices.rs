//! The licences that must travel with the binaries.

use crate::shell::{cargo, output};
use anyhow::{Context, Result};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::Path;

/// The notices of the assets, and of every crate that is linked in. Each text stands once.
pub fn text(triple: &str) -> Result<String> {
    let linked = output(
        cargo(
            "tree --locked -p gyre-plugin -p gyre-cli --edges normal,no-proc-macro --prefix none",
        )
        .args(["--target", triple]),
    )?;
    let metadata: serde_json::Value = serde_json::from_str(&output(
        cargo("metadata --locked --format-version 1 --filter-platform").arg(triple),
    )?)?;
    let mut notices = String::from(
        "Gyre contains these crates. Their source is on crates.io under the same names.\n\n",
    );
    let mut users: BTreeMap<String, Vec<String>> = BTreeMap::new();
    let mut collect = |folder: &Path, user: &str| -> Result<()> {
        for text in licence_texts(folder)? {
            users.entry(text).or_default().push(user.into());
        }
        Ok(())
    };
    for package in metadata["packages"].as_array().context("cargo listed no packages")? {
        let field = |name: &str| package[name].as_str().unwrap_or_default();
        let title = format!("{} v{}", field("name"), field("version"));
        if !package["source"].is_null() && linked.lines().any(|line| line.starts_with(&title)) {
            writeln!(notices, "{title}: {}", field("license"))?;
            let folder = Path::new(field("manifest_path")).with_file_name("");
            collect(&folder, &title)?;
            collect(&folder.join("fonts"), &title)?;
        }
    }
    for assets in ["assets/head", "assets/fonts"] {
        collect(Path::new(assets), assets)?;
    }
    for (text, users) in users {
        write!(notices, "\n==== {} ====\n\n{text}", users.join(", "))?;
    }
    Ok(notices)
}

fn licence_texts(folder: &Path) -> Result<Vec<String>> {
    let mut texts = Vec::new();
    for entry in std::fs::read_dir(folder).into_iter().flatten() {
        let path = entry?.path();
        let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let by_a_font = folder.ends_with("fonts") && name.ends_with(".txt");
        if path.is_file()
            && (by_a_font || ["licen", "copying", "notice"].iter().any(|word| name.contains(word)))
        {
            texts.push(String::from_utf8_lossy(&std::fs::read(path)?).into());
        }
    }
    Ok(texts)
}
