use super::room_path::RoomPiece;
use super::{DirectionLane, HOMING_S, JUMP_S, Path, PathEnds, PathKind, REJOIN_S, RoomPath};
use crate::angle::GreatArc;
use crate::choice::choice;
use crate::signal::{Declicker, Lane, Smoother};
use crate::song::{Change, Cycle, Pace};
use crate::{Direction, Sense};
use glam::{DVec3, Vec3};

/// How long a looping open path takes to fly back to its start.
const RETURN_S: f64 = 0.02;
/// A leap by less than this much of the song is made up along the path, not across it.
const CORRECTION_S: f64 = 0.03;

choice! {
    /// What moves the source along its path.
    #[non_exhaustive]
    pub enum PathMode {
        /// Start to end, again and again.
        Loop = "loop",
        /// There and back.
        PingPong = "ping-pong",
        /// Start to end, then it stays.
        Once = "once",
        /// The Path Position parameter.
        Manual = "manual",
    }
}

/// One set of nodes, open and closed in each kind and space, as a host may automate any of those.
pub(crate) struct PathSet {
    paths: [[(Path, RoomPath); 2]; 4],
    /// The furthest node's distance.
    pub furthest_m: f64,
}

impl PathSet {
    /// Each node comes with its distance in metres.
    pub fn new(nodes: impl Iterator<Item = (Direction, f64)>) -> Self {
        let (directions, metres): (Vec<_>, Vec<_>) = nodes.unzip();
        let point = |(direction, metres): (&Direction, &f64)| (direction.vector() * metres).into();
        let points: Vec<_> = directions.iter().zip(&metres).map(point).collect();
        let kinds = [PathKind::Linear, PathKind::Uniform, PathKind::Centripetal, PathKind::Chordal];
        let paths = kinds.map(|kind| {
            [PathEnds::Open, PathEnds::Closed].map(|ends| {
                (Path::new(&directions, kind, ends), RoomPath::new(&points, kind, ends))
            })
        });
        Self { paths, furthest_m: metres.into_iter().fold(1.0, f64::max) }
    }
}

pub(crate) struct PathSettings {
    /// None while the path is off.
    pub form: Option<(PathKind, PathEnds, PathMode)>,
    pub in_room: bool,
    pub pace: Pace,
    pub position: f64,
    /// In passes.
    pub phase: f64,
}

#[derive(Default)]
pub(crate) struct PathFollower {
    /// The place in the last chunk. On the sphere, and with no path, the distance is 1.
    pub directions: DirectionLane,
    pub metres: Lane<f64>,
    form: Option<(PathKind, PathEnds, PathMode)>,
    in_room: bool,
    passes: Cycle,
    /// Hides the small corrections that a tempo ramp makes to `passes` in every block.
    correction: Declicker,
    manual: Smoother,
    phase: Smoother,
    return_frames: f64,
    cursor: usize,
    /// A jump in distance that the next chunk must hide, over this many frames.
    jump_frames: Option<f64>,
    last_m: f64,
    distance_declicker: Declicker,
}

impl PathFollower {
    /// Returns the seconds over which a jump in the place should be hidden, if there is one.
    pub fn update(
        &mut self,
        settings: PathSettings,
        edited: bool,
        change: Change<'_>,
    ) -> Option<f64> {
        let PathSettings { form, in_room, pace, position, phase } = settings;
        let before = self.passes.at(change.clock.now());
        self.passes.follow(change.clock, pace);
        self.return_frames = RETURN_S * change.clock.rate_hz();

        // Through the room a lone jump goes straight to its place. Along the path it might pass
        // close by, and burst.
        let mut has_hopped = false;
        if position != self.manual.target() || change.is_at_once() {
            let closed = matches!(form, Some((_, PathEnds::Closed, _)));
            let from = |start: f64| {
                position - start - if closed { (position - start).round() } else { 0.0 }
            };
            let timing = change.timing(JUMP_S);
            if !self.manual.step_to(position, from(self.manual.target()), f64::MAX, timing) {
                has_hopped = in_room;
                let frames = if has_hopped { 0.0 } else { timing.frames };
                self.manual.ramp_to(position, from(self.manual.value()), frames);
            }
        }
        let timing = change.hidden_if(self.form != form).timing(JUMP_S);
        let phase = match form {
            Some((_, _, PathMode::Loop) | (_, PathEnds::Closed, PathMode::Manual)) => {
                self.phase.nearest_lap(phase, timing)
            }
            _ => phase,
        };
        if !self.phase.follow_stream(phase, timing) {
            has_hopped |= in_room;
            self.phase.jump_to(phase, if in_room { 0.0 } else { timing.frames });
        }
        let leap = before - self.passes.at(change.clock.now());
        let manual = matches!(form, Some((.., PathMode::Manual)));
        let leapt = leap.abs() > self.passes.step() * change.frames(CORRECTION_S);
        if leapt || manual || change.is_at_once() {
            self.correction = Declicker::default();
        } else {
            change.hide(&mut self.correction, leap, REJOIN_S);
        }
        let (was, was_in_room) = (self.form, self.in_room);
        (self.form, self.in_room) = (form, in_room);
        let jump_s = if (was, was_in_room) != (form, in_room) {
            Some(HOMING_S)
        } else {
            (form.is_some() && ((leapt && !manual) || edited || has_hopped)).then_some(REJOIN_S)
        };
        if change.is_at_once() {
            (self.jump_frames, self.distance_declicker) = Default::default();
        } else if let Some(seconds) = jump_s.filter(|_| in_room || was_in_room) {
            self.jump_frames = Some(change.frames(seconds));
        }
        jump_s
    }

