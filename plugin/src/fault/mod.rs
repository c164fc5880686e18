//! Panics and refusals. They are kept from the host, and written where the user can find them.
//!
//! Any thread may [`note`] a fault, the audio thread too. The design thread writes the notes down.

mod log;
mod panics;

pub(crate) use log::{Line, line, note, where_to_look, write_notes};
pub(crate) use panics::{guard, last_panic, note_panics};
