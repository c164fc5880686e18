//! Notes and controllers: what was played, and what the channels and zones make of it.

mod channels;
mod event;
mod note_state;

pub(crate) use channels::{Channels, Command};
pub use event::{Event, Note};
pub(crate) use note_state::{Hold, NoteState};
