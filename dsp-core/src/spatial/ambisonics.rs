use super::PannedSource;
use crate::signal::{Chunk, WIDTH};
use crate::simd::vectorized;
use fearless_simd::{Select, Simd, f32x16, prelude::*};

const ORDERS: usize = 8;

/// Real spherical harmonics in AmbiX form (ACN, SN3D), for every frame.
///
/// Channels `l² + l ± m` are `Q(l, m)` times the real and the imaginary part of `(x + iy)^m`. There is
/// no angle in that, and so no trigonometry and no trouble at the poles. `Q` is the associated Legendre
/// function of z, less its factor `cos^m(elevation)` and times SN3D's `√((2 − δₘ) (l − m)! / (l + m)!)`.
/// Putting that scale into Legendre's recurrence gives
///
/// ```text
/// Q(m, m) = √(Π (1 − 1 / 2k)), for k from 2 to m
/// Q(l, m) = ((2l − 1) z Q(l − 1, m) − √((l − 1)² − m²) Q(l − 2, m)) / √(l² − m²)
/// ```
///
/// In 32 bits, seventh order measures within 3e-6 of the closed form.
pub(super) struct Harmonics {
    /// `Q(m, m)`.
    first: [f32; ORDERS],
    /// At `[m][l]`, the weights of `z Q(l − 1, m)` and `Q(l − 2, m)`.
    weights: [[(f32, f32); ORDERS]; ORDERS],
}

impl Harmonics {
    pub fn new() -> Self {
        let first = |m: usize| (2..=m).map(|k| 1.0 - 0.5 / k as f64).product::<f64>().sqrt() as f32;
        let weights = |m: f64, l: f64| {
            let scale = (l * l - m * m).max(1.0).sqrt();
            let second = ((l - 1.0).powi(2) - m * m).max(0.0).sqrt();
            (((2.0 * l - 1.0) / scale) as f32, (-second / scale) as f32)
        };
        Self {
            first: std::array::from_fn(first),
            weights: std::array::from_fn(|m| std::array::from_fn(|l| weights(m as f64, l as f64))),
        }
    }

    /// Adds `sources` of one size to the bus in one pass, or with `REPLACE` writes them over it.
    pub fn encode<const SOURCES: usize, const REPLACE: bool>(
        &self,
        order: usize,
        sources: [PannedSource<'_>; SOURCES],
        bus: &mut [Chunk],
    ) {
        match sources[0].is_point() {
            true => self.encode_as::<SOURCES, REPLACE, false>(order, sources, bus),
            false => self.encode_as::<SOURCES, REPLACE, true>(order, sources, bus),
        }
    }

    fn encode_as<const SOURCES: usize, const REPLACE: bool, const SIZED: bool>(
        &self,
        order: usize,
        sources: [PannedSource<'_>; SOURCES],
        bus: &mut [Chunk],
    ) {
        let orders = (order + 1).min(ORDERS);
        vectorized!(simd => for vector in 0..sources[0].frames.div_ceil(WIDTH) {
            let zero = f32x16::splat(simd, 0.0);
            let (mut places, mut waves) = ([[zero; 3]; SOURCES], [[zero; 2]; SOURCES]);
            for (source, PannedSource { signal, directions, .. }) in sources.into_iter().enumerate() {
                (places[source], waves[source][0]) = (directions.load(simd, vector), signal.load(simd, vector));
            }
            let blur = if SIZED { degree_weights(sources[0].focus.load(simd, vector), orders) } else { [zero; ORDERS] };
            for m in 0..orders {
                let mut polynomials = [(zero, f32x16::splat(simd, self.first[m])); SOURCES];
                for (l, &blur) in (m..orders).zip(&blur[m..]) {
                    let (one, two) = self.weights[m][l];
                    for ((below, polynomial), [.., z]) in polynomials.iter_mut().zip(places).filter(|_| l > m) {
                        (*below, *polynomial) = (*polynomial, (z * one).mul_add(*polynomial, *below * two));
                    }
                    for (part, channel) in [l * l + l + m, l * l + l - m].into_iter().enumerate() {
                        if part == 0 || m > 0 {
                            let mut sum = if REPLACE { zero } else { bus[channel].load(simd, vector) };
                            for (wave, (_, polynomial)) in waves.into_iter().zip(polynomials) {
                                sum = wave[part].mul_add(if SIZED { polynomial * blur } else { polynomial }, sum);
                            }
                            bus[channel].store(vector, sum);
                        }
                    }
                }
                for ([cosine, sine], [x, y, _]) in waves.iter_mut().zip(places) {
                    (*cosine, *sine) = (cosine.mul_sub(x, *sine * y), cosine.mul_add(y, *sine * x));
                }
            }
        });
    }
}

/// What size does to each degree `l`: `focus^(l (l + 1) / 2)`, a Gaussian blur on the sphere. In SN3D
/// every degree has a power of 1, so the weights are scaled to keep the sum over the channels.
#[inline(always)]
fn degree_weights<S: Simd>(focus: f32x16<S>, orders: usize) -> [f32x16<S>; ORDERS] {
    let one = f32x16::splat(focus.simd, 1.0);
    let (mut weights, mut step, mut power) = ([one; ORDERS], one, one);
    for l in 1..orders {
        step *= focus;
        let weight = weights[l - 1] * step;
        // Far below hearing, and short of the slow denormal numbers.
        weights[l] = weight.simd_gt(1e-9).select(weight, f32x16::splat(focus.simd, 0.0));
        power = weights[l].mul_add(weights[l], power);
    }
    let scale = (one * orders as f32 / power).sqrt();
    for weight in &mut weights {
        *weight *= scale;
    }
    weights
}
