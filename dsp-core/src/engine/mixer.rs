use super::context::Context;
use super::dips::Dips;
use super::patch::Patch;
use super::space::Space;
use super::{Layout, Material, Param, Setup, Source, SpeakerLayout};
use crate::eq::{Equaliser, Plan};
use crate::motion::{DirectionLane, HeadRotation, Pose, SharedMotion};
use crate::signal::{Chunk, Lane, SMOOTHING_S, Smoother};
use crate::song::{Change, Onset};
use crate::spatial::{Panner, focus_of_size};

/// A jump in Gain by more than this ratio, 1.5 dB, keeps step with a change of the EQ.
const GAIN_JUMP: f64 = 1.19;

/// What all the sources of an engine share, and the bus that they add to.
pub(super) struct Mixer {
    pub motion: SharedMotion,
    pub head: HeadRotation,
    pub equaliser: Equaliser<Material>,
    pub panner: Panner<Material>,
    /// Whether sources go to the bus as objects, and not through the panner.
    pub writes_objects: bool,
    pub space: Space,
    pub dips: Dips,
    pub bus: Vec<Chunk>,
    gain: Smoother,
    gains: Lane<f64>,
    size: Smoother,
    /// What the size leaves of every source's direction.
    pub size_focus: Lane<f32>,
    /// The last source's own motion. This and what follows are scratch space.
    pub pose: Pose,
    /// What is left of its direction.
    pub focus: Lane<f32>,
    /// Its middle, its left channel and its right channel.
    pub directions: [DirectionLane; 3],
    pub width_turns: Lane<f64>,
    /// What that width is on stereo speakers.
    pub spread: Lane<f32>,
}

impl Mixer {
    pub fn new(plan: Plan, material: &Material, setup: &Setup) -> Self {
        let outputs = setup.outputs.min(SpeakerLayout::MOST_CHANNELS).max(setup.dry_channels());
        let eq_channels = if setup.source == Source::Notes { outputs } else { setup.inputs() };
        Self {
            motion: SharedMotion::default(),
            head: HeadRotation::default(),
            equaliser: Equaliser::new(plan, eq_channels),
            panner: Panner::new(material.clone(), plan.rate_hz, outputs),
            writes_objects: setup.objects,
            space: Space::new(plan.rate_hz, setup.source),
            dips: Dips::new(plan.rate_hz),
            bus: vec![Chunk::SILENT; outputs],
            gain: Smoother::default(),
            gains: Lane::new(1.0),
            size: Smoother::default(),
            size_focus: Lane::new(1.0),
            focus: Lane::new(1.0),
            pose: Pose::HOME,
            directions: Default::default(),
            width_turns: Lane::new(0.0),
            spread: Lane::new(1.0),
        }
    }

    /// Takes what acts where a sound leaves its source. `before` is the last patch.
    pub fn update(&mut self, context: &Context, before: &Patch, onset: Onset) {
        let change = context.change(onset);
        let new_path = !context.material.has_same_path(&before.material);
        self.motion.update(context.settings.motion(), new_path, change.of_place());
        self.space.update(context, before, change.of_place());
        self.size.ease_to(context.settings.plain(Param::Size), change.timing(SMOOTHING_S));
    }

    /// Takes Gain, once the EQ has been told of any change that comes with it.
    pub fn take_gain(&mut self, gain: f64, change: Change<'_>) {
        let step = self.gain.target() / gain;
        let is_jump = gain > 0.0 && !(GAIN_JUMP.recip()..=GAIN_JUMP).contains(&step);
        if is_jump && self.equaliser.is_changing() {
            self.equaliser.hold_level((self.gain.value() / gain) as f32);
            self.gain.jump_to(gain, 0.0);
        } else {
            self.gain.ease_to(gain, change.timing(SMOOTHING_S));
        }
    }

    /// Renders what the sources share, before any of them.
    pub fn begin(&mut self, context: &Context, offline: bool) {
        let frames = context.frames;
        self.motion.render(context.material.paths(), offline, context.clock.now(), frames);
        self.head.render(frames);
        self.space.render(frames);
        self.dips.sources.render(&mut self.dips.sources_gain, frames);
        match self.size.stay(frames) {
            Some(0.0) => self.size_focus.set(1.0),
            Some(size) => self.size_focus.set(focus_of_size(size)),
            None => {
                let mut sizes = Lane::new(0.0);
                self.size.render(&mut sizes, frames);
                self.size_focus.map_from(&sizes, frames, focus_of_size);
            }
        }
    }

    /// Completes the bus, once every source is on it.
    pub fn finish(&mut self, &Context { ref clock, frames, .. }: &Context) {
        if self.space.room.is_on() {
            let bus = &mut self.bus[..self.panner.channels()];
            let time = (clock.song_frame(), self.space.phase(clock.now()));
            self.space.room.render(&mut self.panner, bus, &self.head, time, frames);
        }
        self.panner.finish(&mut self.bus, frames);
    }

    /// Whether the last source was a stereo pair in front at full width, which panning leaves alone.
    pub fn is_centred(&self) -> bool {
        self.directions[0].xyz[1].level() == Some(0.0) && self.spread.level() == Some(1.0)
    }

    pub fn is_transparent(&self) -> bool {
        let plain_eq = self.equaliser.is_idle() && self.equaliser.latency_frames() == 0;
        plain_eq
            && self.panner.layout() == Layout::Stereo
            && !self.motion.is_moving()
            && self.head.is_idle()
            && !self.size.is_moving()
            && self.space.is_idle()
            && self.dips.are_over()
            && self.gain.level() == Some(1.0)
    }

    /// Applies `envelope`, the EQ and Gain. `tap` gets a mono mix from before and after.
    ///
    /// Gain comes last, so that the EQ's past holds no sound of an old Gain for a new filter to boost.
    pub fn shape(
        &mut self,
        signals: &mut [Chunk],
        envelope: &Lane<f64>,
        frames: usize,
        mut tap: Option<&mut [Chunk; 2]>,
    ) {
        if let Some([before, _]) = &mut tap {
            mix_down(signals, before);
        }
        signals.iter_mut().for_each(|signal| signal.amplify(envelope, frames));
        self.dips.before_eq.apply(signals, frames);
        signals.iter_mut().for_each(|signal| signal.poison_junk(frames));
        self.equaliser.process(signals, frames);
        self.gain.render(&mut self.gains, frames);
        signals.iter_mut().for_each(|signal| signal.amplify(&self.gains, frames));
        if let Some([_, after]) = tap {
            mix_down(signals, after);
        }
    }
}

/// The mean of the first two channels, which carry some of every source in every layout but surround.
pub(super) fn mix_down(signals: &[Chunk], mono: &mut Chunk) {
    let (first, second) = (&signals[0], &signals[1.min(signals.len() - 1)]);
    for (mono, (first, second)) in mono.iter_mut().zip(first.iter().zip(second.iter())) {
        *mono = (first + second) / 2.0;
    }
}
