use super::walk::{Span, Walk};
use super::{Course, SEEK_S, Track};
use crate::Sense;
use crate::angle::GreatArc;
use crate::engine::{Cue, CurveId, Envelope, Moment, Playback};
use crate::signal::{Declicker, Lane};
use glam::{DVec3, Vec3};
use std::f64::consts::TAU;

/// One source's own motion over a chunk, before the [`Course`] turns and tilts it.
pub(crate) struct Stance {
    /// Where the path and the sphere walk put it.
    pub place: Track,
    /// Whether that is just where the path puts it.
    pub(super) on_path: bool,
    /// Turns upward.
    pub lift: Lane<f64>,
    /// Turns clockwise.
    pub turn: Lane<f64>,
    spare: Lane<f64>,
}

impl Stance {
    pub const HOME: Self = Self {
        place: Track::FRONT,
        on_path: true,
        lift: Lane::new(0.0),
        turn: Lane::new(0.0),
        spare: Lane::new(0.0),
    };
}

/// The motion that each source has to itself: its walk and its two envelopes.
pub(crate) struct Wander {
    pub azimuth: Envelope,
    pub elevation: Envelope,
    walk: Walk,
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

impl Wander {
    pub fn new(birth: Option<(i64, u64)>) -> Self {
        let playback = if birth.is_some() { Playback::Voice } else { Playback::Effect };
        Self {
            azimuth: Envelope::new(CurveId::Azimuth, playback),
            elevation: Envelope::new(CurveId::Elevation, playback),
            walk: Walk::default(),
            birth,
            jump_frames: None,
            last_turn: 0.0,
            last_place: Vec3::X,
            turn_declicker: Declicker::default(),
            place_declicker: Declicker::default(),
            place_axis: DVec3::Z,
        }
    }

    pub fn follow(&mut self, cue: &Cue<'_>, course: &Course) {
        self.azimuth.follow(cue);
        self.elevation.follow(cue);
        let (frame, stream, jumped) = match self.birth {
            Some((born, stream)) => (cue.clock.now() - born, stream, false),
            None => (cue.clock.song_frame(), 0, cue.clock.jumped()),
        };
        let walk_jump_s = self.walk.follow(cue, stream, frame as f64 / cue.clock.rate_hz(), jumped);
        if cue.fresh {
            (self.jump_frames, self.last_turn, self.last_place) = (None, 0.0, Vec3::X);
            (self.turn_declicker, self.place_declicker) = Default::default();
        } else if let Some(seconds) =
            walk_jump_s.into_iter().chain(course.path_jump_s).reduce(f64::max)
        {
            self.jump_frames = Some(cue.ease(seconds));
        }
    }

    pub fn is_moving(&self) -> bool {
        let settled = self.turn_declicker.is_idle()
            && self.place_declicker.is_idle()
            && self.jump_frames.is_none();
        self.walk.is_on() || !settled || self.azimuth.is_moving() || self.elevation.is_moving()
    }

    pub fn render(
        &mut self,
        stance: &mut Stance,
        course: &Course,
        moment: &Moment<'_>,
        leg_budget: &mut u64,
    ) {
        let Moment { clock, frames, .. } = *moment;
        let frame = self.birth.map_or(clock.song_frame(), |(born, _)| clock.now() - born);
        let span = Span { first_frame: frame as f64, frames, rate_hz: clock.rate_hz() };
        stance.place.copy_from(&course.path);
        stance.on_path = !self.walk.is_on_sphere();
        if self.walk.render(span, leg_budget, &mut stance.turn, &mut stance.place) {
            self.hide_jump(stance, frames);
        } else {
            stance.turn.set(self.last_turn);
            stance.place.set(self.last_place);
            stance.on_path = false;
            self.jump_frames.get_or_insert(SEEK_S * clock.rate_hz());
        }
        (self.last_turn, self.last_place) =
            (stance.turn.at(frames - 1), stance.place.at(frames - 1));

        self.elevation.render(&mut stance.lift, moment);
        self.azimuth.render(&mut stance.spare, moment);
        if stance.spare.level() != Some(0.0) {
            stance.turn.combine(&stance.spare, frames, |turn, added| turn + added);
        }
    }

    fn hide_jump(&mut self, stance: &mut Stance, frames: usize) {
        if let Some(length_frames) = self.jump_frames.take() {
            let turn = self.last_turn - stance.turn.at(0);
            let arc = GreatArc::between(
                stance.place.at(0).as_dvec3(),
                self.last_place.as_dvec3(),
                Sense::default(),
            );
            (self.turn_declicker, self.place_declicker) = Default::default();
            self.turn_declicker.kick(turn - turn.round(), length_frames);
            self.place_declicker.kick(arc.radians / TAU, length_frames);
            self.place_axis = arc.axis;
        }
        self.turn_declicker.add_to_lane(&mut stance.turn, frames);
        if !self.place_declicker.is_idle() {
            stance.on_path = false;
            stance.spare.set(0.0);
            self.place_declicker.add_to_lane(&mut stance.spare, frames);
            stance.place.turn(self.place_axis, &stance.spare, frames);
        }
    }
}
