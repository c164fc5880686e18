use crate::wave::point_at;
use crate::{Angle, Direction};
use glam::{DQuat, DVec3};
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

/// The limits within which a walker draws its legs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WalkLimits {
    shortest_s: f64,
    longest_s: f64,
    range_turns: f64,
}

impl WalkLimits {
    /// Each leg takes between the two times, in either order, and goes at most `range`.
    ///
    /// Times are held to 1 ms or more, and the range to 0°…360°.
    pub fn new(min_time_s: f64, max_time_s: f64, range: Angle) -> Self {
        let [one, other] =
            [min_time_s, max_time_s].map(|time_s| time_s.max(1e-3).min(f64::from(f32::MAX)));
        let range_turns = if range > Angle::ZERO { range.as_turns().min(1.0) } else { 0.0 };
        Self { shortest_s: one.min(other), longest_s: one.max(other), range_turns }
    }
}

impl Default for WalkLimits {
    /// Half a second to two seconds, and up to 180°.
    fn default() -> Self {
        Self::new(0.5, 2.0, Angle::degrees(180.0))
    }
}

/// What a walker walks on. A value is a place on it.
pub(crate) trait Ground: Copy + 'static {
    const HOME: Self;
    /// The place `turns` along a leg. `heading` is uniform in 0…1.
    fn moved(self, heading: f64, turns: f64) -> Self;
}

/// The circle: a clockwise azimuth in turns.
impl Ground for f64 {
    const HOME: Self = 0.0;
    fn moved(self, heading: f64, turns: f64) -> Self {
        self + turns.copysign(heading - 0.5)
    }
}

/// The sphere: the rotation that takes the front to the walker. Headings are relative to it, so
/// the walk knows of no poles.
impl Ground for DQuat {
    const HOME: Self = Self::IDENTITY;
    fn moved(self, heading: f64, turns: f64) -> Self {
        let (cosine, sine) = point_at(turns / 2.0);
        self * Self::from_vec4((heading_axis(heading) * sine).extend(cosine))
    }
}

/// The axis that a leg on the sphere turns about, in the walker's own frame.
pub(super) fn heading_axis(heading: f64) -> DVec3 {
    let (y, z) = point_at(heading);
    DVec3::new(0.0, y, z)
}

/// A chain of random legs along a time line that starts at 0.
///
/// Songs depend on the order of the draws and on the generator, PCG32, so neither may change.
#[derive(Clone, Debug)]
pub(crate) struct Legs<G> {
    generator: Pcg32,
    limits: WalkLimits,
    duration_draw: f64,
    size_draw: f64,
    pub heading: f64,
    /// The walker is at `place` at `start_s`, and moves at one speed until `end_s`.
    pub place: G,
    pub start_s: f64,
    pub end_s: f64,
}

impl<G: Ground> Legs<G> {
    pub fn new(seed: u64, stream: u64, limits: WalkLimits) -> Self {
        let mut legs = Self {
            generator: Pcg32::new(seed, stream),
            limits,
            duration_draw: 0.0,
            size_draw: 0.0,
            heading: 0.0,
            place: G::HOME,
            start_s: 0.0,
            end_s: 0.0,
        };
        legs.draw();
        legs
    }

    fn draw(&mut self) {
        let mut uniform = || (f64::from(self.generator.next_u32()) + 0.5) / (1_u64 << 32) as f64;
        (self.duration_draw, self.size_draw, self.heading) = (uniform(), uniform(), uniform());
        self.end_s = self.start_s + self.duration_s();
    }

    fn duration_s(&self) -> f64 {
        let WalkLimits { shortest_s, longest_s, .. } = self.limits;
        shortest_s + (longest_s - shortest_s) * self.duration_draw
    }

    pub fn turns_per_second(&self) -> f64 {
        self.size_draw * self.limits.range_turns / self.duration_s()
    }

    /// The place at a time within the present leg.
    pub fn place_at(&self, time_s: f64) -> G {
        self.place.moved(self.heading, (time_s - self.start_s).max(0.0) * self.turns_per_second())
    }

    pub fn next_leg(&mut self) {
        (self.place, self.start_s) = (self.place_at(self.end_s), self.end_s);
        self.draw();
    }

    /// Starts the present leg at another time.
    pub fn postpone_to(&mut self, time_s: f64) {
        (self.start_s, self.end_s) = (time_s, time_s + self.duration_s());
    }

    pub fn limits(&self) -> WalkLimits {
        self.limits
    }

    /// What is left of the present leg takes the new limits at once, from where the walker is.
    pub fn set_limits(&mut self, limits: WalkLimits, time_s: f64) {
        let time_s = time_s.max(self.start_s).min(self.end_s);
        let fraction_left = (self.end_s - time_s) / self.duration_s();
        (self.place, self.start_s, self.limits) = (self.place_at(time_s), time_s, limits);
        self.end_s = time_s + fraction_left * self.duration_s();
    }
}

macro_rules! walker {
    ($(#[$meta:meta])* $name:ident on $ground:ty => $place:ty, $convert:expr) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        pub struct $name {
            legs: Legs<$ground>,
            time_s: f64,
            walking: bool,
        }

        impl $name {
            /// Starts in front. A seed gives the same walk on every platform and in every release.
            pub fn new(seed: u64, limits: WalkLimits) -> Self {
                Self { legs: Legs::new(seed, 0, limits), time_s: 0.0, walking: true }
            }

            /// Lets time pass and returns the new place. The work grows with the legs passed.
            pub fn advance(&mut self, seconds: f64) -> $place {
                if self.walking && seconds > 0.0 && seconds.is_finite() {
                    self.time_s += seconds;
                }
                while self.legs.end_s <= self.time_s {
                    self.legs.next_leg();
                }
                $convert(self.legs.place_at(self.time_s))
            }

            /// Holds the walker where it is.
            pub fn stop(&mut self) {
                self.walking = false;
            }

            /// Goes on from there.
            pub fn resume(&mut self) {
                self.walking = true;
            }

            /// Changes the limits, in mid-leg too, without moving the walker.
            pub fn set_limits(&mut self, limits: WalkLimits) {
                self.legs.set_limits(limits, self.time_s);
            }
        }
    };
}

walker! {
    /// A brownian walk round the circle, in `[0°, 360°)`.
    ///
    /// Each leg has a uniform duration and a uniform offset within ± the range, and is walked at
    /// constant speed.
    ///
    /// ```
    /// # use gyre_dsp::{CircleWalker, WalkLimits};
    /// let mut walker = CircleWalker::new(7, WalkLimits::default());
    /// let place = walker.advance(3.0);
    /// walker.stop();
    /// assert_eq!(walker.advance(1.0), place);
    /// ```
    CircleWalker on f64 => Angle, |turns| Angle::turns(turns).wrapped()
}

walker! {
    /// A brownian walk over the sphere, which in the long run gives equal areas equal time.
    ///
    /// Each leg has a uniform duration, heading and arc, and follows a great circle.
    SphereWalker on DQuat => Direction, |pose: DQuat| Direction::from_vector((pose * DVec3::X).into())
}
