use super::Bank;
use super::convolver::Convolver;
use super::plan::{Plan, TICK};
use super::recipe::Recipe;
use super::spectrum::Transform;
use crate::signal::{Chunk, Delay, Holds};
use std::f64::consts::TAU;
use std::ops::Range;

/// What the present block is for. A change of filter takes three.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Steady,
    /// The next filter is blended, and its far pieces catch up.
    Warming,
    /// The fade's first or second block.
    Fading(usize),
}

/// The drawn EQ on any number of channels. It adds a filter's output to the (delayed) input, so
/// with nothing to add it does no work and changes no bit.
pub(crate) struct Equaliser<H> {
    plan: Plan,
    channels: Vec<(Convolver, Delay)>,
    used: usize,
    transforms: [Transform; 2],
    fade: Vec<f32>,
    latency_frames: usize,
    filters: [Vec<f32>; 2],
    recipes: [Option<Recipe<H>>; 2],
    /// A gain on each slot's whole output. See [`Self::hold_level`].
    levels: [f32; 2],
    /// The slot that is heard. The other is the next.
    playing: usize,
    wanted: Option<Recipe<H>>,
    phase: Phase,
    /// Frames into the block.
    position: usize,
    /// How far the filters' input has faded in, in frames. None while they are given no input.
    heard_frames: Option<usize>,
    /// For so many more blocks it takes input for a filter that is yet to come.
    listening_blocks: usize,
}

impl<H: Holds<Bank>> Equaliser<H> {
    pub fn new(plan: Plan, channels: usize) -> Self {
        // The integral of Nuttall's window, whose splatter is gone 200 Hz from a tone.
        let fade = |frame: usize| {
            let x = (frame as f64 + 0.5) / (2 * plan.block) as f64;
            let terms = [(1.0, -0.487_396), (2.0, 0.144_232), (3.0, -0.012_604)];
            (x + terms
                .iter()
                .map(|(k, weight)| weight * (TAU * k * x).sin() / (TAU * k))
                .sum::<f64>()
                / 0.355_768) as f32
        };
        Self {
            plan,
            channels: (0..channels)
                .map(|_| (Convolver::new(plan), Delay::new(plan.taps)))
                .collect(),
            used: channels,
            transforms: [TICK, plan.block].map(Transform::new),
            fade: (0..2 * plan.block).map(fade).collect(),
            latency_frames: 0,
            filters: [(); 2].map(|()| vec![0.0; plan.stored_length(plan.taps)]),
            recipes: [None, None],
            levels: [1.0; 2],
            playing: 0,
            wanted: None,
            phase: Phase::Steady,
            position: 0,
            heard_frames: None,
            listening_blocks: 0,
        }
    }

    pub fn latency_frames(&self) -> usize {
        self.latency_frames
    }

    pub fn is_idle(&self) -> bool {
        self.wanted.is_none() && self.listening_blocks == 0 && !self.is_changing()
    }

    /// Whether what was last asked for is not yet all that is heard.
    pub fn is_changing(&self) -> bool {
        self.phase != Phase::Steady || !self.plays_what_is_wanted()
    }

    fn plays_what_is_wanted(&self) -> bool {
        self.wanted == self.recipes[self.playing] && self.levels[self.playing] == 1.0
    }

    /// How long it rings after its input stops.
    pub fn tail_frames(&self) -> usize {
        self.latency_frames + if self.is_idle() { 0 } else { self.plan.reach(self.latency_frames) }
    }

    /// Forgets the past and takes a filter, with its latency, at once.
    pub fn restart(&mut self, bank: &H, amount: f32, latency_frames: usize, channels: usize) {
        (self.latency_frames, self.used) = (latency_frames, channels.min(self.channels.len()));
        self.channels.iter_mut().for_each(|(_, delay)| delay.restart(self.latency_frames, 0.0));
        (self.position, self.heard_frames, self.listening_blocks) = (0, None, 0);
        self.take_filter(bank, amount);
        if self.wanted.is_some() {
            self.forget();
            self.heard_frames = Some(self.fade.len());
        }
    }

