use super::{HOMING_S, JUMP_S, REJOIN_S};
use crate::signal::{Declicker, Lane, Smoother};
use crate::song::{Change, Cycle, Pace};

pub(crate) struct SpinSettings {
    pub hz: f64,
    pub sync: Option<Pace>,
    pub turns: f64,
}

/// The clockwise turns that Spin and Turns add.
#[derive(Default)]
pub(super) struct Spin {
    laps: Cycle,
    declicker: Declicker,
    turns: Smoother,
    hz: f64,
    /// The frame at which `hz` last changed.
    changed: Option<i64>,
    /// Spin was turned down to 0, not switched off, so the source stands where it came to rest.
    standing: bool,
}

impl Spin {
    pub fn update(&mut self, settings: SpinSettings, change: Change<'_>) {
        let (SpinSettings { hz, sync, turns }, now) = (settings, change.clock.now());
        let before = self.laps.at(now);
        let pace = match sync {
            Some(Pace::PerBeat(laps)) if hz < 0.0 => Pace::PerBeat(-laps),
            Some(Pace::PerBar(laps)) if hz < 0.0 => Pace::PerBar(-laps),
            synced => synced.unwrap_or(Pace::PerSecond(hz)),
        };
        self.laps.follow(change.clock, pace);
        if change.is_at_once() {
            (self.hz, self.changed, self.standing) = (hz, None, false);
        } else if std::mem::replace(&mut self.hz, hz) != hz {
            let last = self.changed.replace(now);
            self.standing = last.is_some_and(|last| (now - last) as f64 <= change.frames(HOMING_S));
        }
        self.standing &= pace == Pace::PerSecond(0.0);
        if self.laps.step() == 0.0 && !self.standing {
            self.laps.move_to(now, 0.0);
        }
        let jump = before - self.laps.at(now);
        let seconds = if self.laps.step() == 0.0 { HOMING_S } else { REJOIN_S };
        change.hide(&mut self.declicker, jump - jump.round(), seconds);

        if turns != self.turns.target() || change.is_at_once() {
            // Whole laps of a leap, such as a change of preset, would only make a zip.
            let (step, timing) = (turns - self.turns.target(), change.timing(JUMP_S));
            let laps = if step.abs() < 0.5 { 0.0 } else { (step - self.turns.last_step()).round() };
            if !self.turns.step_to(turns, step - laps, f64::MAX, timing) {
                self.turns.ramp_to(turns, (turns - self.turns.value()).fract(), timing.frames);
            }
        }
    }

    /// One that stands counts too, as it must hear of the next seek to go home.
    pub fn is_moving(&self) -> bool {
        self.laps.step() != 0.0
            || self.standing
            || !self.declicker.is_idle()
            || self.turns.is_moving()
    }

    pub fn render(&mut self, turns: &mut Lane<f64>, now: i64, frames: usize) {
        if self.laps.step() != 0.0 {
            self.laps.render(turns, now, frames);
        } else {
            turns.set(if self.standing { self.laps.at(now) } else { 0.0 });
        }
        self.turns.add_to(turns, frames);
        self.declicker.add_to_lane(turns, frames);
    }
}
