use crate::measure::*;
use crate::synth::{cents_off, level, off, on, playing};
use crate::take::{Action, Take};
use gyre_dsp::engine::{Event, Note};

/// Selects a registered parameter and sets it.
fn rpn(channel: u8, number: u8, high: u8, low: u8) -> Vec<Event> {
    [(101, 0), (100, number), (6, high), (38, low)]
        .map(|(control, value)| Event::Control(channel, control, value))
        .into()
}

fn bent_a4(channel: u8, bend: f32) -> Vec<Event> {
    vec![Event::Bend(channel, bend), Event::NoteOn(Note::midi(channel, 69), 1.0)]
}

fn at_once(settings: &str, events: &[Vec<Event>]) -> Take {
    playing(settings, &events.concat().into_iter().map(|event| (0.0, event)).collect::<Vec<_>>())
}

#[track_caller]
fn sounds(take: &Take, semitones: f64) {
    below(cents_off(take, 440.0 * (semitones / 12.0).exp2()), 0.01, semitones);
}

#[test]
fn bytes_become_events() {
    for (bytes, event) in [
        ([0x93, 60, 127], Some(Event::NoteOn(Note::midi(3, 60), 1.0))),
        ([0x8F, 60, 64], Some(Event::NoteOff(Note::midi(15, 60)))),
        ([0xB1, 64, 127], Some(Event::Control(1, 64, 127))),
        ([0xD2, 127, 0], Some(Event::Pressure(2, 1.0))),
        ([0xE0, 0, 0], Some(Event::Bend(0, -1.0))),
        ([0xE0, 0, 64], Some(Event::Bend(0, 0.0))),
        ([0xC0, 5, 0], None),
        ([0xF8, 0, 0], None),
        ([0x10, 60, 127], None),
    ] {
        assert_eq!(Event::from_midi(bytes), event);
    }
}

#[test]
fn a_released_mpe_note_keeps_its_last_bend_and_still_follows_its_zone() {
    let after = vec![Event::NoteOff(Note::midi(3, 69)), Event::Bend(3, -1.0), Event::Bend(0, 0.5)];
    sounds(&at_once("mpe=1 release=20000", &[bent_a4(3, 0.25), after.clone()]), 13.0);
    sounds(
        &at_once("mpe=1", &[vec![Event::Control(0, 64, 127)], bent_a4(3, 0.25), after.clone()]),
        13.0,
    );
    sounds(&at_once("release=20000", &[bent_a4(3, 0.25), after]), -2.0);
}

#[test]
fn each_zone_has_its_size_its_manager_and_its_bend_range() {
    let managers = vec![Event::Bend(0, 0.5), Event::Bend(15, -0.5)];
    let zones = [rpn(0, 6, 3, 0), rpn(15, 6, 4, 0), rpn(12, 0, 24, 0), managers].concat();
    for (channel, semitones) in [(3, 13.0), (4, 0.5), (10, 0.5), (11, 5.0)] {
        sounds(&at_once("", &[zones.clone(), bent_a4(channel, 0.25)]), semitones);
    }
    sounds(
        &at_once(
            "",
            &[rpn(0, 6, 15, 0), rpn(15, 6, 4, 0), vec![Event::Bend(15, -0.5)], bent_a4(11, 0.25)],
        ),
        11.0,
    );
}

#[test]
fn registered_parameters_tune_and_outlast_a_reset() {
    for (setup, channel, semitones) in [
        (rpn(0, 0, 12, 50), 0, 3.125),
        (rpn(0, 1, 80, 64), 0, 0.5 + 0.25 + 64.0 / 8192.0),
        (rpn(0, 2, 57, 0), 0, 0.5 - 7.0),
        ([rpn(15, 6, 5, 0), rpn(14, 0, 12, 0), rpn(15, 2, 66, 0)].concat(), 13, 5.0),
    ] {
        let take =
            at_once("", &[setup, vec![Event::Control(channel, 121, 0)]]).at(0.01, Action::Reset);
        sounds(
            &bent_a4(channel, 0.25)
                .into_iter()
                .fold(take, |take, event| take.at(0.02, Action::Play(event))),
            semitones,
        );
    }
}

#[test]
fn ending_a_zone_with_the_pedal_down_leaves_no_note_stuck() {
    let note = Note::midi(2, 93);
    let held = vec![Event::Control(0, 64, 127), Event::NoteOn(note, 1.0), Event::NoteOff(note)];
    let take =
        rpn(0, 6, 0, 0).into_iter().fold(at_once("", &[rpn(0, 6, 15, 0), held]), |take, event| {
            take.at(0.2, Action::Play(event))
        });
    let sound = &take.gains(0.4)[0];
    assert!(level(sound, 0.15) > 0.99 && level(sound, 0.3) == 0.0);
}

#[test]
fn all_notes_off_leaves_pedalled_notes_until_the_pedal_lifts() {
    let events = [
        (0.0, Event::Control(0, 64, 127)),
        (0.0, on(93)),
        (0.1, Event::Control(0, 123, 0)),
        (0.3, Event::Control(0, 64, 0)),
    ];
    let sound = &playing("", &events).gains(0.5)[0];
    assert!(level(sound, 0.25) > 0.99 && level(sound, 0.4) == 0.0);
}

#[test]
fn a_second_note_on_one_key_outlasts_the_first_note_off() {
    // Some hosts give every note on a key the same id.
    for id in [None, Some(93)] {
        let on = Event::NoteOn(Note { id, ..Note::midi(0, 93) }, 1.0);
        let sound =
            &playing("", &[(0.0, on), (0.1, on), (0.2, off(93)), (0.4, off(93))]).gains(0.6)[0];
        assert!(level(sound, 0.35) > 0.99 && level(sound, 0.5) == 0.0);
    }
}
