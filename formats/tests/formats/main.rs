//! The crate as its callers see it.

mod automation;
mod eq_export;
mod eq_filters;
mod eq_tables;
mod files;
mod library;
mod midi;
mod mutation;
mod osc;
mod preset_changes;
mod presets;
mod scala;
mod speakers;
mod spellings;
mod stored;
mod user_settings;
mod values;

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run.
fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[track_caller]
fn assert_refused<T>(result: Result<T, gyre_formats::Error>, words: &[&str]) {
    let Err(error) = result else { panic!("accepted, but expected an error with {words:?}") };
    let message = error.to_string();
    assert!(words.iter().all(|word| message.contains(word)), "expected {words:?} in: {message}");
}
