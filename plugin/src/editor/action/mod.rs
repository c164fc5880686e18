//! Every edit of the document, as a plain function from a document and an action to a document.

mod curve;
mod path;
mod pencil;
mod points;
mod starter;

pub(super) use curve::{CurveAction, home_span};
pub(super) use path::PathAction;
pub(super) use points::bounds;
pub(super) use starter::Starter;

use super::Document;
use gyre_dsp::engine::{CurveId, SpeakerLayout};
use gyre_dsp::{Keymap, Scale};
use std::path::PathBuf;

/// Why an edit was not made, in words for the user.
pub(super) type Refusal = String;

pub(super) enum Action {
    Curve(CurveId, CurveAction),
    Path(PathAction),
    Sofa(Option<PathBuf>),
    Scale(Option<Scale>),
    Keymap(Option<Keymap>),
    Speakers(Option<SpeakerLayout>),
    Rename(String),
}

impl Action {
    /// What Undo calls it.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Curve(_, action) => action.name(),
            Self::Path(_) => "path edit",
            Self::Sofa(_) => "head",
            Self::Scale(_) => "scale",
            Self::Keymap(_) => "key map",
            Self::Speakers(_) => "speakers",
            Self::Rename(_) => "name",
        }
    }
}

pub(super) fn apply(document: &Document, action: Action) -> Result<Document, Refusal> {
    let mut edited = document.clone();
    match action {
        Action::Curve(id, action) => {
            edited.shapes[id] = curve::apply(&document.shapes[id], id, action)?;
        }
        Action::Path(action) => {
            let nodes: Vec<_> = document.shapes.nodes().collect();
            edited.shapes.set_nodes(path::apply(&nodes, action)?);
        }
        Action::Sofa(path) => edited.sofa = path,
        Action::Scale(scale) => edited.shapes.scale = scale,
        Action::Keymap(keymap) => edited.shapes.keymap = keymap,
        Action::Speakers(layout) => edited.shapes.speakers = layout,
        Action::Rename(name) => edited.name = name,
    }
    Ok(edited)
}
