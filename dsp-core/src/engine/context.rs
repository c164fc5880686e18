use super::{Material, Settings};
use crate::song::{Change, Clock};

/// The engine's three inputs, as its wiring passes them round.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub settings: &'a Settings,
    pub material: &'a Material,
    pub clock: &'a Clock,
}

impl<'a> Context<'a> {
    pub fn change(&self, fresh: bool) -> Change<'a> {
        Change { clock: self.clock, fresh }
    }
}
