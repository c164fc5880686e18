//! Drawn curves played over time, and the hits that start them.

mod bands;
mod curve_player;
mod destination;
mod drawing;
mod generator;
mod note_amplifier;
mod onset_detector;
mod transient_detector;

pub use bands::Band;
pub(crate) use bands::Bands;
pub(crate) use curve_player::JUMP_S;
pub(crate) use destination::Destination;
pub use drawing::Drawing;
pub use generator::Trigger;
pub(crate) use generator::{Envelope, EnvelopeSettings};
pub(crate) use note_amplifier::NoteAmplifier;
pub use transient_detector::TriggerSource;
pub(crate) use transient_detector::{Transient, TransientDetector};
