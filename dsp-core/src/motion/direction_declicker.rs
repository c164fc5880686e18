use super::DirectionLane;
use crate::Sense;
use crate::angle::GreatArc;
use crate::signal::{Declicker, Lane};
use glam::{DVec3, Vec3};
use std::f64::consts::TAU;

/// Hides a jump in a direction: it turns the direction back to where it was, and then lets go.
#[derive(Clone, Copy)]
pub(crate) struct DirectionDeclicker {
    /// The direction at the last frame.
    pub last: Vec3,
    /// A jump that the next chunk must hide, over this many frames.
    jump_frames: Option<f64>,
    axis: DVec3,
    turns: Declicker,
}

impl Default for DirectionDeclicker {
    fn default() -> Self {
        Self { last: Vec3::X, jump_frames: None, axis: DVec3::Z, turns: Declicker::default() }
    }
}

impl DirectionDeclicker {
    /// With no frames, the jump is left as it is, and so is any earlier one.
    pub fn hide_next_jump(&mut self, frames: f64) {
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
