use super::channels::{Channels, Steering};
use super::fm::{Controls, IndexLimits, Pair};
use super::tuning::key_hz;
use crate::engine::cue::SMOOTHING_S;
use crate::engine::oscillator::TONE_GAIN;
use crate::engine::{
    Cue, CurveId, Envelope, Moment, Note, Param, Playback, Readout, SpreadMode, Stage,
};
use crate::motion::{Course, Stance, Track, Wander};
use crate::signal::{Chunk, Declicker, Lane, Smoother};
use crate::spatial::HrtfRenderer;
use crate::wave::octaves_to_ratio;
use crate::{Choice, Direction, Rotation};
use glam::Vec3;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

const ATTACK_S: f64 = 0.0015;
const CHOKE_S: f64 = 0.008;
/// How long a bend, a pressure or an expression takes.
const STEERING_S: f64 = 0.008;
const ENVELOPES: [CurveId; 5] =
    [CurveId::Volume, CurveId::Azimuth, CurveId::Elevation, CurveId::Pitch, CurveId::Fm];

/// What keeps a voice going. Those further up are stolen first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Hold {
    Choked,
    Released,
    Pedal,
    Key,
}

/// A voice's last frame, for display.
#[derive(Default)]
pub(super) struct Heard {
    pub place: Vec3,
    pub gain: f32,
    step_turns: f64,
}

/// The scratch space that voices take turns at.
pub(super) struct Workbench {
    controls: Controls,
    limits: IndexLimits,
    stance: Stance,
    /// Where the course puts a voice that has no motion of its own.
    pub home: Track,
    track: Track,
    signal: Chunk,
}

impl Workbench {
    pub fn new() -> Self {
        let lane = Lane::new(0.0);
        Self {
            controls: Controls {
                step: lane,
                ratio: lane,
                index: lane,
                most_index: None,
                gain: lane,
            },
            limits: IndexLimits::new(),
            stance: Stance::HOME,
            home: Track::FRONT,
            track: Track::FRONT,
            signal: Chunk::SILENT,
        }
    }
}

/// One note.
pub(super) struct Voice {
    pub channel: u8,
    key: u8,
    pub id: Option<i32>,
    /// Notes on the same key that it took over from, and whose note-offs are yet to come.
    pub earlier_notes: u8,
    /// What its own channel does to it, and whether that is a member of an MPE zone.
    own: (Steering, bool),
    velocity: f64,
    pub serial: u64,
    pub hold: Hold,
    pub detune_st: f64,
    pub pan: f64,
    pub gain: f64,
    pub heard: Heard,
    born: i64,
    /// Seeds its walk and its random place. It comes from the key and the song position, so a note
    /// goes the same way on every play.
    stream: u64,
    /// The frame at which its last fade is over.
    ends: Option<i64>,
    waves: Pair,
    step_turns: Smoother,
    ratio: Smoother,
    level: Smoother,
    aside_turns: Smoother,
    fade: Declicker,
    volume: Envelope,
    pitch: Envelope,
    index: Envelope,
    wander: Wander,
}

impl Voice {
    pub fn new(
        channel: u8,
        key: u8,
        id: Option<i32>,
        velocity: f32,
        serial: u64,
        cue: &Cue<'_>,
    ) -> Self {
        let born = cue.clock.now();
        // Rounded, as hosts differ by a frame on where a note falls.
        let hundredths =
            (cue.clock.song_frame() as f64 / cue.clock.rate_hz() * 100.0 + 0.3).floor() as i64;
        let mut mixer = Pcg32::new(hundredths as u64, u64::from(key) << 4 | u64::from(channel));
        let stream = mixer.next_u64();
        Self {
            channel,
            key,
            id,
            earlier_notes: 0,
            own: (Steering::NONE, false),
            velocity: if velocity > 0.0 { velocity.min(1.0).into() } else { 0.0 },
            serial,
            hold: Hold::Key,
            detune_st: 0.0,
            pan: 0.0,
            gain: 1.0,
            heard: Heard { place: Vec3::X, ..Heard::default() },
            born,
            stream,
            ends: None,
            waves: Pair::default(),
            step_turns: Smoother::default(),
            ratio: Smoother::default(),
            level: Smoother::default(),
            aside_turns: Smoother::default(),
            fade: Declicker::default(),
            volume: Envelope::new(CurveId::Volume, Playback::Voice),
            pitch: Envelope::new(CurveId::Pitch, Playback::Voice),
            index: Envelope::new(CurveId::Fm, Playback::Voice),
            wander: Wander::new(Some((born, stream))),
        }
    }

