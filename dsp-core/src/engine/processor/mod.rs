mod changes;
mod late;
mod rest;

use super::clash::ClashDetector;
use super::context::Context;
use super::crossfades::Crossfades;
use super::effect::{Effect, NoteInDip};
use super::look_ahead::LookAhead;
use super::mixer::Mixer;
use super::patch::Patch;
use super::synth::Synth;
use super::{
    ClockMode, Event, Layout, Material, Param, Readout, Settings, Setup, Source, Transport,
};
use crate::eq::Plan;
use crate::signal::{ChangeDelay, Chunk, Lane, is_silent, make_safe};
use crate::simd::vectorized;
use crate::song::{Clock, Onset};
use fearless_simd::{f32x16, prelude::*};
use glam::{DQuat, dvec4};
use late::Late;
use rest::Rest;
use std::ops::Range;

/// Is given a mono mix of each few frames, from before and after the volume envelope and the EQ.
pub type Tap<'a> = &'a mut dyn FnMut(&[f32], &[f32]);

enum Player {
    Effect(Box<Effect>),
    Synth(Box<Synth>),
}

/// Gyre's effect or synth. After [`Engine::new`], no method allocates, locks or waits.
///
/// ```
/// use gyre_dsp::engine::*;
///
/// let mut settings = Settings::default();
/// settings.set(Param::Azimuth, 90.0);
/// let mut designer = Designer::new(48_000.0);
/// let material = designer.design(&Shapes::default(), settings.choice(Param::Eq), None);
/// let mut engine = Engine::new(Setup::new(48_000.0, Source::Mono, 2), &settings, material);
///
/// let (mut left, mut right) = ([1.0; 64], [0.0; 64]);
/// engine.process(&mut [&mut left, &mut right], &Transport::rolling(0.0, 120.0), []);
/// assert!(left[0].abs() < 1e-6 && (right[0] - 1.0).abs() < 1e-6);
/// ```
pub struct Engine {
    setup: Setup,
    /// The newest patch. It goes by way of `look_ahead` to `context`, and its last part on to `late`.
    given: Patch,
    look_ahead: Box<LookAhead>,
    context: Context,
    late: ChangeDelay<Late>,
    mixer: Box<Mixer>,
    crossfades: Box<Crossfades>,
    player: Player,
    clashes: ClashDetector,
    rest: Rest,
    /// The frame at which the host's loop ends, and where the song is then.
    next_pass: Option<(i64, Transport)>,
    /// The frame from which the last change is long past.
    pause_ends: i64,
    head: DQuat,
    /// Nothing has been rendered since it was made or reset.
    fresh: bool,
    /// Whether `given` has changed since the last frame.
    has_news: bool,
    head_has_turned: bool,
    /// Whether the playing patch is fading out, for another to take over.
    is_dipping: bool,
    /// The output is the input until something changes, so there is nothing to render.
    transparent: bool,
    faults: u32,
}

impl Engine {
    /// # Panics
    ///
    /// If the material was designed for another sample rate.
    pub fn new(setup: Setup, settings: &Settings, material: Material) -> Self {
        assert_eq!(
            material.rate_hz(),
            setup.sample_rate_hz,
            "the material is for another sample rate"
        );
        let (settings, plan) = (setup.playable(settings), Plan::new(setup.sample_rate_hz));
        let player = match setup.source {
            Source::Notes => Player::Synth(Box::new(Synth::new(plan.rate_hz))),
            _ => Player::Effect(Box::new(Effect::new(plan, setup.source))),
        };
        let patch = Patch { settings, material, presets: 0 };
        Self {
            setup,
            look_ahead: Box::new(LookAhead::new(plan.rate_hz, setup.dry_channels(), &patch)),
            late: ChangeDelay::new(Late::of(&patch, Layout::Stereo), plan.taps),
            mixer: Box::new(Mixer::new(plan, &patch.material, &setup)),
            crossfades: Box::new(Crossfades::new(plan, setup.dry_channels())),
            context: Context { patch: patch.clone(), clock: Clock::new(plan.rate_hz), frames: 0 },
            given: patch,
            player,
            clashes: ClashDetector::default(),
            rest: Rest::new(plan),
            next_pass: None,
            pause_ends: 0,
            head: DQuat::IDENTITY,
            fresh: true,
            has_news: false,
            head_has_turned: false,
            is_dipping: false,
            transparent: false,
            faults: 0,
        }
    }

