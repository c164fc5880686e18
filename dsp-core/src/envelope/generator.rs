use super::curve_player::CurvePlayer;
use super::{Destination, Drawing};
use crate::choice::choice;
use crate::signal::{Declicker, Lane, SMOOTHING_S, Smoother};
use crate::song::{Change, Onset, Pace};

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

/// A leap by less than this much of the song corrects the beat, as a tempo ramp does in each block.
const CORRECTION_S: f64 = 0.03;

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
    /// Hides the jump of an edit or a seek. The player hides only the curve's own.
    rejoin: Declicker,
    /// The value that the last such jump left.
    rejoins_from: f64,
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
        Self {
            held: None,
            destination,
            trigger: None,
            released: false,
            player: CurvePlayer::new(rate_hz, destination),
            rejoin: Declicker::default(),
            rejoins_from: 0.0,
            depth: Smoother::default(),
            phase: Smoother::default(),
            sensitivity: 0.0,
            strength: 1.0,
            share: (1.0, Declicker::default()),
        }
    }

    pub fn update(&mut self, settings: EnvelopeSettings, drawing: &Drawing, change: Change<'_>) {
        self.wake();
        let now = change.clock.now();
        self.player.depth = self.depth_now();
        self.player.cross_at(drawing, now);
        let heard = self.rejoined(self.player.heard(now), 0);

        self.depth.ease_to(settings.depth, change.timing(SMOOTHING_S));
        self.trigger = settings.trigger;
        let loops = self.trigger == Some(Trigger::Song);
        self.sensitivity = if loops { 0.0 } else { settings.sensitivity };
        self.weigh(self.strength, change.frames(SMOOTHING_S));
        self.take_phase(settings.phase, change);
        self.take_place(&settings, drawing, change);

        let jump = self.player.visible(heard - self.rejoin.value() - self.player.heard(now));
        if jump != 0.0 {
            self.rejoins_from = heard;
        }
        change.hide(&mut self.rejoin, jump, SMOOTHING_S);
    }

    /// A stream of steps slides a loop, the short way round. A lone jump is taken at once and
    /// hidden, as a slide could pass over a louder part. A single pass takes its phase as it starts.
    fn take_phase(&mut self, phase: f64, change: Change<'_>) {
        let loops = self.trigger == Some(Trigger::Song);
        let may_slide = loops && self.player.looping && change.onset == Onset::Gradual;
        let timing = change.hidden_if(!may_slide).timing(SMOOTHING_S);
        let phase = self.phase.nearest_lap(phase, timing);
        if !self.phase.follow_stream(phase, timing) {
            self.phase.jump_to(phase, 0.0);
        }
        if !self.phase.is_moving() {
            self.player.phase = if loops { self.phase.target() } else { 0.0 };
        }
    }

    /// Puts the player where the song or the last note has it.
    fn take_place(&mut self, settings: &EnvelopeSettings, drawing: &Drawing, change: Change<'_>) {
        let (player, now, is_voice) =
            (&mut self.player, change.clock.now(), self.trigger.is_none());
        let was_looping =
            std::mem::replace(&mut player.looping, self.trigger == Some(Trigger::Song));
        let sustain = drawing.sustain.filter(|_| is_voice && !self.released);
        player.limit = sustain.map_or(1.0, |x| x.clamp(0.0, 1.0));
        let is_played_anew = change.is_at_once() || (player.looping && change.onset == Onset::Seek);
        if is_played_anew {
            player.declicker = Declicker::default();
        }
        if !player.looping {
            player.passes.set_pace(change.clock, settings.pace);
            if change.is_start() || was_looping {
                player.passes.move_to(now, if is_voice { settings.phase } else { 1.0 });
            }
            return player.locate(drawing, now);
        }
        let mut passes = player.passes;
        if !was_looping {
            passes.lose_place();
        }
        passes.follow(change.clock, settings.pace);
        let leap_frames = (passes.at(now) - player.passes.at(now)) / passes.step();
        if was_looping && leap_frames.abs() < change.frames(CORRECTION_S) && !is_played_anew {
            return player.correct(passes, drawing, now);
        }
        player.passes = passes;
        let run_up_frames = match change.onset {
            // Before a song's start nothing has played. Before a loop's, the last pass has.
            Onset::Start => passes.at(now) / passes.step(),
            // A distance's level trails its jumps, and would not have landed in time.
            Onset::Hidden if self.destination.is_level() => passes.at(now) / passes.step(),
            Onset::Hidden | Onset::Seek => f64::MAX,
            Onset::Gradual => 0.0,
        };
        player.run_up(drawing, now, run_up_frames);
    }

    /// The depth at the next frame.
    fn depth_now(&self) -> f64 {
        self.depth.value() * (self.share.0 + self.share.1.value())
    }

    /// Adds what hides a change's jump to a value that is `frame`s ahead. Meanwhile a level stays
    /// between where it was and what is drawn.
    fn rejoined(&self, value: f64, frame: usize) -> f64 {
        let Some(offset) = self.rejoin.value_in(frame) else { return value };
        let ([least, most], from) = (self.player.extent, self.rejoins_from);
        match self.destination.is_level() {
            true => (value + offset).clamp(least.min(from), most.max(from)),
            false => value + offset,
        }
    }

    /// Lets the time pass that it was held for.
    fn wake(&mut self) {
        if let Some(Held { frames, .. }) = self.held.take() {
            self.depth.stay(frames);
            self.phase.stay(frames);
            self.share.1.pass(frames);
            self.player.declicker.pass(frames);
            self.rejoin.pass(frames);
        }
    }

    pub fn waits_for(&self, trigger: Trigger) -> bool {
        self.trigger == Some(trigger)
    }

    /// Runs once, for a note or a hit that will sound in `lead_frames`, if it is known in advance.
    pub fn start(&mut self, drawing: &Drawing, now: i64, lead_frames: Option<usize>) {
        self.wake();
        self.player.depth = self.depth_now();
        self.player.restart(drawing, now, self.phase.target(), lead_frames);
    }

    /// Makes the pass that has just started one that started `frames` ago.
    pub fn backdate(&mut self, drawing: &Drawing, now: i64, frames: usize) {
        let player = &mut self.player;
        player.passes.move_to(now, player.passes.at(now + frames as i64));
        player.declicker.pass(frames);
        player.locate(drawing, now);
    }

    /// Takes the strength of the note or the hit that started it, over `frames`.
    pub fn weigh(&mut self, strength: f64, frames: f64) {
        self.wake();
        let (share, declicker) = &mut self.share;
        let before = std::mem::replace(share, 1.0 - self.sensitivity * (1.0 - strength));
        if frames > 0.0 {
            declicker.kick(before - *share, frames);
        } else {
            *declicker = Declicker::default();
        }
        self.strength = strength;
    }

    /// Returns the frames that are left to play.
    pub fn release(&mut self, drawing: &Drawing, now: i64) -> f64 {
        self.wake();
        self.released = true;
        drawing.sustain.map_or(0.0, |_| self.player.leave_sustain(drawing, now))
    }

    pub fn is_moving(&self) -> bool {
        let is_settling =
            self.depth.is_moving() || !self.share.1.is_idle() || !self.rejoin.is_idle();
        self.held.is_none() && (self.player.is_moving() || is_settling)
    }

    /// The most that it can give until something changes, unless it is still settling.
    pub fn reach(&self) -> Option<f64> {
        self.depth.level().filter(|_| self.player.declicker.is_idle() && self.rejoin.is_idle())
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
        let is_steady = declicker.is_idle() && self.rejoin.is_idle() && phase.is_some();
        if let Some(depth) = is_steady.then(|| self.depth.stay(frames)).flatten() {
            let depth = depth * *share;
            declicker.pass(frames);
            self.rejoin.pass(frames);
            self.player.depth = depth;
            self.player.render(drawing, lane, (scale * depth, rest * (1.0 - depth)), now, frames);
            return self.held = self.player.level().map(|value| Held { value, depth, frames: 0 });
        }
        let mut depths = Lane::new(*share);
        declicker.add_to_lane(&mut depths, frames);
        self.depth.apply(&mut depths, frames, |share, depth| share * depth);
        if phase.is_none() {
            let mut phases = Lane::new(0.0);
            self.phase.render(&mut phases, frames);
            self.player.slide(drawing, &mut lane.overwrite()[..frames], &phases, &depths, now);
        } else {
            self.player.render_at_depths(drawing, lane, &depths, now, frames);
        }
        if !self.rejoin.is_idle() {
            for (frame, value) in lane.frames_mut()[..frames].iter_mut().enumerate() {
                *value = self.rejoined(*value, frame);
            }
        }
        self.rejoin.pass(frames);
        lane.combine(&depths, frames, move |value, depth| {
            value * (scale * depth) + rest * (1.0 - depth)
        });
    }
}