    pub fn answers_to(&self, note: Note) -> bool {
        let same_id = note.id.zip(self.id).is_none_or(|(one, other)| one == other);
        let named = note.key.is_some() || note.id.is_none() || self.id.is_some();
        same_id
            && named
            && note.key.is_none_or(|key| key == self.key)
            && note.channel.is_none_or(|channel| channel % 16 == self.channel)
    }

    /// Whether it takes up one of the 64 places.
    pub fn counts(&self, now: i64) -> bool {
        self.hold != Hold::Choked && self.ends.is_none_or(|end| now < end)
    }

    pub fn worth(&self) -> (Hold, u64) {
        (self.hold, self.serial)
    }

    /// It outlasts its fade by the time that sound takes to leave the head's filters.
    pub fn is_over(&self, moment: &Moment<'_>, head_tail_frames: usize) -> bool {
        let now = moment.clock.now() + moment.frames as i64;
        self.ends.is_some_and(|end| now >= end + head_tail_frames as i64)
    }

    fn envelopes(&mut self) -> [&mut Envelope; 5] {
        [
            &mut self.volume,
            &mut self.wander.azimuth,
            &mut self.wander.elevation,
            &mut self.pitch,
            &mut self.index,
        ]
    }

    pub fn follow(&mut self, cue: &Cue<'_>, course: &Course, channels: &Channels) {
        [&mut self.volume, &mut self.pitch, &mut self.index]
            .into_iter()
            .for_each(|envelope| envelope.follow(cue));
        self.wander.follow(cue, course);
        self.ratio.ease_to(cue.settings.number(Param::FmRatio), cue.timing(SMOOTHING_S));
        self.steer(cue, channels);
        // Switching MPE off can take away the pedal that held it.
        if self.hold == Hold::Pedal {
            self.key_up(cue, channels);
        }
    }

    /// Takes up the tuning, the controllers and the note's own expressions.
    pub fn steer(&mut self, cue: &Cue<'_>, channels: &Channels) {
        let (manager, rate_hz) = (channels.manager(self.channel), cue.clock.rate_hz());
        // Once its key is up, a member channel's controllers belong to the next note.
        if self.hold == Hold::Key || !self.own.1 {
            self.own = (channels.steering(self.channel), manager.is_some());
        }
        let (own, zone) =
            (self.own.0, manager.map_or(Steering::NONE, |manager| channels.steering(manager)));
        let steering = Steering {
            bend_st: own.bend_st + zone.bend_st,
            gain: own.gain * zone.gain,
            pan: own.pan + zone.pan,
        };
        let newborn = cue.clock.now() == self.born;
        let frames = if newborn { 0.0 } else { STEERING_S * rate_hz };
        if let Some(hz) = key_hz(self.key, cue) {
            let step =
                hz.abs() / rate_hz * octaves_to_ratio((steering.bend_st + self.detune_st) / 12.0);
            self.step_turns.jump_to(step.min(16.0), frames);
            if newborn {
                self.waves.start(step.min(0.5), cue.settings.number(Param::FmRatio));
            }
        }
        let share = match cue.settings.choice(Param::SpreadBy) {
            // Five octaves fill the arc.
            SpreadMode::Pitch => ((f64::from(self.key) - 60.0) / 60.0).clamp(-0.5, 0.5),
            SpreadMode::Random => {
                let mut chance = Pcg32::new(self.stream, cue.settings.get(Param::WalkSeed) as u64);
                f64::from(chance.next_u32()) / f64::from(u32::MAX) - 0.5
            }
        };
        self.aside_turns
            .jump_to(share * cue.turns(Param::Spread) + (self.pan + steering.pan) / 4.0, frames);
        let level = TONE_GAIN
            * self.gain
            * steering.gain
            * (1.0 - cue.fraction(Param::Velocity) * (1.0 - self.velocity));
        if newborn {
            self.level.rise_to(level, ATTACK_S * rate_hz);
        } else {
            self.level.jump_to(level, frames);
        }
    }