    /// Takes a filter of the same latency at once, at the bottom of a dip.
    ///
    /// In linear phase the past holds the sound that comes after the dip, so it is kept.
    pub fn switch(&mut self, bank: &H, amount: f32) {
        if self.latency_frames == 0 {
            return self.restart(bank, amount, 0, self.used);
        }
        self.take_filter(bank, amount);
        self.channels.iter_mut().for_each(|(convolver, _)| convolver.drop_sums());
        if self.wanted.is_some() {
            let (round, filter) = (self.position / TICK, &self.filters[self.playing]);
            let (pieces, is_last_round) = (self.pieces_by(round), round == self.last_round());
            for (convolver, _) in &mut self.channels[..self.used] {
                convolver.catch_up(self.playing, filter, &mut self.transforms);
                convolver.add_far(self.playing, filter, 0..pieces);
                if is_last_round {
                    convolver.finish_far(self.playing, &mut self.transforms[1]);
                }
            }
        }
    }

    fn take_filter(&mut self, bank: &H, amount: f32) {
        self.wanted = Recipe::new(bank, amount);
        (self.recipes, self.levels) = ([self.wanted.clone(), None], [1.0; 2]);
        (self.playing, self.phase) = (0, Phase::Steady);
        if let Some(recipe) = &self.wanted {
            let (filter, [near, far]) = (&mut self.filters[0], &mut self.transforms);
            recipe.write_near(self.plan, filter, near);
            recipe.write_far(self.plan, 0..self.plan.far_pieces(self.latency_frames), filter, far);
        }
    }

    /// Says that a filter will be asked for when the sound that enters now has come through. A
    /// linear-phase one needs that sound in its past by then.
    pub fn expect_filter(&mut self) {
        if self.latency_frames > 0 {
            if self.is_idle() {
                (self.position, self.heard_frames) = (0, None);
            }
            if self.heard_frames.is_none() {
                self.forget();
                self.heard_frames = Some(0);
            }
            self.listening_blocks = self.latency_frames / self.plan.block + 2;
        }
    }

    /// Says that the input is at the bottom of a dip, and so needs no fade of its own.
    pub fn input_is_shut(&mut self) {
        self.heard_frames = self.heard_frames.map(|_| self.fade.len());
    }

    /// The channels that carry sound.
    pub fn channels(&self) -> usize {
        self.used
    }

    /// Takes on more channels, which start silent. The others ring on.
    pub fn widen(&mut self, channels: usize) {
        let far_pieces = self.plan.far_pieces(self.latency_frames);
        for (convolver, _) in self.channels.iter_mut().take(channels).skip(self.used) {
            convolver.clear(far_pieces);
            self.used += 1;
        }
    }

    /// Asks for a fade to another filter. It must have the same latency.
    pub fn request(&mut self, bank: &H, amount: f32) {
        let was_idle = self.is_idle();
        self.wanted = Recipe::new(bank, amount);
        if was_idle && self.wanted.is_some() {
            (self.position, self.heard_frames) = (0, None);
            self.next_phase();
        }
    }

    /// While it [is changing](Self::is_changing), multiplies the old sound by `ratio` until that
    /// has faded out. A gain after the EQ can then jump by the inverse at once, and both changes
    /// are heard as one fade from the old sound to the new.
    pub fn hold_level(&mut self, ratio: f32) {
        let next = 1 - self.playing;
        self.levels[self.playing] *= ratio;
        if self.phase != Phase::Warming || self.recipes[next] != self.wanted {
            self.levels[next] *= ratio;
        }
    }

    fn forget(&mut self) {
        let channels = std::mem::take(&mut self.used);
        self.widen(channels);
    }

    pub fn process(&mut self, signals: &mut [Chunk], frames: usize) {
        let mut done = 0;
        while done < frames && !self.is_idle() {
            let count = (frames - done).min(TICK - self.position % TICK);
            self.filter(signals, done..done + count);
            (done, self.position) = (done + count, self.position + count);
            if self.position.is_multiple_of(TICK) {
                self.tick();
            }
        }
        for (signal, (_, delay)) in signals.iter_mut().zip(&mut self.channels) {
            delay.process(&mut signal[done..frames]);
        }
    }