    pub fn is_moving(&self) -> bool {
        self.form.is_some() || self.jump_frames.is_some() || !self.distance_declicker.is_idle()
    }

    pub fn render(&mut self, paths: &PathSet, now: i64, frames: usize) {
        self.metres.set(1.0);
        self.travel(paths, now, frames);
        let metres = &mut self.metres;
        if let Some(length_frames) = self.jump_frames.take() {
            self.distance_declicker = Declicker::default();
            self.distance_declicker.kick(self.last_m - metres.at(0), length_frames);
        }
        self.distance_declicker.add_to_lane(metres, frames);
        self.last_m = metres.at(frames - 1);
    }

    fn travel(&mut self, paths: &PathSet, now: i64, frames: usize) {
        let Self { directions, metres, .. } = self;
        let Some((kind, ends, mode)) = self.form else {
            self.manual.ramp_to(self.manual.target(), 0.0, 0.0);
            self.correction = Declicker::default();
            return directions.set(Vec3::X);
        };
        let mut fractions = Lane::new(0.0);
        self.manual.render(&mut fractions, frames);
        if mode != PathMode::Manual {
            self.passes.render(&mut fractions, now, frames);
            self.correction.add_to_lane(&mut fractions, frames);
        }
        self.phase.add_to(&mut fractions, frames);
        let (path, room_path) = &paths.paths[kind as usize][ends as usize];
        let (in_room, mut piece) = (self.in_room, RoomPiece::default());
        let mut on_path = |fraction: f64| match in_room {
            true => {
                let point = room_path.vector_at(fraction, &mut piece);
                point
                    .try_normalize()
                    .map_or((DVec3::X, 0.0), |direction| (direction, point.length()))
            }
            false => (path.vector_at(fraction, &mut self.cursor), 1.0),
        };
        let mut way_back = None;
        match (mode, ends) {
            (PathMode::PingPong, _) => {
                fractions.map(frames, |passes| (passes - 2.0 * (passes / 2.0 + 0.5).floor()).abs());
            }
            (PathMode::Once, _) | (PathMode::Manual, PathEnds::Open) => {}
            (_, PathEnds::Closed) => fractions.map(frames, |passes| passes - passes.floor()),
            (_, PathEnds::Open) => {
                let share = (self.return_frames * self.passes.step()).min(0.25);
                fractions.map(frames, move |passes| (passes - passes.floor()) / (1.0 - share));
                // It swings round the listener, as straight back would pass them again.
                let [(start, start_m), (end, end_m)] = [0.0, 1.0].map(&mut on_path);
                let [start, end] = [start, end].map(|place| place.normalize_or(DVec3::X));
                let arc = GreatArc::between(end, start, Sense::default());
                way_back = Some((arc, end, [end_m, start_m], (1.0 - share) / share));
            }
        }
        let mut place = |fraction: f64| match way_back {
            Some((arc, end, [end_m, start_m], speed)) if fraction > 1.0 => {
                let back = (fraction - 1.0) * speed;
                let back = back * back * (3.0 - 2.0 * back);
                (arc.rotation(back) * end, end_m + (start_m - end_m) * back)
            }
            _ => on_path(fraction),
        };
        if let Some(fraction) = fractions.level() {
            let (direction, distance_m) = place(fraction);
            directions.set(direction.as_vec3());
            metres.set(distance_m);
        } else {
            let [xs, ys, zs] = directions.xyz.each_mut().map(Lane::overwrite);
            for frame in 0..frames {
                let (direction, distance_m) = place(fractions.at(frame));
                [xs[frame], ys[frame], zs[frame]] = direction.as_vec3().into();
                if in_room {
                    metres.overwrite()[frame] = distance_m;
                }
            }
        }
        directions.normalize(frames);
    }
}
