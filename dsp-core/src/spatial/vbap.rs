use super::Speaker;
use crate::motion::DirectionLane;
use crate::signal::{Chunk, WIDTH};
use crate::simd::vectorized;
use fearless_simd::{Select, f32x16, prelude::*};
use glam::{DMat3, DVec3};

/// Twelve channels and three imaginary speakers.
const MOST_CORNERS: usize = 15;

/// Vector-base amplitude panning, after Ville Pulkki, over triangles that cover the whole sphere.
///
/// Imaginary speakers close the gaps above and below, and split the back of a layout with height
/// evenly. Each shares its signal among the real speakers round it.
pub(super) struct Vbap {
    channels: usize,
    /// Three corners, each with the row that gives its gain from a direction.
    triangles: Vec<[(usize, [f32; 3]); 3]>,
    /// The channels that stand in for each imaginary speaker.
    imaginary: Vec<Vec<usize>>,
}

impl Vbap {
    pub fn new(speakers: &[Speaker]) -> Self {
        let mut places: Vec<DVec3> = speakers
            .iter()
            .map(|speaker| speaker.direction().map_or(DVec3::ZERO, |at| at.vector()))
            .collect();
        // Clockwise, from the back.
        let ring = |high: bool| {
            let mut ring: Vec<usize> = (0..speakers.len()).collect();
            ring.retain(|&channel| {
                places[channel] != DVec3::ZERO && (places[channel].z > 0.1) == high
            });
            let azimuth = |channel: usize| (-places[channel].y).atan2(places[channel].x);
            ring.sort_by(|&a, &b| azimuth(a).total_cmp(&azimuth(b)));
            ring
        };
        let (floor, ceiling) = (ring(false), ring(true));
        let mut corners: Vec<[usize; 3]> = Vec::new();
        let mut hubs = vec![(DVec3::NEG_Z, floor.clone())];
        if let (
            &[back_left, side_left, left, centre, right, side_right, back_right],
            &[top_bl, top_l, top_r, top_br],
        ) = (&floor[..], &ceiling[..])
        {
            let back = vec![back_left, top_bl, top_br, back_right];
            hubs.push((
                back.iter().map(|&channel| places[channel]).sum::<DVec3>().normalize(),
                back,
            ));
            hubs.push((DVec3::Z, ceiling.clone()));
            corners.push([centre, top_l, top_r]);
            for [front, side, back, top_front, top_back] in [
                [left, side_left, back_left, top_l, top_bl],
                [right, side_right, back_right, top_r, top_br],
            ] {
                corners.extend([[centre, front, top_front], [front, side, top_front]]);
                corners.extend([[side, top_front, top_back], [side, back, top_back]]);
            }
        } else {
            hubs.push((DVec3::Z, floor));
        }
        for (place, ring) in &hubs {
            corners.extend(
                (0..ring.len()).map(|at| [places.len(), ring[at], ring[(at + 1) % ring.len()]]),
            );
            places.push(*place);
        }
        let triangle = |[a, b, c]: [usize; 3]| {
            let rows = DMat3::from_cols(places[a], places[b], places[c]).inverse().transpose();
            let rows = rows.as_mat3().to_cols_array_2d();
            [(a, rows[0]), (b, rows[1]), (c, rows[2])]
        };
        Self {
            channels: speakers.len(),
            triangles: corners.into_iter().map(triangle).collect(),
            imaginary: hubs.into_iter().map(|(_, ring)| ring).collect(),
        }
    }

    pub fn add(
        &self,
        signal: &Chunk,
        directions: &DirectionLane,
        bus: &mut [Chunk],
        frames: usize,
    ) {
        vectorized!(simd => {
            let zero = f32x16::splat(simd, 0.0);
            let mut gains = [zero; MOST_CORNERS];
            let mut scale = zero;
            for vector in 0..frames.div_ceil(WIDTH) {
                if vector == 0 || !directions.is_steady() {
                    let [x, y, z] = directions.load(simd, vector);
                    gains = [zero; MOST_CORNERS];
                    // Trying every triangle for 16 frames at once beats a search for each frame.
                    for triangle in &self.triangles {
                        let mut weights = [zero; 3];
                        for (weight, (_, [a, b, c])) in weights.iter_mut().zip(triangle) {
                            *weight = x.mul_add(*a, y.mul_add(*b, z * *c));
                        }
                        let inside = weights[0].min(weights[1]).min(weights[2]).simd_ge(-1e-6);
                        for (weight, (corner, _)) in weights.into_iter().zip(triangle) {
                            gains[*corner] = gains[*corner].max(inside.select(weight, zero));
                        }
                    }
                    for (hub, ring) in (self.channels..).zip(&self.imaginary) {
                        let share = gains[hub] * (ring.len() as f32).sqrt().recip();
                        for &channel in ring {
                            gains[channel] += share;
                        }
                    }
                    let mut power = zero + 1e-20;
                    for gain in &gains[..self.channels] {
                        power = gain.mul_add(*gain, power);
                    }
                    scale = power.sqrt().recip();
                }
                let signal = signal.load(simd, vector) * scale;
                for (channel, gain) in bus.iter_mut().zip(&gains[..self.channels]) {
                    channel.mix(vector, signal, *gain);
                }
            }
        });
    }
}
