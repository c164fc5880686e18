//! Moments of change that once hurt, clicked or missed the beat. `tests/laws` looks for others.

use crate::measure::*;
use crate::take::{Action, Take, curve};
use gyre_dsp::engine::{CurveId, Event, Note, Source};

fn loudest(audio: &[Vec<f32>]) -> f64 {
    worst(audio.iter().map(|channel| peak(channel)))
}

/// How far `changes` take the peak over that of both the settings before and the settings after.
fn overshoot_db(take: &Take, changes: &str) -> f64 {
    let takes = [take.clone().set_at(0.5, changes), take.clone(), take.clone().set(changes)];
    let [changed, before, after] = takes.map(|take| loudest(&take.render(1.5, noise)));
    db(changed / before.max(after))
}

#[test]
fn a_jump_in_room_size_makes_no_burst() {
    for rolloff in [100, 0] {
        for (from_m, to_m) in [(8, 60), (3, 60), (60, 3)] {
            let settings =
                format!("distance=30 room=100 room_decay=100 rolloff={rolloff} room_size={from_m}");
            let take = Take::new(Source::Mono, &settings);
            below(overshoot_db(&take, &format!("room_size={to_m}")), 3.0, settings);
        }
    }
}

#[test]
fn a_silent_voice_on_headphones_stays_silent_through_events_inside_blocks() {
    let take = Take::new(Source::Notes, "size=50 layout=binaural")
        .draw(CurveId::Volume, curve(&[(0.0, 0.0), (0.02, 1.0), (0.3, 0.0), (1.0, 0.0)]))
        .draw(CurveId::Pitch, curve(&[(0.0, 0.0), (1.0, -0.25)]))
        .at(0.0, Action::Play(Event::NoteOn(Note::midi(0, 60), 1.0)));
    let take = Take { head: Some(crate::heads::head(300, 0.001)), ..take };
    let take = (1..290).fold(take, |take, step| {
        take.at(f64::from(step) * 0.0103, Action::Play(Event::Control(0, 1, 64)))
    });
    let audio = take.render(3.0, |_, _| 0.0);
    assert!(loudest(&audio) > 0.05);
    assert_eq!(worst(audio.iter().map(|channel| peak(&channel[48_000..]))), 0.0);
}
