//! The song's time: what the host says, the clock that follows it, and what keeps step with that.

mod bar_counter;
mod change;
mod clock;
mod cycle;
mod division;
mod transport;

pub(crate) use change::{Change, LANDING_S, Onset};
pub(crate) use clock::Clock;
pub use clock::ClockMode;
pub(crate) use cycle::{Cycle, Pace};
pub use division::Division;
pub use transport::{LoopPoints, Transport};

/// Hosts round their positions. Ardour's ticks, 1,920 to a beat, are the coarsest.
const BEAT_BLUR: f64 = 1.5 / 1920.0;
