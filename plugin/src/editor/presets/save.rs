//! Saving a preset of the user's own, never over another unasked.

use super::{Listing, Presets};
use crate::editor::action::Action;
use crate::editor::dialog::{Answer, Dialog};
use crate::editor::session::Session;
use gyre_dsp::engine::Param;
use gyre_formats::Preset;
use gyre_formats::library::{Overwrite, Saved};

pub struct Saving {
    dialog: Dialog,
    /// The name that the user has been told is taken.
    taken: Option<String>,
}

impl Saving {
    /// A name is offered, since some hosts keep the keyboard to themselves.
    pub fn new(name: &str) -> Self {
        let name = if name.is_empty() { "My preset" } else { name };
        Self { dialog: Dialog::new(name.into(), None), taken: None }
    }

    /// None once it is over.
    pub fn show(
        mut self,
        ctx: &egui::Context,
        presets: &mut Presets,
        session: &mut Session,
    ) -> Option<Self> {
        if self.taken.take_if(|taken| taken != self.dialog.text.trim()).is_some() {
            self.dialog.warning = None;
        }
        let (verb, overwrite) = match self.taken {
            Some(_) => ("Replace", Overwrite::Replace),
            None => ("Save", Overwrite::Refuse),
        };
        let warned_of = self.dialog.text.clone();
        match self.dialog.show(ctx, "Save a preset", "Preset name", verb) {
            Answer::Accepted if warned_of == self.dialog.text => {}
            Answer::Accepted => return self.save(presets, session, Overwrite::Refuse),
            Answer::Pending => return Some(self),
            Answer::Cancelled => return None,
        }
        self.save(presets, session, overwrite)
    }

    fn save(
        mut self,
        presets: &mut Presets,
        session: &mut Session,
        overwrite: Overwrite,
    ) -> Option<Self> {
        let name = self.dialog.text.trim().to_owned();
        let (shapes, sofa) = (session.document.shapes.clone(), session.document.sofa.clone());
        let mut preset = Preset { name: name.clone(), settings: session.settings, shapes, sofa };
        for &param in
            Param::ALL.iter().filter(|param| param.is_connection() || **param == Param::Mute)
        {
            preset.settings.set(param, param.info().default);
        }
        let warning = match presets.folder.as_ref().map(|folder| folder.save(&preset, overwrite)) {
            Some(Ok(Saved::Written)) => {
                session.notices.inform(format!("Saved “{name}”."));
                session.act(Action::Rename(name.clone()));
                (presets.last_loaded, presets.failed) = (Some(Listing::User(name)), false);
                return None;
            }
            Some(Ok(Saved::AlreadyExists)) => {
                self.taken = Some(name.clone());
                format!("You have a preset called “{name}”. Replace it, or type another name.")
            }
            Some(Err(error)) => format!("It was not saved: {error}."),
            None => "It was not saved: this system has no folder for a user's data.".into(),
        };
        self.dialog.warning = Some(warning);
        Some(self)
    }
}
