use super::{Chunk, Lane};

/// From 0 to 1 with no corner in its slope: `6x⁵ − 15x⁴ + 10x³`.
#[inline(always)]
pub(crate) fn ease(x: f64) -> f64 {
    let x = x.clamp(0.0, 1.0);
    x * x * x * (10.0 + x * (6.0 * x - 15.0))
}

/// A gain that opens and shuts smoothly, and can turn back at any point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fader {
    length_frames: usize,
    position_frames: usize,
    pub open: bool,
}

impl Fader {
    pub fn new(length_frames: usize, open: bool) -> Self {
        Self { length_frames, position_frames: if open { length_frames } else { 0 }, open }
    }

    /// Puts it all the way open or shut at once.
    pub fn snap(&mut self, open: bool) {
        *self = Self::new(self.length_frames, open);
    }

    /// Opens or shuts it in `length_frames`. One that is on its way keeps its speed.
    pub fn turn(&mut self, open: bool, length_frames: usize) {
        if length_frames == 0 {
            return self.snap(open);
        }
        if self.position_frames == 0 || self.position_frames == self.length_frames {
            *self = Self::new(length_frames, self.position_frames > 0);
        }
        self.open = open;
    }

    /// Shuts it at once, and opens it from there.
    pub fn rise(&mut self) {
        (self.position_frames, self.open) = (0, true);
    }

    pub fn length_frames(&self) -> usize {
        self.length_frames
    }

    pub fn frames_to_go(&self) -> usize {
        if self.open { self.length_frames - self.position_frames } else { self.position_frames }
    }

    pub fn is_shut(&self) -> bool {
        !self.open && self.position_frames == 0
    }

    pub fn is_wide_open(&self) -> bool {
        self.open && self.position_frames == self.length_frames
    }

    pub fn apply(&mut self, signals: &mut [Chunk], frames: usize) {
        if !self.is_wide_open() {
            let mut gain = Lane::new(0.0);
            self.render(&mut gain, frames);
            signals.iter_mut().for_each(|signal| signal.amplify(&gain, frames));
        }
    }

    pub fn render(&mut self, lane: &mut Lane<f64>, frames: usize) {
        let moved = frames.min(self.frames_to_go());
        if moved == 0 {
            return lane.set(f64::from(u8::from(self.open)));
        }
        let (start, length) = (self.position_frames as f64, self.length_frames as f64);
        let sense = if self.open { 1.0 } else { -1.0 };
        lane.generate(0.0, frames, move |frame| ease((start + sense * frame) / length));
        self.position_frames = (start + sense * moved as f64) as usize;
    }
}
