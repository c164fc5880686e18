//! The preset document: one JSON text, the same in a `.gyre` file and in a host's project.

mod curves;
pub(crate) mod json;
mod parameters;
mod path;
mod speakers;
mod tuning;
mod unknown;

pub use unknown::UnknownParts;

use crate::input::{folder_of, parse_text};
use crate::{Error, limits};
use gyre_dsp::engine::{Settings, Shapes};
use json::Fields;
use serde_json::{Map, Value};
use std::path::{Path, PathBuf};

/// The newest format that this version reads, and the one that it writes.
/// Format 2 only adds keys, so format 1 reads as a document that leaves them out.
const FORMAT: u64 = 2;

/// `group`, `description` and `plugin` are for a browser, and no part of the sound.
const KEYS: [&str; 12] = [
    "format",
    "name",
    "group",
    "description",
    "plugin",
    "parameters",
    "curves",
    "path",
    "sofa",
    "scale",
    "keymap",
    "speakers",
];

/// Everything that makes a sound.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preset {
    /// What the user calls it.
    pub name: String,
    /// The parameters.
    pub settings: Settings,
    /// The curves, the path, the tuning and the speakers.
    pub shapes: Shapes,
    /// The head for binaural output. With none, the built-in one plays.
    pub sofa: Option<PathBuf>,
}

impl Preset {
    /// Reads a `.gyre` file. A relative SOFA path in it starts from the file's folder.
    pub fn read(path: &Path) -> Result<Self, Error> {
        let mut preset = parse_text(path, limits::MAX_PRESET_BYTES, Self::from_json)?;
        preset.sofa = preset.sofa.map(|sofa| folder_of(path).join(sofa));
        Ok(preset)
    }

    /// Reads a document. What it leaves out takes its default, and what Gyre does not know is an
    /// error.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        Self::from_document(&json::parse(text)?)
    }

    pub(crate) fn from_document(document: &Value) -> Result<Self, Error> {
        check_format(document)?;
        let fields = Fields::of(document, &KEYS)?;
        let mut shapes = Shapes::default();
        fields.optional("curves", |curves| curves::read(curves, &mut shapes))?;
        if let Some(path) = fields.optional("path", path::read)? {
            shapes.set_nodes(path);
        }
        shapes.scale = fields.optional("scale", tuning::read_scale)?;
        shapes.keymap = fields.optional("keymap", tuning::read_keymap)?;
        shapes.speakers = fields.optional("speakers", speakers::read)?;
        Ok(Self {
            name: fields.optional("name", json::text)?.unwrap_or_default().into(),
            settings: fields.optional("parameters", parameters::read)?.unwrap_or_default(),
            shapes,
            sofa: fields.optional("sofa", json::text)?.map(PathBuf::from),
        })
    }

    /// The document. Reading it gives this preset back exactly, with any point that lies outside
    /// its curve's range moved to the edge.
    pub fn to_json(&self) -> String {
        json::to_text(&self.to_document())
    }

    fn to_document(&self) -> Value {
        let shapes = &self.shapes;
        let entries = [
            ("format", Some(FORMAT.into())),
            ("name", Some(self.name.as_str().into())),
            ("parameters", Some(parameters::write(&self.settings))),
            ("curves", Some(curves::write(shapes))),
            ("path", Some(path::write(shapes))),
            ("sofa", self.sofa.as_ref().map(|sofa| sofa.to_string_lossy().into())),
            ("scale", shapes.scale.as_ref().map(tuning::write_scale)),
            ("keymap", shapes.keymap.as_ref().map(tuning::write_keymap)),
            ("speakers", shapes.speakers.as_ref().map(speakers::write)),
        ];
        let present = entries.into_iter().filter_map(|(key, value)| Some((key.into(), value?)));
        present.collect::<Map<_, _>>().into()
    }
}

fn check_format(document: &Value) -> Result<(), Error> {
    let Some(format) = document.get("format") else {
        return Err(Error::new("it is not a Gyre preset, which starts with {\"format\": 2"));
    };
    match json::number(format).map_err(|error| error.at("format"))? {
        format if (1..=FORMAT).any(|known| known as f64 == format) => Ok(()),
        format if format > FORMAT as f64 => Err(Error::newer_format(format!(
            "a newer Gyre saved it in format {format}, and this one reads up to format {FORMAT}; update Gyre"
        ))),
        format => Err(Error::new(format!("there is no format {format}"))),
    }
}