    /// Takes new settings from the next frame. The EQ's mode is the material's, not theirs.
    pub fn set(&mut self, settings: &Settings) {
        let settings = self.setup.playable(settings);
        self.has_news |= settings != self.given.settings;
        self.given.settings = settings;
    }

    /// Takes a tracker's reading, which counts while Head Tracking is on, and never offline.
    ///
    /// It is the quaternion `[w, x, y, z]` from facing the front to where the head points, with x to
    /// the front, y to the left and z up. Its length does not matter; with none, it is ignored.
    pub fn turn_head(&mut self, [w, x, y, z]: [f64; 4]) {
        let head = dvec4(x, y, z, w).try_normalize().map_or(self.head, DQuat::from_vec4);
        self.head_has_turned |= std::mem::replace(&mut self.head, head) != head;
    }

    /// Takes new material from the next frame. Material for another sample rate is ignored.
    pub fn load(&mut self, material: &Material) {
        if !material.is(&self.given.material) && material.rate_hz() == self.setup.sample_rate_hz {
            (self.given.material, self.has_news) = (material.clone(), true);
        }
    }

    /// Takes both as one change, as for a preset: the old sound fades out, tails and all, and the
    /// new one fades in where the song has it. The patch that already plays changes nothing.
    ///
    /// [`Self::set`] and [`Self::load`] do the same only where both bring news at once, after a
    /// fifth of a second without any. Otherwise each value travels from the old to the new.
    pub fn switch_to(&mut self, settings: &Settings, material: &Material) {
        let before = self.given.clone();
        self.set(settings);
        self.load(material);
        if self.given != before {
            self.given.presets = self.given.presets.wrapping_add(1);
        }
    }

    /// Takes the next frame as a seek to where the song already is, so that new settings land and do
    /// not glide. It is for those that a host sends late, in the block after a loop came round.
    pub fn land(&mut self) {
        if self.given.settings.choice::<ClockMode>(Param::Clock) == ClockMode::Song {
            self.context.clock.leap(0);
            self.has_news = true;
        }
    }

    /// Silences every voice and tail. The next block starts on its settings, with no glide.
    pub fn reset(&mut self) {
        self.fresh = true;
        if let Player::Synth(synth) = &mut self.player {
            synth.silence();
        }
    }

    /// How far the output lags the input.
    pub fn latency_frames(&self) -> usize {
        self.given.material.latency_frames() + self.look_ahead.frames_for(&self.given.settings)
    }

    /// How long the output goes on after the input stops, or none while it sounds by itself.
    pub fn tail_frames(&self) -> Option<usize> {
        let (rate_hz, space) = (self.setup.sample_rate_hz, &self.mixer.space);
        let (ringing_s, on_its_way) = match &self.player {
            Player::Effect(effect) => (
                effect.modulator.tail_s()? + effect.bands.tail_s(),
                space.delay_frames(effect.chain.propagation.tail_frames(), rate_hz),
            ),
            Player::Synth(synth) => synth.is_silent().then_some((0.0, 0))?,
        };
        let panner = on_its_way
            + self.look_ahead.frames_for(&self.given.settings)
            + self.mixer.panner.tail_frames(rate_hz);
        let ringing_s = ringing_s + space.room.tail_s();
        Some((ringing_s * rate_hz) as usize + self.mixer.equaliser.tail_frames() + panner)
    }

    /// How often its output was about to be infinite or not a number. Each time, it put out silence
    /// instead and was [reset](Self::reset). Any at all is a fault in Gyre.
    pub fn faults(&self) -> u32 {
        self.faults
    }

    /// What it was doing at the last frame.
    pub fn readout(&self) -> Readout {
        let (layout, clock) = (self.layout_of(&self.given), &self.context.clock);
        let (tempo_bpm, beats_per_bar) = (clock.tempo_bpm(), clock.beats_per_bar());
        let mut readout = Readout { layout, tempo_bpm, beats_per_bar, ..Readout::default() };
        match &self.player {
            Player::Effect(effect) => effect.describe(&mut readout, &self.mixer, &self.context),
            Player::Synth(synth) => synth.describe(&mut readout, &self.mixer, clock.now()),
        }
        readout
    }

    /// Renders a block of any length in place. The input is in the first one or two channels.
    ///
    /// Each event comes with its frame in the block, in order.
    pub fn process(
        &mut self,
        channels: &mut [&mut [f32]],
        transport: &Transport,
        events: impl IntoIterator<Item = (usize, Event)>,
    ) {
        self.run(channels, &[], transport, &mut events.into_iter(), None);
    }

