//! Moments of change that once hurt, clicked or missed the beat. `tests/laws` looks for others.

use crate::measure::*;
use crate::take::{Action, Take, curve, eq_curve};
use gyre_dsp::engine::{CurveId, Event, LoopPoints, Note, Param, Source};
use gyre_dsp::{Curve, Point};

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

/// How far a tone's level strays from 0 dB, from 0.1 s after the first sound on.
fn stray_db(take: &Take) -> f64 {
    let tone = take.swell(1.6, 1000.0).swap_remove(0);
    let first = tone.iter().position(|sample| sample.abs() > 0.5).unwrap() + 4800;
    worst(tone[first..].chunks_exact(48).map(|cycle| db(peak(cycle)).abs()))
}

#[test]
fn a_cut_and_the_gain_that_makes_up_for_it_arrive_as_one() {
    let [flat, cut] = [0.0, -24.0].map(|db| eq_curve(&[(20.0, db), (20_000.0, db)]));
    for mode in ["eq=minimum-phase", "eq=linear-phase", "eq=linear-phase eq_latency=shortest"] {
        let loaded = Take::new(Source::Stereo, mode)
            .at(0.3, Action::Draw(CurveId::Eq, cut.clone()))
            .set_at(0.3, "gain=24")
            .at(0.7, Action::Draw(CurveId::Eq, flat.clone()))
            .set_at(0.7, "gain=0");
        below(stray_db(&loaded), 0.1, format!("a new curve, {mode}"));
        let automated = (Take::new(Source::Stereo, mode).draw(CurveId::Eq, cut.clone()))
            .set("eq_amount=0")
            .set_at(0.3, "gain=24 eq_amount=100")
            .set_at(0.315, "gain=12 eq_amount=50")
            .set_at(0.7, "gain=-12 eq_amount=-50");
        below(stray_db(&automated), 0.1, format!("EQ Amount, {mode}"));
    }
}

#[test]
fn a_step_back_and_the_gain_that_makes_up_for_it_arrive_as_one() {
    for settings in ["air=0", "air=0 eq=linear-phase"] {
        let take = Take::new(Source::Stereo, settings)
            .set_at(0.3, "distance=10 gain=20")
            .set_at(0.7, "distance=1 gain=0");
        below(stray_db(&take), 0.25, settings);
    }
}

#[test]
fn rolloff_and_the_room_wait_for_the_sound_on_its_way() {
    for delay in ["doppler=100", "eq=linear-phase"] {
        let take = Take::new(Source::Mono, "distance=100 air=0 gain=24").set(delay);
        below(overshoot_db(&take, "gain=14 rolloff=75"), 3.0, delay);
        below(overshoot_db(&take, "gain=-10 room=50"), 3.0, delay);
    }
}

#[test]
fn a_small_rise_beside_a_fall_takes_no_dip() {
    let take =
        Take::new(Source::Stereo, "volume_depth=0").draw(CurveId::Volume, curve(&[(0.0, 0.5)]));
    below(stray_db(&take.set_at(0.3, "gain=6.02 volume_depth=100")), 1.1, "level");
}

#[test]
fn drawing_while_a_lane_plays_takes_no_dip() {
    let take =
        Take::new(Source::Stereo, "volume_depth=0").automate(Param::Glide, 1.6, |now| 99.0 * now);
    let redraw = |take: Take, step: u32| {
        let curve = curve(&[(0.0, f64::from(step) / 20.0)]);
        take.at(f64::from(step * 16 * 256) / 48_000.0, Action::Draw(CurveId::Volume, curve))
    };
    below(stray_db(&(1..16).fold(take, redraw)), 0.01, "level");
}

/// Open for the first half of each quarter note.
fn gate(attack: f64) -> Take {
    let points = [(0.0, 0.0), (attack, 1.0), (0.5, 1.0), (0.5, 0.0), (1.0, 0.0)];
    let gate = Curve::new(points.map(|(x, y)| Point::corner(x, y))).unwrap();
    Take::new(Source::Stereo, "volume_sync=1/4").draw(CurveId::Volume, gate)
}

#[test]
fn pressing_play_keeps_a_gate_within_its_curve() {
    for stopped_s in [0.05, 0.1, 0.2, 0.26, 0.4, 1.0] {
        let take = gate(0.012).at(0.0, Action::Roll(false)).at(stopped_s, Action::Seek(4.0));
        below(loudest(&take.gains(1.3)), 1.0 + 1e-6, stopped_s);
    }
}

#[test]
fn a_loop_opens_a_gate_as_a_straight_play_does() {
    for (block, start_s) in [(64, 0.0), (2048, 0.0), (2048, 3600.0)] {
        let take = Take { block, ..gate(0.0) }.from(start_s);
        let mut told = take.clone();
        told.transport.loop_points = Some(LoopPoints::new(2.0 * start_s, 2.0 * start_s + 4.0));
        let straight = take.gains(4.5);
        for looped in [told, take.at(2.0, Action::Seek(start_s))] {
            below(difference_db(&looped.gains(4.5), &straight), -100.0, block);
        }
    }
}

#[test]
fn an_edge_that_falls_on_another_change_takes_its_own_time() {
    let straight = gate(0.0).gains(1.0);
    below(difference_db(&gate(0.0).set_at(0.5, "glide=5").gains(1.0), &straight), -100.0, "gate");
}

#[test]
fn what_arrives_with_a_seek_is_where_the_source_already_is() {
    let place = "azimuth=120 elevation=40 turns=0.3 distance=4 gain=-9 size=30";
    for settings in ["travel=per-axis", "travel=great-circle", "look_ahead=10"] {
        let take = Take::new(Source::Stereo, "layout=ambi2 glide=2000 air=0").set(settings);
        let sought = take.clone().set_at(0.2, "azimuth=-90").at(0.5, Action::Seek(8.0));
        let (sought, fresh) = (sought.set_at(0.5, place).gains(1.0), take.set(place).gains(0.5));
        let landed = if settings == "look_ahead=10" { 480 } else { 240 };
        let sought = from_frame(&sought, 24_000 + landed);
        below(difference_db(&sought, &from_frame(&fresh, landed)), -100.0, settings);
    }
}

#[test]
fn a_seek_to_another_distance_bends_no_pitch() {
    let take = Take::new(Source::Mono, "distance=200 doppler=100 rolloff=0 air=0");
    let tone = take.at(1.0, Action::Seek(9.0)).set_at(1.0, "distance=2").swell(1.3, 500.0);
    below(worst_spur_db(&tone[0][49_200..54_000], 48_000.0, &[500.0]), -90.0, "spurs");
}
