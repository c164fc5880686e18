//! Drawn curves played over time, and the hits that start them.

mod curve_player;
mod drawing;
mod generator;
mod note_amplifier;
mod transient_detector;

pub use drawing::Drawing;
pub use generator::Trigger;
pub(crate) use generator::{Destination, Envelope, EnvelopeSettings};
pub(crate) use note_amplifier::NoteAmplifier;
pub(crate) use transient_detector::TransientDetector;
