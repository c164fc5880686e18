//! The folder of presets that the user saved.

use crate::error::quoted;
use crate::{Error, PendingFile, Preset};
use std::fs;
use std::path::{Path, PathBuf};

const EXTENSION: &str = "gyre";
/// File systems allow 255, with the extension.
const MOST_STEM_BYTES: usize = 240;
/// Windows keeps these names for itself, with any extension, as it does its numbered ports'.
const DEVICES: [&str; 6] = ["CON", "CONIN$", "CONOUT$", "PRN", "AUX", "NUL"];

/// What to do if a preset of that name exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    /// Keep the old one.
    Refuse,
    /// Replace it.
    Replace,
}

/// What became of a save.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Saved {
    /// The preset is in the folder.
    Written,
    /// Nothing changed, as a preset of that name exists.
    AlreadyExists,
}

/// A folder of `.gyre` files, each named after its preset. It need not exist yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UserFolder {
    path: PathBuf,
}

impl UserFolder {
    /// `Gyre/Presets` in the system's folder for a user's application data, if it has one.
    pub fn usual() -> Option<Self> {
        // As `XDG_DATA_HOME` does on Linux, this moves the folder for a portable set-up or a test.
        let moved = std::env::var_os("APPDATA").map(PathBuf::from);
        let data = moved.filter(|data| cfg!(windows) && data.is_absolute()).or_else(dirs::data_dir);
        data.map(|data| Self::at(data.join("Gyre").join("Presets")))
    }

    /// Any other folder.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into() }
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The presets' names, in alphabetical order.
    pub fn list(&self) -> Vec<String> {
        let mut names: Vec<String> = self.files().map(|(name, _)| name).collect();
        names.sort_by_cached_key(|name| (name.to_lowercase(), name.clone()));
        names.dedup();
        names
    }

    /// Loads the preset that [`Self::list`] calls `name`.
    pub fn load(&self, name: &str) -> Result<Preset, Error> {
        let missing =
            || Error::new(format!("there is no preset {}", quoted(name))).in_file(&self.path);
        let preset = Preset::read(&self.file_of(name).ok_or_else(missing)?)?;
        Ok(Preset { name: name.trim().into(), ..preset })
    }

    /// Saves a preset under its own name, whole or not at all. Any text will do as a name.
    pub fn save(&self, preset: &Preset, overwrite: Overwrite) -> Result<Saved, Error> {
        let stem = escape(preset.name.trim());
        if stem.is_empty() {
            return Err(Error::new("a preset needs a name"));
        }
        if stem.len() > MOST_STEM_BYTES {
            return Err(Error::new(format!("the name {} is too long", quoted(&preset.name))));
        }
        fs::create_dir_all(&self.path).map_err(|error| {
            Error::new(format!("the folder cannot be made: {error}")).in_file(&self.path)
        })?;
        let fresh = || self.path.join(format!("{stem}.{EXTENSION}"));
        let path = self.file_of(&preset.name).unwrap_or_else(fresh);
        let pending = PendingFile::holding(&path, preset.to_json().as_bytes())?;
        let written = match overwrite {
            Overwrite::Replace => pending.commit().map(|()| true)?,
            Overwrite::Refuse => pending.commit_if_new()?,
        };
        Ok(if written { Saved::Written } else { Saved::AlreadyExists })
    }

    /// Looking a name up among the files, and never joining it on, keeps it from being a path.
    ///
    /// Windows and macOS take names that differ only in letter case for one, so all systems do here.
    fn file_of(&self, name: &str) -> Option<PathBuf> {
        let name = name.trim();
        let alike = self.files().filter(|(known, _)| known.to_lowercase() == name.to_lowercase());
        alike.min_by_key(|(known, _)| known != name).map(|(_, path)| path)
    }

    fn files(&self) -> impl Iterator<Item = (String, PathBuf)> {
        fs::read_dir(&self.path).into_iter().flatten().flatten().filter_map(|entry| {
            let path = entry.path();
            let stem = path.file_stem()?.to_str().filter(|stem| !stem.starts_with('.'))?;
            let name = unescape(stem).trim().to_owned();
            (path.extension()?.eq_ignore_ascii_case(EXTENSION) && path.is_file())
                .then_some((name, path))
        })
    }
}

/// Writes as `%2F` and so on whatever Linux, macOS or Windows would not take in a file's name.
fn escape(name: &str) -> String {
    let first_part = name.split('.').next().unwrap_or_default().trim_end().to_uppercase();
    let port = ["COM", "LPT"].iter().find_map(|kind| first_part.strip_prefix(kind));
    let is_device = DEVICES.contains(&first_part.as_str())
        || port.is_some_and(|number| matches!(number.parse(), Ok('0'..='9' | '¹' | '²' | '³')));
    let escape = |(index, c): (usize, char)| {
        let is_unsafe = c.is_ascii_control() || r#"/\:*?"<>|"#.contains(c);
        let reads_as_escape = escaped_byte(&name[index..]).is_some();
        if is_unsafe || reads_as_escape || index == 0 && c.is_ascii() && (is_device || c == '.') {
            format!("%{:02X}", u32::from(c))
        } else {
            c.into()
        }
    };
    name.char_indices().map(escape).collect()
}

fn escaped_byte(text: &str) -> Option<u8> {
    let digits = text.strip_prefix('%')?.get(..2).filter(|digits| !digits.starts_with('+'))?;
    u8::from_str_radix(digits, 16).ok().filter(u8::is_ascii)
}

fn unescape(mut stem: &str) -> String {
    let mut name = String::new();
    while let Some(first) = stem.chars().next() {
        let (c, length) =
            escaped_byte(stem).map_or((first, first.len_utf8()), |byte| (byte.into(), 3));
        name.push(c);
        stem = &stem[length..];
    }
    name
}
