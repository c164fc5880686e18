//! What can be done with a file, from naming it to the edit that results.

use crate::editor::Document;
use crate::editor::action::{Action, CurveAction};
use crate::editor::session::Session;
use gyre_dsp::engine::{CurveId, Param, SpeakerLayout, TuningMode};
use gyre_formats::{Error, Preset, eq, scala, speakers, write_atomically};
use std::path::Path;

/// More notes on an import than this would fill the window.
const MOST_NOTES: usize = 6;

#[derive(Clone, PartialEq)]
pub enum Job {
    ImportEq,
    ExportGraphicEq,
    ExportCsv,
    Sofa,
    Scale,
    Keymap,
    Preset,
    Speakers,
    SaveSpeakers(SpeakerLayout),
}

/// What a file dialog is to ask for.
#[derive(Clone, Copy, Debug)]
pub struct FileRequest {
    /// The dialog's title.
    pub title: &'static str,
    /// The endings of the files that it lists first.
    pub extensions: &'static [&'static str],
    /// The name that it offers, if the file is to be written.
    pub save_as: Option<&'static str>,
}

/// What is left to do on the editor's thread once the file has been read or written.
pub type Outcome = Box<dyn FnOnce(&mut Session) + Send>;

impl Job {
    pub fn request(&self) -> FileRequest {
        let (title, extensions, save_as): (_, &[&str], _) = match self {
            Self::ImportEq => ("Import an EQ curve", &["txt", "csv", "tsv", "frd", "xml"], None),
            Self::ExportGraphicEq => ("Export as GraphicEQ", &["txt"], Some("GraphicEQ.txt")),
            Self::ExportCsv => ("Export as CSV", &["csv"], Some("EQ.csv")),
            Self::Sofa => ("Load a SOFA file", &["sofa"], None),
            Self::Scale => ("Load a Scala scale", &["scl"], None),
            Self::Keymap => ("Load a Scala key map", &["kbm"], None),
            Self::Preset => ("Open a preset", &["gyre"], None),
            Self::Speakers => {
                ("Open a speaker layout", &["json", "xml", "csv", "tsv", "txt"], None)
            }
            Self::SaveSpeakers(_) => ("Save the speaker layout", &["json"], Some("Speakers.json")),
        };
        FileRequest { title, extensions, save_as }
    }

    /// The slow part, which runs on a thread of its own.
    pub fn run(self, path: &Path, document: &Document) -> Outcome {
        self.attempt(path, document)
            .unwrap_or_else(|error| Box::new(move |session| session.notices.refuse(&error)))
    }

    fn attempt(self, path: &Path, document: &Document) -> Result<Outcome, Error> {
        let file = file_name(path);
        Ok(match self {
            Self::ImportEq => {
                let eq::Imported { curve, notes, .. } = eq::read(path)?;
                let summary = format!("Imported {file} as {} points.", curve.points().len());
                Box::new(move |session| {
                    session.act(Action::Curve(CurveId::Eq, CurveAction::Replace(curve)));
                    report(session, summary, notes, "--eq");
                })
            }
            Self::ExportGraphicEq | Self::ExportCsv => {
                let write = if self == Self::ExportCsv { eq::to_csv } else { eq::to_graphic };
                write_atomically(path, write(&document.shapes[CurveId::Eq].curve).as_bytes())?;
                Box::new(move |session| session.notices.inform(format!("Exported {file}.")))
            }
            Self::Speakers => {
                let speakers::Imported { layout, notes, .. } = speakers::read(path)?;
                let summary = format!("Opened {} speakers from {file}.", layout.speakers().len());
                Box::new(move |session| {
                    session.play_on(layout);
                    report(session, summary, notes, "--speakers");
                })
            }
            Self::SaveSpeakers(layout) => {
                write_atomically(path, speakers::to_iem_json(&layout).as_bytes())?;
                Box::new(move |session| session.notices.inform(format!("Saved {file}.")))
            }
            Self::Sofa => {
                let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
                Box::new(move |session| session.act(Action::Sofa(Some(path))))
            }
            Self::Scale => in_scala(Action::Scale(Some(scala::read_scale(path)?))),
            Self::Keymap => in_scala(Action::Keymap(Some(scala::read_keymap(path)?))),
            Self::Preset => {
                let mut preset = Preset::read(path)?;
                if preset.name.trim().is_empty() {
                    preset.name = path.file_stem().unwrap_or_default().to_string_lossy().into();
                }
                Box::new(move |session| session.load(preset))
            }
        })
    }
}

/// `option` is the one of `gyre render` that reads the same file.
fn report(session: &mut Session, summary: String, mut notes: Vec<String>, option: &str) {
    if notes.len() > MOST_NOTES + 1 {
        let more = notes.split_off(MOST_NOTES).len();
        notes.push(format!("And {more} more; gyre render {option} lists them all."));
    }
    match notes.as_slice() {
        [] => session.notices.inform(summary),
        _ => session.notices.warn(format!("{summary}\n{}", notes.join("\n"))),
    }
}

fn in_scala(action: Action) -> Outcome {
    Box::new(|session| {
        session.act(action);
        session.choose(Param::Tuning, TuningMode::Scala);
    })
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into()
}
