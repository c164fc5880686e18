use super::patch::Patch;
use super::{CurveId, Drawing};
use crate::song::{Change, Clock, Onset};
use std::ops::Deref;

/// The engine's inputs, as its wiring passes them round.
pub(super) struct Context {
    /// What plays. It lags what the engine was given by the look-ahead, and by a dip.
    pub patch: Patch,
    pub clock: Clock,
    /// The length of the chunk that is being rendered.
    pub frames: usize,
}

impl Context {
    pub fn change(&self, onset: Onset) -> Change<'_> {
        Change { clock: &self.clock, onset }
    }

    pub fn drawing(&self, id: CurveId) -> &Drawing {
        &self.material.shapes()[id]
    }
}

impl Deref for Context {
    type Target = Patch;
    fn deref(&self) -> &Patch {
        &self.patch
    }
}