    /// [`Self::process`], showing the sound to an analyser.
    pub fn process_tapped(
        &mut self,
        channels: &mut [&mut [f32]],
        transport: &Transport,
        events: impl IntoIterator<Item = (usize, Event)>,
        tap: Tap<'_>,
    ) {
        self.run(channels, &[], transport, &mut events.into_iter(), Some(tap));
    }

    /// [`Self::process`], with the one or two channels of a sidechain, and perhaps an analyser.
    pub fn process_with_sidechain(
        &mut self,
        channels: &mut [&mut [f32]],
        sidechain: &[&[f32]],
        transport: &Transport,
        events: impl IntoIterator<Item = (usize, Event)>,
        tap: Option<Tap<'_>>,
    ) {
        self.run(channels, sidechain, transport, &mut events.into_iter(), tap);
    }

    fn run(
        &mut self,
        channels: &mut [&mut [f32]],
        sidechain: &[&[f32]],
        transport: &Transport,
        events: &mut dyn Iterator<Item = (usize, Event)>,
        mut tap: Option<Tap<'_>>,
    ) {
        let frames = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        let (is_quiet, new_time) = (self.take_input(channels), self.follow(transport));
        let mut events = events.peekable();
        let block_end = self.context.clock.now() + frames as i64;
        let is_uneventful = is_quiet
            && !new_time
            && tap.is_none()
            && events.peek().is_none()
            && self.next_pass.is_none_or(|(frame, _)| frame >= block_end);
        if is_uneventful && self.is_at_rest() {
            channels.iter_mut().skip(self.setup.inputs()).for_each(|channel| channel.fill(0.0));
            return self.skip(frames);
        }
        self.wake();
        self.rest.quiet_frames =
            if is_quiet { self.rest.quiet_frames.saturating_add(frames) } else { 0 };
        if self.fresh || self.has_news || new_time {
            self.take_news(new_time);
        }
        if std::mem::take(&mut self.head_has_turned) {
            self.stir();
            self.update_head(Onset::Gradual);
        }
        let mut done = 0;
        for (frame, event) in events {
            let frame = frame.clamp(done, frames);
            self.render(channels, sidechain, done..frame, &mut tap);
            done = frame;
            self.come_round();
            self.play(event);
        }
        self.render(channels, sidechain, done..frames, &mut tap);
    }

    /// Makes the input safe, and says whether no new sound comes in.
    fn take_input(&self, channels: &mut [&mut [f32]]) -> bool {
        let effect = match &self.player {
            Player::Effect(effect) => effect,
            Player::Synth(synth) => return synth.is_silent(),
        };
        let is_quiet = |channels: &[&mut [f32]]| {
            channels.iter().take(self.setup.dry_channels()).all(|channel| is_silent(channel))
        };
        let is_quiet = is_quiet(channels) || {
            channels.iter_mut().take(self.setup.inputs()).for_each(|channel| make_safe(channel));
            is_quiet(channels)
        };
        is_quiet && !effect.chain.propagation.is_sliding()
    }

    fn play(&mut self, event: Event) {
        match (&mut self.player, event) {
            (Player::Synth(synth), _) => synth.handle(event, &self.context, &self.mixer),
            (Player::Effect(effect), Event::NoteOn(_, velocity)) => {
                effect.play_note(velocity.into(), self.look_ahead.lead(), &self.context);
                let note = NoteInDip { velocity: velocity.into(), frame: self.context.clock.now() };
                effect.note_in_dip = self.is_dipping.then_some(note);
            }
            _ => {}
        }
        self.stir();
    }

    fn render(
        &mut self,
        channels: &mut [&mut [f32]],
        sidechain: &[&[f32]],
        Range { mut start, end }: Range<usize>,
        tap: &mut Option<Tap<'_>>,
    ) {
        while start < end {
            self.come_round();
            let now = self.context.clock.now();
            let in_pass = self.next_pass.map_or(usize::MAX, |(frame, _)| (frame - now) as usize);
            let mut frames = (end - start).min(in_pass);
            let mut is_finite = true;
            if self.transparent && tap.is_none() {
                channels
                    .iter_mut()
                    .skip(2)
                    .for_each(|channel| channel[start..][..frames].fill(0.0));
            } else {
                frames = frames.min(self.make_due_changes()).min(self.mixer.space.most_frames(now));
                if let Player::Effect(effect) = &mut self.player {
                    let input = &channels[..channels.len().min(self.setup.inputs())];
                    let keys = [both_sides(input, start), both_sides(sidechain, start)];
                    frames = effect.listen(keys, frames, self.look_ahead.lead(), &self.context);
                    self.look_ahead.delay(channels, start..start + frames);
                }
                is_finite = self.render_chunk(channels, start..start + frames, tap);
            }
            self.context.clock.advance(frames);
            self.fresh = false;
            if !is_finite {
                channels.iter_mut().for_each(|channel| channel[start..][..frames].fill(0.0));
                self.recover();
            }
            start += frames;
        }
    }

