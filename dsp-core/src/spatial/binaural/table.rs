use super::corrections::{Corrections, MOST_BUMPS};
use super::head::Head;
use super::sinc::windowed_sinc;
use super::sphere_spline::SphereSpline;
use super::trim::{Trimmed, shortest_taps};
use crate::signal::WIDTH;
use fearless_simd::{Simd, f32x16, prelude::*};
use glam::Vec3;

/// Far more than any head delays one ear behind the other.
const LONGEST_LAG_S: f64 = 0.002;
/// Only the far ear is delayed. This rounds the corner where the ears swap that role.
const ROUNDING_S: f32 = 1e-4;
/// Fractional delays are tabled in this many steps.
const FRACTIONS: usize = 32;

/// A head at one sample rate, which gives a pair of responses and their delays for any direction.
pub(crate) struct HeadTable {
    pub(super) rate_hz: f64,
    /// The length of a response, in whole vectors.
    pub(super) taps: usize,
    /// The length of a filter.
    pub(super) reach: usize,
    pub(super) error_db: Option<f32>,
    /// Each record: the left response, the right response, the left ear's lag in seconds, and
    /// each ear's RMS gain.
    spline: SphereSpline,
    corrections: Option<Corrections>,
    fractions: [[f32; WIDTH]; FRACTIONS + 1],
}

/// The length of a filter: a response of `taps`, with its delay.
pub(super) fn reach_frames(taps: usize, rate_hz: f64) -> usize {
    taps + WIDTH + (LONGEST_LAG_S * rate_hz) as usize + 1
}

impl HeadTable {
    /// How long sound takes to leave the filters of `head`, or those of the shortest head.
    pub fn tail_frames(head: Option<&Self>, rate_hz: f64) -> usize {
        reach_frames(head.map_or_else(|| shortest_taps(rate_hz), |head| head.taps), rate_hz)
    }

    pub(super) fn new(head: &Head, rate_hz: f64) -> Self {
        let Trimmed { responses, error_db } = Trimmed::new(head, rate_hz);
        let taps = responses[0].len();
        let front = responses[2 * head.front().unwrap_or(0)..][..2].concat();
        let scale = mid_band_power(&front, taps, rate_hz).max(1e-20).sqrt().recip() as f32;
        let width = 2 * taps + WIDTH;
        let mut records = vec![0.0; head.measurements.len() * width];
        for (index, response) in responses.into_iter().enumerate() {
            let (record, ear) = (&mut records[index / 2 * width..][..width], index % 2);
            let scaled = &mut record[ear * taps..][..taps];
            scaled.iter_mut().zip(response).for_each(|(slot, tap)| *slot = tap * scale);
            record[2 * taps + 1 + ear] = scaled.iter().map(|tap| tap * tap).sum::<f32>().sqrt();
            record[2 * taps] = head.measurements[index / 2].left_lag_s;
        }
        let places: Vec<Vec3> =
            head.measurements.iter().map(|measurement| measurement.place).collect();
        let spline = SphereSpline::new(&places, &records, width);
        let corrections = (!head.smoothed).then(|| Corrections::new(&spline, &places, records));
        let fractions = std::array::from_fn(|step| {
            let delay = (WIDTH / 2 - 1) as f64 + step as f64 / FRACTIONS as f64;
            let kernel: [f64; WIDTH] =
                std::array::from_fn(|tap| windowed_sinc(tap as f64 - delay, (WIDTH / 2) as f64));
            let sum: f64 = kernel.iter().sum();
            kernel.map(|weight| (weight / sum) as f32)
        });
        let reach = reach_frames(taps, rate_hz);
        Self { rate_hz, taps, reach, error_db, spline, corrections, fractions }
    }

    #[inline(always)]
    pub(super) fn blend(&self, place: Vec3) -> Blend<'_> {
        let mut blend = Blend {
            table: self,
            nodes: self.spline.around(place),
            bumps: [(&[], 0.0); MOST_BUMPS],
            bump_count: 0,
        };
        if let Some(corrections) = &self.corrections {
            for (slot, bump) in blend.bumps.iter_mut().zip(corrections.around(place)) {
                (*slot, blend.bump_count) = (bump, blend.bump_count + 1);
            }
        }
        blend
    }
}

