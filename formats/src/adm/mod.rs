//! The Audio Definition Model, ITU-R BS.2076: sound and its motion as objects, in a BW64 file.

mod document;
mod motion;
mod writer;

pub use writer::AdmWriter;
