use super::context::Context;
use super::mixer::Mixer;
use super::source_chain::SourceChain;
use super::{CurveId, Param, Readout, Source};
use crate::Direction;
use crate::envelope::TransientDetector;
use crate::eq::Plan;
use crate::oscillator::Modulator;
use crate::signal::{Chunk, Lane, SMOOTHING_S};

/// The effect: oscillator, volume envelope, EQ, panner.
pub(super) struct Effect {
    pub chain: SourceChain,
    pub modulator: Modulator,
    stereo: bool,
    detector: TransientDetector,
    /// The level of a hit, if any envelope waits for one.
    threshold: Option<f32>,
    gain: Lane<f64>,
    last_frame: usize,
}

impl Effect {
    pub fn new(plan: Plan, source: Source) -> Self {
        Self {
            chain: SourceChain::new(plan.rate_hz, source, plan.taps),
            modulator: Modulator::new(plan.rate_hz),
            stereo: source == Source::Stereo,
            detector: TransientDetector::default(),
            threshold: None,
            gain: Lane::new(1.0),
            last_frame: 0,
        }
    }

    pub fn update(&mut self, context: &Context<'_>, mixer: &Mixer, fresh: bool) {
        let (settings, change) = (context.settings, context.change(fresh));
        self.modulator.update(settings.modulator(), change);
        self.chain.update(context, &mixer.motion, fresh);
        if self.stereo {
            self.chain.aside.ease_to(settings.plain(Param::Width), change.timing(SMOOTHING_S));
        }
        self.threshold =
            self.chain.waits_for_hits().then(|| settings.plain(Param::Threshold) as f32);
        if fresh || self.threshold.is_none() {
            self.detector = TransientDetector::default();
        }
    }

    /// Whether the last chunk left a stereo input as it was, and so will the next.
    pub fn is_transparent(&self, mixer: &Mixer) -> bool {
        let idle = !self.chain.is_moving() && self.modulator.is_off() && self.threshold.is_none();
        let idle =
            idle && !(mixer.space.in_use && self.chain.envelope(CurveId::Distance).is_moving());
        idle && self.gain.level() == Some(1.0) && self.stereo && mixer.is_centred()
    }

    pub fn render(
        &mut self,
        signals: &mut [Chunk],
        mixer: &mut Mixer,
        context: &Context<'_>,
        frames: usize,
        tap: Option<&mut [Chunk; 2]>,
    ) {
        let scan =
            |threshold| self.detector.scan(signals, frames, threshold, context.clock.rate_hz());
        self.chain.hit = self.threshold.and_then(scan);
        if !self.modulator.is_off() {
            self.chain.render_envelope(CurveId::Pitch, &mut self.gain, 1.0, context, frames);
            self.modulator.process(signals, &mut self.gain, frames);
        }
        self.chain.render_envelope(CurveId::Volume, &mut self.gain, 1.0, context, frames);
        mixer.shape(signals, &mut self.gain, frames, tap);
        self.chain.pan(signals, mixer, context, frames);
        self.last_frame = frames - 1;
    }

    pub fn describe(&self, readout: &mut Readout, mixer: &Mixer, now: i64) {
        let at = |side: f64| {
            let aside_turns = side * mixer.width_turns.at(self.last_frame);
            Direction::from_vector(
                mixer.motion.aim_at(&mixer.pose, aside_turns, self.last_frame).into(),
            )
        };
        (readout.position, readout.sides) = (at(0.0), self.stereo.then(|| [-0.5, 0.5].map(at)));
        readout.distance_m = self.chain.distance_m;
        (readout.wave_phase, readout.wave_rotation) = self.modulator.readout();
        self.chain.describe(readout, now);
    }
}
