//! The stereo law. A source's place runs from -1 (left) to 1, and is the sine of its angle from
//! the middle. So the law is smooth all round and overhead, and the back mirrors the front.
//! Size draws the place toward the middle.

use super::PannedSource;
use crate::signal::{Chunk, Lane, WIDTH};
use crate::simd::vectorized;
use crate::wave::{point_at, versine_and_sine};
use fearless_simd::{Simd, f32x16, prelude::*};
use std::f32::consts::FRAC_PI_8;

/// Which channel of a stereo input, as -1 or 1, and that input's spread.
type Side<'a> = (f32, &'a Lane<f32>);

/// How far apart a width puts a stereo input's channels: 0 is mono, and from 60° it is 1.
pub(crate) fn spread_of_width(width_turns: f64) -> f32 {
    (2.0 * point_at(width_turns / 2.0).1).clamp(0.0, 1.0) as f32
}

/// Adds a source to the bus. A `side` of a stereo input has the directions of that input's middle. In
/// front and fully spread, the input is unchanged; at the side, both channels are on that side.
pub(crate) fn pan_stereo(source: PannedSource<'_>, side: Option<Side<'_>>, bus: &mut [Chunk]) {
    let PannedSource { signal, directions, focus, frames, .. } = source;
    let [left, right, ..] = bus else { return };
    let steady_spread = side.is_none_or(|(_, spread)| spread.level().is_some());
    let steady = directions.is_steady() && focus.level().is_some() && steady_spread;
    vectorized!(simd => {
        let (mut versine, mut sine) = (f32x16::splat(simd, 0.0), f32x16::splat(simd, 0.0));
        for vector in 0..frames.div_ceil(WIDTH) {
            if vector == 0 || !steady {
                let mut place = -directions.xyz[1].load(simd, vector) * focus.load(simd, vector);
                if let Some((side, spread)) = side {
                    let edge = drawn_in((place * -side).max(0.0)).mul_add(-2.0 * side, side);
                    place = (edge - place).mul_add(spread.load(simd, vector), place);
                }
                (versine, sine) = versine_and_sine(place.mul_add(FRAC_PI_8, FRAC_PI_8));
            }
            let signal = signal.load(simd, vector);
            left.mix(vector, signal, -versine + 1.0);
            right.mix(vector, signal, sine);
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
