//! The circular wave against other ways to get a cosine and a sine. The vectorised ones are compiled
//! for the same instructions as Gyre.

use crate::race::median_ns;
use fearless_simd::{Level, Simd, dispatch, f32x16, i32x16, prelude::*};
use gyre_dsp::CircularWave;
use std::f64::consts::{PI, TAU};
use std::hint::black_box;

const RATE_HZ: f64 = 48_000.0;
const HZ: f64 = 431.0;
const FRAMES: usize = 512;
const WIDTH: usize = 16;
/// Ten seconds.
const CHECKED_BLOCKS: usize = 938;

#[repr(align(64))]
struct Block([f32; FRAMES], [f32; FRAMES]);

/// Fills a block with the next cosines and sines.
type Oscillator<'a> = Box<dyn FnMut(&mut Block) + 'a>;

pub fn run() {
    let hz = black_box(HZ);
    let mut wave = CircularWave::new(RATE_HZ);
    wave.set_frequency(hz);
    compare(
        "A steady wave",
        &[hz as f32; FRAMES],
        vec![
            ("Gyre", Box::new(|Block(xs, ys)| wave.render(xs, ys))),
            ("A vectorised complex rotator", rotator(hz)),
            ("A vectorised polynomial", steady_polynomial(hz)),
            ("`f64::sin_cos`", trigonometry(&[hz as f32; FRAMES])),
        ],
    );
    let sweep_hz = &std::array::from_fn(|at| HZ as f32 + 900.0 * (at as f32 / 20.0).sin());
    let mut wave = CircularWave::new(RATE_HZ);
    compare(
        "A new frequency each sample",
        sweep_hz,
        vec![
            ("Gyre", Box::new(|Block(xs, ys)| wave.render_modulated(black_box(sweep_hz), xs, ys))),
            ("A vectorised polynomial", modulated_polynomial(sweep_hz)),
            ("`f64::sin_cos`", trigonometry(sweep_hz)),
        ],
    );
}

fn compare(title: &str, frequencies_hz: &[f32; FRAMES], rivals: Vec<(&str, Oscillator<'_>)>) {
    let (names, mut oscillators): (Vec<_>, Vec<_>) = rivals.into_iter().unzip();
    let errors: Vec<_> = oscillators.iter_mut().map(|own| error(own, frequencies_hz)).collect();
    let works = oscillators.into_iter().map(|mut oscillator| {
        let mut block = Box::new(Block([0.0; FRAMES], [0.0; FRAMES]));
        move || oscillator(black_box(&mut block))
    });
    let times_ns = median_ns(FRAMES, &mut works.collect::<Vec<_>>());
    println!(
        "\n| {title} | ns a frame | Times the first | Worst error in 10 s |\n|---|---|---|---|"
    );
    for ((name, time_ns), error) in names.iter().zip(&times_ns).zip(errors) {
        println!("| {name} | {time_ns:.3} | {:.2} | {error:.0e} |", time_ns / times_ns[0]);
    }
}

fn error(oscillator: &mut Oscillator<'_>, frequencies_hz: &[f32; FRAMES]) -> f64 {
    let (mut block, mut turns, mut worst) = (Block([0.0; FRAMES], [0.0; FRAMES]), 0.0, 0.0_f64);
    for _ in 0..CHECKED_BLOCKS {
        oscillator(&mut block);
        for ((x, y), hz) in block.0.into_iter().zip(block.1).zip(frequencies_hz) {
            let (sine, cosine) = f64::sin_cos(TAU * turns);
            worst = worst.max((f64::from(x) - cosine).hypot(f64::from(y) - sine));
            turns = (turns + f64::from(*hz) / RATE_HZ).fract();
        }
    }
    worst
}

fn trigonometry(frequencies_hz: &[f32; FRAMES]) -> Oscillator<'_> {
    let mut radians = 0.0_f64;
    Box::new(move |Block(xs, ys)| {
        for ((x, y), hz) in xs.iter_mut().zip(ys).zip(black_box(frequencies_hz)) {
            let (sine, cosine) = radians.sin_cos();
            (*x, *y) = (cosine as f32, sine as f32);
            radians += f64::from(*hz) * (TAU / RATE_HZ);
            if radians.abs() > PI {
                radians -= TAU.copysign(radians);
            }
        }
    })
}

