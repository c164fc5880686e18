use crate::measure::*;
use crate::take::{Action, Take, curve};
use gyre_dsp::engine::{CurveId, Event, Note, Source};
use gyre_dsp::{Keymap, Scale};
use std::f64::consts::{PI, TAU};

const FULL: f64 = 0.251_188_643;

pub fn on(key: u8) -> Event {
    Event::NoteOn(Note::midi(0, key), 1.0)
}

pub fn off(key: u8) -> Event {
    Event::NoteOff(Note::midi(0, key))
}

/// Its first channel is the voices' plain sum.
pub fn playing(settings: &str, events: &[(f64, Event)]) -> Take {
    let take = Take::new(Source::Notes, "layout=ambi1").set(settings);
    events.iter().fold(take, |take, (seconds, event)| take.at(*seconds, Action::Play(*event)))
}

/// From how far the phase drifts in 50 ms, which is unambiguous to 10 Hz.
pub fn cents_off(take: &Take, hz: f64) -> f64 {
    let sound = &take.gains(0.7)[0];
    let [early, late] = [4800, 7200].map(|start| phasor(&sound[start..][..24_000], 48_000.0, hz));
    assert!(early.norm() > 0.1, "nothing sounds near {hz} Hz");
    let drift =
        (late / early * realfft::num_complex::Complex64::cis(-TAU * hz * 0.05)).arg() / TAU / 0.05;
    (1200.0 * (1.0 + drift / hz).log2()).abs()
}

/// The level of a steady note at a time, where 1 is full.
pub fn level(sound: &[f32], seconds: f64) -> f64 {
    peak(&sound[(seconds * 48_000.0) as usize - 24..][..48]) / FULL
}

fn direction_of(output: &[Vec<f32>], hz: f64) -> gyre_dsp::Direction {
    let phasor = |channel: usize| phasor(&output[channel], 48_000.0, hz);
    gyre_dsp::Direction::from_vector([3, 1, 2].map(|channel| (phasor(channel) / phasor(0)).re))
}

#[test]
fn the_default_sound_is_a_plain_sine_in_front_from_its_exact_frame() {
    let output =
        Take::new(Source::Notes, "").at(1001.0 / 48_000.0, Action::Play(on(69))).gains(1.0);
    assert_eq!(output[0].iter().position(|sample| *sample != 0.0), Some(1001));
    below(difference_db(&output[..1], &output[1..]), -120.0, "left against right");
    below(worst_spur_db(&output[0][4800..], 48_000.0, &[440.0]), -140.0, "spur");
}

#[test]
fn notes_are_within_a_hundredth_of_a_cent_of_their_tuning() {
    let equal = |key: f64| 440.0 * ((key - 69.0) / 12.0).exp2();
    for (settings, key, hz) in [
        ("", 21, 27.5),
        ("", 127, equal(127.0)),
        ("reference_pitch=415", 57, 207.5),
        ("tuning=polynomial", 105, 3_592.643_838_4),
        ("tuning=polynomial fit_base=110 fit_span=4", 81, 880.509_686_5),
        ("tuning=scala", 61, equal(61.0)),
    ] {
        below(cents_off(&playing(settings, &[(0.0, on(key))]), hz), 0.01, settings);
    }
    let mut scala = playing("tuning=scala", &[(0.0, on(63))]);
    scala.shapes.scale = Some(Scale::new("fifths", vec![1200.0 * 1.5_f64.log2(), 1200.0]));
    below(cents_off(&scala, 3.0 * equal(60.0)), 0.01, "a scale");
    let mut keymap = Keymap::default();
    keymap.degrees = vec![Some(0), None];
    scala.shapes.keymap = Some(keymap);
    assert_eq!(peak(&scala.gains(0.1)[0]), 0.0, "an unmapped key is silent");
}

