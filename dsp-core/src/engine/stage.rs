use super::cue::SMOOTHING_S;
use super::{Cue, Layout, Material, Param};
use crate::eq::{Equaliser, Plan};
use crate::motion::Course;
use crate::signal::{Chunk, Lane, Smoother};
use crate::spatial::Panner;

/// What the effect and the synth both play through.
pub(super) struct Stage {
    pub course: Course,
    pub equaliser: Equaliser,
    pub panner: Panner,
    /// The output.
    pub bus: Vec<Chunk>,
    /// The legs that walkers may take in this chunk to catch up after a seek.
    pub leg_budget: u64,
    gain: Smoother,
}

impl Stage {
    pub fn new(plan: Plan, material: &Material, eq_channels: usize, outputs: usize) -> Self {
        Self {
            course: Course::new(),
            equaliser: Equaliser::new(plan, eq_channels),
            panner: Panner::new(material.clone()),
            bus: vec![Chunk::SILENT; outputs],
            leg_budget: 0,
            gain: Smoother::default(),
        }
    }

    pub fn follow(&mut self, cue: &Cue<'_>) {
        self.course.follow(cue);
        self.gain.ease_to(cue.gain(Param::Gain), cue.timing(SMOOTHING_S));
    }

    pub fn is_transparent(&self) -> bool {
        let plain_eq = self.equaliser.is_idle() && self.equaliser.latency_frames() == 0;
        plain_eq
            && self.panner.layout() == Layout::Stereo
            && !self.course.is_moving()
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
        self.equaliser.process(signals, frames);
        if let Some([_, after]) = tap {
            mix_down(signals, after);
        }
    }
}

/// The mean of the first two channels, which carry some of every source in every layout but surround.
fn mix_down(signals: &[Chunk], mono: &mut Chunk) {
    let (first, second) = (&signals[0], &signals[1.min(signals.len() - 1)]);
    for (mono, (first, second)) in mono.iter_mut().zip(first.iter().zip(second.iter())) {
        *mono = (first + second) / 2.0;
    }
}
