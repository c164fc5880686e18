//! Every factory effect, loaded over every other while a tone plays.

#[expect(dead_code, reason = "the laws use the rest")]
#[path = "../../../dsp-core/tests/laws/levels.rs"]
mod levels;

use gyre_dsp::engine::*;
use gyre_formats::library::factory;
use levels::*;
use std::f64::consts::TAU;

const RATE_HZ: f64 = 48_000.0;
const BLOCK: usize = 480;
const CHANGE_BLOCK: usize = 37;

struct Sound {
    name: &'static str,
    settings: Settings,
    material: Material,
}

type Change = fn(&mut Engine, &Sound);

fn play(first: &Sound, second: &Sound, change: Change, blocks: usize) -> Audio {
    let setup = Setup::new(RATE_HZ, Source::Stereo, 2);
    let mut engine = Engine::new(setup, &first.settings, first.material.clone());
    let swell = |seconds: f64| (TAU * 2.5 * seconds.min(0.1)).sin().powi(2);
    let tone = |frame| frame as f64 / RATE_HZ;
    let tone =
        (0..blocks * BLOCK).map(tone).map(|now| (swell(now) * (TAU * 300.0 * now).sin()) as f32);
    let mut left: Vec<f32> = tone.collect();
    let mut right = left.clone();
    for (block, (left, right)) in left.chunks_mut(BLOCK).zip(right.chunks_mut(BLOCK)).enumerate() {
        if block == CHANGE_BLOCK {
            change(&mut engine, second);
        }
        let transport = Transport::rolling(1.5 + (block * BLOCK) as f64 / RATE_HZ, 120.0);
        engine.process(&mut [left, right], &transport, []);
    }
    assert_eq!(engine.faults(), 0);
    vec![left, right]
}

fn assert_no_pair_bursts_or_clicks(change: Change) {
    let mut designer = Designer::new(RATE_HZ);
    let effects = factory().iter().filter(|entry| entry.scope == Scope::Effect);
    let sounds: Vec<_> = effects
        .map(|entry| Sound {
            name: &entry.name,
            settings: entry.preset.settings,
            material: designer.design_for(&entry.preset.shapes, &entry.preset.settings, None),
        })
        .collect();
    let measure = |audio: &Audio| {
        [peak(audio), peak_above(3000.0, audio, CHANGE_BLOCK * BLOCK - 100, RATE_HZ)]
    };
    let steady: Vec<_> = sounds.iter().map(|own| measure(&play(own, own, change, 100))).collect();
    let (mut worst_db, mut faults) = ([f64::MIN; 2], Vec::new());
    for (first, [first_peak, first_treble]) in sounds.iter().zip(&steady) {
        for (second, [second_peak, second_treble]) in sounds.iter().zip(&steady) {
            let [peak, treble] = measure(&play(first, second, change, 75));
            // A gate makes treble of its own, which is no click of the change.
            let added = (treble - first_treble.max(*second_treble)).max(0.0);
            let [burst_db, click_db] =
                [peak, added].map(|own| db(own / first_peak.max(*second_peak)));
            worst_db = [worst_db[0].max(burst_db), worst_db[1].max(click_db)];
            if burst_db > 3.0 || click_db > -50.0 {
                faults.push(format!(
                    "{} to {}: {burst_db:.1}, {click_db:.1} dB",
                    first.name, second.name
                ));
            }
        }
    }
    println!("{} presets, worst burst and click: {worst_db:.1?} dB", sounds.len());
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_pair_bursts_or_clicks_as_one_change() {
    assert_no_pair_bursts_or_clicks(|engine, to| engine.switch_to(&to.settings, &to.material));
}

#[test]
fn no_pair_bursts_or_clicks_by_set_and_load() {
    assert_no_pair_bursts_or_clicks(|engine, to| {
        engine.set(&to.settings);
        engine.load(&to.material);
    });
}
