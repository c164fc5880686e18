//! Gyre as CLAP and VST3 plugins. This crate is the bundle, and has no API for other programs.
//!
//! Each folder imports only from those before it:
//! `fault`, `song`, `audio`, `design`, `remote`, `editor`, `host`.

mod audio;
mod design;
pub mod editor;
mod fault;
mod host;
mod lock;
mod remote;
mod song;

#[cfg(feature = "standalone")]
pub use host::standalone;
pub use host::{GetPluginFactory, clap_entry};
pub use song::taper;
