//! The magnitudes of the filters in a filter list.
//!
//! They are the biquads of Robert Bristow-Johnson's Audio EQ Cookbook. Each is evaluated as its
//! analogue prototype at a warped frequency, which is exact and keeps its precision in the bass.

use std::f64::consts::{LN_2, PI};

/// A list does not say what rate it was made for, and this is the usual one.
const RATE_HZ: f64 = 48_000.0;
pub(super) const NYQUIST_HZ: f64 = RATE_HZ / 2.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Peak,
    LowShelf,
    HighShelf,
    LowPass,
    HighPass,
    FirstOrderLowPass,
    FirstOrderHighPass,
    BandPass,
    Notch,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Filter {
    shape: Shape,
    centre_hz: f64,
    warped_centre: f64,
    /// The root of the linear gain.
    a: f64,
    q: f64,
}

fn warped(hz: f64) -> f64 {
    (PI * hz / RATE_HZ).tan()
}

fn root_gain(gain_db: f64) -> f64 {
    10_f64.powf(gain_db / 40.0)
}

/// The Q of a band that is so many octaves wide.
pub(super) fn q_of_bandwidth(octaves: f64, centre_hz: f64) -> f64 {
    let omega = PI * centre_hz / NYQUIST_HZ;
    0.5 / (LN_2 / 2.0 * octaves * omega / omega.sin()).sinh()
}

/// The Q of a shelf whose slope is 1 at 12 dB an octave. NaN if no shelf is that steep.
pub(super) fn q_of_slope(slope: f64, gain_db: f64) -> f64 {
    let a = root_gain(gain_db);
    ((a + 1.0 / a) * (1.0 / slope - 1.0) + 2.0).sqrt().recip()
}

/// The inverse of [`q_of_slope`].
pub(super) fn slope_of_q(q: f64, gain_db: f64) -> f64 {
    let a = root_gain(gain_db);
    ((q.powi(-2) - 2.0) / (a + 1.0 / a) + 1.0).recip()
}

impl Filter {
    pub fn new(shape: Shape, centre_hz: f64, gain_db: f64, q: f64) -> Self {
        Self { shape, centre_hz, warped_centre: warped(centre_hz), a: root_gain(gain_db), q }
    }

    pub fn total_db(filters: &[Self], hz: f64) -> f64 {
        let warped = warped(hz);
        // One logarithm for several filters, but not so many that their product overflows.
        let db = |some: &[Self]| {
            10.0 * some
                .iter()
                .map(|filter| filter.power(warped).max(1e-30))
                .product::<f64>()
                .log10()
        };
        filters.chunks(4).map(db).sum()
    }

    fn power(&self, warped: f64) -> f64 {
        let a = self.a;
        let uu = (warped / self.warped_centre).powi(2);
        let (real, damping) = ((1.0 - uu).powi(2), uu / (self.q * self.q));
        let shelf = || ((a - uu).powi(2) + a * damping) / ((1.0 - a * uu).powi(2) + a * damping);
        match self.shape {
            Shape::Peak => (real + damping * a * a) / (real + damping / (a * a)),
            Shape::LowShelf => a * a * shelf(),
            Shape::HighShelf => a * a / shelf(),
            Shape::LowPass => 1.0 / (real + damping),
            Shape::HighPass => uu * uu / (real + damping),
            Shape::FirstOrderLowPass => 1.0 / (1.0 + uu),
            Shape::FirstOrderHighPass => uu / (1.0 + uu),
            Shape::BandPass => damping / (real + damping),
            Shape::Notch => real / (real + damping),
        }
    }

    /// Values of log2 Hz that close in on each resonance, down to its finest detail.
    pub fn sharp_places(&self) -> impl Iterator<Item = f64> + use<> {
        /// Further out than this, an even grid is as dense.
        const REACH_OCTAVES: f64 = 0.05;
        let (resonances, sharpness) = match self.shape {
            Shape::LowShelf | Shape::HighShelf => (vec![self.a.sqrt(), self.a.sqrt().recip()], 1.0),
            Shape::Notch => (vec![1.0], 1000.0),
            _ => (vec![1.0], self.a.max(self.a.recip())),
        };
        // Near the top of the band, warping squeezes every feature.
        let omega = PI * self.centre_hz / NYQUIST_HZ;
        let finest = (0.1 * omega.sin() / omega / (self.q * sharpness)).max(1e-7);
        let offsets = std::iter::successors(Some(finest), |offset| Some(offset * 1.25))
            .take_while(|&offset| offset < REACH_OCTAVES);
        let warped_centre = self.warped_centre;
        resonances.into_iter().flat_map(move |ratio| {
            let x = ((warped_centre * ratio).atan() * RATE_HZ / PI).log2();
            offsets.clone().flat_map(move |offset| [x - offset, x + offset]).chain([x])
        })
    }
}
