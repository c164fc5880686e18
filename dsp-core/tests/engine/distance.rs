//! Level, air, Doppler, and paths through the room.

use crate::measure::*;
use crate::synth::{off, on};
use crate::take::{Action, Take, curve, eq_curve};
use gyre_dsp::engine::*;
use gyre_dsp::{Curve, Direction, PathEnds, PathKind, Point, RoomPath};
use std::f64::consts::TAU;

const RATE: f64 = 48_000.0;
const SOUND: f64 = 343.0;

/// In first order, where W is the sound itself.
fn source(settings: &str) -> Take {
    Take::new(Source::Mono, "layout=ambi1").set(settings)
}

/// Once along straight lines through `points`, which are metres to the front, left and top.
pub fn through(mut take: Take, points: &[[f64; 3]], seconds: f64) -> Take {
    let length = |[x, y, z]: [f64; 3]| x.hypot(y).hypot(z);
    take.shapes.set_nodes(points.iter().map(|at| (Direction::from_vector(*at), length(*at))));
    take.set(&format!("path=linear path_space=room path_mode=once path_time={}", seconds * 1e3))
}

fn falling() -> Curve {
    Curve::new([Point::corner(0.0, 1.0), Point::corner(1.0, 0.0)]).unwrap()
}

/// From the turn of its phase between two windows.
fn cents_off(samples: &[f32], hz: f64) -> f64 {
    let (lag, length) = (480, samples.len() - 480);
    let turn = phasor(&samples[lag..], RATE, hz) / phasor(&samples[..length], RATE, hz);
    let stray = (turn.arg() / TAU - hz * lag as f64 / RATE + 0.5).rem_euclid(1.0) - 0.5;
    (1200.0 * (1.0 + stray * RATE / lag as f64 / hz).log2()).abs()
}

#[test]
fn each_doubling_of_distance_takes_six_decibels_times_the_rolloff() {
    for (rolloff, wanted_db) in [(100, -6.0206), (0, 0.0), (50, -3.0103), (200, -12.0412)] {
        let level_db = |metres: f64| {
            let gains = source(&format!("distance={metres} rolloff={rolloff}")).gains(0.02);
            db(gains[0][900].into())
        };
        below(level_db(1.0).abs(), 1e-5, "at 1 m");
        let steps = [1.0, 1.5, 2.0, 8.0, 37.0, 100.0].map(|at| level_db(2.0 * at) - level_db(at));
        below(worst(steps.map(|step| (step - wanted_db).abs())), 0.001, rolloff);
    }
}

/// ISO 9613-1's table for 20 °C and 50 %, in dB a kilometre at the exact middles of the octaves,
/// and its formula's value at 16 kHz.
const AIR: [(f64, f64); 8] = [
    (125.9, 0.445),
    (251.2, 1.32),
    (501.2, 2.73),
    (1000.0, 4.66),
    (1995.3, 9.86),
    (3981.1, 29.4),
    (7943.3, 104.0),
    (16_000.0, 364.5),
];

#[test]
fn air_takes_the_treble_that_the_standard_says() {
    for rate in [44_100.0, 48_000.0, 96_000.0] {
        for (metres, air) in [(10.0, 1.0), (50.0, 1.0), (200.0, 1.0), (50.0, 4.0), (200.0, 0.0)] {
            let settings = format!("distance={metres} rolloff=0 air={}", air * 100.0);
            let response = Take { rate, ..source(&settings) }.impulse(0.01).remove(0);
            let strays = AIR.map(|(hz, db_per_km)| {
                let part = |wave: fn(f64) -> f64| -> f64 {
                    let taps = response.iter().zip(0..);
                    taps.map(|(tap, at)| f64::from(*tap) * wave(TAU * hz * f64::from(at) / rate))
                        .sum()
                };
                (db(part(f64::cos).hypot(part(f64::sin))) + db_per_km * air * (metres - 1.0) / 1e3)
                    .abs()
            });
            below(worst(strays), 0.5, format!("{settings} at {rate} Hz"));
        }
    }
}

