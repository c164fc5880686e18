//! The scene, heard from a head that turns.

use crate::measure::*;
use crate::take::*;
use gyre_dsp::engine::*;
use gyre_dsp::{Angle, Direction};

/// The head, turned to the left.
fn facing(degrees: f64) -> Action {
    let (sine, cosine) = (degrees / 2.0).to_radians().sin_cos();
    Action::Face([cosine, 0.0, 0.0, sine])
}

fn tracked(source: Source, settings: &str) -> Take {
    Take::new(source, "layout=ambi1 head_tracking=1").set(settings)
}

/// A tracker's readings of `yaw`, each taken at the start of the host's next block.
fn followed(take: Take, rate_hz: f64, seconds: f64, yaw: impl Fn(f64) -> f64) -> Take {
    let block_s = take.block as f64 / take.rate;
    let times = (0..(seconds * rate_hz) as usize).map(|reading| reading as f64 / rate_hz);
    times.fold(take, |take, sent| take.at((sent / block_s).ceil() * block_s, facing(yaw(sent))))
}

#[test]
fn turning_the_head_left_sounds_as_moving_the_source_right() {
    let note = Action::Play(Event::NoteOn(Note::midi(0, 60), 1.0));
    for source in [Source::Mono, Source::Stereo, Source::Notes] {
        for others in ["layout=stereo", "layout=7.1.4", "spin=2 distance=30 doppler=100 size=20"] {
            let take = tracked(source, others).at(0.0, note.clone());
            let moved = take.clone().set("azimuth=90").render(0.3, noise);
            let turned = take.at(0.0, facing(90.0)).render(0.3, noise);
            below(difference_db(&turned, &moved) - db(peak(&moved.concat())), -80.0, others);
        }
    }
}

/// Until the tail begins, all of the sound field turns as one: X becomes -Y, and Y becomes X.
#[test]
fn the_reflections_stay_put_too() {
    let take = tracked(Source::Mono, "room=100 room_size=30 room_decay=100 azimuth=20 distance=3");
    let (still, turned) = (take.impulse(0.3), take.at(0.0, facing(90.0)).impulse(0.3));
    let first = (600..).find(|frame| still[0][*frame].abs() > 1e-3).unwrap();
    let echo = |audio: &[Vec<f32>]| {
        let with_w =
            |axis: usize| (first..first + 48).map(|at| audio[axis][at] * audio[0][at]).sum::<f32>();
        Direction::from_vector([3, 1, 2].map(|axis| with_w(axis).into()))
    };
    assert!(degrees_off(echo(&still), 20.0, 0.0) > 20.0, "it is not the direct sound");
    let expected =
        Direction::new(echo(&still).azimuth() + Angle::degrees(90.0), echo(&still).elevation());
    below(echo(&turned).distance_to(expected).as_degrees(), 0.1, "the first reflection");
}

#[test]
fn a_reading_is_heard_within_ten_milliseconds_whatever_delays_the_sound() {
    for others in ["", "eq=linear-phase", "distance=100 doppler=100 air=0"] {
        let gains = tracked(Source::Mono, others).at(0.5, facing(60.0)).gains(1.5);
        below(degrees_off(direction(&gains, 23_999), 0.0, 0.0), 0.001, "before");
        let after = (24_264..72_000).map(|frame| degrees_off(direction(&gains, frame), 60.0, 0.0));
        below(worst(after), 0.001, "from 5.5 ms on");
    }
    let mut take = tracked(Source::Mono, "layout=binaural");
    take.head = Some(crate::heads::head(60, 0.0005));
    let [late, all_along] =
        [0.5, 0.0].map(|when| take.clone().at(when, facing(60.0)).render(0.6, noise));
    below(
        difference_db(&from_frame(&late, 24_475), &from_frame(&all_along, 24_475)),
        -100.0,
        "headphones",
    );
}

/// The head turns at 90° a second. Bare steps would leave lines at -34, -40 and -46 dB.
#[test]
fn a_steady_turn_has_no_zipper_and_little_lag_and_the_scene_holds_when_it_ends() {
    for rate_hz in [25.0, 50.0, 100.0] {
        let take =
            followed(tracked(Source::Mono, ""), rate_hz, 2.0, |seconds| 90.0 * seconds - 90.0);
        let lines = spectrum(&take.tone(1.9, 1000.0)[1][9600..], 48_000.0);
        let strays = lines.into_iter().filter(|(hz, _)| (hz - 1000.0).abs() > 15.0);
        below(worst(strays.map(|(_, db)| db)), -65.0, format!("zipper at {rate_hz} Hz"));

        let gains = take.gains(2.5);
        let lag_ms = |frame: usize| {
            let heard = direction(&gains, frame).azimuth().signed().as_degrees();
            (frame as f64 / 48_000.0 - (heard + 90.0) / 90.0) * 1000.0
        };
        below(worst((9600..90_000).map(lag_ms)), 10.0 + 256.0 / 48.0, "lag in ms");
        let last = 90.0 - 90.0 / rate_hz;
        below(degrees_off(direction(&gains, 119_999), last, 0.0), 0.001, "at rest");
    }
}

#[test]
fn neither_a_jump_nor_the_switch_clicks_and_the_blocks_do_not_matter() {
    let take = tracked(Source::Stereo, "layout=stereo")
        .at(0.3, facing(170.0))
        .at(0.4, facing(-100.0))
        .set_at(0.5, "head_tracking=0")
        .set_at(0.7, "head_tracking=1");
    below(click_db(&take.tone(1.1, 440.0), 440.0), crate::clicks::LIMIT_DB, "click");
    let take = followed(take, 60.0, 0.25, |seconds| 100.0 * seconds);
    let cut = Take { block: 37, ..take.clone() };
    below(difference_db(&take.render(1.0, noise), &cut.render(1.0, noise)), -120.0, "blocks");
}

#[test]
fn the_head_is_ignored_offline_and_while_tracking_is_off() {
    let take = tracked(Source::Stereo, "layout=stereo");
    let input = take.render(0.1, noise);
    let turned = take.at(0.0, facing(90.0)).at(0.05, Action::Face([f64::NAN; 4]));
    assert_ne!(turned.render(0.1, noise), input);
    assert_eq!(Take { offline: true, ..turned.clone() }.render(0.1, noise), input);
    assert_eq!(turned.set("head_tracking=0").render(0.1, noise), input);
}
