use crate::signal::Lane;
use crate::simd::vectorized;
use crate::wave::{half_angles, versine_and_sine};
use fearless_simd::{Simd, f32x16, prelude::*};
use glam::{DMat3, DQuat, DVec3, Vec3};
use std::ops::Range;

/// The axis about which a positive turn is clockwise.
pub(crate) const CLOCKWISE: DVec3 = DVec3::NEG_Z;
/// The axis about which a positive turn raises the front.
pub(crate) const UPWARD: DVec3 = DVec3::NEG_Y;

/// A unit vector for each frame of a chunk.
///
/// All motion is rotations of these. Unlike sums of azimuths, rotations have no singular point, so
/// nothing jumps at a pole.
#[derive(Clone, Copy)]
pub(crate) struct DirectionLane {
    pub xyz: [Lane<f32>; 3],
}

impl Default for DirectionLane {
    fn default() -> Self {
        Self::FRONT
    }
}

impl DirectionLane {
    pub const FRONT: Self = Self { xyz: [Lane::new(1.0), Lane::new(0.0), Lane::new(0.0)] };

    pub fn set(&mut self, vector: Vec3) {
        for (lane, level) in self.xyz.iter_mut().zip(vector.to_array()) {
            lane.set(level);
        }
    }

    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        if other.is_steady() { self.set(other.at(0)) } else { *self = *other }
    }

    pub fn is_steady(&self) -> bool {
        self.xyz[0].level().is_some()
    }

    #[inline]
    pub fn at(&self, frame: usize) -> Vec3 {
        Vec3::new(self.xyz[0].at(frame), self.xyz[1].at(frame), self.xyz[2].at(frame))
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, vector: usize) -> [f32x16<S>; 3] {
        let [x, y, z] = &self.xyz;
        [x.load(simd, vector), y.load(simd, vector), z.load(simd, vector)]
    }

    pub fn copy_frames(&mut self, other: &Self, frames: Range<usize>) {
        for (lane, other) in self.xyz.iter_mut().zip(&other.xyz) {
            for (value, frame) in lane.frames_mut()[frames.clone()].iter_mut().zip(frames.clone()) {
                *value = other.at(frame);
            }
        }
    }

    /// Turns each frame about the unit vector `axis`, by Rodrigues' formula.
    #[inline]
    pub fn turn(&mut self, axis: DVec3, turns: &Lane<f64>, frames: usize) {
        match turns.level() {
            Some(0.0) => {}
            _ if axis == CLOCKWISE => self.turn_clockwise(turns, frames),
            _ => self.turn_about(axis.as_vec3().to_array(), turns, frames),
        }
    }

    fn turn_about(&mut self, axis: [f32; 3], turns: &Lane<f64>, frames: usize) {
        vectorized!(simd => {
            let ([a, b, c], steady, first) = (axis, turns.level().is_some(), point(simd, turns, 0));
            for (vector, slots) in self.slots(steady, frames).enumerate() {
                let (versine, sine) = if steady || vector == 0 { first } else { point(simd, turns, vector) };
                let [x, y, z] = load(simd, &slots);
                let (p, q, r) = (z.mul_sub(b, y * c), x.mul_sub(c, z * a), y.mul_sub(a, x * b));
                let inward = [r.mul_sub(b, q * c), p.mul_sub(c, r * a), q.mul_sub(a, p * b)];
                inward[0].mul_add(versine, p.mul_add(sine, x)).store_array(slots[0]);
                inward[1].mul_add(versine, q.mul_add(sine, y)).store_array(slots[1]);
                inward[2].mul_add(versine, r.mul_add(sine, z)).store_array(slots[2]);
            }
        });
    }

    /// Most turns are about the vertical, which leaves the height alone.
    fn turn_clockwise(&mut self, turns: &Lane<f64>, frames: usize) {
        vectorized!(simd => {
            let (steady, first) = (turns.level().is_some(), point(simd, turns, 0));
            let [xs, ys, _] = &mut self.xyz;
            let slots = xs.vectors_mut(steady, frames).iter_mut().zip(ys.vectors_mut(steady, frames));
            for (vector, (x_slot, y_slot)) in slots.enumerate() {
                let (versine, sine) = if steady || vector == 0 { first } else { point(simd, turns, vector) };
                let (x, y) = (f32x16::load_array_ref(simd, x_slot), f32x16::load_array_ref(simd, y_slot));
                (-x).mul_add(versine, y.mul_add(sine, x)).store_array(x_slot);
                (-y).mul_add(versine, (-x).mul_add(sine, y)).store_array(y_slot);
            }
        });
    }

    pub fn rotate(&mut self, rotation: DQuat, frames: usize) {
        let rows = DMat3::from_quat(rotation).transpose().as_mat3().to_cols_array_2d();
        vectorized!(simd => for slots in self.slots(true, frames) {
            let [x, y, z] = load(simd, &slots);
            for (slot, [a, b, c]) in slots.into_iter().zip(rows) {
                x.mul_add(a, y.mul_add(b, z * c)).store_array(slot);
            }
        });
    }

    /// Multiplies each frame by its own matrix, whose lanes are all steady or none.
    pub fn transform(&mut self, rows: &[[Lane<f32>; 3]; 3], frames: usize) {
        let is_steady = rows[0][0].level().is_some();
        vectorized!(simd => for (vector, slots) in self.slots(is_steady, frames).enumerate() {
            let [x, y, z] = load(simd, &slots);
            for (slot, [a, b, c]) in slots.into_iter().zip(rows) {
                let rest = y.mul_add(b.load(simd, vector), z * c.load(simd, vector));
                x.mul_add(a.load(simd, vector), rest).store_array(slot);
            }
        });
    }

    pub fn normalize(&mut self, frames: usize) {
        vectorized!(simd => for slots in self.slots(true, frames) {
            let [x, y, z] = load(simd, &slots);
            let scale = x.mul_add(x, y.mul_add(y, z.mul_add(z, 1e-20))).sqrt().recip();
            for (slot, part) in slots.into_iter().zip([x, y, z]) {
                (part * scale).store_array(slot);
            }
        });
    }

    /// Makes unit vectors again of parts that were changed one by one.
    pub fn restore(&mut self, frames: usize) {
        if self.xyz.iter().any(|lane| lane.level().is_none()) {
            self.xyz.iter_mut().for_each(|lane| _ = lane.frames_mut());
        }
        self.normalize(frames);
    }

    /// Points at part of a straight line that takes a whole chunk, from its frame `first`.
    pub fn sweep(&mut self, [from, to]: [DVec3; 2], first: usize, frames: usize) {
        let mut part = Lane::new(0.0);
        for (axis, lane) in self.xyz.iter_mut().enumerate() {
            part.ramp([from[axis], to[axis]], first, frames);
            lane.narrow_from(&part, frames);
        }
        self.restore(frames);
    }

    #[inline(always)]
    fn slots(
        &mut self,
        others_steady: bool,
        frames: usize,
    ) -> impl Iterator<Item = [&mut [f32; 16]; 3]> {
        let (steady, [x, y, z]) = (others_steady && self.is_steady(), &mut self.xyz);
        let xy = x.vectors_mut(steady, frames).iter_mut().zip(y.vectors_mut(steady, frames));
        xy.zip(z.vectors_mut(steady, frames)).map(|((x, y), z)| [x, y, z])
    }
}

#[inline(always)]
fn point<S: Simd>(simd: S, turns: &Lane<f64>, vector: usize) -> (f32x16<S>, f32x16<S>) {
    versine_and_sine(half_angles(turns.load(simd, vector)))
}

#[inline(always)]
fn load<S: Simd>(simd: S, [x, y, z]: &[&mut [f32; 16]; 3]) -> [f32x16<S>; 3] {
    [
        f32x16::load_array_ref(simd, x),
        f32x16::load_array_ref(simd, y),
        f32x16::load_array_ref(simd, z),
    ]
}
