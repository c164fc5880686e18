//! What belongs to the user and to no song: one JSON object, shared by every Gyre on the computer.

use crate::input::{folder_of, parse_text};
use crate::library::UserFolder;
use crate::preset::json;
use crate::{Error, limits, write_atomically};
use serde_json::{Map, Value};
use std::path::PathBuf;

/// The user's settings file. It need not exist yet, and each call looks at it afresh.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UserSettings {
    path: PathBuf,
}

impl UserSettings {
    /// `Settings.json` beside the [usual](UserFolder::usual) folder of presets.
    pub fn usual() -> Option<Self> {
        UserFolder::usual().map(|presets| Self::at(presets.path().with_file_name("Settings.json")))
    }

    /// Any other file.
    pub fn at(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into() }
    }

    /// The value under `key`. It is null if there is none, or if the file cannot be read.
    pub fn get(&self, key: &str) -> Value {
        self.read().ok().and_then(|mut all| all.remove(key)).unwrap_or_default()
    }

    /// Writes one value, and keeps every other. A damaged file is an error, and is left alone.
    pub fn set(&self, key: &str, value: Value) -> Result<(), Error> {
        let mut all = self.read()?;
        all.insert(key.into(), value);
        std::fs::create_dir_all(folder_of(&self.path)).map_err(|error| {
            Error::new(format!("its folder cannot be made: {error}")).in_file(&self.path)
        })?;
        write_atomically(&self.path, json::to_text(&all.into()).as_bytes())
    }

    fn read(&self) -> Result<Map<String, Value>, Error> {
        if !self.path.exists() {
            return Ok(Map::new());
        }
        parse_text(&self.path, limits::MAX_PRESET_BYTES, |text| {
            json::object(&json::parse(text)?).cloned()
        })
    }
}
