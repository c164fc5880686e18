//! Audio files, read and written a little at a time.
//!
//! Uncompressed formats and FLAC are read here, and the other codecs by Symphonia.

mod aiff;
mod caf;
mod compressed;
mod encoding;
mod flac;
mod header;
mod ima4;
mod input;
mod mpeg;
mod packets;
mod uncompressed;
mod wav;

pub use input::AudioInput;
pub use packets::Spec;
pub use wav::{Bits, WavWriter};
