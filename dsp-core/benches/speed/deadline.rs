//! The slowest blocks of 64 frames with everything on, while curves are edited and the song jumps.

use crate::curve::zigzag;
use crate::player::{Player, RATE_HZ, drawn_eq};
use crate::race::{microseconds, percentile};
use gyre_dsp::Choice;
use gyre_dsp::engine::{CurveId, Param, Shapes, Source};
use std::hint::black_box;

const FRAMES: usize = 64;
const BLOCKS: usize = 30_000;
const DEADLINE_US: f64 = FRAMES as f64 / RATE_HZ * 1e6;
const EVERYTHING: &str = "spin=1 walk=sphere walk_min=10 walk_max=10 path=centripetal \
    oscillator=shift fm_depth=3 spread=180 travel=great-circle";

fn edited(edit: usize) -> Shapes {
    let mut shapes = drawn_eq((edit % 12) as f64);
    for &id in CurveId::ALL.iter().filter(|id| **id != CurveId::Eq) {
        shapes[id].curve = zigzag(1000, 0.1, 0.5 + (edit % 5) as f64 / 10.0);
    }
    shapes
}

fn block_times_us(source: Source, settings: &str) -> Vec<f64> {
    let settings = format!("{EVERYTHING} {settings}");
    let mut player = Player::new(source, &settings, &edited(0), FRAMES).with_chord();
    let block = |block: usize| {
        // An edit every 40 ms. Designing it here leaves the caches cold, as a DAW's other work would.
        let material = block.is_multiple_of(30).then(|| {
            let eq_mode = player.settings.choice(Param::Eq);
            player.designer.design(&edited(block / 30), eq_mode, Some(&player.head))
        });
        if block % 3000 == 500 {
            let hour = if block % 6000 == 500 { 10 } else { 0 };
            player.song_frame = hour * 3600 * RATE_HZ as usize + block;
        }
        player.settings.set(Param::Azimuth, (block % 360) as f32 - 180.0);
        player.settings.set(Param::EqAmount, (block % 150) as f32);
        microseconds(|| {
            material.inspect(|material| player.engine.load(material));
            player.engine.set(&player.settings);
            player.block();
        })
    };
    (0..BLOCKS).map(block).collect()
}

/// The control: a loop that touches no memory, and takes about `length_us`.
fn bare_times_us(length_us: f64) -> Vec<f64> {
    let spin = |steps: usize| _ = black_box((0..steps).fold(black_box(1.0), |x: f64, _| x * x));
    let steps = (1e6 * length_us / microseconds(|| spin(1_000_000))) as usize;
    (0..BLOCKS).map(|_| microseconds(|| spin(steps))).collect()
}

/// Each pass does the same work, so a block's middle time leaves out the machine's interruptions,
/// which count as the thread's own time.
fn print(name: &str, passes: &[Vec<f64>; 3]) {
    let middle = |block: usize| percentile(&mut passes.each_ref().map(|pass| pass[block]), 50.0);
    let (mut middles_us, mut all_us) = ((0..BLOCKS).map(middle).collect(), passes.concat());
    let share =
        |times_us: &mut Vec<f64>, percent| percentile(times_us, percent) / DEADLINE_US * 100.0;
    let [median, high, worst] = [50.0, 99.9, 100.0].map(|percent| share(&mut middles_us, percent));
    println!("| {name} | {median:.1} | {high:.1} | {worst:.1} | {:.1} |", share(&mut all_us, 99.9));
}

fn measure(name: &str, source: Source, settings: &str) {
    let passes = [(); 3].map(|()| {
        let times_us = block_times_us(source, settings);
        (bare_times_us(percentile(&mut times_us.clone(), 50.0)), times_us)
    });
    print(name, &passes.clone().map(|(_, engine)| engine));
    print("A bare loop as long", &passes.map(|(bare, _)| bare));
}

pub fn run() {
    println!("\n| % of the deadline | Median | 99.9th percentile | Worst | 99.9th of all passes |");
    println!("|---|---|---|---|---|");
    measure("The effect on headphones", Source::Stereo, "layout=binaural");
    measure(
        "The effect, seventh order, linear phase",
        Source::Stereo,
        "layout=ambi7 eq=linear-phase",
    );
    measure("The synth, 64 voices in stereo", Source::Notes, "");
    measure("The synth, 64 voices on headphones", Source::Notes, "layout=binaural");
}
