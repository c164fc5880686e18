//! A curve in blocks, against `kurbo`'s cubics walked in order, and a search for each sample.

use crate::race::race;
use fearless_simd::{Level, dispatch};
use gyre_dsp::{Curve, Point};
use kurbo::{CubicBez, ParamCurve};
use std::hint::black_box;

const FRAMES: usize = 512;
/// One pass takes 2 s at 48 kHz, as an envelope does by default.
const STEP: f64 = 1.0 / 96_000.0;

pub fn zigzag(points: u32, low: f64, high: f64) -> Curve {
    let point = |index: u32| {
        let height = 0.5 + 0.5 * (2.4 * f64::from(index)).sin();
        Point::smooth(f64::from(index) / f64::from(points - 1), low + (high - low) * height)
    };
    Curve::new((0..points).map(point)).expect("the points are finite")
}

/// Calls `render` with the x of each block in turn, round and round.
fn looping(mut render: impl FnMut(f64, &mut [f64])) -> impl FnMut() {
    let (mut x, mut values) = (0.0, vec![0.0; FRAMES]);
    move || {
        render(x, black_box(&mut values));
        x = (x + FRAMES as f64 * STEP).fract();
    }
}

fn searching(curve: &Curve) -> impl FnMut(f64, &mut [f64]) {
    let xs: Vec<f64> = curve.points().iter().map(|point| point.x).collect();
    let cubic = |pair: &[Point]| {
        let (rise, per_x) = (pair[1].y - pair[0].y, (pair[1].x - pair[0].x).recip());
        [pair[0].y, 0.0, 3.0 * rise * per_x.powi(2), -2.0 * rise * per_x.powi(3)]
    };
    let cubics: Vec<[f64; 4]> = curve.points().windows(2).map(cubic).collect();
    move |start, values| {
        for (value, step) in values.iter_mut().zip(0..) {
            let x = start + f64::from(step) * STEP;
            let span = xs[1..cubics.len()].partition_point(|end| *end <= x);
            let ([a, b, c, d], t) = (cubics[span], x - xs[span]);
            *value = ((d * t + c) * t + b) * t + a;
        }
    }
}

/// The same spans as Béziers whose x is even in t. Their loop gets Gyre's vector instructions.
fn walking(curve: &Curve) -> impl FnMut(f64, &mut [f64]) {
    let bezier = |pair: &[Point]| {
        let (from, to, third) = (pair[0], pair[1], (pair[1].x - pair[0].x) / 3.0);
        CubicBez::new(
            (from.x, from.y),
            (from.x + third, from.y),
            (to.x - third, to.y),
            (to.x, to.y),
        )
    };
    let (spans, mut span): (Vec<_>, _) = (curve.points().windows(2).map(bezier).collect(), 0);
    move |mut x, mut values| {
        span = if x < spans[span].p0.x { 0 } else { span };
        dispatch!(Level::new(), _ => while !values.is_empty() {
            while x >= spans[span].p3.x && span + 1 < spans.len() {
                span += 1;
            }
            let cubic = spans[span];
            let count = ((cubic.p3.x - x) / STEP).ceil() as usize;
            let count = if count == 0 { values.len() } else { count.min(values.len()) };
            let (now, later) = std::mem::take(&mut values).split_at_mut(count);
            let per_x = (cubic.p3.x - cubic.p0.x).recip();
            let (first, step) = ((x - cubic.p0.x) * per_x, STEP * per_x);
            for (at, value) in now.iter_mut().enumerate() {
                *value = cubic.eval(first + f64::from(at as i32) * step).y;
            }
            (x, values) = (x + now.len() as f64 * STEP, later);
        });
    }
}

pub fn run() {
    for points in [16, 1000] {
        let curve = zigzag(points, 0.0, 1.0);
        let mut peers = [[0.0; FRAMES]; 2];
        walking(&curve)(0.33, &mut peers[0]);
        searching(&curve)(0.33, &mut peers[1]);
        assert!(peers[0].iter().zip(peers[1]).all(|(one, other)| (one - other).abs() < 1e-9));
        race(
            &format!("A curve of {points} points"),
            FRAMES,
            &mut [
                ("Gyre", &mut looping(|x, values| curve.render(x, STEP, values))),
                ("`kurbo`, span by span", &mut looping(walking(&curve))),
                ("A binary search and a cubic", &mut looping(searching(&curve))),
            ],
        );
    }
}
