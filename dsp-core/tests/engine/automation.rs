use crate::measure::*;
use crate::take::{Action, Take, curve, eq_curve};
use gyre_dsp::engine::{CurveId, Event, Note, Param, Source};
use std::f64::consts::PI;

fn ambi(block: usize, settings: &str) -> Take {
    Take { block, ..Take::new(Source::Mono, "layout=ambi1").set(settings) }
}

fn wrapped(degrees: f64) -> f64 {
    (degrees + 180.0).rem_euclid(360.0) - 180.0
}

/// The heard azimuth in degrees at each millisecond, unwrapped.
fn azimuths(gains: &[Vec<f32>]) -> Vec<f64> {
    let unwrap = |last: &mut f64, frame| {
        *last += wrapped(direction(gains, frame).azimuth().as_degrees() - *last);
        Some(*last)
    };
    (0..gains[0].len()).step_by(48).scan(0.0, unwrap).collect()
}

/// The worst line more than 9 Hz from a 1 kHz tone, against the strongest. Four seconds, through a
/// Kaiser window of β = 24.
fn sideband_db(take: &Take, channel: usize) -> f64 {
    let bessel =
        |x: f64| (1..80).rev().fold(1.0, |sum, k| 1.0 + sum * (x / 2.0 / f64::from(k)).powi(2));
    let samples = &take.tone(5.0, 1000.0)[channel][48_000..];
    let kaiser = |at: usize| bessel(24.0 * (1.0 - (at as f64 / 96_000.0 - 1.0).powi(2)).sqrt());
    let bins = fft(samples.iter().enumerate().map(|(at, sample)| f64::from(*sample) * kaiser(at)));
    let loudest = |far| {
        worst(
            (0..bins.len())
                .filter(|bin| (bin.abs_diff(4000) > 36) == far)
                .map(|bin| bins[bin].norm()),
        )
    };
    db(loudest(true) / loudest(false))
}

#[test]
fn a_lane_is_smooth_at_any_buffer_size() {
    for (block, sine_limit_db) in
        [(32, -120.0), (256, -120.0), (1024, -100.0), (2048, -80.0), (4096, -65.0), (8192, -65.0)]
    {
        let lane = |lane: fn(f64) -> f64| {
            sideband_db(&ambi(block, "layout=ambi3").automate(Param::Azimuth, 5.0, lane), 9)
        };
        below(lane(|t| wrapped(360.0 * t)), -140.0, format!("straight, {block}"));
        below(lane(|t| 60.0 * (PI * t).sin()), sine_limit_db, format!("sine, {block}"));
    }
}

#[test]
fn every_kind_of_parameter_is_followed_as_smoothly() {
    for (param, settings, middle, swing, channel) in [
        (Param::Azimuth, "travel=great-circle elevation=30", 0.0, 60.0, 1),
        (Param::Elevation, "", 0.0, 60.0, 2),
        (Param::Turns, "", 1.0, 0.2, 1),
        (Param::Width, "", 120.0, 100.0, 3),
        (Param::PathPosition, "path=linear path_mode=manual", 15.0, 12.0, 1),
        (Param::Gain, "", -12.0, 6.0, 0),
        (Param::VolumeDepth, "", 50.0, 40.0, 0),
        (Param::AzimuthDepth, "", 100.0, 90.0, 1),
        (Param::ElevationDepth, "", 90.0, 80.0, 2),
    ] {
        let ids = [CurveId::Volume, CurveId::Azimuth, CurveId::Elevation];
        let take = Take {
            source: Source::Stereo,
            ..ambi(4096, "azimuth_depth=0 elevation_depth=0").set(settings)
        };
        let take = ids.into_iter().fold(take, |take, id| take.draw(id, curve(&[(0.0, 0.5)])));
        let take = take.automate(param, 5.0, |t| middle + swing * (PI * t).sin());
        below(sideband_db(&take, channel), -85.0, format!("{param:?}"));
    }
}

