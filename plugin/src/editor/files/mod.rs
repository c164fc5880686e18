//! Files that the user picks. Dialogs, reading and writing all happen off the editor's thread.

mod job;
mod picker;

pub use job::FileRequest;
pub(super) use job::{Job, file_name};
pub use picker::Picked;
pub(super) use picker::system_picker;

use super::dialog::{Answer, Dialog};
use super::session::Session;
use super::widgets::button::Button;
use super::widgets::help::Explain;
use super::widgets::icon::Icon;
use super::widgets::strip::Strip;
use egui::{Context, Rect, Ui};
use std::path::PathBuf;
use std::sync::Arc;
use std::thread::JoinHandle;

const NO_DIALOG: &str = "No file dialog could open; on Linux that needs a desktop portal or zenity. \
                         Type or paste the file's path instead.";

pub(super) type Picker = Arc<dyn Fn(FileRequest) -> Picked + Send + Sync>;

enum Progress {
    Done(job::Outcome),
    Cancelled,
    NeedsPath(Job),
}

pub(super) struct Files {
    pub picker: Picker,
    asked: Option<Job>,
    running: Option<JoinHandle<Progress>>,
    /// Stands in for a dialog that could not open.
    typing: Option<(Job, Dialog)>,
}

impl Default for Files {
    fn default() -> Self {
        let picker = system_picker(rfd::FileDialog::new());
        Self { picker, asked: None, running: None, typing: None }
    }
}

impl Files {
    pub fn ask(&mut self, job: Job) {
        self.asked = Some(job);
    }

    /// For when no window will open again. Says whether no thread is left.
    pub fn join_finished(&mut self) -> bool {
        self.running.take_if(|thread| thread.is_finished()).map(JoinHandle::join);
        self.running.is_none()
    }

    /// Starts what was asked for in this frame, and takes in what has finished.
    pub fn attend(&mut self, ctx: &Context, session: &mut Session) {
        if let Some(job) = self.asked.take() {
            let (picker, request) = (self.picker.clone(), job.request());
            self.start(session, job, move || picker(request));
        }
        // An outcome that landed in the middle of a drag would become part of its undo step.
        let idle = !ctx.input(|input| input.pointer.any_down());
        if let Some(thread) = self.running.take_if(|thread| idle && thread.is_finished()) {
            session.end_gesture();
            match thread.join() {
                Ok(Progress::Done(outcome)) => outcome(session),
                Ok(Progress::Cancelled) => {}
                Ok(Progress::NeedsPath(job)) => {
                    self.typing = Some((job, Dialog::new(String::new(), Some(NO_DIALOG.into()))));
                }
                Err(_) => session.notices.warn("The file dialog failed. Nothing was changed."),
            }
            ctx.request_repaint();
        }
        self.type_path(ctx, session);
        if self.running.is_some() {
            // A thread that held the context to wake it would keep a closed window's state alive.
            ctx.request_repaint_after_secs(0.1);
        }
    }

    fn type_path(&mut self, ctx: &Context, session: &mut Session) {
        let Some((job, mut dialog)) = self.typing.take() else { return };
        let request = job.request();
        let answer = dialog.show(
            ctx,
            request.title,
            "Path",
            if request.save_as.is_some() { "Write" } else { "Open" },
        );
        let path = PathBuf::from(dialog.text.trim().trim_matches(['"', '\'']));
        match answer {
            Answer::Cancelled => return,
            Answer::Accepted if request.save_as.is_some() && path.exists() => {
                dialog.warning =
                    Some(format!("{} exists already. Type another path.", file_name(&path)));
            }
            Answer::Accepted if !path.as_os_str().is_empty() => {
                return self.start(session, job, move || Picked::File(path));
            }
            _ => {}
        }
        self.typing = Some((job, dialog));
    }

    fn start(
        &mut self,
        session: &mut Session,
        job: Job,
        pick: impl FnOnce() -> Picked + Send + 'static,
    ) {
        if self.running.is_some() {
            return session
                .notices
                .warn("A file dialog is open already, perhaps behind this window.");
        }
        let document = session.document.clone();
        let work = move || match pick() {
            Picked::File(path) => Progress::Done(job.run(&path, &document)),
            Picked::Cancelled => Progress::Cancelled,
            Picked::Unavailable => Progress::NeedsPath(job),
        };
        match std::thread::Builder::new().name("gyre-files".into()).spawn(work) {
            Ok(thread) => self.running = Some(thread),
            Err(error) => {
                session.notices.warn(format!("The file dialog could not start: {error}."))
            }
        }
    }
}

/// A button that loads a file and shows its `name`, with a cross that clears it. True if cleared.
pub(super) fn slot(ui: &Ui, files: &mut Files, rect: Rect, job: Job, name: Option<&str>) -> bool {
    let (clear, empty, help) = match job {
        Job::Sofa => (
            "Clear the SOFA file",
            "Built-in head…",
            "The head that you hear through. Click to load your own from a SOFA file.",
        ),
        Job::Scale => (
            "Clear the scale",
            "Load .scl…",
            "A Scala scale. It is stored in the project, so the file may go.",
        ),
        _ => (
            "Clear the key map",
            "Load .kbm…",
            "A Scala key map. With none, the scale starts on middle C.",
        ),
    };
    let mut place = Strip::new(rect, 2.0);
    let cleared = name.is_some()
        && Button::icon(clear, Icon::Cross)
            .show(ui, place.right(24.0))
            .explain("Goes back to what Gyre has built in.")
            .clicked();
    let shown = name.map_or(empty, |name| if name.is_empty() { "Unnamed" } else { name });
    let button = Button::new(job.request().title).showing(shown).show(ui, place.rest);
    if button.explain(&name.map_or(help.to_owned(), |name| format!("{name}. {help}"))).clicked() {
        files.ask(job);
    }
    cleared
}
