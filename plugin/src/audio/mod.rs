//! What runs on the audio thread. Nothing here allocates, locks or waits once it is made.

mod bus;
mod monitor;
mod processor;
mod transport;

pub use bus::Bus;
pub(crate) use bus::MOST_CHANNELS;
pub(crate) use monitor::Monitor;
pub(crate) use processor::{Delivery, HostEvent, Processor, Wiring};
pub(crate) use transport::beats_per_bar;
