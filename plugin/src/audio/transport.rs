//! The song's time, in the engine's units.

/// Quarter notes in a bar of this time signature.
pub(crate) fn beats_per_bar(numerator: i32, denominator: i32) -> f64 {
    4.0 * f64::from(numerator) / f64::from(denominator)
}