/// The records whose weighted sum is the head in one direction.
pub(super) struct Blend<'a> {
    table: &'a HeadTable,
    nodes: [(&'a [f32], f32); 16],
    bumps: [(&'a [f32], f32); MOST_BUMPS],
    bump_count: usize,
}

impl Blend<'_> {
    /// One vector of an ear's response.
    #[inline(always)]
    pub fn response<S: Simd>(&self, simd: S, ear: usize, vector: usize) -> f32x16<S> {
        let start = ear * self.table.taps + vector * WIDTH;
        let mut sums = [f32x16::splat(simd, 0.0); 2];
        for pair in self.nodes.as_chunks::<2>().0 {
            for (sum, (record, weight)) in sums.iter_mut().zip(pair) {
                *sum = f32x16::from_slice(simd, &record[start..][..WIDTH]).mul_add(*weight, *sum);
            }
        }
        for (record, weight) in &self.bumps[..self.bump_count] {
            sums[0] = f32x16::from_slice(simd, &record[start..][..WIDTH]).mul_add(*weight, sums[0]);
        }
        sums[0] + sums[1]
    }

    /// Each ear's delay in frames, and the RMS gain that its response should have.
    #[inline(always)]
    pub fn delays_and_gains(&self) -> [(f32, f32); 2] {
        let mut sums = [0.0; 4];
        for records in [&self.nodes[..], &self.bumps[..self.bump_count]] {
            for (record, weight) in records {
                let values = &record[2 * self.table.taps..][..4];
                sums.iter_mut().zip(values).for_each(|(sum, own)| *sum += own * weight);
            }
        }
        let [left_lag_s, left_gain, right_gain, _] = sums;
        let both_s = (left_lag_s * left_lag_s + ROUNDING_S * ROUNDING_S).sqrt();
        let frames = |lag_s: f32| {
            ((both_s + lag_s) / 2.0).min(LONGEST_LAG_S as f32) * self.table.rate_hz as f32
        };
        [(frames(left_lag_s), left_gain), (frames(-left_lag_s), right_gain)]
    }

    /// What gives a response whose squares sum to `energy` its delay and its gain.
    #[inline(always)]
    pub fn delay<S: Simd>(&self, simd: S, (frames, gain): (f32, f32), energy: f32) -> EarDelay {
        // Neighbours that differ cancel a little. This gives the level back.
        let makeup = (gain / (energy + 1e-20).sqrt()).clamp(0.5, 2.0);
        let step = (frames - (frames as usize) as f32) * FRACTIONS as f32;
        let index = (step as usize).min(FRACTIONS - 1);
        let below = f32x16::load_array_ref(simd, &self.table.fractions[index]);
        let above = f32x16::load_array_ref(simd, &self.table.fractions[index + 1]);
        let kernel = (above - below).mul_add(step - index as f32, below) * makeup;
        EarDelay { whole_frames: frames as usize, kernel: kernel.to_array() }
    }
}

/// A delay of whole frames, then a short filter for the fraction.
#[derive(Clone, Copy, Default)]
pub(super) struct EarDelay {
    pub whole_frames: usize,
    kernel: [f32; WIDTH],
}

impl EarDelay {
    /// Puts `response` through the fraction. It starts a vector before `output` does.
    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, response: &[f32], output: &mut [f32]) {
        let kernel = self.kernel;
        for (vector, slot) in output.as_chunks_mut::<WIDTH>().0.iter_mut().enumerate() {
            let window = &response[vector * WIDTH..][..2 * WIDTH];
            let mut sums = [f32x16::splat(simd, 0.0); 2];
            for (tap, weight) in kernel.into_iter().enumerate() {
                let values = f32x16::from_slice(simd, &window[WIDTH - tap..][..WIDTH]);
                sums[tap % 2] = values.mul_add(weight, sums[tap % 2]);
            }
            (sums[0] + sums[1]).store_array(slot);
        }
    }
}

/// Both ears' summed power gain, averaged over the octaves from 200 Hz to 3.2 kHz.
fn mid_band_power(responses: &[f32], taps: usize, rate_hz: f64) -> f64 {
    const BANDS: u8 = 13;
    let power = |response: &[f32], hz: f64| {
        let phasor =
            |tap: usize| glam::DVec2::from(crate::wave::point_at(tap as f64 * hz / rate_hz));
        let terms = response.iter().enumerate().map(|(tap, value)| phasor(tap) * f64::from(*value));
        terms.sum::<glam::DVec2>().length_squared()
    };
    let bands =
        (0..BANDS).map(|third| (200.0 * (f64::from(third) / 3.0).exp2()).min(0.4 * rate_hz));
    bands
        .flat_map(|hz| responses.chunks(taps).map(move |response| power(response, hz)))
        .sum::<f64>()
        / f64::from(BANDS)
}
