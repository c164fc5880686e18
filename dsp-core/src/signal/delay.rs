use super::Lane;

/// A delay of whole frames that can be emptied or resized without touching its memory.
pub(crate) struct Delay<T = f32> {
    ring: Vec<T>,
    length_frames: usize,
    frames_passed: usize,
    lead_in: T,
}

impl<T: Copy + Default + 'static> Delay<T> {
    pub fn new(most_frames: usize) -> Self {
        let lead_in = T::default();
        Self { ring: vec![lead_in; most_frames], length_frames: 0, frames_passed: 0, lead_in }
    }

    pub fn length_frames(&self) -> usize {
        self.length_frames
    }

    /// Empties it. `lead_in` comes out for the first `length_frames`.
    pub fn restart(&mut self, length_frames: usize, lead_in: T) {
        self.length_frames = length_frames.min(self.ring.len());
        (self.frames_passed, self.lead_in) = (0, lead_in);
    }

    #[inline]
    pub fn process(&mut self, samples: &mut [T]) {
        delay_in(&mut self.ring[..self.length_frames], self.frames_passed, self.lead_in, samples);
        self.frames_passed += samples.len();
    }

    /// With a length to `restart` at, the lane's first value is the lead-in.
    pub fn process_lane(&mut self, lane: &mut Lane<T>, restart: Option<usize>, frames: usize) {
        restart.inspect(|length_frames| self.restart(*length_frames, lane.at(0)));
        self.process(&mut lane.frames_mut()[..frames]);
    }
}

/// Delays by the length of a `ring` that `passed` frames went into. Until it is full, `lead_in` comes out.
#[inline]
pub(crate) fn delay_in<T: Copy>(ring: &mut [T], mut passed: usize, lead_in: T, mut rest: &mut [T]) {
    while !ring.is_empty() && !rest.is_empty() {
        let cursor = passed % ring.len();
        let (now, later) = rest.split_at_mut(rest.len().min(ring.len() - cursor));
        ring[cursor..][..now.len()].swap_with_slice(now);
        if passed < ring.len() {
            now.fill(lead_in);
        }
        (passed, rest) = (passed + now.len(), later);
    }
}
