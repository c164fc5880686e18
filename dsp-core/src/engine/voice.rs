use super::context::Context;
use super::mixer::Mixer;
use super::source_chain::SourceChain;
use super::{CurveId, Param, Readout, Source, SpreadMode};
use crate::envelope::NoteAmplifier;
use crate::midi::{Channels, Hold, NoteState};
use crate::oscillator::{FmControls, FmPair, TONE_GAIN};
use crate::parameter::key_hz;
use crate::signal::{Chunk, SMOOTHING_S, Smoother};
use crate::song::Onset;
use crate::wave::octaves_to_ratio;
use crate::{Direction, Rotation};
use glam::Vec3;
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;

const ATTACK_S: f64 = 0.0015;
const CHOKE_S: f64 = 0.008;
/// How long a bend, a pressure or an expression takes.
const STEERING_S: f64 = 0.008;

/// What voices take turns to work in.
pub(super) type Scratch = (FmControls, Chunk);

/// Plays one note after another.
pub(super) struct Voice {
    pub note: NoteState,
    /// Later notes have greater numbers.
    pub serial: u64,
    /// Its place, gain and turns a frame at the last frame, for display.
    pub heard: (Vec3, f32, f64),
    pub heard_m: f32,
    born: i64,
    /// Seeds its walk and its random place. It comes from the key and the song position, so a note
    /// goes the same way on every play.
    stream: u64,
    waves: FmPair,
    step_turns: Smoother,
    ratio: Smoother,
    pub amplifier: NoteAmplifier,
    pub chain: SourceChain,
}

