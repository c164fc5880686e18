//! What every reader of audio takes and gives.

use crate::Error;
use symphonia::core::io::MediaSource;

/// A file, or its contents.
pub(super) type Source = Box<dyn MediaSource>;

/// What a file says about its audio.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Spec {
    /// The sample rate.
    pub rate_hz: u32,
    /// How many channels it has.
    pub channels: usize,
    /// The length that its header states. The audio may prove shorter or longer.
    pub frames: Option<u64>,
}

/// The audio of one file.
pub(super) trait Packets {
    fn spec(&self) -> Spec;

    /// Replaces `samples` with the next whole frames, interleaved. False at the end.
    fn next(&mut self, samples: &mut Vec<f32>) -> Result<bool, Error>;

    /// What was wrong with the audio that has been read.
    fn fault(&self) -> Option<String>;
}

pub(super) const DAMAGED_PARTS: &str = "parts of it are damaged, and are rendered as silence";
pub(super) const DAMAGED_END: &str = "it is cut off or damaged, and is rendered as far as it goes";
pub(super) const CHANGES: &str = "its sample rate or its channels change here";

pub(super) fn lacks_codec(name: &str) -> Error {
    Error::new(format!("its codec is {name}, which Gyre does not read; convert it to WAV or FLAC"))
}

pub(super) fn unreadable(error: std::io::Error) -> Error {
    Error::new(format!("it cannot be read: {error}"))
}
