//! The room's tail: a feedback delay network of 32 lines, behind a diffuser.
//!
//! ```text
//! input ─► delays ─► H ─► delays ─► H ─► delays ─► + ─┬─► signs ─► H ─► 32 outputs
//!                                         ┌─► lines ┘  │
//!                                         └──── H ◄────┘
//! ```
//!
//! `H` is the Hadamard matrix, which gives every channel some of every other and keeps their power.
//! So each output starts with 32³ echoes in a tenth of a second, and no two outputs are correlated. Every delay
//! of `t` seconds has a gain of `10^(−3 t / decay)`, which makes the whole response fall at that rate.
//! The lines add up to 2.6 s: enough modes that they overlap at the longest decay, and none rings.
//! No delay ever changes, so nothing in the tail bends a pitch.

use crate::signal::{CHUNK, Chunk, Lane, Ring, WIDTH};
use crate::simd::vectorized;
use fearless_simd::{Simd, f32x16, prelude::*};

const LINES: usize = 32;
/// The longest delay in each stage of the diffuser.
const DIFFUSER_S: [f64; STAGES] = [0.006, 0.016, 0.085];
const STAGES: usize = 3;
/// The shortest line and the longest. The rest are spaced by one ratio.
const LINES_S: (f64, f64) = (0.02, 0.21);
/// A bit for the sign of each channel, in each stage and in the lines. Without them `H` would
/// gather the bass into one channel.
const SIGNS: [u32; STAGES + 1] = [0x9E37_79B9, 0x6A09_E667, 0xB7E1_5162, 0x3C6E_F372];
/// Those of the outputs. With the lines' own signs, each output would hold an echo of itself at
/// -15 dB. These share that out over all the lines as evenly as signs can.
const OUTPUT_SIGNS: u32 = 0xE410_9E5C;
/// The most that the damping's taps are apart, in frames.
const MOST_STRIDE: usize = 16;

/// One channel's gains: each stage's, then the middle and the sides of the line's three-tap damping.
type Gains = [f32; STAGES + 2];

#[derive(Clone, Copy)]
struct Channel {
    /// Each stage's, then the line's.
    delays: [usize; STAGES + 1],
    rings: [Ring; STAGES + 1],
    /// At the last tick and the next.
    gains: [Gains; 2],
}

pub(super) struct Tail {
    channels: Vec<Channel>,
    stride: usize,
    rate_hz: f64,
    decay_s: f64,
}

impl Tail {
    /// Its rings follow the `used` values of a memory.
    pub fn new(rate_hz: f64, used: &mut usize) -> Self {
        let stride = ((rate_hz / 48_000.0).round() as usize).clamp(1, MOST_STRIDE);
        let mut line = CHUNK + stride;
        let channel = |index: usize| {
            // Each has a slot of its own and an uneven place in it, as even spacing would flutter.
            let share = |stage: usize| {
                let unevenness = (index * index) as f64 * (stage as f64 + 4.7).sqrt();
                (index as f64 + unevenness.fract()) / LINES as f64
            };
            let line_s = LINES_S.0 * (LINES_S.1 / LINES_S.0).powf(share(STAGES));
            line = next_prime(((line_s * rate_hz) as usize).max(line + 1));
            let delays: [usize; STAGES + 1] = std::array::from_fn(|stage| {
                DIFFUSER_S
                    .get(stage)
                    .map_or(line, |most_s| (most_s * share(stage) * rate_hz) as usize)
            });
            let rings = delays.map(|frames| Ring::new(used, frames + CHUNK));
            Channel { delays, rings, gains: Default::default() }
        };
        Self { channels: (0..LINES).map(channel).collect(), stride, rate_hz, decay_s: 0.0 }
    }

    /// By the next tick it has this decay. A `fresh` one has it at once.
    pub fn tick(&mut self, decay_s: f64, fresh: bool) {
        self.channels.iter_mut().for_each(|channel| channel.gains[0] = channel.gains[1]);
        if std::mem::replace(&mut self.decay_s, decay_s) == decay_s {
            return;
        }
        let per_frame = super::NEPERS / (decay_s * self.rate_hz);
        let kept: [_; LINES] = std::array::from_fn(|index| {
            self.channels[index].delays.map(|frames| (-per_frame * frames as f64).exp())
        });
        let power =
            |stage: usize| kept.iter().map(|own| own[stage].powi(2)).sum::<f64>() / LINES as f64;
        // An impulse of 1 then gives each output an energy of 1, at any decay.
        let input = ((1.0 - power(STAGES)) / (0..STAGES).map(power).product::<f64>()).sqrt();
        // With it 8 kHz falls twice as fast as the bass, unless the decay is short.
        let damping = (self.rate_hz / self.stride as f64 / 48_000.0).powi(2);
        for (index, (channel, kept)) in self.channels.iter_mut().zip(kept).enumerate() {
            let [first, second, third, line] = std::array::from_fn(|stage| {
                kept[stage] * f64::from(sign(SIGNS[stage], index)) / (LINES as f64).sqrt()
            });
            let side = ((1.0 - kept[STAGES]) * damping).min(0.2);
            let gains = [first * input, second, third, line * (1.0 - 2.0 * side), line * side];
            let gains = gains.map(|gain| gain as f32);
            channel.gains = [if fresh { gains } else { channel.gains[0] }, gains];
        }
    }

