use crate::measure::*;
use crate::take::{Action, Take, eq_curve};
use gyre_dsp::Curve;
use gyre_dsp::engine::{CurveId, Designer, EqMode, Param, Source};

fn eq(settings: &str, curve: Curve) -> Take {
    Take::new(Source::Stereo, settings).draw(CurveId::Eq, curve)
}

/// The worst error in dB from 20 to 100 Hz, and from there to 20 kHz.
fn errors_db(take: &Take, expected_db: impl Fn(f64) -> f64) -> [f64; 2] {
    let bins = fft(take.impulse(2.0)[1].iter().map(|sample| f64::from(*sample)));
    let error = |bin: usize| (db(bins[bin].norm()) - expected_db((bin as f64 / 2.0).log2())).abs();
    [worst((40..200).map(error)), worst((200..=40_000).map(error))]
}

/// Points an octave apart within ±12 dB. The first two seeds zigzag between the limits.
fn random_curve(seed: usize) -> Curve {
    let level = |octave: usize| {
        if seed < 2 {
            [12.0, -12.0][(octave + seed) % 2]
        } else {
            24.0 * f64::from(noise(seed, octave))
        }
    };
    eq_curve(
        &(0..11)
            .map(|octave| {
                ([10.0, 10.0, 20.0, 15.625][seed % 4] * f64::from(1 << octave), level(octave))
            })
            .collect::<Vec<_>>(),
    )
}

#[test]
fn both_modes_measure_as_drawn_at_every_rate() {
    for mode in ["eq=minimum-phase", "eq=linear-phase"] {
        for (rate, seeds) in [(44_100.0, 10), (48_000.0, 10), (96_000.0, 3), (192_000.0, 3)] {
            let errors = |seed| {
                errors_db(&Take { rate, ..eq(mode, random_curve(seed)) }, |x| {
                    random_curve(seed).value_at(x)
                })
            };
            let errors: Vec<_> = (0..seeds).map(errors).collect();
            below(
                worst(errors.iter().map(|error| error[0])),
                0.25,
                format!("{mode} at {rate}, bass"),
            );
            below(
                worst(errors.iter().map(|error| error[1])),
                0.05,
                format!("{mode} at {rate}, the rest"),
            );
        }
    }
}

#[test]
fn amount_scales_the_curve() {
    let curve = random_curve(5);
    for (mode, amount) in [
        ("minimum-phase", 37.0),
        ("minimum-phase", -191.0),
        ("minimum-phase", 200.0),
        ("linear-phase", -63.0),
        ("off", 100.0),
    ] {
        let scale = if mode == "off" { 0.0 } else { amount / 100.0 };
        let take = eq(&format!("eq={mode} eq_amount={amount}"), curve.clone());
        below(
            errors_db(&take, |x| scale * curve.value_at(x))[1],
            0.05,
            format!("{mode} at {amount} %"),
        );
    }
}

#[test]
fn the_whole_range_is_reached_and_an_inverted_cut_stops_at_48_db() {
    let curve = eq_curve(&[(300.0, -60.0), (3000.0, 24.0)]);
    below(errors_db(&eq("", curve.clone()), |x| curve.value_at(x))[1], 0.1, "as drawn");
    below(
        errors_db(&eq("eq_amount=-200", curve.clone()), |x| -0.8 * curve.value_at(x))[1],
        0.1,
        "inverted",
    );
}

#[test]
fn minimum_phase_has_no_delay_and_linear_phase_is_symmetric_about_its_latency() {
    let curve = eq_curve(&[(200.0, 0.0), (1000.0, 6.0), (5000.0, 0.0)]);
    let early = &eq("", curve.clone()).impulse(0.5)[0];
    assert_eq!(f64::from(early[0]), peak(early));
    let take = eq("eq=linear-phase", curve);
    let latency =
        Designer::new(48_000.0).design(&take.shapes, EqMode::LinearPhase, None).latency_frames();
    let late = &take.impulse(0.8)[0];
    assert_eq!(f64::from(late[latency]), peak(late));
    below(
        worst((1..latency).map(|lag| f64::from(late[latency - lag] - late[latency + lag]).abs())),
        1e-6,
        "asymmetry",
    );
}

#[test]
fn bypass_keeps_the_latency() {
    let output = eq("eq=linear-phase bypass=1 azimuth=90", random_curve(3)).render(0.5, noise);
    assert!((0..7000).all(|frame| output[0][frame + 16_384] == noise(0, frame)));
}