impl Voice {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            note: NoteState::new(0, 0, None, 0.0),
            serial: 0,
            heard: (Vec3::X, 0.0, 0.0),
            heard_m: 1.0,
            born: 0,
            stream: 0,
            waves: FmPair::default(),
            step_turns: Smoother::default(),
            ratio: Smoother::default(),
            amplifier: NoteAmplifier::default(),
            chain: SourceChain::new(rate_hz, Source::Notes, 0),
        }
    }

    /// It sounds after its first [`Self::update`].
    pub fn start(&mut self, note: NoteState, serial: u64, context: &Context) {
        // Rounded, as hosts differ by a frame on where a note falls.
        let hundredths = (context.clock.song_frame() as f64 / context.clock.rate_hz() * 100.0 + 0.3)
            .floor() as i64;
        self.stream =
            Pcg32::new(hundredths as u64, u64::from(note.key) << 4 | u64::from(note.channel))
                .next_u64();
        (self.note, self.serial, self.born) = (note, serial, context.clock.now());
        (self.heard, self.amplifier) = ((Vec3::X, 0.0, 0.0), NoteAmplifier::default());
        self.chain.start_voice(self.stream, self.note.velocity, context);
    }

    /// Whether it takes up one of the 64 places.
    pub fn counts(&self, now: i64) -> bool {
        self.note.hold != Hold::Choked && self.amplifier.ends.is_none_or(|end| now < end)
    }

    pub fn update(&mut self, context: &Context, mixer: &Mixer, channels: &Channels, onset: Onset) {
        self.chain.update(context, mixer, onset);
        let timing = context.change(onset).timing(SMOOTHING_S);
        self.ratio.ease_to(context.settings.plain(Param::FmRatio), timing);
        self.steer(context, channels, onset);
    }

    /// Takes up the tuning, the controllers and the note's own expressions.
    pub fn steer(&mut self, context: &Context, channels: &Channels, onset: Onset) {
        if self.note.hold == Hold::Pedal {
            self.key_up(context, channels);
        }
        let (settings, rate_hz) = (&context.settings, context.clock.rate_hz());
        let (steering, newborn) = (self.note.steering(channels), context.clock.now() == self.born);
        let frames = context.change(onset).hidden_if(newborn).frames(STEERING_S);
        if let Some(hz) = key_hz(self.note.key, settings, context.material.shapes()) {
            let step = hz.abs() / rate_hz * octaves_to_ratio(steering.bend_st / 12.0);
            self.step_turns.jump_to(step.min(16.0), frames);
            if newborn {
                self.waves.start(step.min(0.5), settings.plain(Param::FmRatio));
            }
        }
        let share = match settings.choice(Param::SpreadBy) {
            // Five octaves fill the arc.
            SpreadMode::Pitch => ((f64::from(self.note.key) - 60.0) / 60.0).clamp(-0.5, 0.5),
            SpreadMode::Random => {
                let mut chance = Pcg32::new(self.stream, settings.get(Param::WalkSeed) as u64);
                f64::from(chance.next_u32()) / f64::from(u32::MAX) - 0.5
            }
        };
        let aside_turns = share * settings.plain(Param::Spread) + steering.pan / 4.0;
        self.chain.aside.jump_to(aside_turns, frames);
        let level = TONE_GAIN
            * steering.gain
            * (1.0 - settings.plain(Param::Velocity) * (1.0 - self.note.velocity));
        if newborn {
            self.amplifier.level.rise_to(level, ATTACK_S * rate_hz);
        } else {
            self.amplifier.level.jump_to(level, frames);
        }
    }

    pub fn key_up(&mut self, context: &Context, channels: &Channels) {
        if !channels.pedal(self.note.channel) {
            self.release(context);
        }
        self.note.hold = self.note.hold.min(Hold::Pedal);
    }

    pub fn release(&mut self, context: &Context) {
        if self.note.hold > Hold::Released {
            self.note.hold = Hold::Released;
            let frames = context.settings.plain(Param::Release) * context.clock.rate_hz();
            self.amplifier.fade_out(context.clock.now(), self.chain.release(context), frames);
        }
    }

    pub fn choke(&mut self, context: &Context) {
        if std::mem::replace(&mut self.note.hold, Hold::Choked) != Hold::Choked {
            self.amplifier.fade_out(context.clock.now(), 0.0, CHOKE_S * context.clock.rate_hz());
        }
    }

    pub fn render(&mut self, scratch: &mut Scratch, mixer: &mut Mixer, context: &Context) {
        let ((controls, signal), chain, frames) = (scratch, &mut self.chain, context.frames);
        self.amplifier.render([&mut controls.gain, &mut controls.step], frames, |gain, level| {
            chain.render_envelope(CurveId::Volume, gain, level, context)
        });
        chain.render_envelope(CurveId::Pitch, &mut controls.step, 1.0, context);
        match controls.step.level() {
            Some(0.0) => controls.step.set(1.0),
            _ => controls.step.map(frames, octaves_to_ratio),
        }
        self.step_turns.apply(&mut controls.step, frames, |ratio, step| ratio * step.abs());
        self.ratio.render(&mut controls.ratio, frames);
        controls.most_index = chain.envelope(CurveId::Fm).reach();
        chain.render_envelope(CurveId::Fm, &mut controls.index, 1.0, context);
        let (gain, step_turns) =
            (controls.gain.at(frames - 1) / TONE_GAIN, controls.step.at(frames - 1));
        mixer.space.weight = controls.gain.at(0);
        self.waves.render(controls, signal, frames);
        chain.pan(std::slice::from_mut(signal), mixer, context);
        self.heard_m = mixer.space.heard_m.at(frames - 1);
        self.heard = (mixer.directions[0].at(frames - 1), gain as f32, step_turns);
    }

    pub fn describe(&self, readout: &mut Readout, now: i64) {
        readout.position = Direction::from_vector(self.heard.0.as_dvec3().into());
        readout.distance_m = self.heard_m.into();
        readout.wave_phase = Some(Rotation::from_turns(self.waves.carrier_turns()));
        readout.wave_rotation = Rotation::from_turns(self.heard.2);
        self.chain.describe(readout, now);
    }
}
