//! The laws of the sound, on random songs in which many things change at once.
//!
//! `GYRE_SEEDS=5000..9000` draws other cases. A case that breaks a law is shrunk, and printed.

mod case;
mod chance;
mod checks;
mod head;
mod host;
mod levels;
mod shrink;

use case::Case;
use checks::{LAWS, Law};
use host::Take;
use std::ops::Range;

fn seeds() -> Range<u64> {
    let Ok(text) = std::env::var("GYRE_SEEDS") else { return 0..300 };
    let (first, end) = text.split_once("..").expect("GYRE_SEEDS reads FIRST..END");
    first.parse().unwrap()..end.parse().unwrap()
}

/// A take that panics, as one that is not finite does, breaks any law.
fn measure_db(law: &Law, case: &Case) -> f64 {
    std::panic::catch_unwind(|| (law.measure)(&Take::new(case))).unwrap_or(f64::INFINITY)
}

fn keeps(law: &Law) {
    const MOST_FINDINGS: usize = 5;
    let breaks = |case: &Case| measure_db(law, case) > law.limit_db;
    let mut findings = 0;
    for seed in seeds().filter(|seed| breaks(&chance::case(*seed))).take(MOST_FINDINGS) {
        let case = shrink::shrink(chance::case(seed), breaks);
        let measured_db = measure_db(law, &case);
        println!("\nSeed {seed} breaks \"{}\" at {measured_db:.1} dB:\n{case}", law.name);
        findings += 1;
    }
    assert_eq!(findings, 0);
}

#[test]
fn no_change_is_louder_than_the_sound_before_and_after() {
    keeps(&LAWS[0]);
}

#[test]
fn no_change_clicks() {
    keeps(&LAWS[1]);
}

#[test]
fn a_seek_lands_on_a_fresh_render() {
    keeps(&LAWS[2]);
}

#[test]
fn live_playback_equals_a_bounce_whatever_the_blocks_and_rests() {
    keeps(&LAWS[3]);
}