#[test]
fn bends_and_expressions_reach_their_own_notes() {
    let member = |channel| Event::NoteOn(Note::midi(channel, 69), 1.0);
    let controls = |channel, pairs: [(u8, u8); 3]| {
        pairs.map(|(number, value)| (0.0, Event::Control(channel, number, value)))
    };
    let named = Note { id: Some(7), ..Note::default() };
    let cases = [
        ("", vec![(0.0, on(69)), (0.01, Event::Bend(0, -0.5)), (0.01, Event::Bend(1, 1.0))], -1.0),
        (
            "",
            [
                &controls(0, [(101, 0), (100, 0), (6, 12)])[..],
                &[(0.0, Event::Bend(0, 1.0)), (0.0, on(69))],
            ]
            .concat(),
            12.0,
        ),
        (
            "mpe=1",
            vec![
                (0.0, member(3)),
                (0.0, Event::Bend(3, 0.25)),
                (0.0, Event::Bend(0, 1.0)),
                (0.0, Event::Bend(4, 1.0)),
            ],
            14.0,
        ),
        (
            "",
            [
                &controls(0, [(101, 0), (100, 6), (6, 15)])[..],
                &[(0.0, member(1)), (0.0, Event::Bend(1, -0.125))],
            ]
            .concat(),
            -6.0,
        ),
        (
            "",
            vec![
                (0.0, Event::NoteOn(Note { id: Some(7), ..Note::midi(0, 69) }, 1.0)),
                (0.02, Event::NoteTuning(named, 0.5)),
            ],
            0.5,
        ),
    ];
    for (settings, events, semitones) in cases {
        below(
            cents_off(&playing(settings, &events), 440.0 * (semitones / 12.0_f64).exp2()),
            0.01,
            semitones,
        );
    }
    let events = [
        on(69),
        on(81),
        Event::NotePan(Note::midi(0, 81), -1.0),
        Event::NoteVolume(Note::midi(0, 81), 0.5),
    ];
    let output = playing("", &events.map(|event| (0.0, event))).gains(0.5);
    below(
        degrees_off(direction_of(&output, 880.0), -90.0, 0.0).max(degrees_off(
            direction_of(&output, 440.0),
            0.0,
            0.0,
        )),
        0.01,
        "pan",
    );
    below((phasor(&output[0], 48_000.0, 880.0).norm() / FULL - 0.5).abs(), 1e-4, "volume");
}

#[test]
fn velocity_sets_the_level() {
    for (settings, expected) in [("", 0.25), ("velocity=0", 1.0)] {
        let sound =
            &playing(settings, &[(0.0, Event::NoteOn(Note::midi(0, 93), 0.25))]).gains(0.2)[0];
        below((level(sound, 0.1) - expected).abs(), 0.005, settings);
    }
}

/// From Bessel's integral.
fn bessel(order: i32, index: f64) -> f64 {
    let angles = (0..200).map(|step| PI * (f64::from(step) + 0.5) / 200.0);
    angles.map(|angle| (f64::from(order) * angle - index * angle.sin()).cos()).sum::<f64>() / 200.0
}

#[test]
fn sidebands_match_the_bessel_values() {
    for (index, ratio) in [(1.0, 0.125), (3.0, 1.375), (9.0, 0.375)] {
        let sound =
            &playing(&format!("fm_depth={index} fm_ratio={ratio}"), &[(0.0, on(69))]).gains(1.0)[0];
        let error = |order: i32| {
            db(phasor(sound, 48_000.0, 440.0 * (1.0 + f64::from(order) * ratio)).norm()
                / FULL
                / bessel(order, index).abs())
            .abs()
        };
        below(worst((-4..=6).map(error)), 0.1, format!("index {index}"));
    }
}

#[test]
fn high_notes_put_no_alias_in_the_audible_band() {
    for rate in [44_100.0, 48_000.0] {
        let alias = |(key, ratio): (u8, f64)| {
            let take = Take {
                rate,
                ..playing(&format!("fm_depth=20 fm_ratio={ratio}"), &[(0.0, on(key))])
            };
            let hz = 440.0 * ((f64::from(key) - 69.0) / 12.0).exp2();
            let partials: Vec<f64> =
                (-80..=80).map(|order| (hz * (1.0 + f64::from(order) * ratio)).abs()).collect();
            let lines = spectrum(&take.gains(0.6)[0][4800..], rate).into_iter();
            worst(
                lines
                    .filter(|(hz, _)| {
                        *hz < 20_000.0 && partials.iter().all(|own| (own - hz).abs() > 24.0)
                    })
                    .map(|(_, db)| db + 12.0),
            )
        };
        below(
            worst(
                [74, 85, 96, 108, 127]
                    .into_iter()
                    .flat_map(|key| [0.5, 1.0, 3.5, 16.0].map(|ratio| alias((key, ratio)))),
            ),
            -80.0,
            rate,
        );
    }
}

#[test]
fn a_voice_waits_at_its_sustain_point_and_releases_from_where_it_is() {
    let shape = curve(&[(0.0, 0.0), (0.2, 1.0), (0.5, 0.6), (1.0, 0.0)]);
    let sound = |off_s: f64| {
        let mut take = playing("volume_time=1000", &[(0.0, on(93)), (off_s, off(93))])
            .draw(CurveId::Volume, shape.clone());
        take.shapes[CurveId::Volume].sustain = Some(0.5);
        take.gains(2.2).swap_remove(0)
    };
    let (held, early) = (sound(1.5), sound(0.06));
    let shrunk = shape.value_at(0.06) / 0.6 * shape.value_at(0.75);
    let expected = [
        (&held, 0.1, shape.value_at(0.1)),
        (&held, 1.4, 0.6),
        (&held, 1.75, shape.value_at(0.75)),
        (&early, 0.31, shrunk),
    ];
    below(
        worst(expected.map(|(sound, seconds, expected)| (level(sound, seconds) - expected).abs())),
        0.01,
        "level",
    );
    assert_eq!(peak(&held[98_000..]), 0.0);
    below(click_db(&[sound(0.25)], 1760.0), -70.0, "a release from above the sustain level");
}

