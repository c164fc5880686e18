//! One room round all the sources: six first reflections, and a tail from all sides.

mod reverb;
mod shoebox;
mod tail;
mod tap;

pub(crate) use reverb::{Reverb, RoomSettings};
pub(crate) use shoebox::WALLS;

/// 60 dB.
const NEPERS: f64 = 3.0 * std::f64::consts::LN_10;
