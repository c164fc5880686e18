use super::walk_follower::{ChunkTime, WalkFollower, WalkSettings};
use super::{DirectionDeclicker, Pose, REJOIN_S, SharedMotion};
use crate::signal::Declicker;
use crate::song::{Change, Clock};

/// Where one source stands by the path and its own walk, with the jumps of both hidden.
#[derive(Default)]
pub(crate) struct SourceMotion {
    walk: WalkFollower,
    /// A voice's walk starts with its note, on a stream of its own. The effect's follows the song.
    birth: Option<(i64, u64)>,
    /// A jump that the next chunk must hide, over this many frames.
    jump_frames: Option<f64>,
    last_turn: f64,
    turn_declicker: Declicker,
    place_declicker: DirectionDeclicker,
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
        if change.is_start() {
            (self.last_turn, self.place_declicker) = Default::default();
        }
        if change.is_at_once() {
            (self.jump_frames, self.turn_declicker) = Default::default();
            self.place_declicker.hide_next_jump(0.0);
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
            pose.place.set(self.place_declicker.last);
            pose.on_path = false;
            self.jump_frames.get_or_insert(REJOIN_S * clock.rate_hz());
        }
        self.last_turn = pose.turn.at(frames - 1);
    }

    fn hide_jump(&mut self, pose: &mut Pose, frames: usize) {
        if let Some(length_frames) = self.jump_frames.take() {
            let turn = self.last_turn - pose.turn.at(0);
            self.turn_declicker = Declicker::default();
            self.turn_declicker.kick(turn - turn.round(), length_frames);
            self.place_declicker.hide_next_jump(length_frames);
        }
        self.turn_declicker.add_to_lane(&mut pose.turn, frames);
        pose.on_path &= self.place_declicker.is_idle();
        self.place_declicker.apply(&mut pose.place, frames);
    }
}