#[test]
fn an_approach_at_20_metres_a_second_is_in_tune_and_clean() {
    for (hz, most_db) in [(1000.0, -90.0), (10_000.0, -80.0)] {
        // With the level steady, whatever is off the tone is a fault.
        let take = source("doppler=100 rolloff=0 air=0");
        let automated = |block| {
            Take { block, ..take.clone() }
                .automate(Param::Distance, 2.0, |seconds| 60.0 - 20.0 * seconds)
        };
        let drawn = take.clone().set("distance=20 distance_depth=40 distance_time=2000");
        let line = [[60.0, 0.0, 0.0], [20.0, 0.0, 0.0]];
        for (name, take) in [
            ("a path", through(take.clone(), &line, 2.0)),
            ("the envelope", drawn.draw(CurveId::Distance, falling())),
            ("steps of 32", automated(32)),
            ("steps of 1024", automated(1024)),
            ("steps of 4096", automated(4096)),
        ] {
            let (heard, heard_hz) = (&take.tone(1.9, hz)[0][43_200..], hz * SOUND / (SOUND - 20.0));
            below(cents_off(heard, heard_hz), 0.1, format!("cents at {hz} Hz by {name}"));
            below(
                worst_spur_db(heard, RATE, &[heard_hz]),
                most_db,
                format!("spurs at {hz} Hz by {name}"),
            );
        }
        let real = through(source("doppler=100"), &line, 2.0).tone(1.9, hz);
        below(
            cents_off(&real[0][43_200..], hz * SOUND / (SOUND - 20.0)),
            0.1,
            "with air and rolloff",
        );
    }
}

#[test]
fn a_fly_by_is_heard_as_it_was_when_the_sound_left() {
    let place = |seconds: f64| [3.0, 50.0 - 50.0 * seconds, 1.0];
    let metres = |seconds: f64| place(seconds).iter().map(|part| part * part).sum::<f64>().sqrt();
    for eq in ["off", "linear-phase"] {
        let take =
            through(source(&format!("doppler=100 air=0 eq={eq}")), &[place(0.0), place(2.0)], 2.0);
        let late = Designer::new(RATE)
            .design(&take.shapes, take.settings.choice(Param::Eq), None)
            .latency_frames();
        let heard = take.tone(2.2, 1000.0);
        let stray = |frame: usize| {
            let now = frame as f64 / RATE;
            let left = (0..30).fold(now, |left, _| now - metres(left) / SOUND);
            let ([x, y, z], metres) = (place(left), metres(left));
            let wanted = [metres, y, z, x].map(|part| (TAU * 1000.0 * left).sin() * part / metres);
            worst((0..4).map(|channel| {
                (f64::from(heard[channel][frame + late]) * metres - wanted[channel]).abs()
            }))
        };
        // That is a degree of direction, or a millimetre of the way.
        below(db(worst((12_000..84_000).map(stray))), -35.0, format!("with the EQ {eq}"));
    }
}

#[test]
fn a_curved_path_has_no_steps_in_its_speed() {
    let nodes = [[4.0, 30.0, 0.0], [2.0, 0.0, 1.0], [20.0, -9.0, 0.0], [-7.0, -25.0, 3.0]];
    let path = RoomPath::new(&nodes, PathKind::Centripetal, PathEnds::Closed);
    let speed = |step: u32| {
        let [from, to] = [step, step + 1].map(|at| path.point_at(f64::from(at) / 2e4));
        from.iter().zip(to).map(|(from, to)| (to - from).powi(2)).sum::<f64>().sqrt() * 2e4
            / path.length_m()
    };
    below(worst((0..20_000).map(|step| (speed(step) - 1.0).abs())), 0.01, "the speed");
    below(worst((1..20_000).map(|step| (speed(step) - speed(step - 1)).abs())), 0.001, "its steps");
}

