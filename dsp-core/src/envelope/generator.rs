use super::Drawing;
use super::curve_player::CurvePlayer;
use crate::choice::choice;
use crate::signal::{Declicker, Lane, SMOOTHING_S, Smoother};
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
    /// In passes.
    pub phase: f64,
    /// How much of the depth hangs on the strength of a note or a hit.
    pub sensitivity: f64,
    /// None in a voice, where it runs once from the note and waits at the sustain point.
    pub trigger: Option<Trigger>,
}

/// An envelope that stays as it is until it is told something.
#[derive(Clone, Copy, Debug)]
struct Held {
    value: f64,
    depth: f64,
    /// For how long so far.
    frames: usize,
}

/// Plays a drawn curve from its trigger, scaled by its depth.
#[derive(Clone, Debug)]
#[repr(C)] // What is read at rest comes first.
pub(crate) struct Envelope {
    /// Most envelopes are flat or over. This spares them a look at the rest, which is out of the cache.
    held: Option<Held>,
    destination: Destination,
    trigger: Option<Trigger>,
    released: bool,
    player: CurvePlayer,
    depth: Smoother,
    phase: Smoother,
    sensitivity: f64,
    /// Of the last note or hit, from 0 to 1.
    strength: f64,
    /// What the strength leaves of the depth, and the way there.
    share: (f64, Declicker),
}

impl Envelope {
    pub fn new(rate_hz: f64, destination: Destination) -> Self {
        let bipolar = matches!(destination, Destination::Angle | Destination::Bipolar);
        let player = CurvePlayer::new(rate_hz, if bipolar { -1.0 } else { 0.0 });
        Self {
            held: None,
            destination,
            trigger: None,
            released: false,
            player,
            depth: Smoother::default(),
            phase: Smoother::default(),
            sensitivity: 0.0,
            strength: 1.0,
            share: (1.0, Declicker::default()),
        }
    }

    pub fn update(&mut self, settings: EnvelopeSettings, drawing: &Drawing, change: Change<'_>) {
        self.wake();
        let EnvelopeSettings { depth, pace, phase, sensitivity, trigger } = settings;
        let (now, is_voice) = (change.clock.now(), trigger.is_none());
        let before = self.player.value(now);
        self.depth.ease_to(depth, change.timing(SMOOTHING_S));
        self.trigger = trigger;
        self.sensitivity = if trigger == Some(Trigger::Song) { 0.0 } else { sensitivity };
        self.weigh(self.strength, change.frames(SMOOTHING_S));
        let player = &mut self.player;
        let was_looping = std::mem::replace(&mut player.looping, trigger == Some(Trigger::Song));
        // A loop slides the short way round. A single pass takes its phase when it starts.
        let slides = player.looping && was_looping && !change.fresh;
        self.phase.ease_round_to(phase, Change { fresh: !slides, ..change }.timing(SMOOTHING_S));
        if !self.phase.is_moving() {
            player.phase = if player.looping { self.phase.target() } else { 0.0 };
        }
        if player.looping {
            if !was_looping {
                player.passes.lose_place();
            }
            player.passes.follow(change.clock, pace);
        } else {
            player.passes.set_pace(change.clock, pace);
            if change.fresh || was_looping {
                player.passes.move_to(now, if is_voice { phase } else { 1.0 });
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

    /// Lets the time pass that it was held for.
    fn wake(&mut self) {
        if let Some(Held { frames, .. }) = self.held.take() {
            self.depth.stay(frames);
            self.phase.stay(frames);
            self.share.1.pass(frames);
            self.player.declicker.pass(frames);
        }
    }

    pub fn waits_for(&self, trigger: Trigger) -> bool {
        self.trigger == Some(trigger)
    }

    /// Runs once, for a note or a hit that will sound in `lead_frames`, if it is known in advance.
    pub fn start(&mut self, drawing: &Drawing, now: i64, lead_frames: Option<usize>) {
        self.wake();
        self.player.restart(drawing, now, self.phase.target(), lead_frames);
    }

    /// Takes the strength of the note or the hit that started it, over `frames`.
    pub fn weigh(&mut self, strength: f64, frames: f64) {
        self.wake();
        let (share, declicker) = &mut self.share;
        let before = std::mem::replace(share, 1.0 - self.sensitivity * (1.0 - strength));
        if frames > 0.0 {
            declicker.kick(before - *share, frames);
        }
        let depth = self.depth.target() * *share;
        self.player.period =
            (self.destination == Destination::Angle && depth > 0.0).then(|| depth.recip());
        self.strength = strength;
    }

    /// Returns the frames that are left to play.
    pub fn release(&mut self, drawing: &Drawing, now: i64) -> f64 {
        self.wake();
        self.released = true;
        drawing.sustain.map_or(0.0, |_| self.player.leave_sustain(drawing, now))
    }

    pub fn is_moving(&self) -> bool {
        self.held.is_none()
            && (self.player.is_moving() || self.depth.is_moving() || !self.share.1.is_idle())
    }

    /// The most that it can give until something changes, unless it is still settling.
    pub fn reach(&self) -> Option<f64> {
        self.depth.level().filter(|_| self.player.declicker.is_idle())
    }

    /// The x that it has reached.
    pub fn playhead(&self, now: i64) -> f64 {
        let passes = self.player.passes_at(now);
        if self.player.looping {
            passes - passes.floor()
        } else {
            passes.clamp(0.0, self.player.limit)
        }
    }

    /// Renders `scale · (curve · depth + rest · (1 − depth))`.
    #[inline]
    pub fn render(
        &mut self,
        drawing: &Drawing,
        lane: &mut Lane<f64>,
        scale: f64,
        now: i64,
        frames: usize,
    ) {
        let rest = if self.destination == Destination::Gain { scale } else { 0.0 };
        if let Some(held) = &mut self.held {
            held.frames += frames;
            return lane.set(held.value * (scale * held.depth) + rest * (1.0 - held.depth));
        }
        let (share, declicker) = &mut self.share;
        let phase = self.phase.stay(frames);
        if let Some(phase) = phase {
            self.player.phase = if self.player.looping { phase } else { 0.0 };
        }
        let steady = (declicker.is_idle() && phase.is_some()).then(|| self.depth.stay(frames));
        if let Some(depth) = steady.flatten().map(|depth| depth * *share) {
            declicker.pass(frames);
            self.player.render(drawing, lane, (scale * depth, rest * (1.0 - depth)), now, frames);
            return self.held = self.player.level().map(|value| Held { value, depth, frames: 0 });
        }
        let mut depth = Lane::new(0.0);
        if phase.is_none() {
            self.phase.render(&mut depth, frames);
            self.player.slide(drawing, &mut lane.overwrite()[..frames], &depth, now);
        } else {
            self.player.render(drawing, lane, (1.0, 0.0), now, frames);
        }
        depth.set(*share);
        declicker.add_to_lane(&mut depth, frames);
        self.depth.apply(&mut depth, frames, |share, depth| share * depth);
        lane.combine(&depth, frames, move |value, depth| {
            value * (scale * depth) + rest * (1.0 - depth)
        });
    }
}
