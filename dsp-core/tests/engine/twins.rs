//! The library's founding ideas against the engine that plays them.

use crate::measure::*;
use crate::synth::{on, playing};
use crate::take::{Action, Take};
use gyre_dsp::engine::{Param, Source};
use gyre_dsp::{Angle, CircleWalker, CircularWave, Ramp, RampList, Sense, WalkLimits};

const FRAME_S: f64 = 1.0 / 48_000.0;

/// `next` gives the azimuth one frame later.
fn assert_heard(settings: &str, targets: &[f32], mut next: impl FnMut() -> Angle) {
    let step = |take: Take, at: usize| {
        take.at(0.01 + 0.5 * at as f64, Action::Set(Param::Azimuth, targets[at]))
    };
    let gains = (0..targets.len())
        .fold(Take::new(Source::Mono, "layout=ambi1").set(settings), step)
        .gains(2.0);
    let first = if targets.is_empty() { 1 } else { 481 };
    let stray = |frame| degrees_off(direction(&gains, frame), next().as_degrees(), 0.0);
    below(worst((first..96_000).map(stray)), 0.001, settings);
}

#[test]
fn glides_are_a_ramp_list() {
    let targets = [140.0, -90.0, 40.0];
    let mut list = RampList::new(
        Ramp::new(Angle::ZERO),
        targets.map(|degrees| (Angle::degrees(degrees.into()), 0.5)),
    );
    assert_heard("glide=500", &targets, || list.advance(FRAME_S));
}

#[test]
fn max_speed_is_rotate_toward() {
    let mut angle = Angle::degrees(100.0);
    assert_heard("azimuth=100 max_speed=90", &[-120.0], || {
        angle = angle.rotate_toward(
            Angle::degrees(-120.0),
            Angle::degrees(90.0 * FRAME_S),
            Sense::default(),
        );
        angle
    });
}

#[test]
fn the_circle_walk_is_a_circle_walker() {
    let mut walker = CircleWalker::new(9, WalkLimits::new(0.05, 0.2, Angle::degrees(180.0)));
    assert_heard("walk=circle walk_min=50 walk_max=200 walk_seed=9", &[], || {
        walker.advance(FRAME_S)
    });
}

#[test]
fn a_voice_is_the_circular_waves_sine() {
    let (mut wave, mut xs, mut ys) =
        (CircularWave::new(48_000.0), vec![0.0; 48_001], vec![0.0; 48_001]);
    wave.set_frequency(440.0);
    wave.render(&mut xs, &mut ys);
    let voice = &playing("", &[(0.0, on(69))]).gains(1.0)[0];
    // A voice starts one frame past zero, and its attack is over in 100.
    let error = |frame: usize| f64::from(voice[frame] / 0.251_188_64 - ys[frame + 1]).abs();
    below(worst((100..48_000).map(error)), 4e-5, "over a second");
}
