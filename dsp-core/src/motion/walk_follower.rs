use super::walker::{Ground, Legs, heading_axis};
use super::{DirectionLane, HOMING_S, REJOIN_S, WalkLimits};
use crate::choice::choice;
use crate::signal::{Formula, Lane};
use glam::DQuat;
use std::ops::Range;

choice! {
    /// Where the source wanders.
    #[non_exhaustive]
    pub enum WalkMode {
        /// Nowhere.
        Off = "off",
        /// Round the listener, at one height.
        Circle = "circle",
        /// Over the whole sphere.
        Sphere = "sphere",
    }
}

pub(crate) struct WalkSettings {
    pub mode: WalkMode,
    pub seed: u64,
    pub limits: WalkLimits,
}

/// A chain of legs that can be sent to any time, a little work at a time.
#[derive(Clone)]
struct Seeker<G> {
    legs: Legs<G>,
    /// Where the last seek landed, so that a loop's next seek costs nothing.
    landmark: Option<Legs<G>>,
    /// Whether the limits changed on the way, so that a walk from 0 would not lead here.
    strayed: bool,
    seeking: bool,
    /// The seek has taken more than one chunk.
    behind: bool,
}

impl<G: Ground> Seeker<G> {
    fn new(legs: Legs<G>) -> Self {
        Self { legs, landmark: None, strayed: false, seeking: true, behind: false }
    }

    fn seek(&mut self, from_start: Legs<G>, time_s: f64) {
        let leads_there =
            |legs: &Legs<G>| legs.limits() == from_start.limits() && legs.start_s <= time_s;
        let known = [self.landmark.as_ref(), (!self.strayed).then_some(&self.legs)];
        let nearest = known.into_iter().flatten().filter(|legs| leads_there(legs));
        self.legs =
            nearest.max_by(|a, b| a.start_s.total_cmp(&b.start_s)).unwrap_or(&from_start).clone();
        (self.strayed, self.seeking, self.behind) = (false, true, false);
    }

    fn follow(&mut self, from_start: Legs<G>, time_s: f64, jumped: bool) {
        let limits = from_start.limits();
        if jumped || (self.seeking && !self.behind && limits != self.legs.limits()) {
            self.seek(from_start, time_s);
        } else if limits != self.legs.limits() {
            // Under automation no replay could ever catch up, nor would it lead to the true place.
            if std::mem::take(&mut self.seeking) {
                self.legs.postpone_to(time_s);
            }
            self.legs.set_limits(limits, time_s);
            self.strayed = true;
        }
    }

    /// Spends legs from `budget`, and says whether it has reached `time_s`.
    fn catch_up(&mut self, time_s: f64, budget: &mut u64) -> bool {
        while self.seeking && self.legs.end_s <= time_s {
            self.behind = *budget == 0;
            if self.behind {
                return false;
            }
            *budget -= 1;
            self.legs.next_leg();
        }
        if std::mem::take(&mut self.seeking) {
            self.landmark = Some(self.legs.clone());
        }
        true
    }

    /// Catches up, and calls `each` with every leg in the chunk and its frames. False if it is still behind.
    fn walk(
        &mut self,
        span: ChunkTime,
        budget: &mut u64,
        mut each: impl FnMut(&Legs<G>, Range<usize>),
    ) -> bool {
        let ChunkTime { first_frame, frames, rate_hz } = span;
        if !self.catch_up(first_frame / rate_hz, budget) {
            return false;
        }
        let mut done = 0;
        loop {
            let end =
                ((self.legs.end_s * rate_hz - first_frame).ceil() as usize).clamp(done, frames);
            if end > done {
                each(&self.legs, done..end);
            }
            if end == frames {
                return true;
            }
            done = end;
            self.legs.next_leg();
        }
    }
}

/// The turns along a leg at any frame of the walk's time line.
fn stride<G: Ground>(leg: &Legs<G>, rate_hz: f64) -> impl Fn(f64) -> f64 + Formula + use<G> {
    let (start_frame, turns_per_frame) = (leg.start_s * rate_hz, leg.turns_per_second() / rate_hz);
    move |frame| (frame - start_frame).max(0.0) * turns_per_frame
}

/// A chunk on the walk's time line.
#[derive(Clone, Copy)]
pub(super) struct ChunkTime {
    pub first_frame: f64,
    pub frames: usize,
    pub rate_hz: f64,
}

#[derive(Clone, Default)]
enum Mode {
    #[default]
    Off,
    Circle(Seeker<f64>),
    Sphere(Seeker<DQuat>),
}

/// Plays the legs that the public walkers take, against the song's time or a note's.
#[derive(Clone, Default)]
pub(super) struct WalkFollower {
    mode: Mode,
    chosen: Option<(WalkMode, u64)>,
}

impl WalkFollower {
    /// Returns the seconds over which a jump in the place should be hidden, if there is one.
    pub fn update(
        &mut self,
        settings: WalkSettings,
        stream: u64,
        time_s: f64,
        jumped: bool,
    ) -> Option<f64> {
        let WalkSettings { mode, seed, limits } = settings;
        let chosen = (mode != WalkMode::Off).then_some((mode, seed));
        if std::mem::replace(&mut self.chosen, chosen) != chosen {
            self.mode = match mode {
                WalkMode::Off => Mode::Off,
                WalkMode::Circle => Mode::Circle(Seeker::new(Legs::new(seed, stream, limits))),
                WalkMode::Sphere => Mode::Sphere(Seeker::new(Legs::new(seed, stream, limits))),
            };
            return Some(HOMING_S);
        }
        match &mut self.mode {
            Mode::Off => return None,
            Mode::Circle(seeker) => seeker.follow(Legs::new(seed, stream, limits), time_s, jumped),
            Mode::Sphere(seeker) => seeker.follow(Legs::new(seed, stream, limits), time_s, jumped),
        }
        jumped.then_some(REJOIN_S)
    }

    pub fn is_on(&self) -> bool {
        self.chosen.is_some()
    }

    pub fn is_on_sphere(&self) -> bool {
        matches!(self.mode, Mode::Sphere(_))
    }

    /// Sets `turns` on the circle or rotates `directions` on the sphere. False while it is still seeking.
    pub fn render(
        &mut self,
        span: ChunkTime,
        budget: &mut u64,
        turns: &mut Lane<f64>,
        directions: &mut DirectionLane,
    ) -> bool {
        turns.set(0.0);
        match &mut self.mode {
            Mode::Off => true,
            Mode::Circle(seeker) => seeker.walk(span, budget, |leg, frames| {
                let (place, heading, turns_at) =
                    (leg.place, leg.heading, stride(leg, span.rate_hz));
                let place_at = move |frame| place.moved(heading, turns_at(frame));
                if frames.start == 0 {
                    turns.generate(span.first_frame, span.frames, place_at);
                } else {
                    let turns = turns.overwrite();
                    frames.for_each(|at| turns[at] = place_at(span.first_frame + at as f64));
                }
            }),
            Mode::Sphere(seeker) => seeker.walk(span, budget, |leg, frames| {
                turns.generate(span.first_frame, span.frames, stride(leg, span.rate_hz));
                let step = |directions: &mut DirectionLane| {
                    directions.rotate(leg.place, span.frames);
                    directions.turn(leg.place * heading_axis(leg.heading), turns, span.frames);
                };
                if frames.len() == span.frames {
                    step(directions);
                } else {
                    let mut whole = *directions;
                    step(&mut whole);
                    directions.copy_frames(&whole, frames);
                }
                turns.set(0.0);
            }),
        }
    }
}
