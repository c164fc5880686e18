//! The editor.
//!
//! It knows the plugin only as a [`Host`], so it runs in a test as it does in a DAW. Input becomes
//! actions, which are plain functions from a document to a document; painting only reads.

mod action;
mod dialog;
mod files;
mod footer;
mod header;
mod history;
mod host;
mod keys;
mod live;
mod notices;
mod output;
mod panels;
mod plot;
mod presets;
mod remote;
mod session;
mod speakers;
mod sphere;
mod tempo;
mod theme;
mod widgets;

pub use crate::audio::{Bus, SpeakerTest, SurroundBus};
pub use crate::remote::{Activity, RemoteCommand, RemotePreferences, RemoteStatus};
pub use crate::song::{Document, OscOptions};
pub use files::{FileRequest, Picked};
pub(crate) use footer::WindowWish;
pub use host::Host;
pub(crate) use keys::{KeysInUse, Stroke};

use egui::{Rect, Ui, vec2};
use gyre_formats::library::UserFolder;
use std::sync::Arc;
use widgets::strip::Strip;

/// The window's first width and height, in logical pixels.
pub const DEFAULT_SIZE: (f32, f32) = (1200.0, 720.0);
/// The least width and height at which everything fits, in logical pixels.
pub const MIN_SIZE: (f32, f32) = (1000.0, 580.0);

/// The sizes of text and controls that the user can choose from.
pub const ZOOMS: [f32; 5] = [1.0, 1.25, 1.5, 1.75, 2.0];

/// Everything in the window.
pub struct Editor {
    session: session::Session,
    live: live::Live,
    files: files::Files,
    presets: presets::Presets,
    sphere: sphere::Sphere,
    speakers: speakers::SpeakerPage,
    plot: plot::Plot,
    panels: panels::Panels,
    footer: footer::Footer,
}

/// What outlasts the window: the undo history, the document that it leads to, and any file that
/// is still being picked, read or written.
pub struct Memory {
    history: history::History,
    document: Arc<Document>,
    files: files::Files,
}

impl Memory {
    /// Joins the file's thread if it has ended, and says whether none is left.
    pub fn join_file_thread(&mut self) -> bool {
        self.files.join_finished()
    }
}

impl Editor {
    /// An editor with the system's file dialog and its usual folder for presets.
    pub fn new(host: Box<dyn Host>) -> Self {
        Self {
            session: session::Session::new(host),
            live: live::Live::default(),
            files: files::Files::default(),
            presets: presets::Presets::default(),
            sphere: sphere::Sphere::default(),
            speakers: speakers::SpeakerPage::default(),
            plot: plot::Plot::default(),
            panels: panels::Panels::default(),
            footer: footer::Footer::default(),
        }
    }

    /// Keeps the user's presets in another folder.
    #[must_use]
    pub fn with_preset_folder(mut self, folder: UserFolder) -> Self {
        self.presets.folder = Some(folder);
        self
    }

    /// Asks for files another way. `picker` is called on a thread of its own, and may block.
    #[must_use]
    pub fn with_file_picker(
        mut self,
        picker: impl Fn(FileRequest) -> Picked + Send + Sync + 'static,
    ) -> Self {
        self.files.picker = Arc::new(picker);
        self
    }

    /// Goes on from where an earlier editor of the same plugin was closed.
    #[must_use]
    pub fn with_memory(mut self, memory: Memory) -> Self {
        (self.session.history, self.session.document) = (memory.history, memory.document);
        self.files = memory.files;
        self
    }

    /// Ends any gesture that is under way, and lets go of the host.
    pub fn close(mut self) -> Memory {
        self.let_go();
        Memory { history: self.session.history, document: self.session.document, files: self.files }
    }

    /// Ends any gesture, and any test noise.
    pub(crate) fn let_go(&mut self) {
        self.session.end_gesture();
        self.speakers.close(&self.session);
    }

    /// Gives `ctx` the fonts ahead of the first frame, and returns the window's background.
    pub(crate) fn prepare(ctx: &egui::Context) -> egui::Color32 {
        theme::install(ctx);
        theme::GROUND
    }

    /// Takes in one frame's input and paints it, filling `ui`.
    pub fn ui(&mut self, ui: &mut Ui) {
        let ctx = ui.ctx().clone();
        if theme::install(&ctx) {
            return ctx.request_repaint();
        }
        let Self { session, live, files, presets, sphere, speakers, plot, panels, footer } = self;
        session.begin_frame(&ctx);
        session.notices.forget_on_press(&ctx);
        live.follow(&ctx, session);
        let before = (session.settings, session.document.clone());

        let window = ui.max_rect();
        ui.painter().rect_filled(window, 0, theme::GROUND);
        // A host may ignore the least size. Cropping is then better than controls on top of each other.
        let whole = Rect::from_min_size(window.min, window.size().max(MIN_SIZE.into()));
        let mut place = Strip::new(whole.shrink2(vec2(theme::GAP, 0.0)), 0.0);
        let (header, foot) = (place.top(48.0), place.bottom(28.0));
        place.gap = theme::GAP;
        let panels_rect = place.bottom(panels::HEIGHT);
        let view = place.left(
            (place.rest.width() * 0.35).min(place.rest.height()).min(place.rest.width() - 640.0),
        );

        header::show(ui, session, presets, files, live, speakers, header);
        if speakers.open {
            speakers.show(ui, session, live, files, [view, place.rest]);
        } else {
            sphere.show(ui, session, live, view);
            plot.show(ui, session, live, files, place.rest);
        }
        panels.show(ui, session, files, panels_rect, view.width());
        files.attend(&ctx, session);
        let problems =
            session.host.problems().into_iter().chain(output::fallback(session)).collect();
        if session.notices.show(&ctx, view.shrink(14.0), problems, session.host.unreadable_state())
        {
            session.host.discard_unreadable_state();
        }
        // Even in a cropped window, the zoom and the grip must be in reach.
        let foot = foot.translate(egui::vec2(0.0, window.bottom() - whole.bottom()));
        let foot = foot.with_max_x(window.right() - theme::GAP);
        ui.painter().rect_filled(foot, 0, theme::GROUND);
        footer.show(ui, session, foot, window);
        session.end_frame(&ctx);
        if before.0 != session.settings || !Arc::ptr_eq(&before.1, &session.document) {
            // What was painted before the change is out of date.
            ctx.request_repaint();
        }
    }

    /// As of the end of this frame.
    pub(crate) fn keys_in_use(&self, ctx: &egui::Context) -> KeysInUse {
        let shows_curve = !self.speakers.open;
        KeysInUse {
            typing: ctx.text_edit_focused(),
            can_cancel: egui::Popup::is_any_open(ctx)
                || ctx.memory(|memory| memory.top_modal_layer().is_some()),
            can_delete: shows_curve && (self.plot.has_selection() || self.sphere.has_selection()),
            shows_curve,
        }
    }

    /// Says which of [`ZOOMS`] the window has.
    pub(crate) fn set_zoom(&mut self, zoom: f32) {
        self.footer.zoom = zoom;
    }

    /// The size or the zoom that the user has just asked for.
    pub(crate) fn take_wish(&mut self) -> Option<WindowWish> {
        self.footer.wish.take()
    }

    pub(crate) fn warn(&mut self, text: String) {
        self.session.notices.warn(text);
    }

    /// Makes each of the system's file dialogs from `dialog`.
    #[cfg(windows)]
    pub(crate) fn open_files_with(&mut self, dialog: rfd::FileDialog) {
        self.files.picker = files::system_picker(dialog);
    }
}