    /// Fills `outputs`, of which there are up to 64. `phase` is the frames since the last tick.
    pub fn render(
        &mut self,
        memory: &mut [f32],
        input: &Chunk,
        outputs: &mut [Chunk],
        phase: usize,
        frames: usize,
    ) {
        let (mut mixed, mut ramp, mut fade) = ([*input; LINES], Lane::new(0.0), Lane::new(0.0));
        let (mut line, stride) = ([0.0; CHUNK + 2 * MOST_STRIDE], self.stride);
        let mut heard = [Chunk::SILENT; LINES];
        ramp.ramp([0.0, 1.0], phase, frames);
        fade.narrow_from(&ramp, frames);
        vectorized!(simd => for stage in 0..STAGES {
            let vectors = frames.div_ceil(WIDTH);
            for (channel, signal) in self.channels.iter_mut().zip(&mut mixed) {
                channel.rings[stage].write(memory, &signal[..frames]);
                channel.rings[stage].read(memory, frames + channel.delays[stage], &mut signal[..frames]);
                for vector in 0..vectors {
                    signal.store(vector, signal.load(simd, vector) * channel.gain(stage, fade.load(simd, vector)));
                }
                if stage + 1 < STAGES {
                    continue;
                }
                channel.rings[STAGES].read(memory, channel.delays[STAGES] + stride, &mut line[..frames + 2 * stride]);
                for vector in 0..vectors {
                    let (fade, line) = (fade.load(simd, vector), &line[vector * WIDTH..]);
                    let sides = f32x16::from_slice(simd, &line[..WIDTH])
                        + f32x16::from_slice(simd, &line[2 * stride..][..WIDTH]);
                    signal.mix(vector, f32x16::from_slice(simd, &line[stride..][..WIDTH]), channel.gain(STAGES, fade));
                    signal.mix(vector, sides, channel.gain(STAGES + 1, fade));
                }
            }
            if stage + 1 == STAGES {
                for (index, (heard, signal)) in heard.iter_mut().zip(&mixed).enumerate() {
                    for vector in 0..vectors {
                        heard.store(vector, signal.load(simd, vector) * sign(OUTPUT_SIGNS, index));
                    }
                }
                hadamard(simd, &mut heard, vectors);
            }
            hadamard(simd, &mut mixed, vectors);
        });
        for (channel, signal) in self.channels.iter_mut().zip(&mixed) {
            channel.rings[STAGES].write(memory, &signal[..frames]);
        }
        let (first, more) = outputs.split_at_mut(outputs.len().min(LINES));
        first.copy_from_slice(&heard[..first.len()]);
        // Part of the way along a line is as unlike the outputs as they are unlike each other.
        let delay = self.channels[0].delays[STAGES] / 2;
        for (output, channel) in more.iter_mut().zip(&self.channels) {
            channel.rings[STAGES].read(memory, frames + delay, &mut output[..frames]);
        }
    }
}

impl Channel {
    #[inline(always)]
    fn gain<S: Simd>(&self, which: usize, fade: f32x16<S>) -> f32x16<S> {
        let (from, to) = (self.gains[0][which], self.gains[1][which]);
        fade.mul_add(to - from, from)
    }
}

#[inline(always)]
fn sign(signs: u32, index: usize) -> f32 {
    if signs >> index & 1 == 0 { 1.0 } else { -1.0 }
}

/// Multiplies the power by the number of channels.
#[inline(always)]
fn hadamard<S: Simd>(simd: S, signals: &mut [Chunk; LINES], vectors: usize) {
    for half in (0..LINES.ilog2()).map(|stage| 1 << stage) {
        for group in signals.chunks_exact_mut(2 * half) {
            let (low, high) = group.split_at_mut(half);
            for (one, other) in low.iter_mut().zip(high) {
                for vector in 0..vectors {
                    let (a, b) = (one.load(simd, vector), other.load(simd, vector));
                    one.store(vector, a + b);
                    other.store(vector, a - b);
                }
            }
        }
    }
}

fn next_prime(from: usize) -> usize {
    let is_prime =
        |number: &usize| (2..=number.isqrt()).all(|factor| !number.is_multiple_of(factor));
    (from..2 * from).find(is_prime).unwrap_or(from)
}
