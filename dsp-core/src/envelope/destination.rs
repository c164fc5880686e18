/// What an envelope drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    /// From 0 to 1, and 1 at no depth.
    Gain,
    /// From -1 to 1, times a depth in turns. Whole laps are no jump.
    Angle,
    /// From -1 to 1, times the depth.
    Bipolar,
    /// From 0 to 1, times the depth.
    Unipolar,
}

impl Destination {
    /// Whether it is an amount of something, where going past the curve could be loud.
    #[inline(always)]
    pub(super) fn is_level(self) -> bool {
        matches!(self, Self::Gain | Self::Unipolar)
    }

    /// The least value of its curve. The greatest is 1.
    #[inline(always)]
    pub(super) fn floor(self) -> f64 {
        if self.is_level() { 0.0 } else { -1.0 }
    }
}
