use super::Bank;
use super::plan::{Plan, TICK};
use super::spectrum::Transform;
use crate::signal::Holds;
use std::ops::Range;

/// A bank and an amount, which together name a filter.
#[derive(Clone)]
pub(super) struct Recipe<H> {
    bank: H,
    amount: f32,
}

impl<H: Holds<Bank>> Recipe<H> {
    /// None where the filter would do nothing.
    pub fn new(bank: &H, amount: f32) -> Option<Self> {
        (bank.held().is_some() && amount != 0.0).then(|| Self { bank: bank.clone(), amount })
    }

    fn blend(&self, first_tap: usize, taps: &mut [f32]) {
        if let Some(bank) = self.bank.held() {
            bank.blend(self.amount, first_tap, taps);
        }
    }

    /// Writes the direct taps and the near pieces of `filter`, which is laid out as [`Plan`] says.
    pub fn write_near(&self, plan: Plan, filter: &mut [f32], transform: &mut Transform) {
        let (direct, near) = filter[..plan.far_start()].split_at_mut(TICK);
        self.blend(0, direct);
        direct.reverse();
        for (piece, spectrum) in near.chunks_exact_mut(2 * TICK).enumerate() {
            transform.forward_piece(|taps| self.blend((piece + 1) * TICK, taps), spectrum);
        }
    }

    pub fn write_far(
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
