use super::CurveId;
use crate::spatial::Layout;
use crate::{Choice, Direction, Rotation};

/// The most notes that the synth holds at once.
pub const MAX_VOICES: usize = 64;
/// Stolen voices fade out beside the ones that took their place.
pub(super) const SLOTS: usize = 2 * MAX_VOICES;

/// What the engine was doing at the last frame that it rendered, for display.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Readout {
    /// Where the middle of the source is. For the synth, where the newest voice is.
    pub position: Direction,
    /// Where the left and the right channel of a stereo input are.
    pub sides: Option<[Direction; 2]>,
    /// The sounding voices, as (unit vector, gain).
    pub voices: [Option<([f32; 3], f32)>; MAX_VOICES],
    /// The oscillator's phase, while it sounds.
    pub wave_phase: Option<Rotation>,
    /// The oscillator's turn in one frame, with its pitch envelope.
    pub wave_rotation: Rotation,
    /// The layout in use. It is Auto while the song's own speakers play.
    pub layout: Layout,
    /// The tempo in use.
    pub tempo_bpm: f64,
    /// Quarter notes in a bar.
    pub beats_per_bar: f64,
    /// A count of the hits that have started an envelope. It wraps.
    pub hits: u32,
    /// The x that each envelope has reached, at the index of its [`CurveId`]. [`Self::playhead`]
    /// has the distance envelope's too.
    pub playheads: [Option<f64>; CurveId::ALL.len()],
    pub(super) distance_playhead: Option<f64>,
    /// How far away [`Self::position`] is.
    pub distance_m: f64,
    /// How far away each of [`Self::voices`] is.
    pub voice_distances_m: [f32; MAX_VOICES],
}

impl Readout {
    /// The x that an envelope has reached.
    pub fn playhead(&self, id: CurveId) -> Option<f64> {
        self.playheads.get(id.index()).copied().unwrap_or(self.distance_playhead)
    }

    /// Changes what [`Self::playhead`] gives.
    pub fn set_playhead(&mut self, id: CurveId, x: Option<f64>) {
        *self.playheads.get_mut(id.index()).unwrap_or(&mut self.distance_playhead) = x;
    }
}

impl Default for Readout {
    fn default() -> Self {
        Self {
            position: Direction::FRONT,
            sides: None,
            voices: [None; MAX_VOICES],
            wave_phase: None,
            wave_rotation: Rotation::NONE,
            layout: Layout::Stereo,
            tempo_bpm: 120.0,
            beats_per_bar: 4.0,
            hits: 0,
            playheads: [None; CurveId::ALL.len()],
            distance_playhead: None,
            distance_m: 1.0,
            voice_distances_m: [1.0; MAX_VOICES],
        }
    }
}
