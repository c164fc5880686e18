use std::f64::consts::{PI, SQRT_2};

/// The cutoff of a second-order Butterworth [`StateVariable`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cutoff {
    /// `tan(π · hz / rate)`
    gain: f64,
    /// `1 / (1 + gain · (gain + √2))`
    scale: f64,
}

impl Cutoff {
    pub fn new(hz: f64, rate_hz: f64) -> Self {
        let gain = (PI * (hz / rate_hz).min(0.45)).tan();
        Self { gain, scale: (1.0 + gain * (gain + SQRT_2)).recip() }
    }
}

/// Two trapezoidal integrators in a loop. Its state is their levels, so its cutoff can move freely.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct StateVariable([f64; 2]);

impl StateVariable {
    /// The low-pass and the high-pass.
    #[inline]
    pub fn step(&mut self, input: f64, Cutoff { gain, scale }: Cutoff) -> (f64, f64) {
        let [first, second] = self.0;
        // The offset keeps silence out of the slow denormal range.
        let high = (input + 1e-100 - (gain + SQRT_2) * first - second) * scale;
        let band = gain * high + first;
        let low = gain * band + second;
        self.0 = [band + gain * high, low + gain * band];
        (low, high)
    }
}
