//! Open Sound Control: its packets, ADM-OSC's objects, and what head trackers send.

mod object;
mod packet;
mod pattern;
mod tracker;

pub use object::{Object, Property, RANGES_M};
pub use packet::{Message, messages};
pub use tracker::Tracker;
