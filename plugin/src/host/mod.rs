//! CLAP and VST3. All of the crate's `unsafe` is in this folder.
//!
//! Both formats are thin translations onto one [`instance::Instance`].

mod buffers;
mod buses;
mod clap;
mod connection;
mod instance;
mod products;
#[cfg(feature = "standalone")]
pub mod standalone;
mod vst3;
mod window;

pub use clap::clap_entry;
pub use vst3::GetPluginFactory;
