mod switching;

use super::context::Context;
use super::crossfades::Crossfades;
use super::effect::Effect;
use super::look_ahead::LookAhead;
use super::mixer::Mixer;
use super::synth::Synth;
use super::{Event, Material, Param, Readout, Settings, Setup, Source, Transport};
use crate::eq::Plan;
use crate::signal::{ChangeDelay, Chunk, is_silent, make_safe};
use crate::simd::vectorized;
use crate::song::Clock;
use glam::{DQuat, dvec4};
use std::ops::Range;
use switching::Late;

/// Longer than any fade, or any smoothing of a parameter's steps.
const SETTLING_S: f64 = 1.0;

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
    context: Context,
    late: ChangeDelay<Late>,
    look_ahead: Box<LookAhead>,
    mixer: Box<Mixer>,
    crossfades: Box<Crossfades>,
    player: Player,
    /// Nothing has been rendered since it was made or reset.
    fresh: bool,
    new_settings: bool,
    /// These two are automated most, and concern nothing but the glide.
    new_azimuth_or_elevation: bool,
    new_material: bool,
    /// The output is the input until something changes, so there is nothing to render.
    transparent: bool,
    /// Since the last sound, event or change that it was given.
    quiet_frames: usize,
    head: DQuat,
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
        Self {
            setup,
            late: ChangeDelay::new(Late::of(&settings), plan.taps),
            look_ahead: Box::new(LookAhead::new(plan.rate_hz, setup.dry_channels(), &settings)),
            mixer: Box::new(Mixer::new(plan, &material, &setup)),
            crossfades: Box::new(Crossfades::new(plan, setup.dry_channels())),
            context: Context { settings, material, clock: Clock::new(plan.rate_hz), frames: 0 },
            player,
            fresh: true,
            new_settings: true,
            new_azimuth_or_elevation: false,
            new_material: true,
            transparent: false,
            quiet_frames: 0,
            head: DQuat::IDENTITY,
        }
    }

    /// Takes new settings from the next frame. The EQ's mode is the material's, not theirs.
    pub fn set(&mut self, settings: &Settings) {
        let settings = &self.setup.playable(settings);
        self.new_settings |= self.look_ahead.ask(settings);
        if self.fresh || self.look_ahead.frames == 0 {
            let angles = [Param::Azimuth, Param::Elevation];
            self.new_settings |= settings.differs_beyond(&self.context.settings, &angles);
            self.new_azimuth_or_elevation |=
                angles.iter().any(|id| settings.get(*id) != self.context.settings.get(*id));
            self.context.settings = *settings;
            self.look_ahead.settings.snap(*settings);
        } else {
            let due = self.context.clock.now() + self.look_ahead.frames as i64;
            self.look_ahead.settings.push(*settings, due);
        }
    }

    /// Takes a tracker's reading, which counts while Head Tracking is on, and never offline.
    ///
    /// It is the quaternion `[w, x, y, z]` from facing the front to where the head points, with x to
    /// the front, y to the left and z up. Its length does not matter; with none, it is ignored.
    pub fn turn_head(&mut self, [w, x, y, z]: [f64; 4]) {
        let head = dvec4(x, y, z, w).try_normalize().map_or(self.head, DQuat::from_vec4);
        self.new_settings |= std::mem::replace(&mut self.head, head) != head;
    }

    /// Takes new material from the next frame. Material for another sample rate is ignored.
    pub fn load(&mut self, material: &Material) {
        if !material.is(&self.context.material) && material.rate_hz() == self.setup.sample_rate_hz {
            (self.context.material, self.new_material) = (material.clone(), true);
        }
    }

    /// Silences every voice and tail. The next block starts on its settings, with no glide.
    pub fn reset(&mut self) {
        self.fresh = true;
        self.set(&self.look_ahead.settings.latest());
        if let Player::Synth(synth) = &mut self.player {
            synth.silence();
        }
    }

    /// How far the output lags the input.
    pub fn latency_frames(&self) -> usize {
        self.context.material.latency_frames() + self.look_ahead.wanted_frames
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
        let panner =
            on_its_way + self.look_ahead.wanted_frames + self.mixer.panner.tail_frames(rate_hz);
        let ringing_s = ringing_s + space.room.tail_s();
        Some((ringing_s * rate_hz) as usize + self.mixer.equaliser.tail_frames() + panner)
    }

    /// Whether it has fallen silent and nothing in it moves, so that silent blocks may be left out.
    pub fn is_at_rest(&self) -> bool {
        let is_still = || match &self.player {
            Player::Effect(effect) => effect.is_still(),
            Player::Synth(_) => true,
        };
        let settling = (SETTLING_S * self.setup.sample_rate_hz) as usize;
        self.quiet_frames > settling
            && !(self.needs_update() || self.new_azimuth_or_elevation)
            && self.look_ahead.settings.latest() == self.context.settings
            && self.tail_frames().is_some_and(|tail| self.quiet_frames > settling + tail)
            && !self.mixer.motion.is_moving()
            && is_still()
    }

    /// What it was doing at the last frame.
    pub fn readout(&self) -> Readout {
        let (layout, clock) = (self.layout(), &self.context.clock);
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
        channels.iter_mut().take(self.setup.inputs()).for_each(|channel| make_safe(channel));
        let is_quiet = match &self.player {
            Player::Effect(_) => {
                channels.iter().take(self.setup.dry_channels()).all(|channel| is_silent(channel))
            }
            Player::Synth(synth) => synth.is_silent(),
        };
        self.quiet_frames = if is_quiet { self.quiet_frames.saturating_add(frames) } else { 0 };
        let transport = self.look_ahead.transport(*transport);
        let Context { settings, clock, .. } = &mut self.context;
        let new_time = clock.follow(&transport, settings.choice(Param::Clock), self.fresh);
        let steered = std::mem::take(&mut self.new_azimuth_or_elevation);
        if new_time || self.needs_update() {
            self.update();
        } else if steered {
            (self.transparent, self.quiet_frames) = (false, 0);
            self.mixer.motion.steer(self.context.settings.glide(), self.context.change(false));
        }
        let mut done = 0;
        for (frame, event) in events {
            let frame = frame.clamp(done, frames);
            self.render(channels, sidechain, done..frame, &mut tap);
            done = frame;
            match (&mut self.player, event) {
                (Player::Synth(synth), _) => synth.handle(event, &self.context, &self.mixer),
                (Player::Effect(effect), Event::NoteOn(_, velocity)) => {
                    effect.play_note(velocity.into(), self.look_ahead.lead(), &self.context)
                }
                _ => {}
            }
            (self.transparent, self.quiet_frames) = (false, 0);
        }
        self.render(channels, sidechain, done..frames, &mut tap);
    }

    fn needs_update(&self) -> bool {
        self.fresh || self.new_settings || self.new_material
    }

    fn update(&mut self) {
        let (fresh, new_material) = (self.fresh, std::mem::take(&mut self.new_material));
        (self.new_settings, self.transparent, self.quiet_frames) = (false, false, 0);
        self.schedule_switches();
        let context = &self.context;
        self.mixer.update(context, new_material, fresh);
        let is_tracked = context.settings.is_on(Param::HeadTracking) && !self.setup.offline;
        self.mixer.head.update(is_tracked.then_some(self.head), context.change(fresh));
        match &mut self.player {
            Player::Effect(effect) => effect.update(context, &self.mixer, fresh),
            Player::Synth(synth) => synth.update(context, &self.mixer, fresh),
        }
    }

    fn render(
        &mut self,
        channels: &mut [&mut [f32]],
        sidechain: &[&[f32]],
        Range { mut start, end }: Range<usize>,
        tap: &mut Option<Tap<'_>>,
    ) {
        while start < end {
            if self.transparent && tap.is_none() {
                channels.iter_mut().skip(2).for_each(|channel| channel[start..end].fill(0.0));
                return self.context.clock.advance(end - start);
            }
            let now = self.context.clock.now();
            if self.look_ahead.settings.advance_to(now) {
                self.context.settings = self.look_ahead.settings.value;
                self.update();
            }
            let unchanged = self.make_switches().min(self.look_ahead.settings.frames_to_next(now));
            let mut frames = (end - start).min(self.mixer.space.most_frames(now)).min(unchanged);
            if let Player::Effect(effect) = &mut self.player {
                let input = &channels[..channels.len().min(self.setup.inputs())];
                let keys = [both_sides(input, start), both_sides(sidechain, start)];
                frames = effect.listen(keys, frames, self.look_ahead.lead(), &self.context);
                self.look_ahead.delay(channels, start..start + frames);
            }
            self.render_chunk(channels, start..start + frames, tap);
            self.context.clock.advance(frames);
            (start, self.fresh) = (start + frames, false);
        }
    }

    fn render_chunk(
        &mut self,
        channels: &mut [&mut [f32]],
        range: Range<usize>,
        tap: &mut Option<Tap<'_>>,
    ) {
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
                self.crossfades.voices.apply(&mut mixer.bus[..used], frames);
                let mut bus = std::mem::take(&mut mixer.bus);
                let gain = self.crossfades.input_gain(frames);
                mixer.shape(&mut bus[..used], gain, frames, tapped.as_mut());
                mixer.bus = bus;
            }
        }
        let used = self.crossfades.leave(&mut mixer.bus, used, frames);
        vectorized!(simd => for (index, channel) in channels.iter_mut().enumerate() {
            let chunk = mixer.bus[..used].get(index).unwrap_or(&Chunk::SILENT);
            chunk.copy_to(simd, &mut channel[range.clone()]);
        });
        if let (Some(tap), Some([before, after])) = (tap, &tapped) {
            tap(&before[..frames], &after[..frames]);
        }
    }
}

/// The left and the right from `start` on. One channel stands for both, and none is silence.
fn both_sides(channels: &[impl AsRef<[f32]>], start: usize) -> [&[f32]; 2] {
    let sides = [channels.first(), channels.get(1).or(channels.first())];
    sides.map(|side| side.and_then(|side| side.as_ref().get(start..)).unwrap_or_default())
}
