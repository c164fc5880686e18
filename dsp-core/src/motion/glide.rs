use super::direction_lane::{CLOCKWISE, UPWARD};
use crate::angle::GreatArc;
use crate::choice::choice;
use crate::signal::{LinearRamp, Smoother};
use crate::song::Change;
use crate::{Angle, Route, Sense};
use glam::{DQuat, DVec3};
use std::f64::consts::TAU;

/// Even a glide of 0 takes this long, so that it does not click.
const SHORTEST_S: f64 = 0.005;
/// Hosts pass angles as 32-bit fractions of a range, which blurs them by about this much.
const BLUR: Angle = Angle::degrees(1e-4);

choice! {
    /// How a glide crosses the sphere.
    #[non_exhaustive]
    pub enum Travel {
        /// Azimuth and elevation each ramp on their own.
        PerAxis = "per-axis",
        /// Along the shortest arc.
        GreatCircle = "great-circle",
    }
}

pub(crate) struct GlideSettings {
    /// Azimuth and elevation.
    pub turns: [f64; 2],
    pub time_s: f64,
    pub most_turns_per_s: f64,
    pub route: Route,
    pub tie: Sense,
    pub travel: Travel,
}

/// Follows Azimuth and Elevation. All its values are in turns.
///
/// In a jump along a great circle, those two go straight to the target, and `swing` and `roll` take the
/// whole frame back to where it was and then unwind.
#[derive(Default)]
pub(super) struct Glide {
    pub azimuth: Smoother,
    pub elevation: Smoother,
    pub swing: LinearRamp,
    pub swing_axis: DVec3,
    pub roll: LinearRamp,
}

impl Glide {
    pub fn update(&mut self, settings: GlideSettings, change: Change<'_>) {
        let GlideSettings {
            turns: [azimuth, elevation],
            time_s,
            most_turns_per_s,
            route,
            tie,
            travel,
        } = settings;
        let timing = change.timing(time_s.max(SHORTEST_S));
        let frames_for =
            |turns: f64| timing.frames.max(change.frames(turns.abs() / most_turns_per_s));
        if change.is_at_once() {
            *self = Self::default();
        }
        let per_axis = travel == Travel::PerAxis;
        let route = if per_axis { route } else { Route::Shortest };
        let most_per_frame = most_turns_per_s / timing.rate_hz;
        let mut along_arc = false;
        let axes = [
            (&mut self.azimuth, azimuth, route),
            (&mut self.elevation, elevation, Route::Shortest),
        ];
        for (smoother, target, route) in axes {
            if target == smoother.target() {
                continue;
            }
            let step = turn_between(smoother.target(), target, route, tie);
            if !smoother.step_to(target, step, most_per_frame, timing) {
                if per_axis {
                    let turns = turn_between(smoother.value(), target, route, tie);
                    smoother.ramp_to(target, turns, frames_for(turns));
                }
                along_arc = !per_axis;
            }
        }
        if along_arc {
            let (from, to) = (self.frame(), facing(azimuth, elevation));
            let arc =
                GreatArc::with_tolerance(from * DVec3::X, to * DVec3::X, tie, BLUR.as_radians());
            let twist = to.inverse() * arc.rotation(1.0) * from * DVec3::Y;
            let frames = frames_for(arc.radians / TAU);
            self.azimuth.ramp_to(azimuth, 0.0, 0.0);
            self.elevation.ramp_to(elevation, 0.0, 0.0);
            self.swing_axis = arc.axis;
            self.swing.approach(0.0, arc.radians / TAU, frames);
            self.roll.approach(0.0, -twist.z.atan2(twist.y) / TAU, frames);
        }
    }

    pub fn is_moving(&self) -> bool {
        self.azimuth.is_moving()
            || self.elevation.is_moving()
            || self.swing.is_moving()
            || self.roll.is_moving()
    }

    fn frame(&self) -> DQuat {
        DQuat::from_scaled_axis(self.swing_axis * self.swing.value() * TAU)
            * facing(self.azimuth.value(), self.elevation.value())
            * DQuat::from_rotation_x(self.roll.value() * TAU)
    }
}

fn facing(azimuth_turns: f64, elevation_turns: f64) -> DQuat {
    DQuat::from_axis_angle(CLOCKWISE, azimuth_turns * TAU)
        * DQuat::from_axis_angle(UPWARD, elevation_turns * TAU)
}

/// [`Angle::turn_to`], where a blurred tie is still a tie and a blurred standstill is no lap.
fn turn_between(from_turns: f64, to_turns: f64, route: Route, tie: Sense) -> f64 {
    let (from, to) = (Angle::turns(from_turns), Angle::turns(to_turns));
    let distance = from.shortest_to(to, tie).as_degrees().abs();
    let route = match (route, tie) {
        _ if distance < BLUR.as_degrees() => Route::Shortest,
        (Route::Shortest, _) if distance < 180.0 - BLUR.as_degrees() => Route::Shortest,
        (Route::Shortest, Sense::Clockwise) => Route::Clockwise,
        (Route::Shortest, Sense::CounterClockwise) => Route::CounterClockwise,
        (route, _) => route,
    };
    from.turn_to(to, route, tie).as_turns()
}
