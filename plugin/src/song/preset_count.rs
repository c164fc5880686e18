//! Makes one change of a preset, whose parameters and curves reach the audio thread by two ways.
//!
//! The parameters are there at once, and the curves only after a design. So each design says how
//! many presets were whole when it began, and the old sound plays until that is all of them.

use std::sync::atomic::{AtomicU32, Ordering::SeqCst};

#[derive(Default)]
pub(crate) struct PresetCount {
    begun: AtomicU32,
    whole: AtomicU32,
}

impl PresetCount {
    /// Call before the first of a preset's values is set…
    pub fn begin(&self) {
        self.begun.fetch_add(1, SeqCst);
    }

    /// …and after the last.
    pub fn end(&self) {
        self.whole.fetch_add(1, SeqCst);
    }

    pub fn begun(&self) -> u32 {
        self.begun.load(SeqCst)
    }

    pub fn whole(&self) -> u32 {
        self.whole.load(SeqCst)
    }
}
