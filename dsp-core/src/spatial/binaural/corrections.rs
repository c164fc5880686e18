//! What the spline misses at each measurement, put back by a smooth bump round it.
//!
//! At a distance `d` a bump weighs `(1 - d²/r²)³`. Its radius `r` stops at the nearest other
//! measurement, so the sum is exact at each of them, however they are scattered.

use super::sphere_spline::SphereSpline;
use glam::Vec3;

/// No bump covers another's middle, so the middles of those over one place are 60° apart round it.
pub(super) const MOST_BUMPS: usize = 6;
/// About 10°, as a chord.
const WIDEST_RADIUS: f32 = 0.17;
/// Measurements within this chord are of one direction, and the first counts.
const SAME_PLACE: f32 = 1e-3;

pub(super) struct Corrections {
    width: usize,
    records: Vec<f32>,
    /// Each one's middle and squared radius.
    bumps: Vec<(Vec3, f32)>,
    /// Space is cut into cubes of this side, which no radius exceeds.
    side: f32,
    /// Each cube with each bump that may reach into it, sorted.
    cubes: Vec<([i16; 3], u32)>,
}

impl Corrections {
    /// `spline` was made from `places` and `records`.
    pub fn new(spline: &SphereSpline, places: &[Vec3], mut records: Vec<f32>) -> Self {
        let width = records.len() / places.len();
        for (place, record) in places.iter().zip(records.chunks_exact_mut(width)) {
            for (node, weight) in spline.around(*place) {
                record.iter_mut().zip(node).for_each(|(own, node)| *own -= weight * node);
            }
        }
        // An even spread puts measurements 3.5 / √n apart.
        let side = WIDEST_RADIUS.min(5.0 / (places.len() as f32).sqrt());
        let bumps = places.iter().map(|place| (*place, side * side)).collect();
        let mut corrections = Self { width, records, bumps, side, cubes: Vec::new() };
        corrections.sort_into_cubes();
        for (index, place) in places.iter().enumerate() {
            let narrow = |least: f32, other: usize| match place.distance_squared(places[other]) {
                square if square > SAME_PLACE * SAME_PLACE => Some(least.min(square)),
                _ => (other >= index).then_some(least),
            };
            let radius_squared = corrections.near(*place).try_fold(side * side, narrow);
            corrections.bumps[index].1 = radius_squared.unwrap_or(0.0);
        }
        corrections.sort_into_cubes();
        corrections
    }

    /// The records to add at `place`, each with its weight.
    #[inline]
    pub fn around(&self, place: Vec3) -> impl Iterator<Item = (&[f32], f32)> {
        self.near(place).filter_map(move |index| {
            let (middle, radius_squared) = self.bumps[index];
            let inside = 1.0 - place.distance_squared(middle) / radius_squared;
            (inside > 0.0)
                .then(|| (&self.records[index * self.width..][..self.width], inside.powi(3)))
        })
    }

    #[inline]
    fn cube(&self, place: Vec3) -> [i16; 3] {
        ((place + 2.0) / self.side).to_array().map(|steps| steps as i16)
    }

    #[inline]
    fn near(&self, place: Vec3) -> impl Iterator<Item = usize> {
        let cube = self.cube(place);
        let later = &self.cubes[self.cubes.partition_point(|(own, _)| *own < cube)..];
        later.iter().take_while(move |(own, _)| *own == cube).map(|(_, bump)| *bump as usize)
    }

    fn sort_into_cubes(&mut self) {
        self.cubes.clear();
        for (index, &(middle, square)) in (0..).zip(&self.bumps).filter(|(_, bump)| bump.1 > 0.0) {
            let [low, high] = [-1.0, 1.0].map(|sign| self.cube(middle + sign * square.sqrt()));
            for x in low[0]..=high[0] {
                for y in low[1]..=high[1] {
                    self.cubes.extend((low[2]..=high[2]).map(|z| ([x, y, z], index)));
                }
            }
        }
        self.cubes.sort_unstable();
    }
}
