//! The files that Gyre reads and writes, and its values as text.
//!
//! Every reader takes text in any common encoding, refuses input past its [`limits`], and fails
//! with an [`Error`] that names the file, the place and the cause.

#[cfg(feature = "audio")]
pub mod adm;
#[cfg(feature = "audio")]
pub mod audio;
pub mod automation;
pub mod eq;
mod error;
pub mod head;
mod input;
pub mod library;
pub mod limits;
pub mod midi;
mod names;
mod notes;
pub mod osc;
mod output;
mod preset;
pub mod scala;
pub mod speakers;
mod text;
mod user_settings;
pub mod value;

pub use error::Error;
pub use input::{open, read_bytes};
pub use output::{PendingFile, write_atomically};
pub use preset::{Preset, UnknownParts};
pub use user_settings::UserSettings;
