//! The convex hull of points on the unit sphere.

use glam::DVec3;

/// Points are nudged by up to this, so that no four are exactly in one plane.
const NUDGE: f64 = 1e-8;
/// Neighbouring triangles whose normals differ by less than this, in radians, are one face. That
/// covers the rounding in a typed file.
const FLAT: f64 = 2e-3;

/// A flat side of the hull.
pub(super) struct Face {
    /// Its boundary, each edge counter-clockwise seen from outside.
    pub edges: Vec<[usize; 2]>,
    pub normal: DVec3,
    /// How far its plane lies beyond the listener. It is negative if the listener is outside.
    pub depth: f64,
}

/// For three or more different points. If they lie in one plane, it has two faces.
pub(super) fn faces(points: &[DVec3]) -> Vec<Face> {
    let nudge = |index: usize| {
        let phases =
            [12.9898, 78.233, 37.719].map(|rate: f64| (rate * (index * index + 1) as f64).sin());
        points[index] + NUDGE * DVec3::from(phases)
    };
    let points: Vec<DVec3> = (0..points.len()).map(nudge).collect();
    // Twice the area, along the outward normal.
    let area = |&[a, b, c]: &[usize; 3]| (points[b] - points[a]).cross(points[c] - points[a]);

    // Each point in turn replaces the triangles that it sees by a fan to their outline.
    let mut triangles = vec![[0, 1, 2], [2, 1, 0]];
    for (index, point) in points.iter().enumerate().skip(3) {
        let sees =
            |triangle: &mut [usize; 3]| area(triangle).dot(point - points[triangle[0]]) > 0.0;
        let seen: Vec<_> = triangles.extract_if(.., sees).collect();
        triangles.extend(outline(&seen).into_iter().map(|[a, b]| [a, b, index]));
    }

    let mut faces = Vec::new();
    while let Some(first) = triangles.pop() {
        let (mut flat, normal) = (vec![first], area(&first).normalize());
        let joins = |flat: &[[usize; 3]], other: &[usize; 3]| {
            let touches = |own: &[usize; 3]| own.iter().filter(|at| other.contains(at)).count() > 1;
            area(other).normalize().distance(normal) < FLAT && flat.iter().any(touches)
        };
        while let Some(next) = triangles.iter().position(|other| joins(&flat, other)) {
            flat.push(triangles.swap_remove(next));
        }
        let normal = flat.iter().map(area).sum::<DVec3>().normalize();
        faces.push(Face { edges: outline(&flat), normal, depth: normal.dot(points[first[0]]) });
    }
    faces
}

/// The edges that only one of the triangles has.
fn outline(triangles: &[[usize; 3]]) -> Vec<[usize; 2]> {
    let edges: Vec<_> = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    edges.iter().copied().filter(|&[a, b]| !edges.contains(&[b, a])).collect()
}
