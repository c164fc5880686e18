//! CLAP, VST3 and nih-plug. Nearly all of the crate's `unsafe` is in this folder.
//!
//! Each is a thin translation onto one [`instance::Instance`]. With the feature `nih-plug`, the
//! library exports that framework's entry points in place of those of `clap` and `vst3`.

mod buffers;
mod buses;
mod clap;
mod connection;
mod daw;
mod instance;
#[cfg(feature = "nih-plug")]
mod nih_plug;
mod products;
mod vst3;
mod window;

pub use clap::clap_entry;
#[cfg(feature = "standalone")]
pub use nih_plug::standalone;
pub use vst3::GetPluginFactory;
