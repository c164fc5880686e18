//! How short a linear-phase filter can be for one curve.

use super::bank::{log_gains, taper};
use super::plan::Plan;
use crate::Curve;
use crate::signal::fft;
use std::ops::RangeInclusive;

/// A quarter of a decibel.
const TOLERANCE_NEPERS: f32 = 0.0288;
const JUDGED_HZ: RangeInclusive<f64> = 20.0..=20_000.0;

/// The least latency whose filter follows `curve`, or else the full one.
///
/// Each one tried is twice the last, so that most edits leave the host's latency alone.
pub(crate) fn shortest_latency_frames(curve: &Curve, plan: Plan) -> usize {
    let size = (2 * plan.taps).next_power_of_two();
    let wanted = log_gains(curve, plan.rate_hz, size);
    let ideal = fft::signal(wanted.iter().map(|bin| bin.re.exp().into()).collect());
    let follows = |reach: &usize| {
        let windowed = |(tap, value): (usize, &f32)| value * taper(tap.min(size - tap), *reach);
        let bins = fft::spectrum(ideal.iter().enumerate().map(windowed).collect(), size);
        let is_judged =
            |bin: &usize| JUDGED_HZ.contains(&(*bin as f64 * plan.rate_hz / size as f64));
        let error = |bin: usize| (bins[bin].re / size as f32).ln() - wanted[bin].re;
        (0..wanted.len()).filter(is_judged).all(|bin| error(bin).abs() <= TOLERANCE_NEPERS)
    };
    let doublings = (0..).map(|times| plan.block << times);
    doublings.take_while(|reach| *reach < plan.taps).find(follows).unwrap_or(plan.taps)
}