#[test]
fn a_value_repeated_at_a_peak_does_not_break_the_stream() {
    for (block, limit_db) in [(1024, -100.0), (4096, -65.0)] {
        // Each peak falls midway between two steps.
        let step_s = block as f64 / 48_000.0;
        let half_period_s = step_s * (1.0 / step_s).round();
        let take = ambi(block, "layout=ambi3 azimuth=60").automate(Param::Azimuth, 5.0, |t| {
            60.0 * (PI * (t - step_s / 2.0) / half_period_s).cos()
        });
        below(sideband_db(&take, 9), limit_db, block);
    }
}

#[test]
fn a_hands_uneven_steps_give_an_even_speed_and_land_with_no_overshoot() {
    let (mut strays, mut lags) = (Vec::new(), Vec::new());
    for seed in 0..40 {
        let (mut take, mut seconds, mut step) = (ambi(256, ""), 0.0, 0);
        while seconds < 3.0 {
            (seconds, step) = (seconds + 0.031 + 0.038 * f64::from(noise(seed, step)), step + 1);
            take = take.at(seconds, Action::Set(Param::Azimuth, (50.0 * seconds) as f32));
        }
        let heard = azimuths(&take.gains(3.5));
        strays.extend((400..3000).map(|ms| ((heard[ms + 2] - heard[ms]) / 0.1 - 1.0).abs()));
        lags.extend((0..3000).map(|ms| ms as f64 - heard[ms] / 0.05));
        assert!(heard.windows(2).all(|pair| pair[1] > pair[0] - 1e-4), "it never turns back");
        below((heard[3250] - 50.0 * seconds).abs(), 1e-4, "from the last value");
    }
    below(worst(strays), 0.25, "speed");
    below(worst(lags), 150.0, "lag in ms");
}

#[test]
fn a_line_lags_by_the_glide_or_by_two_steps() {
    for (block, glide_ms, lag_ms) in [(32, 30, 30.0), (480, 500, 500.0), (2400, 30, 100.0)] {
        let take =
            ambi(block, &format!("glide={glide_ms}")).automate(Param::Azimuth, 2.0, |t| 80.0 * t);
        let heard = azimuths(&take.gains(2.0));
        below(
            worst((1000..2000).map(|ms| (ms as f64 - heard[ms] / 0.08 - lag_ms).abs())),
            0.05,
            "ms off",
        );
    }
}

#[test]
fn a_stream_sounds_the_same_however_blocks_are_cut() {
    let take = ambi(700, "").automate(Param::Azimuth, 1.0, |t| 90.0 * (9.0 * t).sin()).automate(
        Param::Gain,
        1.0,
        |t| -9.0 * t,
    );
    let [one, odd, long] = [1, 61, 8192].map(|block| Take { block, ..take.clone() }.gains(1.2));
    assert!(one == long && odd == long);
}

#[test]
fn a_reset_forgets_the_stream() {
    let fresh = ambi(256, "gain=-20").set_at(0.01, "gain=0").gains(0.2);
    let fade = ambi(2400, "").automate(Param::Gain, 0.49, |t| 50.0 * t - 45.0);
    let again =
        fade.set_at(0.5, "gain=-20").at(0.5, Action::Reset).set_at(0.51, "gain=0").gains(0.7);
    below(difference_db(&from_frame(&again, 24_000), &fresh), -120.0, "difference");
}

#[test]
fn a_quick_ping_pong_stays_a_row_of_glides() {
    let take = ambi(3840, "").automate(Param::Azimuth, 1.0, |t| {
        if (t / 0.08).round() % 2.0 == 0.0 { 20.0 } else { -20.0 }
    });
    let heard = azimuths(&take.gains(1.0));
    below(
        worst((0..1000).filter(|ms| ms % 80 >= 30).map(|ms| (heard[ms].abs() - 20.0).abs())),
        1e-3,
        "degrees off",
    );
}