#[test]
fn what_is_raised_past_the_band_does_not_fold_back() {
    for (speed, hz) in [(100.0, 21_000.0), (160.0, 16_000.0)] {
        let take = through(
            source("doppler=100 rolloff=0 air=0"),
            &[[200.0, 0.0, 0.0], [1.0, 0.0, 0.0]],
            199.0 / speed,
        );
        below(db(peak(&take.tone(1.1, hz)[0][36_000..])), -60.0, format!("{hz} Hz at {speed} m/s"));
    }
}

#[test]
fn a_pass_through_the_centre_has_no_jump_and_a_steady_power() {
    for layout in ["stereo", "quad", "5.1", "7.1.4", "ambi3"] {
        for doppler in [0, 100] {
            let take = Take::new(Source::Mono, &format!("layout={layout} doppler={doppler}"));
            let gains = through(take, &[[1.2, 1.6, 0.0], [-1.2, -1.6, 0.0]], 0.8).gains(0.8);
            let steps =
                gains.iter().flat_map(|gain| gain[2400..].windows(2).map(|two| two[1] - two[0]));
            // The source moves a ten-thousandth of a metre in a frame.
            below(peak(&steps.collect::<Vec<_>>()), 2e-3, format!("steps in {layout}"));
            let power =
                |frame: usize| gains.iter().map(|gain| f64::from(gain[frame]).powi(2)).sum::<f64>();
            let strays = (9800..28_800).map(|frame| db(power(frame) / power(9800)).abs() / 2.0);
            below(worst(strays), 0.05, format!("power in {layout}"));
        }
    }
    let middle = source("distance=0 azimuth=70").gains(0.01);
    assert!(middle[0][400] > 1.0 && middle[1..].iter().all(|gain| gain[400] == 0.0));
}

#[test]
fn leaps_seeks_and_the_speed_of_sound_stay_bounded_and_do_not_click() {
    let saw = curve(&[(0.0, 0.0), (1.0, 1.0)]);
    let line = [[4.0, 100.0, 0.0], [4.0, -100.0, 0.0]];
    for doppler in [0, 100, 200] {
        let take = Take::new(Source::Mono, &format!("layout=quad azimuth=20 doppler={doppler}"));
        let flying = |seconds| through(take.clone(), &line, seconds).set("path_mode=ping-pong");
        for (name, take) in [
            ("out and in", take.clone().set_at(0.3, "distance=200").set_at(0.7, "distance=0")),
            (
                "in and out",
                take.clone()
                    .set("distance=30")
                    .set_at(0.4, "distance=0.2")
                    .set_at(0.9, "distance=90"),
            ),
            (
                "a saw",
                take.clone()
                    .set("distance=0 distance_depth=100 distance_time=400")
                    .draw(CurveId::Distance, saw.clone()),
            ),
            ("a seek", flying(4.0).at(0.4, Action::Seek(2.0)).at(0.9, Action::Seek(0.1))),
            ("a loop", flying(1.0).set("path_mode=loop path_ends=open")),
            ("340 m/s", flying(200.0 / 340.0)),
            ("1,000 m/s", flying(0.2)),
            (
                "the path's space",
                flying(4.0).set_at(0.3, "path_space=sphere").set_at(0.8, "path_space=room"),
            ),
            (
                "Doppler",
                take.clone()
                    .set("distance=3 spin=1")
                    .set_at(0.3, "doppler=0")
                    .set_at(0.7, "doppler=150"),
            ),
            (
                "air",
                take.clone()
                    .set("distance=90 rolloff=0")
                    .set_at(0.3, "air=0")
                    .set_at(0.9, "air=400 rolloff=200"),
            ),
        ] {
            let heard = take.swell(1.8, 400.0);
            below(peak(&heard.concat()), 1.01, format!("the peak of {name}"));
            // At three times the speed of sound, the pass itself is over in a few milliseconds.
            let most_db = if name == "1,000 m/s" { -50.0 } else { -59.0 };
            below(click_db(&heard, 400.0), most_db, format!("{name} at {doppler} %"));
        }
    }
}