#[test]
fn edits_and_sweeps_put_nothing_far_from_a_tone() {
    let bell = |db: f64| eq_curve(&[(250.0, 0.0), (1000.0, db), (4000.0, 0.0)]);
    for mode in ["eq=minimum-phase", "eq=linear-phase"] {
        let moved = |from, to| eq(mode, bell(from)).at(1.2, Action::Draw(CurveId::Eq, bell(to)));
        let sweep = |take: Take, step: i32| {
            take.at(
                1.2 + f64::from(step) * 0.005,
                Action::Set(Param::EqAmount, 200.0 - 4.0 * step as f32),
            )
        };
        let takes = [
            moved(-12.0, 12.0),
            moved(0.0, -24.0),
            moved(0.0, 24.0),
            moved(-24.0, 0.0),
            (0..=100).fold(eq(mode, bell(12.0)), sweep),
        ];
        for (index, take) in takes.iter().enumerate() {
            // Against the input, though some of these are 24 dB louder.
            below(
                splatter_db(&take.tone(2.5, 1000.0)[0][36_000..], 48_000.0, 1000.0, 200.0),
                -80.0,
                format!("{mode}, change {index}"),
            );
        }
    }
}

#[test]
fn an_edit_is_heard_in_full_within_45_ms() {
    let shelf = |db: f64| eq_curve(&[(1000.0, db)]);
    for (from_db, frame) in [(0.0, 4800), (6.0, 5121), (6.0, 5300)] {
        let gains = &eq("", shelf(from_db))
            .at(frame as f64 / 48_000.0, Action::Draw(CurveId::Eq, shelf(-18.0)))
            .gains(0.3)[0];
        below(
            worst(gains[frame + 2160..].iter().map(|gain| (db((*gain).into()) + 18.0).abs())),
            0.001,
            "dB from the new level",
        );
    }
}

#[test]
fn after_many_changes_it_sounds_as_if_started_there() {
    let change = |take: Take, step: usize| {
        let curve =
            if step.is_multiple_of(3) { eq_curve(&[(100.0, 0.0)]) } else { random_curve(step) };
        take.at(0.017 * (step * step) as f64, Action::Draw(CurveId::Eq, curve))
    };
    let changed = (1..8).fold(eq("", random_curve(2)), change).render(1.6, noise);
    below(
        difference_db(
            &from_frame(&changed, 64_000),
            &from_frame(&eq("", random_curve(7)).render(1.6, noise), 64_000),
        ),
        -110.0,
        "difference",
    );
}

#[test]
fn the_reported_response_is_the_true_one_where_the_drawing_is_out_of_reach() {
    let take = eq("", eq_curve(&[(29.0, 0.0), (30.0, -30.0), (31.0, 0.0)]));
    let response =
        Designer::new(48_000.0).design(&take.shapes, EqMode::MinimumPhase, None).eq_response();
    let mut impulse = take.impulse(0.5).swap_remove(0);
    impulse.resize(65_536, 0.0);
    let bins = fft(impulse.into_iter().map(f64::from));
    let error = |&(hz, level): &(f32, f32)| {
        (db(bins[(hz * 65_536.0 / 48_000.0).round() as usize].norm()) - f64::from(level)).abs()
    };
    below(worst(response.iter().map(error)), 0.01, "error");
    assert!(response.iter().all(|(_, level)| *level > -25.0));
}

const SHORTEST: &str = "eq=linear-phase eq_latency=shortest";

fn latency_frames(take: &Take) -> usize {
    Designer::new(take.rate).design_for(&take.shapes, &take.settings, None).latency_frames()
}

#[test]
fn the_shortest_latency_still_follows_the_curve_and_grows_with_detail_in_the_bass() {
    let curves = [
        eq_curve(&[(2000.0, 0.0), (10_000.0, 6.0)]),
        eq_curve(&[(100.0, 0.0), (200.0, 6.0), (400.0, 0.0)]),
        eq_curve(&[(20.0, 0.0), (40.0, 6.0), (80.0, 0.0)]),
        random_curve(0),
    ];
    for rate in [44_100.0, 48_000.0, 96_000.0] {
        let latencies = curves.each_ref().map(|curve| {
            let take = Take { rate, ..eq(SHORTEST, curve.clone()) };
            let (latency, taps) = (latency_frames(&take), &take.impulse(0.8)[0]);
            below(
                worst(errors_db(&take, |x| curve.value_at(x))),
                0.26,
                format!("{latency} frames"),
            );
            let asymmetry = |lag: usize| f64::from(taps[latency - lag] - taps[latency + lag]).abs();
            below(worst((1..latency).map(asymmetry)), 1e-5, "asymmetry");
            latency
        });
        assert!(latencies.is_sorted_by(|a, b| a < b), "{latencies:?}");
        below(latencies[0] as f64 / rate, 0.012, "seconds for a treble shelf");
    }
}

#[test]
fn an_edit_that_changes_the_shortest_latency_ends_as_if_started_there() {
    let [treble, bass] = [4000.0, 100.0].map(|hz| eq_curve(&[(hz, 6.0), (4.0 * hz, 0.0)]));
    let moving = format!("{SHORTEST} spin=1");
    for (from, to) in [(&treble, &bass), (&bass, &treble)] {
        let edited = eq(&moving, from.clone()).at(0.3, Action::Draw(CurveId::Eq, to.clone()));
        let [edited, direct] =
            [edited, eq(&moving, to.clone())].map(|take| take.render(1.0, noise));
        below(
            difference_db(&from_frame(&edited, 36_000), &from_frame(&direct, 36_000)),
            -110.0,
            "difference",
        );
    }
}