#[test]
fn the_pedal_holds_notes_until_it_lifts() {
    let events = [
        (0.0, Event::Control(0, 64, 127)),
        (0.0, on(93)),
        (0.1, off(93)),
        (0.5, Event::Control(0, 64, 0)),
    ];
    let sound = &playing("", &events).gains(0.7)[0];
    assert!(level(sound, 0.45) > 0.99 && level(sound, 0.6) == 0.0);
}

#[test]
fn each_voice_has_its_own_place_and_its_own_walk() {
    let chord = [(0.0, on(45)), (0.0, on(81))];
    let spread = playing("spread=120 azimuth=10 elevation=30", &chord).gains(0.5);
    below(
        degrees_off(direction_of(&spread, 110.0), -20.0, 30.0).max(degrees_off(
            direction_of(&spread, 880.0),
            52.0,
            30.0,
        )),
        0.01,
        "by pitch",
    );
    for settings in
        ["spread=360 spread_by=random", "walk=sphere walk_min=1000", "walk=circle walk_min=1000"]
    {
        let output = playing(settings, &chord).gains(1.0);
        assert!(
            direction_of(&output, 110.0).distance_to(direction_of(&output, 880.0)).as_degrees()
                > 5.0,
            "{settings}"
        );
        let again = playing(settings, &chord.map(|(_, event)| (1.0, event)))
            .at(1.0, Action::Seek(0.0))
            .gains(2.0);
        below(difference_db(&from_frame(&again, 48_000), &output), -120.0, "played again");
    }
}

#[test]
fn sixty_four_voices_sound_and_stealing_does_not_click() {
    let chord: Vec<_> = (20..84).map(|key| (0.0, on(key))).collect();
    let sound = &playing("", &chord).gains(4.0)[0];
    let level = |key: u8| {
        phasor(sound, 48_000.0, 440.0 * ((f64::from(key) - 69.0) / 12.0).exp2()).norm() / FULL
    };
    below(worst((30..84).map(|key| (level(key) - 1.0).abs())), 0.01, "each note's level");
    let stolen =
        playing("", &[&chord[..], &[(0.5, Event::NoteOn(Note::midi(1, 60), 0.0))]].concat())
            .gains(1.0);
    let lost: Vec<f32> =
        stolen[0].iter().zip(sound).map(|(after, before)| before - after).collect();
    assert!(peak(&lost) > 0.24);
    below(click_db(&[lost], 26.0), -70.0, "click");
}

#[test]
fn no_order_of_events_leaves_a_note_stuck() {
    for seed in 0..60 {
        let pick = |draw: usize, count: u8| ((noise(seed, draw) + 0.5) * f32::from(count)) as u8;
        let note = |step: usize| Note {
            id: (pick(step + 1, 2) == 0).then(|| pick(step + 2, 4).into()),
            ..Note::midi(pick(step + 3, 3), 60 + pick(step + 4, 50))
        };
        let event = |step: usize| match pick(step, 8) {
            0..=4 => Event::NoteOn(note(step), 1.0),
            5 => Event::NoteOff(note(step)),
            6 => Event::Choke(note(step)),
            _ => Event::Control(
                pick(step + 1, 3),
                [64, 64, 64, 121, 123][usize::from(pick(step + 2, 5))],
                pick(step + 3, 128),
            ),
        };
        let mut events: Vec<_> =
            (0..300).map(|step| (f64::from(step as u32 / 100) * 0.002, event(5 * step))).collect();
        let offs = events.clone().into_iter().filter_map(|(_, event)| {
            if let Event::NoteOn(note, _) = event { Some(Event::NoteOff(note)) } else { None }
        });
        let pedals = (0..3).map(|channel| Event::Control(channel, 64, 0));
        let endings: Vec<_> = if seed % 3 == 0 {
            (0..3).map(|channel| Event::Control(channel, 123, 0)).chain(pedals).collect()
        } else {
            offs.chain(pedals).collect()
        };
        events.extend(endings.into_iter().map(|event| (0.05, event)));
        let sound = &playing(&format!("mpe={}", seed % 2), &events).gains(0.1)[0];
        assert!(peak(&sound[..2400]) > 0.1 && peak(&sound[4000..]) == 0.0, "seed {seed}");
    }
}
