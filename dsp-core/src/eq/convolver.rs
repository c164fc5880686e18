use super::plan::{Plan, TICK};
use super::spectrum::{Past, Sum, Transform};
use crate::signal::{Chunk, correlate, is_silent};
use std::ops::Range;

/// What one filter has made ready for one channel.
struct Ready {
    near_sum: Sum,
    near: [f32; TICK],
    far_sum: Sum,
    far: Vec<f32>,
    next_far: Vec<f32>,
}

/// One channel's past, which two filters can be run over so as to fade between them.
pub(super) struct Convolver {
    plan: Plan,
    /// The last block and the present one.
    input: Vec<f32>,
    near: Past,
    far: Past,
    ready: [Ready; 2],
}

impl Convolver {
    pub fn new(plan: Plan) -> Self {
        let ready = || Ready {
            near_sum: Sum::new(TICK),
            near: [0.0; TICK],
            far_sum: Sum::new(plan.block),
            far: vec![0.0; plan.block],
            next_far: vec![0.0; plan.block],
        };
        Self {
            plan,
            input: vec![0.0; 2 * plan.block + TICK],
            near: Past::new(TICK, plan.near_pieces()),
            far: Past::new(plan.block, plan.far_pieces(plan.taps)),
            ready: [ready(), ready()],
        }
    }

    pub fn clear(&mut self, far_pieces: usize) {
        self.input.fill(0.0);
        self.near.clear(self.plan.near_pieces());
        self.far.clear(far_pieces);
        for ready in &mut self.ready {
            ready.far_sum.sounding = false;
            for samples in [&mut ready.near[..], &mut ready.far, &mut ready.next_far] {
                samples.fill(0.0);
            }
        }
    }

    /// Where the input for some frames of the present block goes.
    pub fn input_mut(&mut self, frames: Range<usize>) -> &mut [f32] {
        &mut self.input[self.plan.block..][frames]
    }

    /// A filter's output from `start` in the block to the end of that tick.
    pub fn output(&self, slot: usize, filter: &[f32], start: usize, count: usize) -> Chunk {
        let mut output = Chunk::SILENT;
        let past = &self.input[self.plan.block + start + 1 - TICK..][..2 * TICK - 1];
        let ready = &self.ready[slot];
        if !is_silent(&past[..TICK - 1 + count]) {
            correlate(&filter[..TICK], past, &mut output, count);
        }
        let later = ready.near[start % TICK..].iter().zip(&ready.far[start..]);
        for (sample, (near, far)) in output.iter_mut().zip(later) {
            *sample += near + far;
        }
        output
    }

    /// Takes in the tick that ended `end` frames into the block.
    pub fn close_tick(&mut self, end: usize, [near, far]: &mut [Transform; 2]) {
        let block = self.plan.block;
        self.near.push(&self.input[block + end - 2 * TICK..][..2 * TICK], near);
        if end == block {
            self.far.push(&self.input[..2 * block], far);
            self.input.copy_within(block..2 * block, 0);
            self.ready
                .iter_mut()
                .for_each(|ready| std::mem::swap(&mut ready.far, &mut ready.next_far));
        }
    }

    pub fn prepare_near(&mut self, slot: usize, filter: &[f32], transform: &mut Transform) {
        let ready = &mut self.ready[slot];
        self.near.multiply(&filter[TICK..], 0..self.plan.near_pieces(), &mut ready.near_sum);
        ready.near_sum.finish(transform, &mut ready.near);
    }

    /// Forgets the work of this block so far.
    pub fn drop_sums(&mut self) {
        self.ready.iter_mut().for_each(|ready| ready.far_sum.sounding = false);
    }

    /// Works out anew all that `slot` had made ready, for a filter that takes over in mid-block.
    /// The oldest piece of the past is gone by then, but it met only the last of the taper.
    pub fn catch_up(&mut self, slot: usize, filter: &[f32], [near, far]: &mut [Transform; 2]) {
        self.prepare_near(slot, filter, near);
        let ready = &mut self.ready[slot];
        self.far.multiply_as_before(&filter[self.plan.far_start()..], &mut ready.far_sum);
        ready.far_sum.finish(far, &mut ready.far);
    }

    pub fn add_far(&mut self, slot: usize, filter: &[f32], pieces: Range<usize>) {
        self.far.multiply(&filter[self.plan.far_start()..], pieces, &mut self.ready[slot].far_sum);
    }

    pub fn finish_far(&mut self, slot: usize, transform: &mut Transform) {
        let ready = &mut self.ready[slot];
        ready.far_sum.finish(transform, &mut ready.next_far);
    }
}
