//! Asking the user for a file.

use super::{FileRequest, Picker};
use rfd::FileDialog;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// How a file dialog ended.
#[derive(Clone, Debug)]
pub enum Picked {
    /// With this file.
    File(PathBuf),
    /// The user thought better of it.
    Cancelled,
    /// No dialog could open.
    Unavailable,
}

/// The system's own dialogs, each of them made from `dialog`.
pub(in crate::editor) fn system_picker(dialog: FileDialog) -> Picker {
    Arc::new(move |request| show(dialog.clone(), request))
}

/// It returns when the dialog closes.
fn show(dialog: FileDialog, request: FileRequest) -> Picked {
    let dialog = dialog.set_title(request.title);
    let mut dialog = dialog.add_filter(request.extensions.join(", "), request.extensions);
    if cfg!(not(target_os = "macos")) {
        dialog = dialog.add_filter("All files", &["*"]);
    }
    let opened = Instant::now();
    let path = match request.save_as {
        Some(name) => dialog.set_file_name(name).save_file(),
        None => dialog.pick_file(),
    };
    // `rfd` reports a missing dialog as it does a cancelled one, but no person cancels this fast.
    let never_opened = opened.elapsed() < Duration::from_millis(600);
    path.map_or(if never_opened { Picked::Unavailable } else { Picked::Cancelled }, Picked::File)
}
