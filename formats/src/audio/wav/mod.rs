//! WAV, and its kin for long files: RF64, BW64 and Wave64.

mod reader;
mod writer;

pub(super) use reader::read_header;
pub use writer::{Bits, WavWriter};
