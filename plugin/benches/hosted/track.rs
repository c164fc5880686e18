//! The host's buffers, and the chains of plugins that run in them.

use std::hint::black_box;

pub const RATE_HZ: usize = 48_000;
pub const MOST_FRAMES: usize = 256;
pub const MOST_CHANNELS: usize = 64;

#[derive(Clone)]
#[repr(align(64))]
pub struct Channel(pub [f32; MOST_FRAMES]);

pub struct Buffers {
    pub frames: usize,
    pub song_frame: usize,
    pub inputs: Vec<Channel>,
    pub outputs: Vec<Channel>,
}

/// One or more plugins, which render a block from the inputs to the outputs.
pub type Track = Box<dyn FnMut(&mut Buffers)>;

/// A parameter, and its fraction at each second of the song.
pub type Lane<Name = &'static str> = (Name, fn(f64) -> f64);

/// One lap a second.
pub fn laps(seconds: f64) -> f64 {
    seconds.fract()
}

impl Buffers {
    /// With noise times `level` in the inputs.
    pub fn new(frames: usize, level: f32) -> Self {
        let noise = |side: usize| {
            Channel(std::array::from_fn(|at| level * ((at + 7 * side + 1).pow(2) as f32).sin()))
        };
        let outputs = vec![Channel([0.0; MOST_FRAMES]); MOST_CHANNELS];
        Self { frames, song_frame: 0, inputs: vec![noise(0), noise(1)], outputs }
    }

    pub fn seconds(&self) -> f64 {
        self.song_frame as f64 / RATE_HZ as f64
    }

    pub fn play(&mut self, tracks: &mut [Track]) {
        tracks.iter_mut().for_each(|track| track(black_box(self)));
        self.song_frame += self.frames;
    }

    pub fn play_for(&mut self, seconds: f64, tracks: &mut [Track]) {
        (0..(seconds * RATE_HZ as f64) as usize / self.frames).for_each(|_| self.play(tracks));
    }

    pub fn is_sounding(&self) -> bool {
        self.outputs.iter().flat_map(|channel| &channel.0).any(|sample| sample.abs() > 1e-3)
    }
}
