//! Places on a disc, in one of two ways.
//!
//! By angles, the horizon is its rim and both poles are its middle. Equal steps of elevation are
//! equal steps inward, so heights near the horizon are easy to set. In metres, it is a plan of the
//! ground, on which a straight path is straight.

use egui::{Pos2, Vec2};
use gyre_dsp::engine::{Param, Settings};
use gyre_dsp::{Angle, Direction};

/// Within this many points of the rim, a drag stays on the horizon.
const RIM_PULL: f32 = 7.0;

#[derive(Clone, Copy)]
pub struct Disc {
    pub middle: Pos2,
    pub radius: f32,
}

impl Disc {
    pub fn screen(&self, direction: Direction) -> Pos2 {
        let inward = direction.elevation().as_degrees().abs() as f32 / 90.0;
        self.middle + outward(direction.azimuth()) * self.radius * (1.0 - inward)
    }

    /// The azimuth of a place on the screen, in degrees.
    pub fn azimuth(&self, at: Pos2) -> f64 {
        let offset = at - self.middle;
        f64::from(offset.x).atan2(f64::from(-offset.y)).to_degrees()
    }

    /// How far a place on the screen is from the horizon, in degrees either up or down.
    pub fn height(&self, at: Pos2) -> f64 {
        let inward = self.radius - at.distance(self.middle);
        if inward < RIM_PULL { 0.0 } else { f64::from(90.0 * inward / self.radius) }
    }
}

/// Where something is heard.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Place {
    pub direction: Direction,
    pub metres: f64,
}

impl Place {
    pub fn of_point(point: [f64; 3]) -> Self {
        let [front, left, up] = point;
        Self { direction: Direction::from_vector(point), metres: front.hypot(left).hypot(up) }
    }

    /// To the front, the left and the top.
    pub fn point(self) -> [f64; 3] {
        self.direction.to_vector().map(|part| part * self.metres)
    }

    /// How far away it is along the ground.
    pub fn ground_m(self) -> f64 {
        self.metres * self.direction.elevation().as_radians().cos()
    }
}

#[derive(Clone, Copy)]
pub struct View {
    pub disc: Disc,
    /// The metres from the listener to the rim, or none in the view by angles.
    pub reach_m: Option<f64>,
}

impl View {
    /// What is out of reach is shown on the rim.
    pub fn screen(&self, place: Place) -> Pos2 {
        let Some(reach_m) = self.reach_m else { return self.disc.screen(place.direction) };
        let share = (place.ground_m() / reach_m).min(1.0) as f32;
        self.disc.middle + outward(place.direction.azimuth()) * self.disc.radius * share
    }

    pub fn reaches(&self, place: Place) -> bool {
        self.reach_m.is_none_or(|reach_m| place.ground_m() <= reach_m * 1.001)
    }

    /// Where `from` goes when it is moved to `at`, in whole `step`s of a degree. By angles it keeps
    /// its distance and its half of the sphere, and in metres its height above the ground.
    pub fn moved(&self, from: Place, at: Pos2, step: f64) -> Place {
        let tidy = |degrees: f64| (degrees / step).round() * step;
        let (elevation, metres) = match self.reach_m {
            None => (
                self.disc.height(at) * if is_below(from.direction) { -1.0 } else { 1.0 },
                from.metres,
            ),
            Some(reach_m) => {
                let ground_m =
                    f64::from(at.distance(self.disc.middle) / self.disc.radius) * reach_m;
                let (up_m, grain_m) =
                    (from.point()[2], step * 10_f64.powf(reach_m.log10().round() - 2.0));
                (
                    up_m.atan2(ground_m).to_degrees(),
                    (up_m.hypot(ground_m) / grain_m).round() * grain_m,
                )
            }
        };
        Place {
            direction: Direction::degrees(tidy(self.disc.azimuth(at)), tidy(elevation)),
            metres,
        }
    }
}

/// The unit vector on the screen for an azimuth.
pub fn outward(azimuth: Angle) -> Vec2 {
    Vec2::angled(azimuth.as_radians() as f32 - std::f32::consts::FRAC_PI_2)
}

/// How Azimuth, Turns, Elevation and Distance carry the path: tilted up at the front, then turned
/// and scaled.
#[derive(Clone, Copy)]
pub struct Pose {
    turn: Angle,
    tilt: Angle,
    scale: f64,
    in_room: bool,
}

impl Pose {
    pub fn of(settings: &Settings) -> Self {
        let degrees = |param| Angle::degrees(settings.get(param).into());
        let turn = degrees(Param::Azimuth) + Angle::turns(settings.get(Param::Turns).into());
        let scale = settings.get(Param::Distance).into();
        Self { turn, tilt: degrees(Param::Elevation), scale, in_room: settings.has_room_path() }
    }

    /// Where the source is when nothing moves it.
    pub fn target(self) -> Place {
        Place { direction: Direction::new(self.turn, self.tilt), metres: self.scale }
    }

    pub fn heard(self, (direction, metres): (Direction, f64)) -> Place {
        let metres = self.scale * if self.in_room { metres } else { 1.0 };
        Place { direction: turned(tilted(direction, self.tilt), self.turn), metres }
    }

    /// The node that is heard at `place`. Where its distance does not count, that is `old_m`.
    pub fn node(self, place: Place, old_m: f64) -> (Direction, f64) {
        let metres =
            if self.in_room && self.scale > 0.0 { place.metres / self.scale } else { old_m };
        (tilted(turned(place.direction, -self.turn), -self.tilt), metres)
    }
}

fn turned(direction: Direction, by: Angle) -> Direction {
    Direction::new(direction.azimuth() + by, direction.elevation())
}

fn tilted(direction: Direction, by: Angle) -> Direction {
    if by == Angle::ZERO {
        return direction;
    }
    let ([front, left, up], (sine, cosine)) = (direction.to_vector(), by.as_radians().sin_cos());
    Direction::from_vector([front * cosine - up * sine, left, front * sine + up * cosine])
}

/// Whether a direction is under the horizon by more than rounding.
pub fn is_below(direction: Direction) -> bool {
    direction.elevation().as_degrees() < -0.05
}
