//! Covers the whole sphere with triangles of speakers, real and imaginary.
//!
//! An imaginary speaker stands in each gap, and in the middle of each face with four or more
//! corners, where any diagonal would favour one side. It shares its signal among those round it.

use super::hull::{self, Face};
use glam::DVec3;

/// A face that passes nearer the listener than this spans over 150°, and is a gap. The back of 5.1,
/// at 0.32, is not.
const SHALLOWEST: f64 = 0.25;
/// Rounds of gap filling. Six speakers round the listener would do, and a round adds at least one.
const MOST_ROUNDS: usize = 16;

/// A corner of a triangle.
pub(super) struct Corner {
    pub place: DVec3,
    /// The amplitude that it sends to each real speaker.
    pub shares: Vec<f64>,
}

/// Adds imaginary speakers to `places` until they surround the listener, and returns their hull.
pub(super) fn close_gaps(places: &mut Vec<DVec3>) -> Vec<Face> {
    if let [one, other] = places[..] {
        let upright = DVec3::Z.reject_from(one).try_normalize().unwrap_or(DVec3::X);
        let across = Some(one.cross(other)).filter(|across| across.length() > 1e-6);
        let pole = across.map_or(upright, DVec3::normalize);
        places.extend([pole, -pole]);
    }
    let mut faces = hull::faces(places);
    for _ in 0..MOST_ROUNDS {
        let worst = faces.iter().map(|face| face.depth).fold(f64::MAX, f64::min);
        if worst >= SHALLOWEST {
            break;
        }
        // Mirror images are filled together, and by one speaker if they face nearly one way.
        let mut gaps: Vec<_> =
            faces.iter().filter(|face| face.depth < worst + 1e-4).map(|face| face.normal).collect();
        while let Some(&gap) = gaps.first() {
            let near = gaps.extract_if(.., |other| other.dot(gap) > 0.8);
            places.push(near.sum::<DVec3>().normalize());
        }
        faces = hull::faces(places);
    }
    faces
}

/// The corners, of which the first are `speakers`, and the triangles among them.
pub(super) fn triangulate(speakers: &[DVec3]) -> (Vec<Corner>, Vec<[usize; 3]>) {
    let mut places = speakers.to_vec();
    let faces = close_gaps(&mut places);
    let corner = |(index, &place): (usize, &DVec3)| {
        let is_neighbour =
            |real: usize| faces.iter().any(|face| face.edges.contains(&[index, real]));
        let mut fed: Vec<bool> = (0..speakers.len())
            .map(|real| real == index || (index >= speakers.len() && is_neighbour(real)))
            .collect();
        if !fed.contains(&true) {
            fed.fill(true);
        }
        let share = (fed.iter().filter(|fed| **fed).count() as f64).sqrt().recip();
        Corner { place, shares: fed.into_iter().map(|fed| f64::from(fed) * share).collect() }
    };
    let mut corners: Vec<Corner> = places.iter().enumerate().map(corner).collect();
    let mut triangles = Vec::new();
    for Face { edges, .. } in &faces {
        if let [[a, b], [c, d], _] = edges[..] {
            triangles.push([a, b, if c == b { d } else { c }]);
            continue;
        }
        let round = || edges.iter().map(|[start, _]| &corners[*start]);
        let share = |real: usize| {
            round().map(|corner| corner.shares[real]).sum::<f64>() / (edges.len() as f64).sqrt()
        };
        let place = round().map(|corner| corner.place).sum::<DVec3>().normalize();
        let hub = Corner { place, shares: (0..speakers.len()).map(share).collect() };
        triangles.extend(edges.iter().map(|&[a, b]| [a, b, corners.len()]));
        corners.push(hub);
    }
    (corners, triangles)
}
