use super::{Angle, Route, Sense};
use crate::signal::LinearRamp;

/// An angle that moves to its target in a given time, at constant angular speed.
///
/// ```
/// # use gyre_dsp::{Angle, Ramp};
/// let mut ramp = Ramp::new(Angle::degrees(10.0));
/// ramp.go_to(Angle::degrees(350.0), 1.0);
/// assert_eq!(ramp.advance(0.75).as_degrees(), 355.0);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    /// In degrees and seconds. The engine's glides are the same ramp, in turns and frames.
    line: LinearRamp,
    route: Route,
    tie: Sense,
}

impl Ramp {
    /// At rest at `angle`. Moves take the shortest route, and a tie goes counter-clockwise.
    pub fn new(angle: Angle) -> Self {
        let mut line = LinearRamp::default();
        line.shift_to(angle.wrapped().as_degrees());
        Self { line, route: Route::default(), tie: Sense::default() }
    }

    /// Chooses the way that later moves take.
    #[must_use]
    pub fn with_route(self, route: Route, tie: Sense) -> Self {
        Self { route, tie, ..self }
    }

    /// Starts a move from wherever the ramp is now. With no time, it arrives at once.
    pub fn go_to(&mut self, target: Angle, duration_s: f64) {
        let turn = self.angle().turn_to(target, self.route, self.tie);
        self.line.approach(target.wrapped().as_degrees(), turn.as_degrees(), duration_s);
    }

    /// Lets time pass and returns the new [`Self::angle`].
    pub fn advance(&mut self, seconds: f64) -> Angle {
        self.line.advance(seconds.max(0.0));
        self.angle()
    }

    /// The present angle, in `[0°, 360°)`. Once arrived, it is exactly the target.
    pub fn angle(&self) -> Angle {
        Angle::degrees(self.line.value()).wrapped()
    }

    /// Whether the ramp has yet to arrive.
    pub fn is_moving(&self) -> bool {
        self.line.is_moving()
    }
}

/// A [`Ramp`] that plays a list of (target, seconds) steps in order.
///
/// ```
/// # use gyre_dsp::{Angle, Ramp, RampList};
/// let steps = [140.0, 270.0, 400.0].map(|degrees| (Angle::degrees(degrees), 1.0));
/// let mut list = RampList::new(Ramp::new(Angle::degrees(10.0)), steps);
/// assert_eq!(list.advance(2.5).as_degrees(), 335.0);
/// ```
#[derive(Clone, Debug)]
pub struct RampList {
    ramp: Ramp,
    steps: Vec<(Angle, f64)>,
    next_step: usize,
}

impl RampList {
    /// Plays `steps` once `ramp` has arrived, by its route. Only this call allocates.
    pub fn new(ramp: Ramp, steps: impl IntoIterator<Item = (Angle, f64)>) -> Self {
        Self { ramp, steps: steps.into_iter().collect(), next_step: 0 }
    }

    /// Lets time pass and returns the angle. Time left over from one step goes to the next.
    pub fn advance(&mut self, mut seconds: f64) -> Angle {
        while let Some(&(target, duration_s)) = self.steps.get(self.next_step)
            && seconds >= self.ramp.line.remaining()
        {
            seconds -= self.ramp.line.remaining();
            self.ramp.line.advance(f64::INFINITY);
            self.ramp.go_to(target, duration_s);
            self.next_step += 1;
        }
        self.ramp.advance(seconds)
    }

    /// Whether any step has yet to end.
    pub fn is_moving(&self) -> bool {
        self.ramp.is_moving() || self.next_step < self.steps.len()
    }
}
