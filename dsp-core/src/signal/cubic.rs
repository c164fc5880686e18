//! Cubics in `t`, as coefficients from the constant up. Their values are numbers or vectors.

use std::ops::{Add, Mul, Sub};

/// Hermite's: from `t` = 0 to 1 it leaves `from` at one slope, and arrives `rise` further at another.
pub(crate) fn hermite<T>(from: T, rise: T, [leaving, arriving]: [T; 2]) -> [T; 4]
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<f64, Output = T>,
{
    [from, leaving, rise * 3.0 - leaving * 2.0 - arriving, leaving + arriving - rise * 2.0]
}

#[inline(always)]
pub(crate) fn cubic_at<T: Add<Output = T> + Mul<f64, Output = T>>(
    [a, b, c, d]: [T; 4],
    t: f64,
) -> T {
    ((d * t + c) * t + b) * t + a
}
