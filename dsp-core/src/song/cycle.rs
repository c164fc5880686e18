use super::Clock;
use crate::signal::Lane;

/// How fast a [`Cycle`] runs, in passes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(clippy::enum_variant_names, reason = "each is a unit")]
pub(crate) enum Pace {
    PerSecond(f64),
    PerBeat(f64),
    PerBar(f64),
}

/// A count of passes that grows evenly. It is a formula in the frame number, so nothing drifts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cycle {
    anchor_frame: i64,
    anchor: f64,
    step: f64,
    /// Whether the next unsynced count comes from the song position, jump or no jump.
    lost: bool,
}

impl Cycle {
    pub fn at(&self, frame: i64) -> f64 {
        self.anchor + (frame - self.anchor_frame) as f64 * self.step
    }

    /// Passes a frame.
    pub fn step(&self) -> f64 {
        self.step
    }

    pub fn move_to(&mut self, frame: i64, passes: f64) {
        (self.anchor_frame, self.anchor) = (frame, passes);
    }

    pub fn lose_place(&mut self) {
        self.lost = true;
    }

    pub(super) fn set_step(&mut self, frame: i64, step: f64) {
        if step != self.step {
            self.move_to(frame, self.at(frame));
            self.step = step;
        }
    }

    /// Changes speed and keeps the count.
    pub fn set_pace(&mut self, clock: &Clock, pace: Pace) {
        let step = match pace {
            Pace::PerSecond(passes) => passes / clock.rate_hz(),
            Pace::PerBeat(passes) => passes * clock.beats_per_frame(),
            Pace::PerBar(passes) => passes / clock.beats_per_bar() * clock.beats_per_frame(),
        };
        self.set_step(clock.now(), step);
    }

    /// Takes the count from the song position.
    ///
    /// An unsynced count does so only at a jump. Otherwise, turning its knob late in a song would
    /// race it through hundreds of passes.
    pub fn follow(&mut self, clock: &Clock, pace: Pace) {
        self.set_pace(clock, pace);
        let lost = std::mem::replace(&mut self.lost, !matches!(pace, Pace::PerSecond(_)));
        match pace {
            Pace::PerBeat(passes) => self.move_to(clock.now(), clock.beats() * passes),
            Pace::PerBar(passes) => self.move_to(clock.now(), clock.bars() * passes),
            Pace::PerSecond(_) if clock.jumped() || lost => {
                self.move_to(clock.now() - clock.song_frame(), 0.0)
            }
            Pace::PerSecond(_) => {}
        }
    }

    pub fn render(&self, lane: &mut Lane<f64>, now: i64, frames: usize) {
        let Self { anchor, step, .. } = *self;
        lane.generate((now - self.anchor_frame) as f64, frames, move |frame| anchor + frame * step);
    }
}
