//! Choosing, stepping through and saving presets.

mod browser;
mod save;

use super::Document;
use super::files::Files;
use super::session::Session;
use super::widgets::button::Button;
use super::widgets::help::Explain;
use super::widgets::icon::Icon;
use super::widgets::strip::Strip;
use egui::{Popup, PopupCloseBehavior, Rect, Ui};
use gyre_dsp::engine::Scope;
use gyre_formats::Preset;
use gyre_formats::library::{self, UserFolder};

/// What a sound with no name is called.
const UNNAMED: &str = "Default";

/// One row of the browser.
#[derive(Clone, PartialEq)]
enum Listing {
    Default,
    Factory(&'static library::Entry),
    User(String),
}

impl Listing {
    fn name(&self) -> &str {
        match self {
            Self::Default => UNNAMED,
            Self::Factory(entry) => &entry.name,
            Self::User(name) => name,
        }
    }

    fn group(&self) -> &str {
        match self {
            Self::Default => "Start",
            Self::Factory(entry) => &entry.group,
            Self::User(_) => "Yours",
        }
    }
}

pub(super) struct Presets {
    pub folder: Option<UserFolder>,
    /// Read when the browser opens or an arrow is pressed, so other instances' saves show.
    listings: Vec<Listing>,
    /// Tells a user's preset from a factory one of the same name.
    last_loaded: Option<Listing>,
    /// Whether that one could not be read. The arrows must still get past it.
    failed: bool,
    saving: Option<save::Saving>,
}

impl Default for Presets {
    fn default() -> Self {
        Self {
            folder: UserFolder::usual(),
            listings: Vec::new(),
            last_loaded: None,
            failed: false,
            saving: None,
        }
    }
}

impl Presets {
    pub fn show(&mut self, ui: &Ui, session: &mut Session, files: &mut Files, rect: Rect) {
        let mut place = Strip::new(rect, 2.0);
        let save = Button::new("Save…").show(ui, place.right(58.0));
        if save.explain("Saves everything as a preset of your own.").clicked() {
            self.saving = Some(save::Saving::new(&session.document.name));
        }
        place.right(4.0);
        for (rect, name, icon, step) in [
            (place.left(28.0), "Previous preset", Icon::Previous, -1),
            (place.right(28.0), "Next preset", Icon::Next, 1),
        ] {
            if Button::icon(name, icon)
                .show(ui, rect)
                .explain("Steps through the presets.")
                .clicked()
            {
                self.refresh(session.scope);
                let next = self.place_of_current(session).map_or(0, |place| place as isize + step);
                self.pick(
                    session,
                    self.listings[next.rem_euclid(self.listings.len() as isize) as usize].clone(),
                );
            }
        }
        let document = session.document.clone();
        let button = Button::new("Presets").showing(shown_name(&document)).show(ui, place.rest);
        if button.clicked() {
            self.refresh(session.scope);
        }
        let button = button.explain(
            "Click to browse the presets. Loading one leaves Layout alone, and can be undone.",
        );
        // It stays open, so that one can try preset after preset.
        let popup = Popup::menu(&button).close_behavior(PopupCloseBehavior::CloseOnClickOutside);
        popup.gap(6.0).show(|ui| browser::show(ui, self, session, files));
        self.saving = self.saving.take().and_then(|saving| saving.show(ui.ctx(), self, session));
    }

    fn refresh(&mut self, scope: Scope) {
        let factory = library::factory().iter().filter(|entry| entry.scope.includes(scope));
        let user = self.folder.iter().flat_map(UserFolder::list).map(Listing::User);
        self.listings = [Listing::Default]
            .into_iter()
            .chain(factory.map(Listing::Factory))
            .chain(user)
            .collect();
    }

    fn place_of_current(&self, session: &Session) -> Option<usize> {
        let named = |listing: &Listing| listing.name() == shown_name(&session.document);
        let loaded = self.last_loaded.as_ref().filter(|listing| self.failed || named(listing));
        let place = |test: &dyn Fn(&Listing) -> bool| self.listings.iter().position(test);
        place(&|listing| Some(listing) == loaded).or_else(|| place(&named))
    }

    fn pick(&mut self, session: &mut Session, listing: Listing) {
        let preset = match (&listing, &self.folder) {
            (Listing::Factory(entry), _) => Ok(entry.preset.clone()),
            (Listing::User(name), Some(folder)) => folder.load(name),
            _ => Ok(Preset::default()),
        };
        self.failed = preset.is_err();
        match preset {
            Ok(preset) => session.load(preset),
            Err(error) => session.notices.refuse(&error),
        }
        self.last_loaded = Some(listing);
    }
}

fn shown_name(document: &Document) -> &str {
    if document.name.is_empty() { UNNAMED } else { &document.name }
}
