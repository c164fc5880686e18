//! The room's shape: a box round the listener, and a source's first image in each wall.

use glam::DVec3;

/// Each wall's axis (x to the front, y to the left, z up) and its place on it, in room lengths.
/// The listener is off every middle, so that no two reflections coincide.
pub(crate) const WALLS: [(usize, f64); 6] =
    [(0, 0.55), (0, -0.45), (1, 0.37), (1, -0.43), (2, 0.3), (2, -0.2)];
/// A source is held within this much of the way to a wall.
const FURTHEST_SHARE: f64 = 0.9;
/// No reflection's way is longer than the direct one by more room lengths than this.
pub(super) const LONGEST_DETOUR: f64 = 1.1;
pub(super) const COUNT: usize = WALLS.len();

/// A source beyond the walls reflects as one in the same direction just inside them.
pub(super) fn held_inside(place_m: DVec3, size_m: f64) -> DVec3 {
    let shares = WALLS.iter().map(|&(axis, wall)| place_m[axis] / (wall * size_m * FURTHEST_SHARE));
    place_m / shares.fold(1.0, f64::max)
}

pub(super) fn images(place_m: DVec3, size_m: f64) -> [DVec3; COUNT] {
    WALLS.map(|(axis, wall)| {
        let mut image = place_m;
        image[axis] = 2.0 * wall * size_m - place_m[axis];
        image
    })
}
