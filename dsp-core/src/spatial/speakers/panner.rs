//! A source of any size on a room of speakers.
//!
//! A point is panned by [`Vbap`], whose gains have a corner wherever it passes a speaker. With
//! size, those give way to a smooth lobe round each speaker `s`:
//!
//! ```text
//! gain = exp((d · s − 1) / σ²)        σ² = tan²(size · 90°) + spacing² / 6
//! ```
//!
//! `spacing² / 6` is the variance of the speaker's own triangular gain, out to its nearest
//! neighbour, so a lobe is never narrower than that. The gains are then scaled to a power of 1.

use super::SpeakerLayout;
use super::alignment::Trim;
use super::vbap::Vbap;
use crate::signal::{Chunk, WIDTH};
use crate::simd::vectorized;
use crate::spatial::{PannedSource, Speaker};
use fearless_simd::{Simd, f32x16, prelude::*};
use glam::DVec3;

/// The focus at a size of 25 %. Below that size the lobes ease to a stop, and a point fades in.
pub(in crate::spatial) const BLEND_FOCUS: f32 = 0.853_553_4;
const BLEND_SCALE: f32 = (1.0 - BLEND_FOCUS).recip();

struct Lobe {
    channel: usize,
    place: [f32; 3],
    spacing_variance: f32,
}

pub(crate) struct SpeakerPanner {
    channels: usize,
    vbap: Vbap,
    lobes: Vec<Lobe>,
    pub(super) trims: Vec<Trim>,
}

impl SpeakerPanner {
    pub fn of_layout(layout: &SpeakerLayout, rate_hz: f64) -> Self {
        let speakers = layout.panned().map(|own| (own.channel - 1, own.direction.vector()));
        Self { trims: Trim::all(layout, rate_hz), ..Self::new(layout.channels(), speakers) }
    }

    pub(in crate::spatial) fn of_standard(speakers: &[Speaker]) -> Self {
        let placed = speakers
            .iter()
            .enumerate()
            .filter_map(|(at, own)| Some((at, own.direction()?.vector())));
        Self::new(speakers.len(), placed)
    }

    fn new(channels: usize, speakers: impl Iterator<Item = (usize, DVec3)>) -> Self {
        let (numbers, places): (Vec<usize>, Vec<DVec3>) = speakers.unzip();
        let lobe = |(&channel, place): (&usize, &DVec3)| {
            let others = places.iter().filter(|other| *other != place);
            let spacing = others.map(|other| other.angle_between(*place)).fold(f64::MAX, f64::min);
            Lobe {
                channel,
                place: place.as_vec3().into(),
                spacing_variance: (spacing * spacing / 6.0) as f32,
            }
        };
        let lobes = numbers.iter().zip(&places).map(lobe).collect();
        Self { channels, vbap: Vbap::new(&places), lobes, trims: Vec::new() }
    }

    pub fn channels(&self) -> usize {
        self.channels
    }

    pub(in crate::spatial) fn panned_channels(&self) -> impl ExactSizeIterator<Item = usize> {
        self.lobes.iter().map(|lobe| lobe.channel)
    }

    pub(in crate::spatial) fn add(&self, source: PannedSource<'_>, bus: &mut [Chunk]) {
        if !source.is_point() {
            return self.add_sized(source, bus);
        }
        let mut recent = None;
        vectorized!(simd => for vector in 0..source.frames.div_ceil(WIDTH) {
            let (direction, signal) = (source.directions.load(simd, vector), source.signal.load(simd, vector));
            self.vbap.pan(
                direction,
                f32x16::splat(simd, 1.0),
                source.frames - vector * WIDTH,
                &mut recent,
                #[inline(always)]
                |speaker, gain| bus[self.lobes[speaker].channel].mix(vector, signal, gain),
            );
        });
    }

    fn add_sized(&self, source: PannedSource<'_>, bus: &mut [Chunk]) {
        let (mut recent, steady_focus) = (None, source.focus.level());
        let steady = steady_focus.is_some() && source.directions.is_steady();
        let mut sharpness = [0.0; SpeakerLayout::MOST_CHANNELS];
        if let Some(focus) = steady_focus {
            let focus = focus - (focus - BLEND_FOCUS).max(0.0).powi(2) * BLEND_SCALE;
            for (own, lobe) in sharpness.iter_mut().zip(&self.lobes) {
                *own = focus / (16.0 * (focus * (lobe.spacing_variance - 1.0) + 1.0));
            }
        }
        vectorized!(simd => {
            let zero = f32x16::splat(simd, 0.0);
            let (mut gains, mut scale) = ([zero; SpeakerLayout::MOST_CHANNELS], zero);
            let gains = &mut gains[..self.lobes.len()];
            for vector in 0..source.frames.div_ceil(WIDTH) {
                if vector == 0 || !steady {
                    let (direction, focus) = (source.directions.load(simd, vector), source.focus.load(simd, vector));
                    let beyond = (focus - BLEND_FOCUS).max(0.0);
                    let (narrowed, point) = (focus - beyond * beyond * BLEND_SCALE, beyond * BLEND_SCALE);
                    for ((gain, lobe), sharpness) in gains.iter_mut().zip(&self.lobes).zip(sharpness) {
                        // 1 / 16σ², as tan² = 1 / focus − 1.
                        let sharpness = match steady_focus {
                            Some(_) => zero + sharpness,
                            None => narrowed / ((narrowed * (lobe.spacing_variance - 1.0) + 1.0) * 16.0),
                        };
                        *gain = lobe.gain(direction, sharpness);
                    }
                    scale = unit_power(gains, zero);
                    if !point.simd_eq(0.0).all_true() {
                        // The point's share is squared, to fade out with no corner.
                        for gain in gains.iter_mut() {
                            *gain *= scale * (-point * point + 1.0);
                        }
                        self.vbap.pan(
                            direction,
                            point * point,
                            source.frames - vector * WIDTH,
                            &mut recent,
                            #[inline(always)]
                            |speaker, gain| gains[speaker] += gain,
                        );
                        scale = unit_power(gains, zero);
                    }
                }
                let signal = source.signal.load(simd, vector) * scale;
                for (gain, lobe) in gains.iter().zip(&self.lobes) {
                    bus[lobe.channel].mix(vector, signal, *gain);
                }
            }
        });
    }
}

impl Lobe {
    /// `exp(16x)` is taken as `(1 + x)¹⁶`, which is as smooth. `x` hardly passes -1.
    #[inline(always)]
    fn gain<S: Simd>(&self, [x, y, z]: [f32x16<S>; 3], sharpness: f32x16<S>) -> f32x16<S> {
        let [a, b, c] = self.place;
        let mut gain = x.mul_add(a, y.mul_add(b, z.mul_sub(c, 1.0))).mul_add(sharpness, 1.0);
        for _ in 0..4 {
            gain *= gain;
        }
        gain
    }
}

/// What scales `gains` to a power of 1.
#[inline(always)]
fn unit_power<S: Simd>(gains: &[f32x16<S>], zero: f32x16<S>) -> f32x16<S> {
    let mut power = zero + 1e-30;
    for gain in gains {
        power = gain.mul_add(*gain, power);
    }
    (zero + 1.0) / power.sqrt()
}
