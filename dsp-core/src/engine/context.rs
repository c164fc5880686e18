use super::{CurveId, Drawing, Material, Settings};
use crate::song::{Change, Clock};

/// The engine's three inputs, as its wiring passes them round.
pub(super) struct Context {
    pub settings: Settings,
    pub material: Material,
    pub clock: Clock,
    /// The length of the chunk that is being rendered.
    pub frames: usize,
}

impl Context {
    pub fn change(&self, fresh: bool) -> Change<'_> {
        Change { clock: &self.clock, fresh }
    }

    pub fn drawing(&self, id: CurveId) -> &Drawing {
        &self.material.shapes()[id]
    }
}
