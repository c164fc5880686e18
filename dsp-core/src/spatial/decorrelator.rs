//! Sound from all sides, on headphones: the same spectrum in both ears, and unrelated phases.

use crate::signal::{Chunk, is_silent};

/// Each ear's chain of all-pass filters, `H(z) = (g + z⁻ᴰ) / (1 + g z⁻ᴰ)`, as delays in milliseconds.
/// They share no factor, and are short enough to be heard as one sound with the source.
const DELAYS_MS: [[f64; 3]; 2] = [[0.83, 2.27, 4.73], [1.21, 3.11, 3.91]];
const FEEDBACK: f32 = 0.45;
/// By then the longest has fallen 140 dB.
const RING_S: f64 = 0.1;

pub(super) struct Decorrelator {
    /// What the sources of this chunk send to it.
    pub input: Chunk,
    stages: [[(Vec<f32>, usize); 3]; 2],
    ring_frames: usize,
    quiet_frames: usize,
}

impl Decorrelator {
    pub fn new(rate_hz: f64) -> Self {
        let stage = |ms: f64| (vec![0.0; (ms / 1000.0 * rate_hz).ceil() as usize], 0);
        let ring_frames = (RING_S * rate_hz) as usize;
        let stages = DELAYS_MS.map(|ear| ear.map(stage));
        Self { input: Chunk::SILENT, stages, ring_frames, quiet_frames: ring_frames }
    }

    pub fn tail_frames(&self) -> usize {
        if self.quiet_frames < self.ring_frames { self.ring_frames } else { 0 }
    }

    pub fn clear(&mut self) {
        self.stages.as_flattened_mut().iter_mut().for_each(|(ring, _)| ring.fill(0.0));
        self.quiet_frames = self.ring_frames;
    }

    /// Adds the input to both ears, at half its power each, and empties it.
    pub fn flush(&mut self, bus: &mut [Chunk], frames: usize) {
        // Emptied even when silent, or the junk past its last frame would be in a longer chunk.
        let input = std::mem::replace(&mut self.input, Chunk::SILENT);
        let silent = is_silent(&input[..frames]);
        if silent && self.quiet_frames >= self.ring_frames {
            return;
        }
        for (stages, ear) in self.stages.iter_mut().zip(bus) {
            let mut signal = input;
            for (ring, cursor) in stages {
                let mut rest = &mut signal[..frames];
                while !rest.is_empty() {
                    let (run, later) = rest.split_at_mut(rest.len().min(ring.len() - *cursor));
                    for (sample, stored) in run.iter_mut().zip(&mut ring[*cursor..]) {
                        let inner = *sample - FEEDBACK * *stored;
                        (*sample, *stored) = (FEEDBACK * inner + *stored, inner);
                    }
                    (*cursor, rest) = ((*cursor + run.len()) % ring.len(), later);
                }
            }
            ear.iter_mut()
                .zip(&signal[..frames])
                .for_each(|(sum, own)| *sum += own * std::f32::consts::FRAC_1_SQRT_2);
        }
        self.quiet_frames = if silent { self.quiet_frames + frames } else { 0 };
        if self.quiet_frames >= self.ring_frames {
            self.clear();
        }
    }
}
