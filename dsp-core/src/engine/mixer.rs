use super::context::Context;
use super::space::Space;
use super::{Layout, Material, Param, Setup, Source, SpeakerLayout};
use crate::eq::{Equaliser, Plan};
use crate::motion::{DirectionLane, HeadRotation, Pose, SharedMotion};
use crate::signal::{Chunk, Lane, SMOOTHING_S, Smoother};
use crate::spatial::{Panner, focus_of_size};

/// What all the sources of an engine share, and the bus that they add to.
pub(super) struct Mixer {
    pub motion: SharedMotion,
    pub head: HeadRotation,
    pub equaliser: Equaliser<Material>,
    pub panner: Panner<Material>,
    /// Whether sources go to the bus as objects, and not through the panner.
    pub writes_objects: bool,
    pub space: Space,
    pub bus: Vec<Chunk>,
    gain: Smoother,
    size: Smoother,
    /// What the size leaves of every source's direction.
    pub focus: Lane<f32>,
    /// The last source's own motion. This and what follows are scratch space.
    pub pose: Pose,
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
            bus: vec![Chunk::SILENT; outputs],
            gain: Smoother::default(),
            size: Smoother::default(),
            focus: Lane::new(1.0),
            pose: Pose::HOME,
            directions: Default::default(),
            width_turns: Lane::new(0.0),
            spread: Lane::new(1.0),
        }
    }

    pub fn update(&mut self, context: &Context, new_material: bool, fresh: bool) {
        let change = context.change(fresh);
        self.motion.update(context.settings.motion(), new_material, change);
        self.space.update(context, fresh);
        self.gain.ease_to(context.settings.gain(), change.timing(SMOOTHING_S));
        self.size.ease_to(context.settings.plain(Param::Size), change.timing(SMOOTHING_S));
    }

    /// Renders what the sources share, before any of them.
    pub fn begin(&mut self, context: &Context, offline: bool) {
        let frames = context.frames;
        self.motion.render(context.material.paths(), offline, context.clock.now(), frames);
        self.head.render(frames);
        self.space.render(frames);
        match self.size.stay(frames) {
            Some(0.0) => self.focus.set(1.0),
            Some(size) => self.focus.set(focus_of_size(size)),
            None => {
                let mut sizes = Lane::new(0.0);
                self.size.render(&mut sizes, frames);
                self.focus.map_from(&sizes, frames, focus_of_size);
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
            && self.gain.level() == Some(1.0)
    }

    /// Applies `gain`, the Gain parameter and the EQ. `tap` gets a mono mix from before and after.
    ///
    /// Gain comes before the EQ so that its automation stays with the sound in linear phase.
    pub fn shape(
        &mut self,
        signals: &mut [Chunk],
        gain: &mut Lane<f64>,
        frames: usize,
        mut tap: Option<&mut [Chunk; 2]>,
    ) {
        if let Some([before, _]) = &mut tap {
            mix_down(signals, before);
        }
        self.gain.apply(gain, frames, |gain, level| gain * level);
        signals.iter_mut().for_each(|signal| signal.amplify(gain, frames));
        signals.iter_mut().for_each(|signal| signal.poison_junk(frames));
        self.equaliser.process(signals, frames);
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
