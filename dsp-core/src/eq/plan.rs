use crate::choice::choice;

/// The frames between two rounds of work, and the taps that are run directly.
pub(super) const TICK: usize = 64;
/// Long enough to follow a 24 dB swing between 20 and 40 Hz within a quarter of a decibel.
const RESPONSE_S: f64 = 0.341;

choice! {
    /// What kind of filter the EQ curve becomes.
    #[non_exhaustive]
    pub enum EqMode {
        /// No latency.
        MinimumPhase = "minimum-phase",
        /// Every frequency is delayed alike.
        LinearPhase = "linear-phase",
        /// None.
        Off = "off",
    }
}

choice! {
    /// How long a linear-phase filter may be.
    #[non_exhaustive]
    pub enum EqLatency {
        /// 341 ms, whatever the curve.
        Full = "full",
        /// The least with which the filter follows the curve.
        Shortest = "shortest",
    }
}

/// How a filter is cut up at one sample rate.
///
/// One that plays is one run of floats: the first [`TICK`] taps, reversed; the spectra of the *near*
/// pieces, a tick long, which reach to twice `block`; and the spectra of the *far* pieces, a block
/// long. A far piece is not heard until a block after its input is whole, which leaves that block
/// to spread its work over.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Plan {
    pub rate_hz: f64,
    pub block: usize,
    /// The taps of a minimum-phase filter. A linear-phase one has up to twice as many.
    pub taps: usize,
}

impl Plan {
    pub fn new(rate_hz: f64) -> Self {
        let block = ((rate_hz / 96.0) as usize).next_power_of_two().max(4 * TICK);
        // At the lowest rates, enough for one far piece.
        let taps = ((RESPONSE_S * rate_hz) as usize).next_multiple_of(block).max(3 * block);
        Self { rate_hz, block, taps }
    }

    /// How far a filter with this latency reaches from its peak.
    pub(super) fn reach(&self, latency_frames: usize) -> usize {
        if latency_frames == 0 { self.taps } else { latency_frames }
    }

    /// The taps that are stored for it.
    pub(super) fn length(&self, latency_frames: usize) -> usize {
        (latency_frames + self.reach(latency_frames)).max(3 * self.block)
    }

    pub(super) fn near_pieces(&self) -> usize {
        2 * self.block / TICK - 1
    }

    pub(super) fn far_pieces(&self, latency_frames: usize) -> usize {
        self.length(latency_frames) / self.block - 2
    }

    /// Where the far spectra start in a stored filter.
    pub(super) fn far_start(&self) -> usize {
        TICK + self.near_pieces() * 2 * TICK
    }

    pub(super) fn stored_length(&self, latency_frames: usize) -> usize {
        self.far_start() + self.far_pieces(latency_frames) * 2 * self.block
    }
}
