#![doc = include_str!("../README.md")]

#[cfg(test)]
extern crate self as gyre_dsp;

mod angle;
mod choice;
mod curve;
pub mod engine;
mod envelope;
mod eq;
mod midi;
mod motion;
mod oscillator;
mod parameter;
mod signal;
mod simd;
mod song;
mod spatial;
mod wave;

pub use angle::{Angle, Direction, Ramp, RampList, Route, Sense, cycle};
pub use choice::Choice;
pub use curve::{Curve, CurveError, Gradient, Point};
pub use motion::{CircleWalker, Path, PathEnds, PathKind, RoomPath, SphereWalker, WalkLimits};
pub use num_bigint::BigInt;
pub use wave::{
    CircularWave, IntegerOrbit, Keymap, PolynomialTuning, Rotation, Scale, equal_tempered_hz,
};
