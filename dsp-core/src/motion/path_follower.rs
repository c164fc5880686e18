use super::{DirectionLane, HOMING_S, JUMP_S, Path, PathEnds, PathKind, SEEK_S};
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

/// One set of nodes, open and closed in each kind, as a host may automate either.
pub(crate) struct PathSet([[Path; 2]; 4]);

impl PathSet {
    pub fn new(nodes: &[Direction]) -> Self {
        let kinds = [PathKind::Linear, PathKind::Uniform, PathKind::Centripetal, PathKind::Chordal];
        Self(kinds.map(|kind| {
            [PathEnds::Open, PathEnds::Closed].map(|ends| Path::new(nodes, kind, ends))
        }))
    }
}

pub(crate) struct PathSettings {
    /// None while the path is off.
    pub form: Option<(PathKind, PathEnds, PathMode)>,
    pub pace: Pace,
    pub position: f64,
}

#[derive(Default)]
pub(super) struct PathFollower {
    form: Option<(PathKind, PathEnds, PathMode)>,
    passes: Cycle,
    /// Hides the small corrections that a tempo ramp makes to `passes` in every block.
    correction: Declicker,
    manual: Smoother,
    return_frames: f64,
    cursor: usize,
}

impl PathFollower {
    /// Returns the seconds over which a jump in the place should be hidden, if there is one.
    pub fn update(
        &mut self,
        settings: PathSettings,
        edited: bool,
        change: Change<'_>,
    ) -> Option<f64> {
        let PathSettings { form, pace, position } = settings;
        let before = self.passes.at(change.clock.now());
        self.passes.follow(change.clock, pace);
        self.return_frames = RETURN_S * change.clock.rate_hz();

        if position != self.manual.target() || change.fresh {
            let closed = matches!(form, Some((_, PathEnds::Closed, _)));
            let from = |start: f64| {
                position - start - if closed { (position - start).round() } else { 0.0 }
            };
            let timing = change.timing(JUMP_S);
            if !self.manual.step_to(position, from(self.manual.target()), f64::MAX, timing) {
                self.manual.ramp_to(position, from(self.manual.value()), timing.frames);
            }
        }
        let leap = before - self.passes.at(change.clock.now());
        let manual = matches!(form, Some((.., PathMode::Manual)));
        let leapt = leap.abs() > self.passes.step() * change.frames(CORRECTION_S);
        if leapt || manual || change.fresh {
            self.correction = Declicker::default();
        } else {
            change.hide(&mut self.correction, leap, SEEK_S);
        }
        if std::mem::replace(&mut self.form, form) != form {
            Some(HOMING_S)
        } else {
            (form.is_some() && ((leapt && !manual) || edited)).then_some(SEEK_S)
        }
    }

    pub fn is_on(&self) -> bool {
        self.form.is_some()
    }

    pub fn render(
        &mut self,
        directions: &mut DirectionLane,
        paths: &PathSet,
        now: i64,
        frames: usize,
    ) {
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
        let path = &paths.0[kind as usize][ends as usize];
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
                let [start, end] =
                    [0.0, 1.0].map(|at| path.vector_at(at, &mut 0).normalize_or(DVec3::X));
                way_back = Some((
                    GreatArc::between(end, start, Sense::default()),
                    end,
                    (1.0 - share) / share,
                ));
            }
        }
        let mut place = |fraction: f64| match way_back {
            Some((arc, end, speed)) if fraction > 1.0 => {
                let back = (fraction - 1.0) * speed;
                (arc.rotation(back * back * (3.0 - 2.0 * back)) * end).as_vec3()
            }
            _ => path.vector_at(fraction, &mut self.cursor).as_vec3(),
        };
        if let Some(fraction) = fractions.level() {
            directions.set(place(fraction));
        } else {
            let [xs, ys, zs] = directions.xyz.each_mut().map(Lane::overwrite);
            for frame in 0..frames {
                [xs[frame], ys[frame], zs[frame]] = place(fractions.at(frame)).into();
            }
        }
        directions.normalize(frames);
    }
}