#[test]
fn a_recorded_lane_keeps_its_course_through_the_hosts_ramp_at_the_seam() {
    for block in [32, 256] {
        for wraps_s in [0.5, 0.501, 0.502, 0.503, 0.504] {
            let lane = |t: f64| match (t - wraps_s) / 0.02 {
                done @ 0.0..=1.0 => 179.0 - 358.0 * done,
                done => wrapped(179.0 + 2.0 * done),
            };
            let heard = azimuths(
                &ambi(block, "azimuth=129").automate(Param::Azimuth, 0.7, lane).gains(0.7),
            );
            below(
                worst(heard[450..600].iter().map(|azimuth| (azimuth - 180.0).abs())),
                20.0,
                "degrees from the rear",
            );
        }
    }
}

#[test]
fn a_saw_on_turns_is_a_steady_orbit() {
    let heard =
        azimuths(&ambi(1000, "").automate(Param::Turns, 2.0, |t| (1.7 * t).fract()).gains(2.0));
    below(
        worst((200..1999).map(|ms| (heard[ms + 1] - heard[ms] - 0.612).abs())),
        0.001,
        "degrees a ms",
    );
}

#[test]
fn spin_automated_through_zero_slows_stands_and_turns_back() {
    let lane = |t: f64| (1.0 - t).max(0.0) - (t - 1.5).max(0.0);
    let step = |take: Take, step: i32| {
        take.set_at(f64::from(step) * 0.01, &format!("spin={}", lane(f64::from(step) * 0.01)))
    };
    let heard = azimuths(&(0..250).fold(ambi(256, "spin=1"), step).gains(2.5));
    let stray = |ms: usize| ((heard[ms + 1] - heard[ms]) / 0.36 - lane(ms as f64 / 1000.0)).abs();
    below(worst((0..2499).map(stray)), 0.011, "laps a second off");
}

#[test]
fn a_walk_keeps_moving_while_its_times_are_automated_late_in_a_song() {
    for (start_s, param) in
        [(600.0, Param::WalkMin), (600.0, Param::WalkMax), (36_000.0, Param::WalkMax)]
    {
        let take = ambi(256, "walk=sphere walk_min=20 walk_max=60").from(start_s).automate(
            param,
            1.0,
            |t| 40.0 + 10.0 * t,
        );
        let gains = take.gains(1.0);
        assert!(
            (1..100).all(|at| direction(&gains, at * 480) != direction(&gains, at * 480 + 100)),
            "{start_s} {param:?}"
        );
    }
}

#[test]
fn in_linear_phase_every_change_meets_the_sound_that_it_was_drawn_on() {
    const LATENCY: usize = 16_384;
    for source in [Source::Stereo, Source::Notes] {
        for change in [
            "eq_amount=-100",
            "bypass=1",
            "layout=quad",
            "layout=stereo",
            "gain=-9",
            "azimuth=-70",
            "width=200",
            "oscillator=ring",
            "spin=3",
        ] {
            // A level line is the same filter in both modes.
            let take = Take { source, ..ambi(256, "azimuth=40") }
                .draw(CurveId::Eq, eq_curve(&[(1000.0, -6.0)]));
            let take = take
                .at(0.0, Action::Play(Event::NoteOn(Note::midi(0, 69), 1.0)))
                .set_at(0.4, change);
            let late = take.clone().set("eq=linear-phase").render(1.0, noise);
            below(
                difference_db(&from_frame(&late, LATENCY), &take.render(1.0, noise)),
                -100.0,
                format!("{source:?} {change}"),
            );
        }
    }
}

#[test]
fn the_synths_eq_goes_on_through_a_change_to_a_wider_layout() {
    let take = Take { source: Source::Notes, ..ambi(256, "azimuth=40 elevation=20") }
        .draw(CurveId::Eq, eq_curve(&[(200.0, 6.0), (900.0, -6.0)]));
    let take = take.at(0.0, Action::Play(Event::NoteOn(Note::midi(0, 69), 1.0)));
    let widened = take.clone().set("layout=stereo").set_at(0.103, "layout=ambi1").gains(0.7);
    below(
        difference_db(&from_frame(&widened, 24_000), &from_frame(&take.gains(0.7), 24_000)),
        -110.0,
        "difference",
    );
}
