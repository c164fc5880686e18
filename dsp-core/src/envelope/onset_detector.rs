//! Finds where a hit begins, also when it falls on the tail of the last one or on a bass note.
//!
//! Three bands are each compared with their own recent peak. The whole signal shows any loud hit.
//! The treble shows a click or a snare. The band near 1.5 kHz shows the corner with which even a
//! pure 40 Hz kick starts, long before its level has risen.

use crate::signal::{Cutoff, StateVariable};

const BLOCK_S: f64 = 0.003;
const BLOCKS: usize = 16;
/// How long a hit has, from its first trace, to reach the threshold.
const PATIENCE_S: f64 = 0.01;
/// A trace is this far below the threshold.
const TRACE: f32 = 1.0 / 16.0;

/// How much louder a 40 Hz kick is than its corner.
const CORNER_WEIGHT: f32 = 150.0;

struct Rule {
    /// How many times its recent peak a band must leap to.
    leap: f32,
    /// The newest blocks may hold the hit's own rise, and do not count.
    newest: usize,
    /// Blocks from this age on count only if they leapt. So a noise that dies away is soon
    /// forgotten, and the edges of a sawtooth bass are not.
    leaps_from: usize,
    oldest: usize,
}

const RULES: [Rule; 3] = [
    Rule { leap: 1.6, newest: 2, leaps_from: BLOCKS, oldest: BLOCKS },
    Rule { leap: 2.0, newest: 1, leaps_from: 12, oldest: 12 },
    Rule { leap: 1.6, newest: 1, leaps_from: 4, oldest: 12 },
];

#[derive(Clone, Copy, Debug, Default)]
struct History {
    /// Each block's peak and whether it leapt, newest first.
    blocks: [(f32, bool); BLOCKS],
    peak: f32,
    /// The level that counts as a leap in this block.
    bar: f32,
}

impl History {
    fn end_block(&mut self, rule: &Rule) {
        let greatest = |blocks: &[(f32, bool)], all: bool| {
            blocks
                .iter()
                .filter(|(_, leapt)| all || *leapt)
                .fold(0.0, |most, (peak, _)| peak.max(most))
        };
        let recent = |blocks: &[_]| greatest(&blocks[rule.newest..rule.leaps_from], true);
        let leapt = self.peak > rule.leap * recent(&self.blocks);
        self.blocks.rotate_right(1);
        self.blocks[0] = (std::mem::take(&mut self.peak), leapt);
        let earlier = greatest(&self.blocks[rule.leaps_from..rule.oldest], false);
        self.bar = rule.leap * recent(&self.blocks).max(earlier);
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Onset {
    age_frames: usize,
    is_strong: bool,
    crossed_threshold: bool,
}

#[derive(Clone, Debug)]
pub(super) struct OnsetDetector {
    cutoffs: [Cutoff; 3],
    filters: [StateVariable; 4],
    histories: [History; 3],
    block_frames: usize,
    frames_in_block: usize,
    patience_frames: usize,
    onset: Option<Onset>,
}

impl OnsetDetector {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            cutoffs: [1200.0, 2000.0, 5000.0].map(|hz| Cutoff::new(hz, rate_hz)),
            filters: Default::default(),
            histories: Default::default(),
            block_frames: (BLOCK_S * rate_hz) as usize,
            frames_in_block: 0,
            patience_frames: (PATIENCE_S * rate_hz) as usize,
            onset: None,
        }
    }

    /// At a hit, the frames since it began. With no `threshold` it only listens.
    pub fn hear(&mut self, sample: f32, level: f32, threshold: Option<f32>) -> Option<usize> {
        let ([bass, middle, treble], [first, second, low_pass, high_pass]) =
            (self.cutoffs, &mut self.filters);
        let upper = second.step(first.step(sample.into(), bass).1, bass).1;
        let levels = [
            level,
            low_pass.step(upper, middle).0.abs() as f32,
            high_pass.step(upper, treble).1.abs() as f32,
        ];
        // A corner has less treble than middle. A quiet hi-hat has more, and is taken as it is.
        let is_corner = levels[1] > self.histories[2].peak.max(self.histories[2].blocks[0].0);
        let weights = [1.0, if is_corner { CORNER_WEIGHT } else { 1.0 }, 1.0];
        let mut strength = 0.0;
        for ((level, history), weight) in levels.into_iter().zip(&mut self.histories).zip(weights) {
            history.peak = history.peak.max(level);
            if level > history.bar {
                strength = (level * weight).max(strength);
            }
        }
        self.frames_in_block += 1;
        if self.frames_in_block == self.block_frames {
            self.frames_in_block = 0;
            self.histories
                .iter_mut()
                .zip(&RULES)
                .for_each(|(history, rule)| history.end_block(rule));
        }

        let (threshold, earlier) = (threshold?, self.onset.take());
        let earlier = earlier.filter(|onset| onset.age_frames < self.patience_frames);
        let mut onset = earlier.or((strength > threshold * TRACE).then(Onset::default))?;
        onset.is_strong |= strength > threshold;
        onset.crossed_threshold |= level > threshold;
        if onset.is_strong && onset.crossed_threshold {
            return Some(onset.age_frames);
        }
        self.onset = Some(Onset { age_frames: onset.age_frames + 1, ..onset });
        None
    }
}
