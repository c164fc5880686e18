use super::DirectionLane;
use super::direction_lane::{CLOCKWISE, UPWARD};
use super::glide::{Glide, GlideSettings};
use super::path_follower::{PathFollower, PathSet, PathSettings};
use super::spin::{Spin, SpinSettings};
use crate::Direction;
use crate::signal::Lane;
use crate::song::Change;
use glam::{DQuat, DVec3};
use std::f64::consts::TAU;

/// In real time, a walker that is catching up may take this many legs for each frame…
const LEGS_PER_FRAME: u64 = 8;
/// …and save up this many, which at the default times is over half an hour of song.
const LEGS_IN_HAND: u64 = 2048;

/// One source's own motion over a chunk, before the [`SharedMotion`] turns and tilts it.
pub(crate) struct Pose {
    /// Where the path and the sphere walk put it.
    pub place: DirectionLane,
    /// Whether that is just where the path puts it.
    pub(super) on_path: bool,
    /// Turns upward.
    pub lift: Lane<f64>,
    /// Turns clockwise.
    pub turn: Lane<f64>,
    pub spare: Lane<f64>,
}

impl Pose {
    pub const HOME: Self = Self {
        place: DirectionLane::FRONT,
        on_path: true,
        lift: Lane::new(0.0),
        turn: Lane::new(0.0),
        spare: Lane::new(0.0),
    };
}

pub(crate) type MotionSettings = (GlideSettings, SpinSettings, PathSettings);

/// The motion that every source of an engine shares: glide, turns, spin and path.
#[derive(Default)]
pub(crate) struct SharedMotion {
    glide: Glide,
    spin: Spin,
    pub path: PathFollower,
    azimuth: Lane<f64>,
    elevation: Lane<f64>,
    swing: Lane<f64>,
    roll: Lane<f64>,
    spun: Lane<f64>,
    /// Set by [`Self::update`] if the place on the path jumped: the seconds to hide that over.
    pub(super) path_jump_s: Option<f64>,
    /// The legs that walkers may take in this chunk to catch up after a seek.
    pub(super) leg_budget: u64,
    /// Where a source with no motion of its own is heard, if [`Self::prepare_for_many`] was called.
    home: (DirectionLane, bool),
}

impl SharedMotion {
    pub fn update(&mut self, settings: MotionSettings, edited: bool, change: Change<'_>) {
        let (glide, spin, path) = settings;
        self.glide.update(glide, change);
        self.spin.update(spin, change);
        self.path_jump_s = self.path.update(path, edited, change);
        if change.is_at_once() {
            self.leg_budget = LEGS_IN_HAND;
        }
    }

    /// [`Self::update`], when only Azimuth and Elevation have changed.
    pub fn steer(&mut self, glide: GlideSettings, change: Change<'_>) {
        self.glide.update(glide, change);
    }

    pub fn is_moving(&self) -> bool {
        self.glide.is_moving() || self.spin.is_moving() || self.path.is_moving()
    }

    pub fn render(&mut self, paths: &PathSet, offline: bool, now: i64, frames: usize) {
        self.leg_budget = match offline {
            true => u64::MAX,
            false => (self.leg_budget + LEGS_PER_FRAME * frames as u64).min(LEGS_IN_HAND),
        };
        self.home.1 = false;
        self.glide.azimuth.render(&mut self.azimuth, frames);
        self.glide.elevation.render(&mut self.elevation, frames);
        self.glide.swing.render(&mut self.swing, frames);
        self.glide.roll.render(&mut self.roll, frames);
        self.spin.render(&mut self.spun, now, frames);
        self.path.render(paths, now, frames);
    }

    /// The rotations that take a source's own place to where it is heard, first to last.
    fn rotations<'a>(&'a self, pose: &'a Pose) -> [(DVec3, &'a Lane<f64>); 7] {
        [
            (UPWARD, &pose.lift),
            (DVec3::X, &self.roll),
            (UPWARD, &self.elevation),
            (CLOCKWISE, &self.azimuth),
            (self.glide.swing_axis, &self.swing),
            (CLOCKWISE, &self.spun),
            (CLOCKWISE, &pose.turn),
        ]
    }

    /// Where a source is heard that stands `aside` clockwise turns from the middle of `pose`.
    pub fn aim(
        &self,
        pose: &Pose,
        aside: Option<&Lane<f64>>,
        directions: &mut DirectionLane,
        frames: usize,
    ) {
        if self.home.1 && pose.on_path && aside.is_none() && pose.lift.level() == Some(0.0) {
            directions.copy_from(&self.home.0);
            return directions.turn(CLOCKWISE, &pose.turn, frames);
        }
        directions.copy_from(&pose.place);
        if let Some(aside) = aside {
            directions.turn(CLOCKWISE, aside, frames);
        }
        Self::rotate(directions, self.rotations(pose), frames);
    }

    /// Works out once what most voices have in common, which leaves each of them one turn.
    pub fn prepare_for_many(&mut self, frames: usize) {
        let mut home = self.path.directions;
        Self::rotate(&mut home, self.rotations(&Pose::HOME), frames);
        self.home = (home, true);
    }

    fn rotate(directions: &mut DirectionLane, rotations: [(DVec3, &Lane<f64>); 7], frames: usize) {
        rotations.into_iter().for_each(|(axis, turns)| directions.turn(axis, turns, frames));
    }

    /// [`Self::aim`] for one frame of the last chunk.
    pub fn aim_at(&self, pose: &Pose, aside_turns: f64, frame: usize) -> Direction {
        let mut vector = pose.place.at(frame).as_dvec3();
        let rotations = self.rotations(pose).map(|(axis, turns)| (axis, turns.at(frame)));
        for (axis, turns) in [(CLOCKWISE, aside_turns)].into_iter().chain(rotations) {
            vector = DQuat::from_scaled_axis(axis * turns * TAU) * vector;
        }
        Direction::from_vector(vector.into())
    }
}
