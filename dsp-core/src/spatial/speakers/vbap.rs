//! Vector-base amplitude panning, after Ville Pulkki.
//!
//! A direction `d` inside a triangle is `w₁c₁ + w₂c₂ + w₃c₃` for its corners `c`, with no weight
//! negative. Those weights, scaled to a power of 1, are the corners' gains.

use super::triangulation::triangulate;
use crate::signal::WIDTH;
use fearless_simd::{Select, Simd, f32x16, prelude::*};
use glam::{DMat3, DVec3, Mat3, Vec3};

/// A direction this far outside a triangle, in its weights, is on its edge.
const EDGE: f32 = -1e-6;

struct Triangle {
    /// Takes a direction to its weights.
    inverse: Mat3,
    /// The power that weights `w` give is `wᵀ · overlap · w`, as imaginary corners share speakers.
    overlap: Mat3,
    /// Each speaker that it reaches, with its share of each corner.
    feeds: Vec<(usize, [f32; 3])>,
}

pub(super) struct Vbap {
    triangles: Vec<Triangle>,
}

impl Vbap {
    pub fn new(speakers: &[DVec3]) -> Self {
        let (corners, triangles) = triangulate(speakers);
        let triangle = |indices: [usize; 3]| {
            let [a, b, c] = indices.map(|index| &corners[index]);
            let shares = |speaker: usize| DVec3::from([a, b, c].map(|own| own.shares[speaker]));
            let fed = || {
                (0..speakers.len())
                    .map(|at| (at, shares(at)))
                    .filter(|(_, own)| *own != DVec3::ZERO)
            };
            let outer =
                |(_, own): (usize, DVec3)| DMat3::from_cols(own * own.x, own * own.y, own * own.z);
            Triangle {
                inverse: DMat3::from_cols(a.place, b.place, c.place).inverse().as_mat3(),
                overlap: fed().map(outer).sum::<DMat3>().as_mat3(),
                feeds: fed().map(|(speaker, own)| (speaker, own.as_vec3().into())).collect(),
            }
        };
        Self { triangles: triangles.into_iter().map(triangle).collect() }
    }

    /// The triangle that holds `direction`, or after rounding the one that comes nearest.
    fn find(&self, direction: Vec3) -> usize {
        let mut best = (0, f32::MIN);
        for (index, triangle) in self.triangles.iter().enumerate() {
            match (triangle.inverse * direction).min_element() {
                least if least >= EDGE => return index,
                least if least > best.1 => best = (index, least),
                _ => {}
            }
        }
        best.0
    }

    /// Calls `add` with speakers and their gains, times `level`, for the first `frames` of a vector.
    ///
    /// A vector nearly always lies in the triangle of the one before, `recent`, so the cost hardly
    /// depends on the number of speakers. Otherwise it takes a pass for each triangle that it touches.
    #[inline(always)]
    pub fn pan<S: Simd>(
        &self,
        direction: [f32x16<S>; 3],
        level: f32x16<S>,
        frames: usize,
        recent: &mut Option<usize>,
        mut add: impl FnMut(usize, f32x16<S>),
    ) {
        let simd = level.simd;
        let (zero, lanes) = (f32x16::splat(simd, 0.0), f32x16::from_fn(simd, |lane| lane as f32));
        // 1 for each frame that has yet to be panned.
        let mut waiting = lanes.simd_lt(frames.min(WIDTH) as f32).select(zero + 1.0, zero);
        let mut forced = -1.0;
        loop {
            if let Some(triangle) = recent.and_then(|index| self.triangles.get(index)) {
                let [u, v, w] = times(&triangle.inverse, direction);
                let inside = u.min(v).min(w).simd_ge(EDGE) | lanes.simd_eq(forced);
                let taken = inside.select(waiting, zero);
                let weights = [u.max(0.0), v.max(0.0), w.max(0.0)];
                let [p, q, r] = times(&triangle.overlap, weights);
                let power =
                    p.mul_add(weights[0], q.mul_add(weights[1], r.mul_add(weights[2], 1e-20)));
                let scale = level * taken / power.sqrt();
                let [u, v, w] = [weights[0] * scale, weights[1] * scale, weights[2] * scale];
                for &(speaker, [a, b, c]) in &triangle.feeds {
                    add(speaker, u.mul_add(a, v.mul_add(b, w * c)));
                }
                waiting -= taken;
                if waiting.simd_eq(0.0).all_true() {
                    return;
                }
            }
            let lane = waiting.to_array().iter().position(|own| *own != 0.0).unwrap_or(0);
            let [x, y, z] = direction;
            (*recent, forced) =
                (Some(self.find(Vec3::new(x[lane], y[lane], z[lane]))), lane as f32);
        }
    }
}

#[inline(always)]
fn times<S: Simd>(matrix: &Mat3, [x, y, z]: [f32x16<S>; 3]) -> [f32x16<S>; 3] {
    let Mat3 { x_axis: a, y_axis: b, z_axis: c } = *matrix;
    [
        x.mul_add(a.x, y.mul_add(b.x, z * c.x)),
        x.mul_add(a.y, y.mul_add(b.y, z * c.y)),
        x.mul_add(a.z, y.mul_add(b.z, z * c.z)),
    ]
}
