use super::change_delay::ChangeDelay;
use super::effect::Effect;
use super::switchboard::Switchboard;
use super::synth::Synth;
use super::{
    Clock, Cue, Event, Layout, Material, Moment, Param, Readout, Settings, Setup, Source, Stage,
    Transport,
};
use crate::eq::Plan;
use crate::signal::{CHUNK, Chunk, make_safe};
use crate::simd::vectorized;
use std::ops::Range;

/// In real time, a walker that is catching up may take this many legs for each frame…
const LEGS_PER_FRAME: u64 = 8;
/// …and save up this many, which at the default times is over half an hour of song.
const LEGS_IN_HAND: u64 = 2048;

/// Is given a mono mix of each few frames, from before and after the volume envelope and the EQ.
pub type Tap<'a> = &'a mut dyn FnMut(&[f32], &[f32]);

/// The settings that act after the EQ's delay.
#[derive(Clone, Copy, PartialEq)]
struct Late {
    eq_amount: f32,
    layout: Layout,
    bypassed: bool,
}

impl Late {
    fn of(settings: &Settings) -> Self {
        Self {
            eq_amount: settings.get(Param::EqAmount) / 100.0,
            layout: settings.choice(Param::Layout),
            bypassed: settings.is_on(Param::Bypass),
        }
    }
}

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
    settings: Settings,
    material: Material,
    clock: Clock,
    late: ChangeDelay<Late>,
    stage: Box<Stage>,
    switchboard: Box<Switchboard>,
    player: Player,
    /// Nothing has been rendered since it was made or reset.
    fresh: bool,
    new_settings: bool,
    new_material: bool,
    /// The output is the input until something changes, so there is nothing to render.
    transparent: bool,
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
        let plan = Plan::new(setup.sample_rate_hz);
        let widest = Layout::Auto.on_bus(setup.outputs).channels();
        let (player, eq_channels) = match setup.source {
            Source::Notes => (Player::Synth(Box::new(Synth::new(plan.rate_hz))), widest),
            source => (
                Player::Effect(Box::new(Effect::new(plan, source == Source::Stereo))),
                setup.inputs(),
            ),
        };
        Self {
            setup,
            settings: *settings,
            late: ChangeDelay::new(Late::of(settings), plan.taps),
            clock: Clock::new(plan.rate_hz),
            stage: Box::new(Stage::new(
                plan,
                &material,
                eq_channels,
                widest.max(setup.dry_channels()),
            )),
            switchboard: Box::new(Switchboard::new(plan, setup.dry_channels())),
            material,
            player,
            fresh: true,
            new_settings: true,
            new_material: true,
            transparent: false,
        }
    }

    /// Takes new settings from the next frame. The EQ's mode is the material's, not theirs.
    pub fn set(&mut self, settings: &Settings) {
        self.new_settings |= *settings != self.settings;
        self.settings = *settings;
    }

    /// Takes new material from the next frame. Material for another sample rate is ignored.
    pub fn load(&mut self, material: &Material) {
        if !material.is(&self.material) && material.rate_hz() == self.setup.sample_rate_hz {
            (self.material, self.new_material) = (material.clone(), true);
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
        self.material.latency_frames()
    }

    /// How long the output goes on after the input stops, or none while it sounds by itself.
    pub fn tail_frames(&self) -> Option<usize> {
        let ringing_s = match &self.player {
            Player::Effect(effect) => effect.tail_s()?,
            Player::Synth(synth) => synth.is_silent().then_some(0.0)?,
        };
        let rate_hz = self.setup.sample_rate_hz;
        let head = if self.stage.panner.layout() == Layout::Binaural {
            self.stage.panner.head_tail_frames()
        } else {
            0
        };
        Some((ringing_s * rate_hz) as usize + self.stage.equaliser.tail_frames() + head)
    }

    /// What it was doing at the last frame.
    pub fn readout(&self) -> Readout {
        let mut readout = Readout {
            layout: self.layout(),
            tempo_bpm: self.clock.tempo_bpm(),
            beats_per_bar: self.clock.beats_per_bar(),
            ..Readout::default()
        };
        match &self.player {
            Player::Effect(effect) => {
                effect.describe(&mut readout, &self.stage.course, self.clock.now())
            }
            Player::Synth(synth) => {
                synth.describe(&mut readout, &self.stage.course, self.clock.now())
            }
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
        self.run(channels, transport, &mut events.into_iter(), None);
    }

    /// [`Self::process`], showing the sound to an analyser.
    pub fn process_tapped(
        &mut self,
        channels: &mut [&mut [f32]],
        transport: &Transport,
        events: impl IntoIterator<Item = (usize, Event)>,
        tap: Tap<'_>,
    ) {
        self.run(channels, transport, &mut events.into_iter(), Some(tap));
    }

    fn run(
        &mut self,
        channels: &mut [&mut [f32]],
        transport: &Transport,
        events: &mut dyn Iterator<Item = (usize, Event)>,
        mut tap: Option<Tap<'_>>,
    ) {
        let frames = channels.iter().map(|channel| channel.len()).min().unwrap_or(0);
        channels.iter_mut().take(self.setup.inputs()).for_each(|channel| make_safe(channel));
        let new_time = self.clock.follow(transport, self.settings.choice(Param::Clock), self.fresh);
        if new_time || self.fresh || self.new_settings || self.new_material {
            self.follow();
        }
        let mut done = 0;
        for (frame, event) in events {
            let frame = frame.clamp(done, frames);
            self.render(channels, done..frame, &mut tap);
            done = frame;
            let cue = Cue {
                settings: &self.settings,
                material: &self.material,
                clock: &self.clock,
                fresh: false,
                new_material: false,
            };
            match (&mut self.player, event) {
                (Player::Synth(synth), _) => synth.handle(event, &cue, &self.stage.course),
                (Player::Effect(effect), Event::NoteOn(..)) => effect.note_on(&cue),
                _ => {}
            }
            self.transparent = false;
        }
        self.render(channels, done..frames, &mut tap);
    }

    fn layout(&self) -> Layout {
        let chosen = match self.player {
            Player::Effect(_) => self.late.value.layout,
            Player::Synth(_) => self.settings.choice(Param::Layout),
        };
        match self.setup.layout(chosen) {
            Layout::Binaural if self.material.head().is_none() => Layout::Stereo,
            layout => layout,
        }
    }

    fn follow(&mut self) {
        let (fresh, new_material) = (self.fresh, std::mem::take(&mut self.new_material));
        (self.new_settings, self.transparent) = (false, false);
        if fresh {
            self.switch();
            self.switchboard.output.snap(true);
            self.switchboard.voices.snap(true);
            self.switchboard.bypass.snap(self.late.value.bypassed);
            self.stage.leg_budget = LEGS_IN_HAND;
        }
        let due = self.clock.now() + self.stage.equaliser.latency_frames() as i64;
        self.late.push(Late::of(&self.settings), due);
        self.late.advance_to(self.clock.now());
        self.follow_late();
        let cue = Cue {
            settings: &self.settings,
            material: &self.material,
            clock: &self.clock,
            fresh,
            new_material,
        };
        self.stage.follow(&cue);
        match &mut self.player {
            Player::Effect(effect) => effect.follow(&cue, &self.stage.course),
            Player::Synth(synth) => synth.follow(&cue, &self.stage.course),
        }
    }

    fn follow_late(&mut self) {
        let Late { eq_amount, bypassed, .. } = self.late.value;
        let same_layout = self.stage.panner.plays(self.layout(), &self.material);
        let same_latency = self.stage.equaliser.latency_frames() == self.material.latency_frames();
        let is_synth = matches!(self.player, Player::Synth(_));
        self.switchboard.bypass.open = bypassed;
        self.switchboard.output.open = same_latency && (same_layout || is_synth);
        self.switchboard.voices.open = same_layout || !is_synth;
        self.stage.equaliser.request(&self.material, eq_amount);
    }

    /// Changes layout, head and latency, while nothing is heard.
    fn switch(&mut self) {
        let latency_frames = self.material.latency_frames();
        let new_latency = self.fresh
            || (self.switchboard.output.is_shut()
                && latency_frames != self.stage.equaliser.latency_frames());
        if new_latency {
            self.late.snap(Late::of(&self.settings));
        }
        let layout = self.layout();
        self.stage.panner.switch(layout, &self.material);
        let eq_channels = match &mut self.player {
            Player::Effect(effect) => {
                effect.clear(new_latency);
                self.setup.inputs()
            }
            // The synth's EQ comes after its voices are panned, so it is in the layout's channels.
            Player::Synth(synth) => {
                synth.clear();
                layout.channels()
            }
        };
        if new_latency {
            self.stage.equaliser.restart(&self.material, self.late.value.eq_amount, eq_channels);
            self.switchboard.restart(latency_frames, self.fresh);
        }
        self.stage.equaliser.widen(eq_channels);
        self.follow_late();
    }

    fn render(
        &mut self,
        channels: &mut [&mut [f32]],
        Range { mut start, end }: Range<usize>,
        tap: &mut Option<Tap<'_>>,
    ) {
        while start < end {
            if self.transparent && tap.is_none() {
                channels.iter_mut().skip(2).for_each(|channel| channel[start..end].fill(0.0));
                return self.clock.advance(end - start);
            }
            if self.late.advance_to(self.clock.now()) {
                self.follow_late();
            }
            if self.switchboard.output.is_shut() || self.switchboard.voices.is_shut() {
                self.switch();
            }
            let closing = [&self.switchboard.output, &self.switchboard.voices]
                .into_iter()
                .filter(|fader| !fader.open);
            let frames = (end - start).min(CHUNK).min(self.late.frames_to_next(self.clock.now()));
            let frames = closing.fold(frames, |frames, fader| frames.min(fader.frames_to_go()));
            self.render_chunk(channels, start..start + frames, tap);
            self.clock.advance(frames);
            (start, self.fresh) = (start + frames, false);
        }
    }

    fn render_chunk(
        &mut self,
        channels: &mut [&mut [f32]],
        range: Range<usize>,
        tap: &mut Option<Tap<'_>>,
    ) {
        let (frames, inputs, stage) = (range.len(), self.setup.inputs(), &mut *self.stage);
        let moment = Moment { material: &self.material, clock: &self.clock, frames, hit: None };
        let mut used = stage.panner.layout().channels();
        stage.leg_budget = match self.setup.offline {
            true => u64::MAX,
            false => (stage.leg_budget + LEGS_PER_FRAME * frames as u64).min(LEGS_IN_HAND),
        };
        let was_still = stage.is_transparent() && self.switchboard.is_transparent();
        stage.course.render(&self.material, self.clock.now(), frames);
        let mut tapped = tap.is_some().then_some([Chunk::SILENT; 2]);
        match &mut self.player {
            Player::Effect(effect) => {
                let mut signals = [Chunk::SILENT; 2];
                self.switchboard.enter(channels, range.clone(), &mut signals[..inputs]);
                effect.render(&mut signals, stage, &moment, tapped.as_mut());
                self.transparent = was_still && effect.is_transparent();
            }
            Player::Synth(synth) => {
                used = stage.equaliser.channels();
                stage.bus[..used].fill(Chunk::SILENT);
                synth.render(stage, &moment);
                self.switchboard.voices.apply(&mut stage.bus[..used], frames);
                let mut bus = std::mem::take(&mut stage.bus);
                stage.shape(
                    &mut bus[..used],
                    self.switchboard.input_gain(frames),
                    frames,
                    tapped.as_mut(),
                );
                stage.bus = bus;
            }
        }
        let used = self.switchboard.leave(&mut stage.bus, used, frames);
        vectorized!(simd => for (index, channel) in channels.iter_mut().enumerate() {
            let chunk = stage.bus[..used].get(index).unwrap_or(&Chunk::SILENT);
            chunk.copy_to(simd, &mut channel[range.clone()]);
        });
        if let (Some(tap), Some([before, after])) = (tap, &tapped) {
            tap(&before[..frames], &after[..frames]);
        }
    }
}
