use super::walk_follower::{ChunkTime, WalkFollower, WalkSettings};
use super::{Pose, SEEK_S, SharedMotion};
use crate::Sense;
use crate::angle::GreatArc;
use crate::signal::Declicker;
use crate::song::{Change, Clock};
use glam::{DVec3, Vec3};
use std::f64::consts::TAU;

/// Where one source stands by the path and its own walk, with the jumps of both hidden.
#[derive(Default)]
pub(crate) struct SourceMotion {
    walk: WalkFollower,
    /// A voice's walk starts with its note, on a stream of its own. The effect's follows the song.
    birth: Option<(i64, u64)>,
    /// A jump that the next chunk must hide, over this many frames.
    jump_frames: Option<f64>,
    last_turn: f64,
    last_place: Vec3,
    turn_declicker: Declicker,
    place_declicker: Declicker,
    place_axis: DVec3,
}

impl SourceMotion {
    pub fn new(birth: Option<(i64, u64)>) -> Self {
        Self { birth, ..Self::default() }
    }

    /// The frame on the walk's time line.
    fn frame(&self, clock: &Clock) -> f64 {
        self.birth.map_or(clock.song_frame(), |(born, _)| clock.now() - born) as f64
    }

    pub fn update(&mut self, settings: WalkSettings, shared: &SharedMotion, change: Change<'_>) {
        let (stream, jumped) =
            self.birth.map_or((0, change.clock.jumped()), |(_, stream)| (stream, false));
        let time_s = self.frame(change.clock) / change.clock.rate_hz();
        let walk_jump_s = self.walk.update(settings, stream, time_s, jumped);
        if change.fresh {
            (self.jump_frames, self.last_turn, self.last_place) = (None, 0.0, Vec3::X);
            (self.turn_declicker, self.place_declicker) = Default::default();
        } else if let Some(seconds) =
            walk_jump_s.into_iter().chain(shared.path_jump_s).reduce(f64::max)
        {
            self.jump_frames = Some(change.frames(seconds));
        }
    }

    pub fn is_moving(&self) -> bool {
        let settled = self.turn_declicker.is_idle()
            && self.place_declicker.is_idle()
            && self.jump_frames.is_none();
        self.walk.is_on() || !settled
    }

    pub fn render(
        &mut self,
        pose: &mut Pose,
        shared: &mut SharedMotion,
        clock: &Clock,
        frames: usize,
    ) {
        let span = ChunkTime { first_frame: self.frame(clock), frames, rate_hz: clock.rate_hz() };
        pose.place.copy_from(&shared.path.directions);
        pose.on_path = !self.walk.is_on_sphere();
        if self.walk.render(span, &mut shared.leg_budget, &mut pose.turn, &mut pose.place) {
            self.hide_jump(pose, frames);
        } else {
            pose.turn.set(self.last_turn);
            pose.place.set(self.last_place);
            pose.on_path = false;
            self.jump_frames.get_or_insert(SEEK_S * clock.rate_hz());
        }
        (self.last_turn, self.last_place) = (pose.turn.at(frames - 1), pose.place.at(frames - 1));
    }

    fn hide_jump(&mut self, pose: &mut Pose, frames: usize) {
        if let Some(length_frames) = self.jump_frames.take() {
            let turn = self.last_turn - pose.turn.at(0);
            let arc = GreatArc::between(
                pose.place.at(0).as_dvec3(),
                self.last_place.as_dvec3(),
                Sense::default(),
            );
            (self.turn_declicker, self.place_declicker) = Default::default();
            self.turn_declicker.kick(turn - turn.round(), length_frames);
            self.place_declicker.kick(arc.radians / TAU, length_frames);
            self.place_axis = arc.axis;
        }
        self.turn_declicker.add_to_lane(&mut pose.turn, frames);
        if !self.place_declicker.is_idle() {
            pose.on_path = false;
            pose.spare.set(0.0);
            self.place_declicker.add_to_lane(&mut pose.spare, frames);
            pose.place.turn(self.place_axis, &pose.spare, frames);
        }
    }
}
