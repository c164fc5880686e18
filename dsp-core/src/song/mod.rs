//! The song's time: what the host says, the clock that follows it, and what keeps step with that.

mod bar_counter;
mod clock;
mod cycle;
mod transport;

pub(crate) use clock::Clock;
pub(crate) use cycle::{Cycle, Pace};
pub use transport::Transport;

/// Hosts round their positions. Ardour's ticks, 1,920 to a beat, are the coarsest.
const BEAT_BLUR: f64 = 1.5 / 1920.0;
