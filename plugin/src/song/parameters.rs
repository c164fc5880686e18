//! The value of every parameter, which any thread may read or write.

use atomic_float::AtomicF32;
use gyre_dsp::engine::{Param, Settings};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

pub(crate) struct Parameters {
    /// Each with whether the audio thread has yet to hear of it.
    values: [(AtomicF32, AtomicBool); Param::ALL.len()],
    any_news: AtomicBool,
}

impl Parameters {
    pub fn new() -> Self {
        let first = |index: usize| (Param::ALL[index].info().default.into(), false.into());
        Self { values: std::array::from_fn(first), any_news: false.into() }
    }

    pub fn get(&self, param: Param) -> f32 {
        self.values[param as usize].0.load(SeqCst)
    }

    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        Param::ALL.iter().for_each(|&param| settings.set(param, self.get(param)));
        settings
    }

    /// Sets a value, which is heard from the next block.
    pub fn set(&self, param: Param, value: f32) {
        self.record(param, value);
        self.values[param as usize].1.store(true, SeqCst);
        self.any_news.store(true, SeqCst);
    }

    /// Notes a value that the host gives to the audio thread itself, at its own frame.
    pub fn record(&self, param: Param, value: f32) {
        self.values[param as usize].0.store(param.constrain(value), SeqCst);
    }

    /// Calls `hear` with each value that was [set](Self::set) since the last call.
    pub fn take_news(&self, mut hear: impl FnMut(Param, f32)) {
        if self.any_news.load(SeqCst) && self.any_news.swap(false, SeqCst) {
            for (&param, (value, is_news)) in Param::ALL.iter().zip(&self.values) {
                if is_news.load(SeqCst) && is_news.swap(false, SeqCst) {
                    hear(param, value.load(SeqCst));
                }
            }
        }
    }
}