    fn filter(&mut self, signals: &mut [Chunk], frames: Range<usize>) {
        let (start, count, playing, next) =
            (self.position, frames.len(), self.playing, 1 - self.playing);
        let fade = match self.phase {
            Phase::Fading(block) => Some(&self.fade[block * self.plan.block + start..][..count]),
            _ => None,
        };
        // Out of idleness a minimum-phase filter has no past. So its input fades in, not its output.
        let is_waking = self.recipes[playing].is_none() && self.latency_frames == 0;
        let input_fade = self.heard_frames.map(|heard| &self.fade[heard..]);
        let [old_level, new_level] = [self.levels[playing], self.levels[next]];
        for (signal, (convolver, delay)) in signals.iter_mut().zip(&mut self.channels[..self.used])
        {
            let samples = &mut signal[frames.clone()];
            let input = convolver.input_mut(start..start + count);
            match input_fade {
                Some(gains) => {
                    input.copy_from_slice(samples);
                    input.iter_mut().zip(gains).for_each(|(sample, gain)| *sample *= gain);
                }
                None => input.fill(0.0),
            }
            delay.process(samples);
            let output = |slot: usize| match self.recipes[slot] {
                Some(_) => convolver.output(slot, &self.filters[slot], start, count),
                None => Chunk::SILENT,
            };
            let old = output(playing);
            let Some(fade) = fade else {
                for (sample, old) in samples.iter_mut().zip(old.iter()) {
                    *sample = (*sample + old) * old_level;
                }
                continue;
            };
            let new = output(next);
            for ((sample, share), (old, new)) in
                samples.iter_mut().zip(fade).zip(old.iter().zip(new.iter()))
            {
                let new_share = if is_waking { 1.0 } else { *share };
                let level = old_level + (new_level - old_level) * share;
                *sample = *sample * level
                    + (old * old_level * (1.0 - share) + new * new_level * new_share);
            }
        }
        self.heard_frames = self.heard_frames.map(|heard| self.fade.len().min(heard + count));
    }

    fn last_round(&self) -> usize {
        self.plan.block / TICK - 1
    }

    /// The far pieces that are done by the end of a round.
    fn pieces_by(&self, round: usize) -> usize {
        let sharing = self.last_round() - 1;
        round.min(sharing) * self.plan.far_pieces(self.latency_frames) / sharing
    }

    /// One round of work. Of a block's rounds, the first has the far FFT, the last its inverse, and
    /// those between share the products.
    fn tick(&mut self) {
        for (convolver, _) in &mut self.channels[..self.used] {
            convolver.close_tick(self.position, &mut self.transforms);
        }
        if self.position == self.plan.block {
            self.position = 0;
            self.next_phase();
        }
        let (round, last_round) = (self.position / TICK, self.last_round());
        let pieces = self.pieces_by(round.saturating_sub(1))..self.pieces_by(round);
        for (slot, (recipe, filter)) in self.recipes.iter().zip(&mut self.filters).enumerate() {
            let Some(recipe) = recipe else { continue };
            let warming = slot != self.playing && self.phase == Phase::Warming;
            let [near, far] = &mut self.transforms;
            if warming && round == last_round {
                recipe.write_near(self.plan, filter, near);
            } else if warming {
                recipe.write_far(self.plan, pieces.clone(), filter, far);
            }
            for (convolver, _) in &mut self.channels[..self.used] {
                if !warming {
                    convolver.prepare_near(slot, filter, near);
                }
                convolver.add_far(slot, filter, pieces.clone());
                if round == last_round {
                    convolver.finish_far(slot, far);
                }
            }
        }
    }

    fn next_phase(&mut self) {
        self.listening_blocks = self.listening_blocks.saturating_sub(1);
        if self.phase == Phase::Fading(1) {
            self.recipes[self.playing] = None;
            self.playing = 1 - self.playing;
        }
        self.phase = match self.phase {
            Phase::Warming => {
                self.heard_frames.get_or_insert(0);
                Phase::Fading(0)
            }
            Phase::Fading(0) => Phase::Fading(1),
            _ if self.plays_what_is_wanted() => Phase::Steady,
            _ => {
                if self.recipes[self.playing].is_none() && self.latency_frames == 0 {
                    self.forget();
                    self.heard_frames = None;
                }
                let next = 1 - self.playing;
                (self.recipes[next], self.levels[next]) = (self.wanted.clone(), 1.0);
                Phase::Warming
            }
        };
    }
}