#[test]
fn the_delay_is_tail_and_not_latency() {
    let take = source("distance=171.5 doppler=100 air=0 rolloff=0");
    let response = take.impulse(0.6).remove(0);
    assert!((response[24_000] - 1.0).abs() < 1e-5);
    let material = Designer::new(RATE).design(&take.shapes, EqMode::Off, None);
    let mut engine = Engine::new(Setup::new(RATE, Source::Mono, 2), &take.settings, material);
    engine.process(&mut [], &Transport::default(), []);
    assert_eq!(engine.latency_frames(), 0);
    assert!((24_000..25_000).contains(&engine.tail_frames().unwrap()));
}

#[test]
fn back_at_the_defaults_the_output_is_the_input_again() {
    let take = Take::new(Source::Stereo, "distance=9 doppler=100 room=50 room_decay=100");
    let heard = take.set_at(0.1, "distance=1 doppler=0 room=0").render(1.0, noise);
    assert!(
        (43_000..48_000)
            .all(|frame| [0, 1].map(|side| heard[side][frame] == noise(side, frame)) == [true; 2])
    );
}

#[test]
fn each_voice_has_its_own_distance_and_is_heard_to_its_end() {
    let take = Take::new(Source::Notes, "layout=ambi1 doppler=100 air=0 rolloff=0 distance=60")
        .set("distance_depth=40 distance_time=2000")
        .draw(CurveId::Distance, falling())
        .at(0.0, Action::Play(on(69)))
        .at(2.5, Action::Play(on(81)))
        .at(3.5, Action::Play(off(69)))
        .at(3.5, Action::Play(off(81)));
    let heard = take.gains(4.0).remove(0);
    assert_eq!(peak(&heard[..13_900]), 0.0);
    // The first note has come to rest, and the second is still on its way in.
    let both = &heard[140_000..175_000];
    below(cents_off(both, 440.0), 0.1, "the first");
    below(cents_off(both, 880.0 * SOUND / (SOUND - 20.0)), 0.1, "the second");
    assert!(peak(&heard[177_500..178_500]) > 0.2 && peak(&heard[182_000..]) == 0.0);
    below(click_db(&[heard], 660.0), -55.0, "the ends");
}

#[test]
fn the_size_of_blocks_cannot_be_heard_far_off_or_in_the_room() {
    let line = [[1.0, 9.0, 0.0], [0.0, 0.0, 0.0], [-4.0, -6.0, 2.0]];
    for (source, settings) in [
        (Source::Stereo, "layout=ambi3 spin=3"),
        (Source::Stereo, "layout=stereo eq=linear-phase rolloff=60"),
        (Source::Mono, "layout=binaural doppler=0"),
        (Source::Mono, "layout=7.1.4 room=0 doppler=0 path=off"),
        (Source::Notes, "layout=binaural spread=200 distance_time=300"),
    ] {
        let take = Take {
            head: Some(crate::heads::head(40, 0.001)),
            ..Take::new(source, "doppler=100 room=80")
        };
        let mut take = through(take, &line, 0.7)
            .set(settings)
            .draw(CurveId::Eq, eq_curve(&[(100.0, -6.0), (1000.0, 3.0)]))
            .at(0.013, Action::Play(on(50)))
            .at(0.1, Action::Play(on(80)))
            .at(0.3, Action::Play(off(50)))
            .set_at(0.21, "distance=3 room_size=20 room_decay=100")
            .set_at(0.33, "doppler=0 room=0")
            .at(0.45, Action::Seek(0.1))
            .set_at(0.61, "doppler=50 room=100 distance=0.5");
        if source == Source::Notes {
            take = take.draw(CurveId::Distance, curve(&[(0.0, 0.0), (1.0, 0.2)]));
        }
        let render = |block| Take { block, ..take.clone() }.render(0.9, noise);
        let whole = render(4096);
        assert!(peak(&whole[0]) > 0.05);
        for block in [1, 32, 61] {
            below(difference_db(&whole, &render(block)), -120.0, format!("{settings} in {block}s"));
        }
    }
}
