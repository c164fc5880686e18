/// A delay of whole frames that can be emptied or resized without touching its memory.
pub(crate) struct Delay {
    ring: Vec<f32>,
    length_frames: usize,
    cursor: usize,
    /// What comes out until the ring has been filled once.
    lead_in: Option<f32>,
}

impl Delay {
    pub fn new(most_frames: usize) -> Self {
        Self { ring: vec![0.0; most_frames], length_frames: 0, cursor: 0, lead_in: Some(0.0) }
    }

    pub fn length_frames(&self) -> usize {
        self.length_frames
    }

    /// Empties it. `lead_in` comes out for the first `length_frames`.
    pub fn restart(&mut self, length_frames: usize, lead_in: f32) {
        self.length_frames = length_frames.min(self.ring.len());
        (self.cursor, self.lead_in) = (0, Some(lead_in));
    }

    pub fn process(&mut self, mut samples: &mut [f32]) {
        while self.length_frames > 0 && !samples.is_empty() {
            let (now, later) =
                samples.split_at_mut(samples.len().min(self.length_frames - self.cursor));
            self.ring[self.cursor..][..now.len()].swap_with_slice(now);
            if let Some(lead_in) = self.lead_in {
                now.fill(lead_in);
            }
            self.cursor += now.len();
            if self.cursor == self.length_frames {
                (self.cursor, self.lead_in) = (0, None);
            }
            samples = later;
        }
    }
}
