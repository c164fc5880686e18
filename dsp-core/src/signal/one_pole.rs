/// A low-pass filter: `y += (x − y) · share`.
#[derive(Clone, Copy)]
pub(crate) struct OnePole {
    share: f32,
    output: f32,
}

impl OnePole {
    pub fn new(turns_per_frame: f64) -> Self {
        Self { share: (1.0 - (-std::f64::consts::TAU * turns_per_frame).exp()) as f32, output: 0.0 }
    }

    pub fn clear(&mut self) {
        self.output = 0.0;
    }

    pub fn process(&mut self, samples: &mut [f32]) {
        for sample in samples {
            let output = *sample * self.share + self.output * (1.0 - self.share);
            // Short of the slow denormal numbers.
            self.output = if output.abs() < 1e-20 { 0.0 } else { output };
            *sample = self.output;
        }
    }
}
