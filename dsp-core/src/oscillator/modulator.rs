use super::TONE_GAIN;
use crate::choice::choice;
use crate::signal::{Chunk, Declicker, Fader, Lane, SMOOTHING_S, Smoother};
use crate::song::Change;
use crate::wave::{Quadrature, accumulate, octaves_to_ratio, points_of};
use crate::{CircularWave, Rotation};

/// A seek gives the wave the song's phase, except in a tone above this, where that would chirp.
const AUDIBLE_HZ: f64 = 20.0;
const MODES: [OscillatorMode; 3] =
    [OscillatorMode::Tone, OscillatorMode::Ring, OscillatorMode::Shift];

choice! {
    /// What the effect does with the circular wave.
    #[non_exhaustive]
    pub enum OscillatorMode {
        /// Nothing.
        Off = "off",
        /// Adds it.
        Tone = "tone",
        /// Multiplies by it.
        Ring = "ring",
        /// Shifts every frequency by it.
        Shift = "shift",
    }
}

pub(crate) struct ModulatorSettings {
    pub mode: OscillatorMode,
    pub hz: f64,
    pub mix: f64,
}

/// The effect's circular wave, as a tone, a ring modulator and a frequency shifter.
pub(crate) struct Modulator {
    wave: CircularWave,
    turns_per_frame: Smoother,
    /// Turns that the phase has yet to make up after a seek.
    lag_turns: Declicker,
    mix: Smoother,
    /// One for each of [`MODES`], so that a change of mode is a fade.
    faders: [Fader; 3],
    shifters: [Quadrature; 2],
    last_step_turns: f64,
}

impl Modulator {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            wave: CircularWave::new(rate_hz),
            turns_per_frame: Smoother::default(),
            lag_turns: Declicker::default(),
            mix: Smoother::default(),
            faders: [Fader::new((SMOOTHING_S * rate_hz) as usize, false); 3],
            shifters: [(); 2].map(|()| Quadrature::new(rate_hz)),
            last_step_turns: 0.0,
        }
    }

    pub fn update(&mut self, settings: ModulatorSettings, change: Change<'_>) {
        let ModulatorSettings { mode, hz, mix } = settings;
        // While it is off, only its fade-in is heard.
        let of_wave = change.hidden_if(self.is_off());
        let (step, timing) = (hz / change.clock.rate_hz(), of_wave.timing(SMOOTHING_S));
        self.turns_per_frame.ease_to(step, timing);
        self.mix.ease_to(mix, timing);
        let is_a_note = mode == OscillatorMode::Tone && hz.abs() >= AUDIBLE_HZ;
        if of_wave.is_at_once() || (change.clock.jumped() && !is_a_note) {
            // A frequency that is still landing will add some turns of its own.
            let song_turns =
                step * change.clock.song_frame() as f64 - self.turns_per_frame.landing_sum();
            let ahead = self.wave.phase().turns() - song_turns;
            let whole_turns = (ahead + self.lag_turns.value()).round();
            of_wave.hide(&mut self.lag_turns, ahead - whole_turns, SMOOTHING_S);
            self.wave.set_phase(Rotation::from_turns(song_turns));
            self.last_step_turns = step;
        }
        for (fader, own_mode) in self.faders.iter_mut().zip(MODES) {
            fader.turn(mode == own_mode, change.frames(SMOOTHING_S) as usize);
        }
        if change.is_start() || self.faders[2].is_shut() {
            self.shifters.iter_mut().for_each(Quadrature::clear);
        }
    }

    pub fn is_off(&self) -> bool {
        self.faders.iter().all(Fader::is_shut)
    }

    /// How long it rings, or none if it sounds by itself.
    pub fn tail_s(&self) -> Option<f64> {
        let ring_s = if self.is_in(OscillatorMode::Shift) { 0.5 } else { 0.0 };
        (!self.is_in(OscillatorMode::Tone)).then_some(ring_s)
    }

    fn is_in(&self, mode: OscillatorMode) -> bool {
        self.faders.iter().zip(MODES).any(|(fader, own_mode)| own_mode == mode && !fader.is_shut())
    }

    /// The phase, if it sounds, and the turn in the last frame.
    pub fn readout(&self) -> (Option<Rotation>, Rotation) {
        ((!self.is_off()).then(|| self.wave.phase()), Rotation::from_turns(self.last_step_turns))
    }

    /// `octaves` bends the frequency, and is spoilt.
    pub fn process(&mut self, signals: &mut [Chunk], octaves: &mut Lane<f64>, frames: usize) {
        let [xs, ys] = self.render_wave(octaves, frames);
        let (mut mix, mut weights) = (Lane::new(0.0), [Lane::new(0.0); 3]);
        self.mix.render(&mut mix, frames);
        for (fader, weight) in self.faders.iter_mut().zip(&mut weights) {
            fader.render(weight, frames);
        }
        for (signal, shifter) in signals.iter_mut().zip(&mut self.shifters) {
            let dry = *signal;
            for (weight, mode) in
                weights.iter().zip(MODES).filter(|(weight, _)| weight.level() != Some(0.0))
            {
                let mut change = dry;
                match mode {
                    OscillatorMode::Tone => change
                        .iter_mut()
                        .zip(ys.iter())
                        .for_each(|(wet, y)| *wet = y * TONE_GAIN as f32),
                    OscillatorMode::Ring => {
                        change.iter_mut().zip(xs.iter()).for_each(|(wet, x)| *wet *= x)
                    }
                    _ => shifter.shift(&mut change[..frames], &xs[..], &ys[..]),
                }
                change.iter_mut().zip(dry.iter()).for_each(|(wet, dry)| *wet -= dry);
                change.amplify(weight, frames);
                change.amplify(&mix, frames);
                signal.iter_mut().zip(change.iter()).for_each(|(sample, change)| *sample += change);
            }
        }
    }

    fn render_wave(&mut self, steps: &mut Lane<f64>, frames: usize) -> [Chunk; 2] {
        let mut points = [Chunk::SILENT; 2];
        steps.map(frames, octaves_to_ratio);
        self.turns_per_frame.apply(steps, frames, |ratio, step| (ratio * step).clamp(-0.5, 0.5));
        self.last_step_turns = steps.at(frames - 1);
        if let Some(step) = steps.level().filter(|_| self.lag_turns.is_idle()) {
            let [xs, ys] = &mut points;
            self.wave.set_rotation(Rotation::from_turns(step));
            self.wave.render(&mut xs[..frames], &mut ys[..frames]);
        } else {
            let mut turns = self.wave.phase().turns();
            accumulate(steps, &mut turns, frames);
            self.wave.set_phase(Rotation::from_turns(turns));
            self.lag_turns.add_to_lane(steps, frames);
            points_of(steps, &mut points, frames);
        }
        points
    }
}
