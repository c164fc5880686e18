use super::Drawing;
use super::curve_player::CurvePlayer;
use crate::choice::choice;
use crate::signal::{Lane, SMOOTHING_S, Smoother};
use crate::song::{Change, Pace};

choice! {
    /// What starts an envelope.
    #[non_exhaustive]
    pub enum Trigger {
        /// It loops with the song.
        Song = "song",
        /// It runs once from each MIDI note.
        Note = "note",
        /// It runs once from each hit in the input.
        Transient = "transient",
    }
}

/// What an envelope drives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Destination {
    /// From 0 to 1, and 1 at no depth.
    Gain,
    /// From -1 to 1, times a depth in turns. Whole laps are no jump.
    Angle,
    /// From -1 to 1, times the depth.
    Bipolar,
    /// From 0 to 1, times the depth.
    Unipolar,
}

pub(crate) struct EnvelopeSettings {
    pub depth: f64,
    pub pace: Pace,
    /// None in a voice, where it runs once from the note and waits at the sustain point.
    pub trigger: Option<Trigger>,
}

/// Plays a drawn curve from its trigger, scaled by its depth.
#[derive(Clone, Debug)]
pub(crate) struct Envelope {
    destination: Destination,
    trigger: Option<Trigger>,
    released: bool,
    player: CurvePlayer,
    depth: Smoother,
}

impl Envelope {
    pub fn new(rate_hz: f64, destination: Destination) -> Self {
        let bipolar = matches!(destination, Destination::Angle | Destination::Bipolar);
        let player = CurvePlayer::new(rate_hz, if bipolar { -1.0 } else { 0.0 });
        Self { destination, trigger: None, released: false, player, depth: Smoother::default() }
    }

    pub fn update(&mut self, settings: EnvelopeSettings, drawing: &Drawing, change: Change<'_>) {
        let (EnvelopeSettings { depth, pace, trigger }, player) = (settings, &mut self.player);
        let (now, is_voice) = (change.clock.now(), trigger.is_none());
        let before = player.value(now);
        self.depth.ease_to(depth, change.timing(SMOOTHING_S));
        self.trigger = trigger;
        player.period =
            (self.destination == Destination::Angle && depth > 0.0).then(|| depth.recip());
        let was_looping = std::mem::replace(&mut player.looping, trigger == Some(Trigger::Song));
        if player.looping {
            if !was_looping {
                player.passes.lose_place();
            }
            player.passes.follow(change.clock, pace);
        } else {
            player.passes.set_pace(change.clock, pace);
            if change.fresh || was_looping {
                player.passes.move_to(now, if is_voice { 0.0 } else { 1.0 });
            }
        }
        player.limit = drawing
            .sustain
            .filter(|_| is_voice && !self.released)
            .map_or(1.0, |x| x.clamp(0.0, 1.0));
        player.locate(drawing, now);
        let jump = player.visible(before - player.value(now));
        change.hide(&mut player.declicker, jump, SMOOTHING_S);
        if change.fresh && player.looping {
            player.run_up(drawing, now);
        }
    }

    pub fn waits_for(&self, trigger: Trigger) -> bool {
        self.trigger == Some(trigger)
    }

    pub fn note_on(&mut self, drawing: &Drawing, now: i64) {
        if self.waits_for(Trigger::Note) {
            self.player.restart(drawing, now);
        }
    }

    /// Returns the frames that are left to play.
    pub fn release(&mut self, drawing: &Drawing, now: i64) -> f64 {
        self.released = true;
        drawing.sustain.map_or(0.0, |_| self.player.leave_sustain(drawing, now))
    }

    pub fn is_moving(&self) -> bool {
        self.player.is_moving() || self.depth.is_moving()
    }

    /// The most that it can give until something changes, unless it is still settling.
    pub fn reach(&self) -> Option<f64> {
        self.depth.level().filter(|_| self.player.declicker.is_idle())
    }

    /// The x that it has reached.
    pub fn playhead(&self, now: i64) -> f64 {
        let passes = self.player.passes.at(now);
        if self.player.looping { passes - passes.floor() } else { passes.min(self.player.limit) }
    }

    /// Renders `scale · (curve · depth + rest · (1 − depth))`. `hit` is the frame of a transient.
    #[inline]
    pub fn render(
        &mut self,
        drawing: &Drawing,
        lane: &mut Lane<f64>,
        scale: f64,
        now: i64,
        frames: usize,
        hit: Option<usize>,
    ) {
        let hit = hit.filter(|_| self.waits_for(Trigger::Transient));
        let rest = if self.destination == Destination::Gain { scale } else { 0.0 };
        let steady = self.depth.stay(frames).map(|depth| (scale * depth, rest * (1.0 - depth)));
        self.player.render(drawing, lane, steady.unwrap_or((1.0, 0.0)), now, frames, hit);
        if steady.is_none() {
            self.depth.apply(lane, frames, move |value, depth| {
                value * (scale * depth) + rest * (1.0 - depth)
            });
        }
    }
}
