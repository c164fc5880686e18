//! The stereo law. A source's place runs from -1 (left) to 1, and is the sine of its angle from
//! the middle. So the law is smooth all round and overhead, and the back mirrors the front.
//! Size draws the place toward the middle.

use super::PannedSource;
use crate::motion::DirectionLane;
use crate::signal::{Chunk, Lane, WIDTH};
use crate::simd::vectorized;
use crate::wave::{point_at, versine_and_sine};
use fearless_simd::{Simd, f32x16, prelude::*};
use std::f32::consts::FRAC_PI_8;

pub(super) fn pan(source: PannedSource<'_>, bus: &mut [Chunk], frames: usize) {
    let (PannedSource { signal, directions, focus }, [left, right, ..]) = (source, bus) else {
        return;
    };
    let steady = directions.is_steady() && focus.level().is_some();
    vectorized!(simd => {
        let mut gains = [f32x16::splat(simd, 0.0); 2];
        for vector in 0..frames.div_ceil(WIDTH) {
            if vector == 0 || !steady {
                gains = gains_at(-directions.xyz[1].load(simd, vector) * focus.load(simd, vector));
            }
            add(signal, gains, [left, right], vector);
        }
    });
}

/// How far apart a width puts a stereo input's channels: 0 is mono, and from 60° it is 1.
pub(crate) fn spread_of_width(width_turns: f64) -> f64 {
    (2.0 * point_at(width_turns / 2.0).1).clamp(0.0, 1.0)
}

/// Pans a stereo input whose middle is on `directions`. In front and fully spread, it is unchanged; at
/// the side, both channels are on that side.
pub(crate) fn pan_pair(
    signals: &[Chunk],
    directions: &DirectionLane,
    [spread, focus]: [&Lane<f32>; 2],
    bus: &mut [Chunk],
    frames: usize,
) {
    let [left, right, ..] = bus else { return };
    let steady = directions.is_steady() && spread.level().is_some() && focus.level().is_some();
    vectorized!(simd => for (signal, side) in signals.iter().zip([-1.0, 1.0]) {
        let mut gains = [f32x16::splat(simd, 0.0); 2];
        for vector in 0..frames.div_ceil(WIDTH) {
            if vector == 0 || !steady {
                let (middle, spread) = (-directions.xyz[1].load(simd, vector) * focus.load(simd, vector), spread.load(simd, vector));
                let edge = drawn_in((middle * -side).max(0.0)).mul_add(-2.0 * side, side);
                gains = gains_at((edge - middle).mul_add(spread, middle));
            }
            add(signal, gains, [left, right], vector);
        }
    });
}

/// How far a channel has left its own speaker when the middle has moved `away` from it. It is
/// nearly a straight line, rounded where it starts so that passing the front makes no kink.
#[inline(always)]
fn drawn_in<S: Simd>(away: f32x16<S>) -> f32x16<S> {
    const KNEE: f32 = 0.125;
    away * away * (1.0 + KNEE) / (away + KNEE)
}

#[inline(always)]
fn gains_at<S: Simd>(place: f32x16<S>) -> [f32x16<S>; 2] {
    let (versine, sine) = versine_and_sine(place.mul_add(FRAC_PI_8, FRAC_PI_8));
    [-versine + 1.0, sine]
}

#[inline(always)]
fn add<S: Simd>(
    signal: &Chunk,
    gains: [f32x16<S>; 2],
    [left, right]: [&mut Chunk; 2],
    vector: usize,
) {
    let signal = signal.load(gains[0].simd, vector);
    left.mix(vector, signal, gains[0]);
    right.mix(vector, signal, gains[1]);
}
