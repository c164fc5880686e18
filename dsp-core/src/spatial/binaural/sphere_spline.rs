//! Values at scattered directions, moved onto a regular grid that a smooth spline can read.
//!
//! Straight blends between measurements would kink at each one, which a moving tone shows up.

use crate::Direction;
use crate::simd::vectorized;
use glam::Vec3;

const STEP_DEGREES: f32 = 5.0;
const COLUMNS: isize = 72;
const ROWS: isize = 37;
/// No node is further than this from the one before it.
const NODE_CHORD: f32 = 0.13;
/// The nearest this many measurements reach a node; the next one sets how far.
const NEIGHBOURS: usize = 6;

/// A record of `width` values at each 5° of azimuth and elevation.
pub(super) struct SphereSpline {
    width: usize,
    values: Vec<f32>,
}

impl SphereSpline {
    /// `records` holds `width` values for each of `places`.
    pub fn new(places: &[Vec3], records: &[f32], width: usize) -> Self {
        let mut grid = Self { width, values: vec![0.0; (ROWS * COLUMNS) as usize * width] };
        let [xs, ys, zs] =
            [0, 1, 2].map(|axis| places.iter().map(|place| place[axis]).collect::<Vec<_>>());
        let (mut squares, mut weights) = (vec![0.0; places.len()], Vec::new());
        // Two points of the unit sphere are at most 2 apart.
        let mut radius = 2.0;
        for (node, record) in (0..).zip(grid.values.chunks_exact_mut(width)) {
            let [column, row] = [node % COLUMNS, node / COLUMNS]
                .map(|steps| steps as f64 * f64::from(STEP_DEGREES));
            let at = Direction::degrees(column, row - 90.0).vector().as_vec3();
            vectorized!(_ => {
                for (square, ((x, y), z)) in squares.iter_mut().zip(xs.iter().zip(&ys).zip(&zs)) {
                    *square = (x - at.x) * (x - at.x) + (y - at.y) * (y - at.y) + (z - at.z) * (z - at.z);
                }
                radius = weigh(&squares, radius + NODE_CHORD, &mut weights);
                for &(index, weight) in &weights {
                    for (sum, value) in record.iter_mut().zip(&records[index * width..][..width]) {
                        *sum += weight * value;
                    }
                }
            });
        }
        grid.sharpen();
        grid
    }

    /// Undoes the spline's blur in advance, so that it passes through the nodes.
    fn sharpen(&mut self) {
        let width = self.width;
        let mut circle = Vec::new();
        let mut sharpen = |nodes: &[usize]| {
            circle.clear();
            nodes
                .iter()
                .for_each(|node| circle.extend_from_slice(&self.values[node * width..][..width]));
            let record = |place: usize| &circle[place % nodes.len() * width..][..width];
            for (place, node) in nodes.iter().enumerate() {
                let sides = record(place + nodes.len() - 1).iter().zip(record(place + 1));
                let slots = self.values[node * width..][..width].iter_mut().zip(record(place));
                for ((slot, own), (before, after)) in slots.zip(sides) {
                    *slot = own + (2.0 * own - before - after) * (1.0 / 6.0);
                }
            }
        };
        for row in 0..ROWS {
            sharpen(&(0..COLUMNS).map(|column| node(row, column)).collect::<Vec<_>>());
        }
        // A meridian runs over the pole and down the far side.
        for column in 0..COLUMNS / 2 {
            sharpen(&(0..2 * (ROWS - 1)).map(|row| node(row, column)).collect::<Vec<_>>());
        }
        for pole in [0, ROWS - 1] {
            for column in 0..COLUMNS / 2 {
                let from = node(pole, column) * width;
                self.values
                    .copy_within(from..from + width, node(pole, column + COLUMNS / 2) * width);
            }
        }
    }

    /// The 16 records round `place`, each with its weight in a bicubic B-spline.
    #[inline]
    pub fn around(&self, place: Vec3) -> [(&[f32], f32); 16] {
        // In 32 bits, each system's `atan2` rounds its own way, which shows at -119 dB.
        let degrees = |y: f32, x: f32| (f64::from(y).atan2(x.into()) as f32).to_degrees();
        let azimuth = degrees(-place.y, place.x);
        let elevation = degrees(place.z, (place.x * place.x + place.y * place.y).sqrt());
        let [(column, across), (row, up)] = [azimuth + 360.0, elevation + 90.0].map(|degrees| {
            let steps = (degrees / STEP_DEGREES).max(0.0);
            (steps as isize, b_spline(steps - (steps as isize) as f32))
        });
        std::array::from_fn(|index| {
            let node = node(row + index as isize / 4 - 1, column + index as isize % 4 - 1);
            (&self.values[node * self.width..][..self.width], up[index / 4] * across[index % 4])
        })
    }
}

/// Rows beyond a pole lie on its far side.
#[inline]
fn node(row: isize, column: isize) -> usize {
    let folded = if row >= ROWS { 2 * (ROWS - 1) - row } else { row.abs() };
    let column = if folded == row { column } else { column + COLUMNS / 2 };
    (folded * COLUMNS + column.rem_euclid(COLUMNS)) as usize
}

fn b_spline(t: f32) -> [f32; 4] {
    let (near, u) = (|t: f32| 2.0 / 3.0 + t * t * (t / 2.0 - 1.0), 1.0 - t);
    [u * u * u / 6.0, near(t), near(u), t * t * t / 6.0]
}

/// Franke and Little's weights, from squared distances. A measurement at the node takes them all.
///
/// The neighbours and the next one lie within `bound`. It returns how far they really reach.
#[inline(always)]
fn weigh(squares: &[f32], bound: f32, weights: &mut Vec<(usize, f32)>) -> f32 {
    const BATCH: usize = 16;
    let any_within =
        |batch: &[f32], limit: f32| batch.iter().fold(false, |any, square| any | (*square < limit));
    let mut nearest = [(bound * bound).min(4.1); NEIGHBOURS + 1];
    for batch in squares.chunks(BATCH) {
        if any_within(batch, nearest[NEIGHBOURS]) {
            for &square in batch {
                if square < nearest[NEIGHBOURS] {
                    nearest.iter_mut().fold(square, |carried, slot| {
                        std::mem::replace(slot, slot.min(carried)).max(carried)
                    });
                }
            }
        }
    }
    // Far from any measurement, as below the lowest ring, a whole arc of them shares the node.
    let reach_squared = nearest[NEIGHBOURS].max(1.3 * nearest[0]).max(1e-6);
    weights.clear();
    for (first, batch) in (0..).step_by(BATCH).zip(squares.chunks(BATCH)) {
        if any_within(batch, reach_squared) {
            let near = (first..).zip(batch).filter(|(_, square)| **square < reach_squared);
            let weight = |square: f32| {
                (square.max(1e-10).sqrt().recip() - reach_squared.sqrt().recip()).powi(2)
            };
            weights.extend(near.map(|(index, square)| (index, weight(*square))));
        }
    }
    let total: f32 = weights.iter().map(|(_, weight)| weight).sum();
    weights.iter_mut().for_each(|(_, weight)| *weight /= total);
    nearest[NEIGHBOURS].sqrt()
}
