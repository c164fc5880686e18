use super::Bank;
use super::convolver::Convolver;
use super::plan::{Plan, TICK};
use super::spectrum::Transform;
use crate::signal::{Chunk, Delay, Holds};
use std::f64::consts::TAU;
use std::ops::Range;

/// A bank and an amount, which together name a filter.
#[derive(Clone)]
struct Recipe<H> {
    bank: H,
    amount: f32,
}

impl<H: Holds<Bank>> Recipe<H> {
    /// None where the filter would do nothing.
    fn new(bank: &H, amount: f32) -> Option<Self> {
        (bank.held().is_some() && amount != 0.0).then(|| Self { bank: bank.clone(), amount })
    }

    fn blend(&self, first_tap: usize, taps: &mut [f32]) {
        if let Some(bank) = self.bank.held() {
            bank.blend(self.amount, first_tap, taps);
        }
    }

    /// Writes the direct taps and the near pieces of `filter`, which is laid out as [`Plan`] says.
    fn write_near(&self, plan: Plan, filter: &mut [f32], transform: &mut Transform) {
        let (direct, near) = filter[..plan.far_start()].split_at_mut(TICK);
        self.blend(0, direct);
        direct.reverse();
        for (piece, spectrum) in near.chunks_exact_mut(2 * TICK).enumerate() {
            transform.forward_piece(|taps| self.blend((piece + 1) * TICK, taps), spectrum);
        }
    }

    fn write_far(
        &self,
        plan: Plan,
        pieces: Range<usize>,
        filter: &mut [f32],
        transform: &mut Transform,
    ) {
        let spectra = filter[plan.far_start()..].chunks_exact_mut(2 * plan.block);
        for (piece, spectrum) in spectra.enumerate().take(pieces.end).skip(pieces.start) {
            transform.forward_piece(|taps| self.blend((piece + 2) * plan.block, taps), spectrum);
        }
    }
}

impl<H: Holds<Bank>> PartialEq for Recipe<H> {
    fn eq(&self, other: &Self) -> bool {
        let bank = |recipe: &Self| recipe.bank.held().map(std::ptr::from_ref);
        self.amount == other.amount && bank(self) == bank(other)
    }
}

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
    /// The slot that is heard. The other is the next.
    playing: usize,
    wanted: Option<Recipe<H>>,
    phase: Phase,
    /// Frames into the block.
    position: usize,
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
            playing: 0,
            wanted: None,
            phase: Phase::Steady,
            position: 0,
        }
    }

    pub fn latency_frames(&self) -> usize {
        self.latency_frames
    }

    pub fn is_idle(&self) -> bool {
        self.phase == Phase::Steady && self.recipes[self.playing].is_none() && self.wanted.is_none()
    }

    /// How long it rings after its input stops.
    pub fn tail_frames(&self) -> usize {
        self.latency_frames + if self.is_idle() { 0 } else { self.plan.reach(self.latency_frames) }
    }

    /// Forgets the past and takes a filter, with its latency, at once.
    pub fn restart(&mut self, bank: &H, amount: f32, latency_frames: usize, channels: usize) {
        (self.latency_frames, self.used) = (latency_frames, channels.min(self.channels.len()));
        self.wanted = Recipe::new(bank, amount);
        (self.recipes, self.playing) = ([self.wanted.clone(), None], 0);
        (self.phase, self.position) = (Phase::Steady, 0);
        self.channels.iter_mut().for_each(|(_, delay)| delay.restart(self.latency_frames, 0.0));
        if let Some(recipe) = &self.wanted {
            let (filter, [near, far]) = (&mut self.filters[0], &mut self.transforms);
            recipe.write_near(self.plan, filter, near);
            recipe.write_far(self.plan, 0..self.plan.far_pieces(latency_frames), filter, far);
            self.forget();
        }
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
            self.position = 0;
            self.next_phase();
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
        for (signal, (convolver, delay)) in signals.iter_mut().zip(&mut self.channels[..self.used])
        {
            let samples = &mut signal[frames.clone()];
            let input = convolver.input_mut(start..start + count);
            // Out of idleness the filter has no past. So its input fades in, not its output.
            let waking = self.recipes[playing].is_none();
            match fade {
                _ if !waking => input.copy_from_slice(samples),
                Some(fade) => input
                    .iter_mut()
                    .zip(samples.iter().zip(fade))
                    .for_each(|(slot, (x, gain))| *slot = x * gain),
                None => input.fill(0.0),
            }
            delay.process(samples);
            let output = |slot: usize| match self.recipes[slot] {
                Some(_) => convolver.output(slot, &self.filters[slot], start, count),
                None => Chunk::SILENT,
            };
            let mut added = output(if waking && fade.is_some() { next } else { playing });
            if let Some(fade) = fade.filter(|_| !waking) {
                for (old, (new, gain)) in added.iter_mut().zip(output(next).iter().zip(fade)) {
                    *old += (new - *old) * gain;
                }
            }
            samples.iter_mut().zip(added.iter()).for_each(|(sample, added)| *sample += added);
        }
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
        let (round, last_round) = (self.position / TICK, self.plan.block / TICK - 1);
        let far_pieces = self.plan.far_pieces(self.latency_frames);
        let shared = |rounds: usize| rounds.min(last_round - 1) * far_pieces / (last_round - 1);
        let pieces = shared(round.saturating_sub(1))..shared(round);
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
        if self.phase == Phase::Fading(1) {
            self.recipes[self.playing] = None;
            self.playing = 1 - self.playing;
        }
        self.phase = match self.phase {
            Phase::Warming => Phase::Fading(0),
            Phase::Fading(0) => Phase::Fading(1),
            _ if self.wanted == self.recipes[self.playing] => Phase::Steady,
            _ => {
                if self.recipes[self.playing].is_none() {
                    self.forget();
                }
                self.recipes[1 - self.playing] = self.wanted.clone();
                Phase::Warming
            }
        };
    }
}
