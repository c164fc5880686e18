//! The room's reflections and its tail, measured in its response to an impulse.

use crate::distance::through;
use crate::measure::*;
use crate::synth::{off, on};
use crate::take::{Action, Take};
use gyre_dsp::Direction;
use gyre_dsp::engine::*;
use realfft::RealFftPlanner;

const RATE: f64 = 48_000.0;

fn room(settings: &str) -> Take {
    let take = Take::new(Source::Mono, "layout=ambi1 room=100 air=0").set(settings);
    Take { head: Some(crate::heads::head(300, 0.001)), ..take }
}

/// With the direct sound taken out.
fn response(take: &Take, seconds: f64) -> Vec<Vec<f32>> {
    let (mut wet, dry) = (take.impulse(seconds), take.clone().set("room=0").impulse(seconds));
    wet.iter_mut().flatten().zip(dry.iter().flatten()).for_each(|(wet, dry)| *wet -= dry);
    wet
}

fn energy(samples: &[f32]) -> f64 {
    samples.iter().map(|sample| f64::from(*sample).powi(2)).sum()
}

/// Through a bell an octave wide.
fn octave(samples: &[f32], rate: f64, hz: f64) -> Vec<f64> {
    let length = (samples.len() + 8192).next_power_of_two();
    let mut bins =
        fft((0..length).map(|at| samples.get(at).map_or(0.0, |sample| f64::from(*sample))));
    for (bin, value) in bins.iter_mut().enumerate() {
        *value *= (-1.4 * (bin as f64 * rate / length as f64 / hz).log2().powi(2)).exp();
    }
    let mut band = vec![0.0; length];
    RealFftPlanner::new().plan_fft_inverse(length).process(&mut bins, &mut band).unwrap();
    band.truncate(samples.len());
    band
}

/// T30 at 1 kHz: the slope of the backward integral between -5 and -35 dB, by least squares.
fn decay_s(response: &[f32], rate: f64) -> f64 {
    let mut left = octave(response, rate, 1000.0);
    left.iter_mut().rev().fold(0.0, |sum, sample| {
        *sample = sum + *sample * *sample;
        *sample
    });
    let fall = left.iter().enumerate().map(|(at, own)| (at as f64 / rate, db(own / left[0]) / 2.0));
    let fall: Vec<_> = fall.filter(|(_, db)| (-35.0..-5.0).contains(db)).collect();
    let middle_s = fall.iter().map(|(seconds, _)| seconds).sum::<f64>() / fall.len() as f64;
    let sum = |term: fn(f64, f64) -> f64| {
        fall.iter().map(|(at, db)| term(at - middle_s, *db)).sum::<f64>()
    };
    -60.0 * sum(|at, _| at * at) / sum(|at, db| at * db)
}

#[test]
fn the_decay_time_is_room_decay() {
    for (decay_ms, size, rate) in [
        (200.0, 3, RATE),
        (200.0, 8, RATE),
        (300.0, 8, 44_100.0),
        (500.0, 8, RATE),
        (1000.0, 20, 96_000.0),
        (3000.0, 60, RATE),
        (10_000.0, 8, RATE),
    ] {
        let take = Take { rate, ..room(&format!("room_decay={decay_ms} room_size={size}")) };
        let found_ms = 1000.0 * decay_s(&response(&take, 0.2 + decay_ms / 1000.0)[0], rate);
        below((found_ms / decay_ms - 1.0).abs(), 0.1, format!("{decay_ms} ms in {size} m"));
    }
}

/// The manual's room: where its walls are, in room lengths to the front, left and top.
const WALLS: [[f64; 2]; 3] = [[0.55, -0.45], [0.37, -0.43], [0.3, -0.2]];

#[test]
fn first_reflections_come_when_and_whence_the_image_sources_say() {
    for (size, azimuth, elevation, metres) in
        [(8.0, 0.0, 0.0, 1.0), (20.0, 60.0, 10.0, 5.0), (50.0, -140.0, -15.0, 12.0)]
    {
        let place = Direction::degrees(azimuth, elevation).to_vector().map(|part| part * metres);
        let there = format!("azimuth={azimuth} elevation={elevation} distance={metres}");
        // It gets there from elsewhere, so the reflections must have followed it.
        let take =
            room(&format!("room_size={size} room_decay=10000 azimuth=100")).set_at(0.05, &there);
        let heard = take.render(0.7, |_, frame| f32::from(frame == 24_000));
        for (axis, wall) in (0..3).flat_map(|axis| WALLS[axis].map(|wall| (axis, wall))) {
            let mut image = place;
            image[axis] = 2.0 * wall * size - place[axis];
            let detour_m = image[0].hypot(image[1]).hypot(image[2]) - metres;
            let due = 24_000 + (detour_m / 343.0 * RATE).round() as usize;
            let loudest =
                (due - 48..=due + 48).max_by(|a, b| heard[0][*a].total_cmp(&heard[0][*b])).unwrap();
            let what = format!("the wall at {wall} of {size} m");
            below(loudest.abs_diff(due) as f64 / 48.0, 1.0, format!("milliseconds, {what}"));
            let whence = direction(&heard, loudest).distance_to(Direction::from_vector(image));
            below(whence.as_degrees(), 5.0, format!("degrees, {what}"));
        }
    }
}

