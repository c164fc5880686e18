//! What runs on the audio thread. Nothing here allocates, locks or waits once it is made.

mod bus;
mod monitor;
mod mono;
mod processor;
mod remote_link;
mod sleep;
mod surround;
mod test_noise;
mod transport;

pub use bus::Bus;
pub(crate) use bus::MOST_CHANNELS;
pub(crate) use monitor::Monitor;
pub(crate) use processor::{Delivery, HostEvent, LATENCY_PARAMS, Processor, Wiring};
pub(crate) use remote_link::RemoteLink;
pub use surround::SurroundBus;
pub use test_noise::SpeakerTest;
pub(crate) use transport::beats_per_bar;
