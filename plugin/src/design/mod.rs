//! Makes the document ready to play, away from the audio thread.

mod designer;
mod worker;

pub(crate) use designer::{Designer, Latency};
pub(crate) use worker::Worker;
