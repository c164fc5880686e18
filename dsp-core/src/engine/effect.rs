use super::context::Context;
use super::mixer::{Mixer, mix_down};
use super::source_chain::SourceChain;
use super::{CurveId, Param, Readout, Source, Trigger, TriggerSource};
use crate::envelope::{Bands, Transient, TransientDetector};
use crate::eq::Plan;
use crate::oscillator::Modulator;
use crate::signal::{Chunk, Lane, SMOOTHING_S};
use crate::song::Onset;

/// A note that came while the old patch was fading out.
pub(super) struct NoteInDip {
    pub velocity: f64,
    pub frame: i64,
}

/// The effect: oscillator, volume envelope, EQ, panner.
pub(super) struct Effect {
    pub chain: SourceChain,
    pub modulator: Modulator,
    pub bands: Bands,
    stereo: bool,
    detector: TransientDetector,
    /// The level of a hit, if any envelope waits for one.
    threshold: Option<f32>,
    hits: u32,
    pub note_in_dip: Option<NoteInDip>,
    gain: Lane<f64>,
}

impl Effect {
    pub fn new(plan: Plan, source: Source) -> Self {
        Self {
            chain: SourceChain::new(plan.rate_hz, source, plan.taps),
            modulator: Modulator::new(plan.rate_hz),
            bands: Bands::default(),
            stereo: source == Source::Stereo,
            detector: TransientDetector::new(plan.rate_hz, false),
            hits: 0,
            note_in_dip: None,
            threshold: None,
            gain: Lane::new(1.0),
        }
    }

    pub fn update(&mut self, context: &Context, mixer: &Mixer, onset: Onset) {
        let (settings, change) = (&context.settings, context.change(onset));
        self.chain.has_pitch = !self.modulator.is_off();
        self.modulator.update(settings.modulator(), change);
        self.chain.update(context, mixer, onset);
        if self.stereo {
            self.chain.aside.ease_to(settings.plain(Param::Width), change.timing(SMOOTHING_S));
        }
        self.note_in_dip.take_if(|_| change.is_start());
        let listened = self.threshold.is_some();
        self.threshold =
            self.chain.waits_for_hits().then(|| settings.plain(Param::Threshold) as f32);
        // With neither of these, songs keep the hits that they have always had.
        let finds_onsets = is_keyed(context) || settings.get(Param::LookAhead) > 0.0;
        if change.is_start()
            || (self.threshold.is_none() && listened)
            || finds_onsets != self.detector.finds_onsets()
        {
            self.detector = TransientDetector::new(context.clock.rate_hz(), finds_onsets);
        }
        let band = settings.choice(Param::VolumeBand);
        self.bands.update(band, settings.plain(Param::Crossover), change);
    }

    pub fn play_note(&mut self, velocity: f64, lead_frames: Option<usize>, context: &Context) {
        let strength = if velocity >= 0.0 { velocity.min(1.0) } else { 0.0 };
        self.chain.start(Trigger::Note, lead_frames, context);
        self.chain.weigh(Trigger::Note, strength, context);
    }

    /// Gives the new patch a note that the old one took, so that its first beat is not missed.
    pub fn replay_note(&mut self, lead_frames: Option<usize>, context: &Context) {
        if let Some(NoteInDip { velocity, frame }) = self.note_in_dip.take() {
            self.play_note(velocity, lead_frames, context);
            self.chain.backdate(Trigger::Note, (context.clock.now() - frame) as usize, context);
        }
    }

    /// Acts on a hit at the first frame, and returns how many of `frames` come before the next.
    pub fn listen(
        &mut self,
        [input, sidechain]: [[&[f32]; 2]; 2],
        frames: usize,
        lead_frames: Option<usize>,
        context: &Context,
    ) -> usize {
        let Some(threshold) = self.threshold else { return frames };
        let key = if is_keyed(context) { sidechain } else { input };
        let (found, frames) = self.detector.scan(key, frames, threshold);
        match found {
            Some(Transient::Hit(age_frames)) => {
                let lead_frames = lead_frames.map(|frames| frames.saturating_sub(age_frames));
                self.chain.start(Trigger::Transient, lead_frames, context);
                self.hits = self.hits.wrapping_add(1);
            }
            Some(Transient::Strength(strength)) => {
                self.chain.weigh(Trigger::Transient, strength, context)
            }
            None => {}
        }
        frames
    }

    /// Whether it keeps no time, and listens for no hit.
    pub fn is_still(&self) -> bool {
        self.chain.is_still() && self.modulator.is_off() && self.threshold.is_none()
    }

    /// Whether the last chunk left a stereo input as it was, and so will the next.
    pub fn is_transparent(&self, mixer: &Mixer) -> bool {
        let idle = !self.chain.is_moving() && self.modulator.is_off() && self.threshold.is_none();
        let idle =
            idle && !(mixer.space.in_use && self.chain.envelope(CurveId::Distance).is_moving());
        idle && self.bands.is_off()
            && self.gain.level() == Some(1.0)
            && self.stereo
            && mixer.is_centred()
    }

    pub fn render(
        &mut self,
        signals: &mut [Chunk],
        mixer: &mut Mixer,
        context: &Context,
        tap: Option<&mut [Chunk; 2]>,
    ) {
        let frames = context.frames;
        if !self.modulator.is_off() {
            self.chain.render_envelope(CurveId::Pitch, &mut self.gain, 1.0, context);
            self.modulator.process(signals, &mut self.gain, frames);
        }
        self.chain.render_envelope(CurveId::Volume, &mut self.gain, 1.0, context);
        if self.bands.is_off() {
            mixer.shape(signals, &self.gain, frames, tap);
        } else {
            let (mut before, mut tap) = (Chunk::SILENT, tap);
            mix_down(signals, &mut before);
            self.bands.amplify(signals, &self.gain, frames);
            mixer.shape(signals, &Lane::new(1.0), frames, tap.as_deref_mut());
            tap.into_iter().for_each(|[heard, _]| *heard = before);
        }
        self.chain.pan(signals, mixer, context);
    }

    pub fn describe(&self, readout: &mut Readout, mixer: &Mixer, context: &Context) {
        let last = context.frames.saturating_sub(1);
        let at =
            |side: f64| mixer.motion.aim_at(&mixer.pose, side * mixer.width_turns.at(last), last);
        (readout.position, readout.sides) = (at(0.0), self.stereo.then(|| [-0.5, 0.5].map(at)));
        readout.distance_m = self.chain.distance_m;
        (readout.wave_phase, readout.wave_rotation) = self.modulator.readout();
        readout.hits = self.hits;
        self.chain.describe(readout, context.clock.now());
    }
}

fn is_keyed(context: &Context) -> bool {
    context.settings.choice::<TriggerSource>(Param::TriggerSource) == TriggerSource::Sidechain
}