    pub fn key_up(&mut self, cue: &Cue<'_>, channels: &Channels) {
        if !channels.pedal(self.channel) {
            self.release(cue);
        }
        self.hold = self.hold.min(Hold::Pedal);
    }

    pub fn release(&mut self, cue: &Cue<'_>) {
        if self.hold > Hold::Released {
            self.hold = Hold::Released;
            let mut frames_left = [0.0; ENVELOPES.len()];
            for ((envelope, id), left) in
                self.envelopes().into_iter().zip(ENVELOPES).zip(&mut frames_left)
            {
                *left = envelope.release(cue.material.drawing(id), cue.clock.now());
            }
            self.fade_out(cue, frames_left[0], cue.seconds(Param::Release));
        }
    }

    pub fn choke(&mut self, cue: &Cue<'_>) {
        if std::mem::replace(&mut self.hold, Hold::Choked) != Hold::Choked {
            self.fade_out(cue, 0.0, CHOKE_S);
        }
    }

    fn fade_out(&mut self, cue: &Cue<'_>, after_frames: f64, seconds: f64) {
        let (from, frames) = (
            if self.ends.is_some() { self.fade.value() } else { 1.0 },
            seconds * cue.clock.rate_hz(),
        );
        self.fade = Declicker::default();
        self.fade.kick_since(from, frames, -after_frames);
        self.ends = Some(cue.clock.now() + (after_frames + frames).ceil() as i64);
    }

    pub fn render(
        &mut self,
        bench: &mut Workbench,
        ears: &mut HrtfRenderer,
        stage: &mut Stage,
        moment: &Moment<'_>,
    ) {
        let (frames, controls) = (moment.frames, &mut bench.controls);
        let steady_level = self.level.stay(frames);
        self.volume.render_scaled(&mut controls.gain, steady_level.unwrap_or(1.0), moment);
        if steady_level.is_none() {
            self.level.apply(&mut controls.gain, frames, |gain, level| gain * level);
        }
        if self.ends.is_some() {
            controls.step.set(0.0);
            self.fade.add_to_lane(&mut controls.step, frames);
            // Squared, it falls early and lingers, as a natural decay does.
            controls.gain.combine(&controls.step, frames, |gain, fade| gain * fade * fade);
        }
        self.pitch.render(&mut controls.step, moment);
        controls.step.map(frames, octaves_to_ratio);
        self.step_turns.apply(&mut controls.step, frames, |ratio, step| ratio * step.abs());
        self.ratio.render(&mut controls.ratio, frames);
        controls.most_index = self.index.reach();
        self.index.render(&mut controls.index, moment);
        let (gain, step_turns) =
            ((controls.gain.at(frames - 1) / TONE_GAIN) as f32, controls.step.at(frames - 1));
        self.waves.render(
            controls,
            &bench.limits,
            moment.clock.rate_hz(),
            &mut bench.signal,
            frames,
        );

        self.wander.render(&mut bench.stance, &stage.course, moment, &mut stage.leg_budget);
        self.aside_turns.apply(&mut bench.stance.turn, frames, |turn, aside| turn + aside);
        stage.course.aim_from(&bench.home, &bench.stance, &mut bench.track, frames);
        stage.panner.add(&bench.signal, &bench.track, ears, &mut stage.bus, moment);
        self.heard = Heard { place: bench.track.at(frames - 1), gain, step_turns };
    }

    pub fn describe(&self, readout: &mut Readout, now: i64) {
        readout.position = Direction::from_vector(self.heard.place.as_dvec3().into());
        readout.wave_phase = Some(Rotation::from_turns(self.waves.carrier_turns()));
        readout.wave_rotation = Rotation::from_turns(self.heard.step_turns);
        let envelopes =
            [&self.volume, &self.wander.azimuth, &self.wander.elevation, &self.pitch, &self.index];
        for (envelope, id) in envelopes.into_iter().zip(ENVELOPES) {
            readout.playheads[id.index()] = Some(envelope.playhead(now));
        }
    }
}