#[test]
fn the_tail_keeps_its_level_at_any_distance_and_on_every_layout() {
    let tail_db = |settings: &str, channels: usize| {
        let heard = room("room_decay=1000").set(settings).impulse(1.0);
        db(heard.iter().take(channels).map(|channel| energy(&channel[4800..])).sum()) / 2.0
    };
    let near_db = tail_db("", 1);
    assert!(near_db > -20.0);
    for settings in ["distance=0", "distance=30", "distance=200 azimuth=90"] {
        below((tail_db(settings, 1) - near_db).abs(), 0.1, settings);
    }
    for layout in ["stereo", "binaural", "quad", "5.1", "7.1.4"] {
        below((tail_db(&format!("layout={layout}"), 64) - near_db).abs(), 0.5, layout);
    }
    assert_eq!(peak(&room("layout=5.1").impulse(0.2)[3]), 0.0, "the LFE is silent");
    // In a diffuse field each degree has the power of W.
    below((tail_db("layout=ambi7", 64) - near_db - db(8.0) / 2.0).abs(), 0.5, "seventh order");
}

/// The greatest normalised correlation within a millisecond each way.
fn coherence(one: &[f64], other: &[f64]) -> f64 {
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let lags = (0..=48).flat_map(|lag| [product(&one[lag..], other), product(one, &other[lag..])]);
    worst(lags.map(f64::abs)) / (product(one, one) * product(other, other)).sqrt()
}

#[test]
fn the_tail_differs_between_the_ears_but_for_the_bass() {
    for decay_ms in [300, 500, 2000] {
        let ears = room(&format!("layout=binaural room_decay={decay_ms}")).impulse(1.0);
        let at = |hz| {
            coherence(&octave(&ears[0][2400..], RATE, hz), &octave(&ears[1][2400..], RATE, hz))
        };
        below(worst([1414.0, 2828.0, 5657.0, 11_314.0].map(at)), 0.3, format!("{decay_ms} ms"));
        assert!(at(80.0) > 0.7);
    }
    let widened =
        |channel: &Vec<f32>| channel[2400..].iter().map(|sample| f64::from(*sample)).collect();
    let channels: Vec<Vec<f64>> =
        room("layout=ambi7 room_decay=1000").impulse(0.3).iter().map(widened).collect();
    below(
        worst(channels[1..].iter().map(|other| coherence(&channels[0], other))),
        0.2,
        "W and the rest",
    );
}

#[test]
fn on_headphones_a_reflection_goes_through_the_head() {
    // The floor's comes first, from 24 m below a source 10 m to the right.
    let heard = response(
        &room("layout=binaural room_size=60 room_decay=10000 azimuth=90 distance=10"),
        0.06,
    );
    let alone = room(&format!(
        "layout=binaural room=0 azimuth=90 elevation={}",
        -2.4_f64.atan().to_degrees()
    ))
    .impulse(0.01);
    let balance_db = |ears: &[Vec<f32>]| db(energy(&ears[1]) / energy(&ears[0])) / 2.0;
    assert!(balance_db(&alone) > 2.0);
    below((balance_db(&heard) - balance_db(&alone)).abs(), 0.7, "the balance of the ears");
}

