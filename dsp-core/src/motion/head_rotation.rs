//! Turns the scene against a tracked head.

use super::DirectionLane;
use crate::signal::{Lane, ease};
use crate::song::Change;
use glam::{DQuat, DVec4, Mat3};

/// How long after a tracker's reading the scene is there. Headphones take up to 4 ms more.
const LAG_S: f64 = 0.0055;
/// How long it takes when tracking is switched on or off.
const SWITCH_S: f64 = 0.1;
/// Readings further apart than this are no stream.
const LONGEST_INTERVAL_S: f64 = 0.06;
/// Nor is a step of over 10°, which is this much of a quaternion.
const LONGEST_STEP: f64 = 0.087;
/// The next reading is waited for over this many intervals.
const PATIENCE: f64 = 1.5;

/// The scene's rotation for each frame. Quaternions are joined by straight lines, and then scaled.
///
/// A slow tracker's steps would be heard if each were made within the lag. So while a head turns
/// steadily, the line runs on past each reading at that speed, and comes back if no other follows.
#[derive(Default)]
pub(crate) struct HeadRotation {
    is_on: bool,
    switch_end: i64,
    /// Where the line starts, where it runs to, and the reading at which it then comes to rest.
    line: [DQuat; 3],
    /// The frames from one of those to the next, and since the line started.
    leg_frames: f64,
    elapsed_frames: f64,
    is_eased: bool,
    last_frame: i64,
    last_step: DVec4,
    /// The mean frames between the readings of a stream.
    interval: f64,
    /// By rows, for the last chunk. None while the scene is not turned.
    matrix: Option<[[Lane<f32>; 3]; 3]>,
}

impl HeadRotation {
    /// `head` is none while tracking is off.
    pub fn update(&mut self, head: Option<DQuat>, change: Change<'_>) {
        let now = change.clock.now();
        if std::mem::replace(&mut self.is_on, head.is_some()) != head.is_some() {
            self.switch_end = now + change.frames(SWITCH_S) as i64;
        }
        let (scene, last) = (head.unwrap_or_default().inverse(), self.line[2]);
        // A quaternion and its negative are one rotation. The nearer goes the short way.
        let scene = if scene.dot(last) < 0.0 { -scene } else { scene };
        if change.is_start() {
            *self = Self { is_on: self.is_on, line: [scene; 3], ..Self::default() };
        } else if scene != last {
            let step = DVec4::from(scene - last);
            let interval = (now - std::mem::replace(&mut self.last_frame, now)) as f64;
            let last_step = std::mem::replace(&mut self.last_step, step);
            let is_steady = interval <= change.frames(LONGEST_INTERVAL_S)
                && step.length() < LONGEST_STEP
                && step.distance(last_step) < 1.25 * last_step.length()
                && step.dot(last_step) > 0.0;
            // Readings arrive with the host's blocks, so one interval says little.
            self.interval += (interval - self.interval) / if is_steady { 8.0 } else { 1.0 };
            let lag = change.frames(LAG_S).max((self.switch_end - now) as f64);
            let leg = if is_steady { lag.max(PATIENCE * self.interval) } else { lag };
            let lead = DQuat::from_vec4(step * (leg - lag) / self.interval.max(1.0));
            self.line = [self.at(0), scene + lead, scene];
            self.is_eased = !is_steady && now >= self.switch_end;
            (self.leg_frames, self.elapsed_frames) = (leg, 0.0);
        }
    }

    pub fn is_idle(&self) -> bool {
        !self.is_moving() && self.line[2].xyz() == glam::DVec3::ZERO
    }

    fn is_moving(&self) -> bool {
        self.elapsed_frames < 2.0 * self.leg_frames
    }

    fn at(&self, frame: usize) -> DQuat {
        let legs = (self.elapsed_frames + frame as f64) / self.leg_frames;
        let [start, aim, rest] = self.line;
        match legs {
            // A lone step starts and ends gently.
            ..1.0 if self.is_eased => start + (aim - start) * ease(legs),
            ..1.0 => start + (aim - start) * legs,
            ..2.0 => aim + (rest - aim) * (legs - 1.0),
            _ => rest,
        }
    }

    pub fn render(&mut self, frames: usize) {
        if self.is_idle() {
            self.matrix = None;
            return;
        }
        let rows = |frame| Mat3::from_quat(self.at(frame).normalize().as_quat()).transpose();
        let mut matrix = rows(0).to_cols_array_2d().map(|row| row.map(Lane::new));
        if self.is_moving() {
            let mut lanes = matrix.each_mut().map(|row| row.each_mut().map(Lane::frames_mut));
            for frame in 1..frames {
                let entries = lanes.as_flattened_mut().iter_mut().zip(rows(frame).to_cols_array());
                entries.for_each(|(lane, entry)| lane[frame] = entry);
            }
        }
        (self.matrix, self.elapsed_frames) = (Some(matrix), self.elapsed_frames + frames as f64);
    }

    /// Takes directions in the room to directions from the head.
    pub fn apply(&self, directions: &mut DirectionLane, frames: usize) {
        if let Some(matrix) = &self.matrix {
            directions.transform(matrix, frames);
        }
    }
}
