use super::DirectionLane;
use crate::Sense;
use crate::angle::GreatArc;
use crate::signal::{Declicker, Lane, ease};
use glam::{DVec3, Vec3};
use std::f64::consts::TAU;

/// A turn of this much, 10°, or more is widened in full.
const WIDE_TURNS: f64 = 1.0 / 36.0;
/// The share of its time in which it widens, and again narrows.
const WIDENING: f64 = 0.2;

/// Hides a jump in a direction: it turns the direction back to where it was, and then lets go.
#[derive(Clone, Copy)]
pub(crate) struct DirectionDeclicker {
    /// The direction at the last frame.
    pub last: Vec3,
    /// A jump that the next chunk must hide, over this many frames.
    jump_frames: Option<f64>,
    axis: DVec3,
    turns: Declicker,
    /// How far it was widened at the last frame, from 0 to 1, and when this jump came.
    width: f64,
    first_width: f64,
}

impl Default for DirectionDeclicker {
    fn default() -> Self {
        Self {
            last: Vec3::X,
            jump_frames: None,
            axis: DVec3::Z,
            turns: Declicker::default(),
            width: 0.0,
            first_width: 0.0,
        }
    }
}

impl DirectionDeclicker {
    /// With no frames, the jump is left as it is, and so is any earlier one.
    pub fn hide_next_jump(&mut self, frames: f64) {
        self.first_width = if self.is_idle() { 0.0 } else { self.width };
        (self.jump_frames, self.turns) = ((frames > 0.0).then_some(frames), Declicker::default());
    }

    pub fn is_idle(&self) -> bool {
        self.jump_frames.is_none() && self.turns.is_idle()
    }

    #[inline]
    pub fn apply(&mut self, directions: &mut DirectionLane, frames: usize) {
        if !self.is_idle() {
            self.turn_back(directions, frames);
        }
        self.last = directions.at(frames - 1);
    }

    /// Draws `focus` toward `least` times itself for as long as the last chunk was turned.
    pub fn widen(&mut self, focus: &mut Lane<f32>, least: f32, frames: usize) {
        let fullest = (self.turns.first() / WIDE_TURNS).min(1.0);
        for (frame, focus) in focus.frames_mut()[..frames].iter_mut().enumerate() {
            let done = self.turns.share_done(frame as f64 - frames as f64);
            let from = self.first_width * (1.0 - ease(done / WIDENING));
            self.width = from + fullest * ease(done.min(1.0 - done) / WIDENING);
            *focus *= 1.0 - (1.0 - least) * self.width as f32;
        }
    }

    fn turn_back(&mut self, directions: &mut DirectionLane, frames: usize) {
        if let Some(jump_frames) = self.jump_frames.take() {
            let (now, before) = (directions.at(0).as_dvec3(), self.last.as_dvec3());
            let arc = GreatArc::between(now, before, Sense::default());
            self.axis = arc.axis;
            self.turns.kick(arc.radians / TAU, jump_frames);
        }
        let mut turns = Lane::new(0.0);
        self.turns.add_to_lane(&mut turns, frames);
        directions.turn(self.axis, &turns, frames);
    }
}
