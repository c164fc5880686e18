//! Turns the EQ curve into a filter, and runs that with no latency of its own.

mod bank;
mod convolver;
mod equaliser;
mod plan;
mod spectrum;

pub(crate) use bank::{Bank, GAINS_DB};
pub(crate) use equaliser::Equaliser;
pub use plan::EqMode;
pub(crate) use plan::Plan;