/// Four vectors of points, so that no product waits for another, scaled back to 1 in each block.
fn rotator(hz: f64) -> Oscillator<'static> {
    const RUN: usize = 4 * WIDTH;
    let point = |frame: usize| f64::sin_cos(TAU * hz / RATE_HZ * frame as f64);
    let (sine, cosine) = (point(RUN).0 as f32, point(RUN).1 as f32);
    let mut state: [[f32; RUN]; 2] = [
        std::array::from_fn(|frame| point(frame).1 as f32),
        std::array::from_fn(|frame| point(frame).0 as f32),
    ];
    Box::new(move |Block(xs, ys)| {
        dispatch!(Level::new(), simd => {
            let mut points = [[f32x16::splat(simd, 0.0); 2]; RUN / WIDTH];
            for (at, point) in points.iter_mut().enumerate() {
                let x = f32x16::from_slice(simd, &state[0][at * WIDTH..][..WIDTH]);
                let y = f32x16::from_slice(simd, &state[1][at * WIDTH..][..WIDTH]);
                let scale = x.mul_add(x, y * y).mul_add(-0.5, 1.5);
                *point = [x * scale, y * scale];
            }
            for (xs, ys) in xs.as_chunks_mut::<RUN>().0.iter_mut().zip(ys.as_chunks_mut::<RUN>().0) {
                for (at, [x, y]) in points.iter_mut().enumerate() {
                    x.store_slice(&mut xs[at * WIDTH..][..WIDTH]);
                    y.store_slice(&mut ys[at * WIDTH..][..WIDTH]);
                    (*x, *y) = (x.mul_sub(cosine, *y * sine), x.mul_add(sine, *y * cosine));
                }
            }
            for (at, [x, y]) in points.into_iter().enumerate() {
                x.store_slice(&mut state[0][at * WIDTH..][..WIDTH]);
                y.store_slice(&mut state[1][at * WIDTH..][..WIDTH]);
            }
        })
    })
}

/// A lap of the phase, which wraps by itself.
const LAP: f64 = (1_u64 << 32) as f64;

fn steady_polynomial(hz: f64) -> Oscillator<'static> {
    let (mut phase, step) = (0_i32, (hz / RATE_HZ * LAP).round() as i32);
    Box::new(move |Block(xs, ys)| {
        dispatch!(Level::new(), simd => {
            let mut phases = i32x16::from_fn(simd, |lane| step.wrapping_mul(lane as i32)) + phase;
            for (xs, ys) in xs.as_chunks_mut().0.iter_mut().zip(ys.as_chunks_mut().0) {
                polynomial(phases, xs, ys);
                phases += step.wrapping_mul(WIDTH as i32);
            }
            phase = phases[0];
        })
    })
}

fn modulated_polynomial(frequencies_hz: &[f32; FRAMES]) -> Oscillator<'_> {
    let (mut phase, mut phases) = (0_i32, [0; FRAMES]);
    Box::new(move |Block(xs, ys)| {
        dispatch!(Level::new(), simd => {
            let frequencies_hz = black_box(frequencies_hz).as_chunks().0;
            for (steps, hz) in phases.as_chunks_mut().0.iter_mut().zip(frequencies_hz) {
                let laps = f32x16::load_array_ref(simd, hz) * (LAP / RATE_HZ) as f32;
                laps.to_int::<i32x16<_>>().store_array(steps);
            }
            let mut sum = phase;
            for own in &mut phases {
                (*own, sum) = (sum, sum.wrapping_add(*own));
            }
            phase = sum;
            let outputs = xs.as_chunks_mut().0.iter_mut().zip(ys.as_chunks_mut().0);
            for ((xs, ys), phases) in outputs.zip(phases.as_chunks().0) {
                polynomial(i32x16::load_array_ref(simd, phases), xs, ys);
            }
        })
    })
}

/// Taylor's series for the sine and cosine of half the angle, which are then doubled.
#[inline(always)]
fn polynomial<S: Simd>(phases: i32x16<S>, xs: &mut [f32; WIDTH], ys: &mut [f32; WIDTH]) {
    const SINE: [f32; 4] = [-1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0];
    const COSINE: [f32; 3] = [1.0 / 24.0, -0.5, 1.0];
    let half = phases.to_float::<f32x16<S>>() * (PI / LAP) as f32;
    let square = half * half;
    let mut sine = square.mul_add(-1.0 / 39_916_800.0, 1.0 / 362_880.0);
    let mut cosine =
        square.mul_add(-1.0 / 3_628_800.0, 1.0 / 40_320.0).mul_add(square, -1.0 / 720.0);
    for weight in SINE {
        sine = sine.mul_add(square, weight);
    }
    for weight in COSINE {
        cosine = cosine.mul_add(square, weight);
    }
    sine *= half;
    (sine * -2.0).mul_add(sine, 1.0).store_array(xs);
    (sine * 2.0 * cosine).store_array(ys);
}
