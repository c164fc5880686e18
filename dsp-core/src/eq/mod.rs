//! Turns the EQ curve into a filter, and runs that with no latency of its own.

mod bank;
mod convolver;
mod equaliser;
mod latency;
mod plan;
mod recipe;
mod spectrum;

pub(crate) use bank::{Bank, GAINS_DB};
pub(crate) use equaliser::Equaliser;
pub(crate) use latency::shortest_latency_frames;
pub(crate) use plan::Plan;
pub use plan::{EqLatency, EqMode};
