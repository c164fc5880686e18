//! The parts of a song that this Gyre cannot read, kept so that they can be saved back.

use super::{FORMAT, Preset, json};
use crate::Error;
use crate::error::quoted;
use serde_json::{Map, Value, json};
use std::fmt;

/// Each key is tried by itself, so a document with more than this is not picked apart.
const MOST_KEYS: usize = 4000;

/// What a later Gyre wrote in a song. It displays as a list of names.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct UnknownParts {
    /// The song's format, if it is later than this Gyre's.
    format: Option<Value>,
    parts: Vec<Part>,
}

#[derive(Clone, Debug, PartialEq)]
struct Part {
    keys: Vec<String>,
    value: Value,
    /// What this Gyre writes there until the user changes it, which then wins.
    stand_in: Option<Value>,
}

impl UnknownParts {
    /// Whether all of the song was understood.
    pub fn is_empty(&self) -> bool {
        self.parts.is_empty()
    }
}

impl fmt::Display for UnknownParts {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_NAMED: usize = 6;
        let name = |part: &Part| quoted(&part.keys.join("/"));
        let names: Vec<String> = self.parts.iter().take(MOST_NAMED).map(name).collect();
        formatter.write_str(&names.join(", "))?;
        match self.parts.len() - names.len() {
            0 => Ok(()),
            more => write!(formatter, " and {more} more"),
        }
    }
}

impl Preset {
    /// Reads a host's copy of the document as far as it is understood. Unlike
    /// [`Self::from_json`], it fails only for what is no Gyre document at all.
    pub fn from_song(text: &str) -> Result<(Self, UnknownParts), Error> {
        let mut document = json::parse(text)?;
        let refusal = match Self::from_document(&document) {
            Ok(preset) => return Ok((preset, UnknownParts::default())),
            Err(refusal) => refusal,
        };
        let format = document.as_object_mut().and_then(|all| all.shift_remove("format"));
        let Some(format) = format.filter(|format| format.as_f64() >= Some(1.0)) else {
            return Err(refusal);
        };
        if count_keys(&document) > MOST_KEYS {
            return Err(refusal);
        }
        let format = Some(format).filter(|format| format.as_f64() > Some(FORMAT as f64));
        let mut unknown = UnknownParts { format, parts: Vec::new() };
        let known = sift(&[], json::object(&document)?, &mut unknown.parts);
        let preset = read_at(&[], &known)?;
        let written = preset.to_document();
        unknown
            .parts
            .iter_mut()
            .for_each(|part| part.stand_in = find(&written, &part.keys).cloned());
        Ok((preset, unknown))
    }

    /// The document, with the parts that [`Self::from_song`] could not read back in their places.
    pub fn to_song(&self, unknown: &UnknownParts) -> String {
        let written = self.to_document();
        let mut document = written.clone();
        for Part { keys, value, stand_in } in &unknown.parts {
            // A flat curve is not written, but a scale that is not written has been cleared.
            let has_home = keys[0] == "curves" || find(&written, &keys[..keys.len() - 1]).is_some();
            if has_home && find(&written, keys) == stand_in.as_ref() {
                *keys.iter().fold(&mut document, |place, key| &mut place[key]) = value.clone();
            }
        }
        if let Some(format) = &unknown.format {
            document["format"] = format.clone();
        }
        json::to_text(&document)
    }
}

fn count_keys(value: &Value) -> usize {
    value.as_object().map_or(0, |map| map.len() + map.values().map(count_keys).sum::<usize>())
}

fn find<'a>(document: &'a Value, keys: &[String]) -> Option<&'a Value> {
    keys.iter().try_fold(document, |value, key| value.get(key))
}

/// Reads a document that holds nothing but `object`, under `keys`.
fn read_at(keys: &[String], object: &Map<String, Value>) -> Result<Preset, Error> {
    let mut document =
        keys.iter().rfold(object.clone().into(), |inner: Value, key| json!({ key: inner }));
    document["format"] = FORMAT.into();
    Preset::from_document(&document)
}

/// Returns what can be read of the object under `keys`, and adds the rest to `unknown`.
fn sift(
    keys: &[String],
    object: &Map<String, Value>,
    unknown: &mut Vec<Part>,
) -> Map<String, Value> {
    let mut known = Map::new();
    let mut admit = |key: &String, value: &Value| {
        known.insert(key.clone(), value.clone());
        read_at(keys, &known).inspect_err(|_| _ = known.shift_remove(key)).is_ok()
    };
    // Twice, as a key may come before one that it cannot be read without.
    let refused: Vec<_> = object.iter().filter(|(key, value)| !admit(key, value)).collect();
    for (key, value) in refused {
        if admit(key, value) {
            continue;
        }
        let (path, mut inner) = ([keys, std::slice::from_ref(key)].concat(), Vec::new());
        match value.as_object().map(|object| sift(&path, object, &mut inner)) {
            Some(rest) if admit(key, &rest.clone().into()) => unknown.append(&mut inner),
            _ => unknown.push(Part { keys: path, value: value.clone(), stand_in: None }),
        }
    }
    known
}
