use crate::measure::*;
use crate::take::{Action, Take, curve};
use gyre_dsp::engine::{CurveId, Source, Transport};
use gyre_dsp::{Curve, Direction, Point};

type TempoMap = fn(f64) -> Transport;

/// 4/4, from 60 beats a minute and 15 faster each second.
fn ramp(seconds: f64) -> Transport {
    let mut transport = Transport::rolling(seconds, 60.0 + 15.0 * seconds);
    transport.beats = Some(seconds + seconds * seconds / 8.0);
    transport
}

/// 120 beats a minute: 3/4 from the count-in to the end of bar 3, and then 4/4.
fn waltz_then_march(seconds: f64) -> Transport {
    let (mut transport, beats) = (Transport::rolling(seconds, 120.0), seconds * 2.0 + 1e-9);
    let (first_bar, first_beat, length) = if beats < 9.0 { (0, 0.0, 3.0) } else { (3, 9.0, 4.0) };
    let bars = ((beats - first_beat) / length).floor();
    transport.beats_per_bar = Some(length);
    transport.bar_start_beats = Some(first_beat + bars * length);
    transport.bar_number = Some(first_bar + bars as i32);
    transport
}

fn unnumbered(seconds: f64) -> Transport {
    let mut transport = waltz_then_march(seconds);
    transport.bar_number = None;
    transport
}

fn always_bar_0(seconds: f64) -> Transport {
    let mut transport = waltz_then_march(seconds);
    transport.bar_number = Some(0);
    transport
}

/// A spin, a path and an envelope that each make one even lap in `sync`.
fn laps(sync: &str, tempo_map: TempoMap, block: usize) -> [Take; 3] {
    let mut take =
        Take { tempo_map: Some(tempo_map), block, ..Take::new(Source::Mono, "layout=ambi1") };
    take.shapes.path = [0.0, 120.0, 240.0].map(|azimuth| Direction::degrees(azimuth, 0.0)).into();
    let saw = Curve::new([Point::corner(0.0, 0.0), Point::corner(1.0, 1.0)]).unwrap();
    [
        take.clone().set(&format!("spin_sync={sync}")),
        take.clone().set(&format!("path=linear path_sync={sync}")),
        take.set(&format!("azimuth_depth=360 azimuth_sync={sync}")).draw(CurveId::Azimuth, saw),
    ]
}

/// From 100 ms after `start_s` to the end: the worst error in degrees, and in speed as a share.
fn errors(gains: &[Vec<f32>], start_s: f64, laps_at: impl Fn(f64) -> f64) -> [f64; 2] {
    let frames = || (((start_s + 0.1) * 48_000.0) as usize..gains[0].len() - 48).step_by(48);
    let wanted = |frame: usize| 360.0 * laps_at(frame as f64 / 48_000.0 - start_s);
    let speed = |frame: usize| {
        let heard =
            (direction(gains, frame + 48).azimuth() - direction(gains, frame).azimuth()).signed();
        (heard.as_degrees() / (wanted(frame + 48) - wanted(frame)) - 1.0).abs()
    };
    [
        worst(frames().map(|frame| degrees_off(direction(gains, frame), wanted(frame), 0.0))),
        worst(frames().map(speed)),
    ]
}

#[test]
fn synced_motion_keeps_its_place_through_a_tempo_ramp_and_a_seek() {
    for block in [32, 1024, 4096] {
        for (sync, beats) in [("1-bar", 4.0), ("1/4", 1.0)] {
            for take in laps(sync, ramp, block) {
                let gains = take.at(0.512, Action::Seek(3.3)).gains(2.0);
                let [place, speed] =
                    errors(&gains, 0.512, |t| ramp(3.3 + t).beats.unwrap() / beats);
                below(place, 0.5, format!("degrees, {sync} in blocks of {block}"));
                below(speed, 0.05, "speed");
            }
        }
    }
}

#[test]
fn bars_count_on_from_a_count_in_through_a_change_of_signature() {
    let bars = |seconds: f64| (seconds / 1.5).min(3.0 + (seconds - 4.5) / 2.0);
    for map in [waltz_then_march, unnumbered] {
        for take in laps("4-bars", map, 480) {
            let [place, speed] =
                errors(&take.clone().from(-2.0).gains(9.0), 0.0, |t| bars(t - 2.0) / 4.0);
            below(place, 0.01, "degrees");
            below(speed, 0.01, "speed");
            // Back over the change, and ahead to bars that have not been played.
            for to_s in [4.0, 61.0] {
                let gains =
                    take.clone().at(6.0, Action::Seek(1.0)).at(6.2, Action::Seek(to_s)).gains(7.5);
                below(errors(&gains, 6.2, |t| bars(to_s + t) / 4.0)[0], 0.01, "after a seek");
            }
        }
        for take in laps("1/2-dotted", map, 480) {
            below(errors(&take.gains(6.0), 0.0, |t| t / 1.5)[0], 0.01, "a note value");
        }
    }
    for take in laps("4-bars", always_bar_0, 480) {
        below(
            errors(&take.gains(7.0), 0.0, |t| bars(t) / 4.0)[0],
            0.01,
            "a host that does not count",
        );
    }
    for take in laps("4-bars", waltz_then_march, 480) {
        below(
            errors(&take.from(61.0).gains(1.0), 0.0, |t| bars(61.0 + t) / 4.0)[0],
            0.01,
            "a cold start",
        );
    }
}

#[test]
fn a_quarter_note_stays_on_the_beat_after_a_bar_of_seven_eighths() {
    let map: TempoMap = |seconds| {
        let mut transport = Transport::rolling(seconds, 120.0);
        transport.bar_start_beats = Some(3.5);
        transport
    };
    for take in laps("1/4", map, 256) {
        below(errors(&take.from(1.75).gains(1.0), 0.0, |t| 2.0 * t)[0], 0.01, "degrees");
    }
}

#[test]
fn a_host_that_gives_only_beats_has_its_seeks_followed() {
    fn only_beats(mut transport: Transport) -> Transport {
        transport.seconds = None;
        transport
    }
    let take =
        Take::new(Source::Mono, "layout=ambi1 spin=0.7 walk=sphere path=linear volume_time=300");
    let take = take
        .draw(CurveId::Volume, curve(&[(0.0, 0.2), (1.0, 1.0)]))
        .from(3.0)
        .at(0.5, Action::Seek(40.0));
    let in_beats = Take {
        tempo_map: Some(|seconds| only_beats(Transport::rolling(seconds, 120.0))),
        ..take.clone()
    };
    below(difference_db(&in_beats.gains(1.0), &take.gains(1.0)), -120.0, "difference");

    let take = Take { block: 4096, ..Take::new(Source::Mono, "layout=ambi1 spin=1") };
    let ramped = Take { tempo_map: Some(|seconds| only_beats(ramp(seconds))), ..take.clone() };
    below(difference_db(&ramped.gains(2.0), &take.gains(2.0)), -120.0, "a tempo ramp is no seek");
}

#[test]
fn ring_modulation_is_the_same_on_each_pass_of_a_loop() {
    let take = Take::new(Source::Stereo, "oscillator=ring frequency=431.7").from(5.0);
    let looped = take.clone().at(0.3, Action::Seek(5.0)).gains(0.6);
    below(
        difference_db(&from_frame(&looped, 15_400), &from_frame(&looped, 1000)),
        -100.0,
        "difference",
    );
    below(click_db(&take.at(0.5, Action::Seek(5.0)).gains(1.0), 431.7), -55.0, "click");
}
