use crate::Curve;

/// A drawn curve with what belongs to it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Drawing {
    /// The curve.
    pub curve: Curve,
    /// The x at which a synth voice waits while its key is held. The rest is its release.
    pub sustain: Option<f64>,
    /// Whether an editor keeps the first and last points level, for a seamless loop.
    pub linked_ends: bool,
}

impl Drawing {
    /// A curve with no sustain point and free ends.
    pub fn new(curve: Curve) -> Self {
        Self { curve, sustain: None, linked_ends: false }
    }
}