#[test]
fn the_tail_is_as_dense_and_as_flat_as_noise() {
    for (size, decay_s) in [(3, 0.3), (8, 0.5), (30, 3.0), (8, 10.0)] {
        let heard = room(&format!("room_size={size} room_decay={}", decay_s * 1e3))
            .impulse(0.2 + decay_s)
            .remove(0);
        let level = |(at, sample): (usize, &f32)| {
            f64::from(*sample) * 1000_f64.powf(at as f64 / RATE / decay_s)
        };
        let level: Vec<f64> = heard
            .iter()
            .enumerate()
            .map(level)
            .skip(2400 + size * 154)
            .take((decay_s * 24_000.0) as usize)
            .collect();
        // Of Gaussian noise, 31.7 % lies beyond one standard deviation.
        let density = |window: &[f64]| {
            let power =
                window.iter().map(|sample| sample * sample).sum::<f64>() / window.len() as f64;
            window.iter().filter(|sample| *sample * *sample > power).count() as f64
                / window.len() as f64
                / 0.3173
        };
        below(
            1.0 - density(&level[..960]),
            0.15,
            format!("the lack of echoes in {size} m, 50 ms into the tail"),
        );
        // The geometric mean of its power over the arithmetic one is 0.56, and less if modes stand
        // out. They do so late, so this is of the last quarter of a second before -30 dB.
        let late = &level[level.len().saturating_sub(12_000)..];
        let (bins, bin) = (fft(late.iter().copied()), |hz: usize| hz * late.len() / 48_000);
        let powers: Vec<f64> = bins[bin(200)..bin(1500)].iter().map(|bin| bin.norm_sqr()).collect();
        let mean = |term: fn(f64) -> f64| {
            powers.iter().map(|power| term(*power)).sum::<f64>() / powers.len() as f64
        };
        below(
            1.0 - mean(f64::ln).exp() / mean(|power| power) / 0.5615,
            0.2,
            format!("the lack of flatness in {decay_s} s"),
        );
        // Flutter is an echo that repeats, so it shows in the autocorrelation.
        let padded = level.iter().copied().chain(level.iter().map(|_| 0.0));
        let mut powers: Vec<_> = fft(padded).iter().map(|bin| bin.norm_sqr().into()).collect();
        let mut likeness = vec![0.0; 2 * level.len()];
        RealFftPlanner::new()
            .plan_fft_inverse(likeness.len())
            .process(&mut powers, &mut likeness)
            .unwrap();
        below(
            worst(likeness[96..7200].iter().map(|own: &f64| own.abs() / likeness[0])),
            0.12,
            format!("flutter in {decay_s} s"),
        );
    }
}

#[test]
fn no_change_of_the_room_clicks() {
    for doppler in [0, 200] {
        let take = room(&format!("layout=quad distance=3 room_decay=2000 doppler={doppler}"));
        let swept = |param, lane: fn(f64) -> f64| {
            Take { block: 4096, ..take.clone() }.automate(param, 1.4, lane)
        };
        for (name, take) in [
            ("size", take.clone().set_at(0.4, "room_size=60").set_at(0.8, "room_size=3")),
            ("decay", take.clone().set_at(0.4, "room_decay=100").set_at(0.8, "room_decay=10000")),
            ("level", take.clone().set("room=0").set_at(0.4, "room=100").set_at(0.8, "room=0")),
            ("place", take.clone().set_at(0.4, "azimuth=170 glide=0").set_at(0.8, "distance=0")),
            ("a sweep of size", swept(Param::RoomSize, |seconds| 3.0 + 40.0 * seconds)),
            ("a fly-by", through(take.clone(), &[[1.0, 30.0, 0.0], [1.0, -30.0, 0.0]], 1.4)),
            ("spin", take.clone().set("spin=20 layout=ambi1")),
        ] {
            let heard = take.swell(1.4, 400.0);
            below(click_db(&heard, 400.0), -59.0, format!("{name} at {doppler} %"));
        }
    }
}

#[test]
fn voices_share_one_room_that_rings_on_after_them() {
    let played = |keys: &[u8]| {
        let take = Take::new(Source::Notes, "layout=ambi1 room=100 distance=3 room_decay=1000");
        let play = |take: Take, key: &u8| {
            take.at(0.0, Action::Play(on(*key))).at(0.1, Action::Play(off(*key)))
        };
        keys.iter().fold(take, play).gains(0.5)
    };
    let (mut sum, chord) = (played(&[60]), played(&[60, 67]));
    sum.iter_mut().flatten().zip(played(&[67]).concat()).for_each(|(sum, own)| *sum += own);
    assert!(peak(&chord[1][14_400..]) > 0.002);
    below(difference_db(&sum, &chord), -110.0, "a chord and its notes");
}

#[test]
fn the_reported_tail_covers_the_room_and_a_reset_ends_it() {
    let take = room("room_decay=300 room_size=20");
    let material = Designer::new(RATE).design(&take.shapes, EqMode::Off, None);
    let mut engine = Engine::new(Setup::new(RATE, Source::Mono, 2), &take.settings, material);
    engine.process(&mut [], &Transport::default(), []);
    let burst = |channel, frame| if frame < 4800 { noise(channel, frame) } else { 0.0 };
    let heard = take.render(1.5, burst);
    below(db(peak(&heard[0][4800 + engine.tail_frames().unwrap()..])), -120.0, "after the tail");
    assert_eq!(peak(&take.at(0.15, Action::Reset).render(0.3, burst)[0][7200..]), 0.0);
}