    /// The last guard. Nothing that was in the engine can be trusted, so it starts again.
    #[cold]
    fn recover(&mut self) {
        self.faults = self.faults.saturating_add(1);
        self.reset();
        self.look_ahead.restart(&self.given.settings, Onset::Start);
        self.take_news(true);
    }

    /// Says whether all that it wrote is finite.
    fn render_chunk(
        &mut self,
        channels: &mut [&mut [f32]],
        range: Range<usize>,
        tap: &mut Option<Tap<'_>>,
    ) -> bool {
        let (frames, inputs, mixer) = (range.len(), self.setup.inputs(), &mut *self.mixer);
        self.context.frames = frames;
        let context = &self.context;
        let mut used = mixer.panner.channels();
        let was_still = mixer.is_transparent()
            && self.look_ahead.frames == 0
            && self.crossfades.is_transparent();
        mixer.begin(context, self.setup.offline);
        let mut tapped = tap.as_ref().map(|_| [Chunk::SILENT; 2]);
        match &mut self.player {
            Player::Effect(effect) => {
                let mut signals = [Chunk::SILENT; 2];
                self.crossfades.enter(channels, range.clone(), &mut signals[..inputs]);
                effect.render(&mut signals[..inputs], mixer, context, tapped.as_mut());
                mixer.finish(context);
                self.transparent = was_still && effect.is_transparent(mixer);
            }
            Player::Synth(synth) => {
                used = mixer.equaliser.channels();
                mixer.bus[..used].fill(Chunk::SILENT);
                synth.render(mixer, context);
                mixer.finish(context);
                let mut bus = std::mem::take(&mut mixer.bus);
                mixer.shape(&mut bus[..used], &Lane::new(1.0), frames, tapped.as_mut());
                mixer.bus = bus;
            }
        }
        mixer.dips.output.apply(&mut mixer.bus[..used], frames);
        let used = self.crossfades.leave(&mut mixer.bus, used, frames);
        let is_finite = vectorized!(simd => {
            let mut zeros = f32x16::splat(simd, 0.0);
            for (index, channel) in channels.iter_mut().enumerate() {
                let chunk = mixer.bus[..used].get(index).unwrap_or(&Chunk::SILENT);
                zeros += chunk.copy_to(simd, &mut channel[range.clone()]);
            }
            zeros.simd_eq(0.0).all_true()
        });
        if let Some((tap, [before, after])) =
            tap.as_mut().zip(tapped.as_ref()).filter(|_| is_finite)
        {
            tap(&before[..frames], &after[..frames]);
        }
        is_finite
    }
}

/// The left and the right from `start` on. One channel stands for both, and none is silence.
fn both_sides(channels: &[impl AsRef<[f32]>], start: usize) -> [&[f32]; 2] {
    let sides = [channels.first(), channels.get(1).or(channels.first())];
    sides.map(|side| side.and_then(|side| side.as_ref().get(start..)).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::{Designer, EqMode, Shapes};

    #[test]
    fn output_that_is_not_finite_becomes_silence_and_the_engine_starts_again() {
        let mut settings = Settings::default();
        settings.set(Param::Room, 50.0);
        let material = Designer::new(48_000.0).design(&Shapes::default(), EqMode::Off, None);
        let mut engine = Engine::new(Setup::new(48_000.0, Source::Mono, 2), &settings, material);
        let play = |engine: &mut Engine| {
            let (mut left, mut right) = ([0.5; 300], [0.0; 300]);
            engine.process(&mut [&mut left, &mut right], &Transport::default(), []);
            left
        };
        let first = play(&mut engine);
        engine.mixer.take_gain(f64::NAN, engine.context.change(Onset::Hidden));
        let spoilt = play(&mut engine);
        assert_eq!((spoilt[0], spoilt[299], engine.faults()), (0.0, first[0], 1));
        (0..100).for_each(|_| assert!(play(&mut engine).iter().all(|sample| sample.is_finite())));
        assert_eq!(engine.faults(), 1);
    }
}
