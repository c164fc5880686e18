//! The sidechain, look-ahead, bands, phase and velocity.

use crate::measure::*;
use crate::take::{Action, Take, curve};
use gyre_dsp::engine::{CurveId, Event, Note, Source};
use gyre_dsp::{Curve, Point};
use std::f64::consts::TAU;

fn line(points: &[(f64, f64)]) -> Curve {
    Curve::new(points.iter().map(|&(x, y)| Point::corner(x, y))).unwrap()
}

fn volume(settings: &str, points: &[(f64, f64)]) -> Take {
    Take::new(Source::Stereo, settings).draw(CurveId::Volume, line(points))
}

const DUCK: &[(f64, f64)] = &[(0.0, 0.0), (0.25, 0.0), (1.0, 1.0)];
const SIXTEENTH_S: f64 = 15.0 / 174.0;

/// A drum's sound at a time after its hit, from a noise within ±1.
type Drum = fn(f64, f64) -> f64;
const SUB_KICK: Drum = |s, _| (TAU * 40.0 * s).sin() * (-s / 0.3).exp();
const KICK: Drum = |s, noise| {
    let turns = 50.0 * s + 3.0 * (1.0 - (-s / 0.02).exp());
    (TAU * turns).sin() * (-s / 0.12).exp() + 0.2 * noise * (-s / 0.002).exp()
};
const SNARE: Drum = |s, noise| (0.6 * noise + 0.4 * (TAU * 190.0 * s).sin()) * (-s / 0.04).exp();
const HAT: Drum = |s, noise| 0.4 * noise * (-s / 0.015).exp();

/// Soft and hard hits on some of the sixteenths, each ringing on under the next. Returns the sound
/// and the hits' frames.
fn pattern(drums: &[Drum], density: f32, bass: f64, rate: f64) -> (Vec<f32>, Vec<usize>) {
    let mut sound: Vec<f64> = vec![0.0; (210.0 * SIXTEENTH_S * rate) as usize];
    // A bass line that fades in and slides from note to note, with three harmonics.
    let mut turns = 0.0;
    for (frame, sample) in sound.iter_mut().enumerate() {
        let seconds = frame as f64 / rate;
        turns += (62.0 + 20.0 * (3.0 * (seconds * 2.0).sin()).tanh()) / rate;
        let wave: f64 = (1..=3).map(|n| (TAU * turns * f64::from(n)).sin() / f64::from(n)).sum();
        *sample = bass * wave * (seconds / 0.4).min(1.0);
    }
    let mut hits = Vec::new();
    for step in (8..208).filter(|step| noise(7, *step) + 0.5 < density) {
        let (start, level) =
            ((step as f64 * SIXTEENTH_S * rate) as usize, 0.4 + 0.5 * f64::from(noise(8, step)));
        let drum = drums[((noise(9, step) + 0.5) * drums.len() as f32) as usize];
        for (age, sample) in sound[start..].iter_mut().enumerate().take(4 * rate as usize) {
            *sample += level * drum(age as f64 / rate, 2.0 * f64::from(noise(0, start + age)));
        }
        hits.push(start);
    }
    (sound.into_iter().map(|sample| sample as f32).collect(), hits)
}

/// The frames at which a pass of the curve begins, as the host hears them.
fn starts(key: &[f32], rate: f64) -> Vec<f64> {
    let settings = "volume_trigger=transient trigger_source=sidechain look_ahead=5 volume_time=20";
    let ramp = volume(settings, &[(0.0, 0.0), (1.0, 1.0)]);
    let take = Take { sidechain: key.into(), rate, ..ramp };
    let gains = &take.gains(key.len() as f64 / rate)[0];
    let halfway = (1..gains.len()).filter(|&frame| gains[frame - 1] < 0.5 && gains[frame] >= 0.5);
    halfway.map(|frame| frame as f64 - 0.015 * rate).filter(|frame| *frame > 0.6 * rate).collect()
}

#[test]
fn hits_start_the_curve_once_and_within_a_millisecond() {
    let (kit, mut played, mut on_time) = ([KICK, SNARE, HAT, HAT], 0, 0);
    for (name, drums, density, bass, rate) in [
        ("sixteenths of a kit", &kit[..], 1.0, 0.0, 48_000.0),
        ("a kit over a bass", &kit, 0.7, 0.2, 44_100.0),
        ("sixteenths of kicks", &[KICK], 1.0, 0.0, 96_000.0),
        ("sixteenths of snares", &[SNARE], 1.0, 0.0, 48_000.0),
        ("long 40 Hz kicks", &[SUB_KICK], 0.3, 0.0, 48_000.0),
        ("sixteenths of 40 Hz kicks over a bass", &[SUB_KICK], 1.0, 0.2, 48_000.0),
    ] {
        let (key, hits) = pattern(drums, density, bass, rate);
        let starts = starts(&key, rate);
        let error_ms = |start: &f64| {
            let distances = hits.iter().map(|hit| (*hit as f64 - start).abs());
            distances.fold(f64::MAX, f64::min) / rate * 1000.0
        };
        // Two starts are never this close, so none is spare or twice for one hit.
        below(worst(starts.iter().map(error_ms)), 2.0, format!("{name}: ms from a hit"));
        played += hits.len();
        on_time += starts.iter().filter(|start| error_ms(start) <= 1.0).count();
    }
    below(1.0 - on_time as f64 / played as f64, 0.01, format!("missed or late, of {played}"));
}

#[test]
fn a_hat_below_the_threshold_is_no_hit_even_on_a_loud_kicks_tail() {
    let drum = |drum: Drum, frame: usize, start: usize| {
        let age = frame.checked_sub(start);
        age.map_or(0.0, |age| drum(age as f64 / 48_000.0, 2.0 * f64::from(noise(0, frame))))
    };
    let key = |hat: f64| -> Vec<f32> {
        (0..60_000)
            .map(|frame| (drum(SUB_KICK, frame, 40_000) + hat * drum(HAT, frame, 46_000)) as f32)
            .collect()
    };
    assert_eq!([0.02, 0.1].map(|hat| starts(&key(hat), 48_000.0).len()), [1, 2]);
}

#[test]
fn a_held_sawtooth_bass_or_a_steady_noise_is_one_hit() {
    let saw = |hz: f64| {
        (0..96_000).map(|frame| ((frame as f64 * hz / 48_000.0).fract() - 0.5) as f32).collect()
    };
    let hiss: Vec<f32> = (0..96_000).map(|frame| noise(0, frame)).collect();
    for key in [saw(31.0), saw(55.0), saw(220.0), hiss] {
        assert_eq!(starts(&key, 48_000.0), [0.0; 0]);
    }
}

#[test]
fn with_look_ahead_a_curve_that_starts_at_0_lets_none_of_the_hit_through() {
    for drum in [SUB_KICK, KICK, SNARE] {
        let hit = |_, frame: usize| {
            let age = frame.checked_sub(10_000);
            age.map_or(0.0, |age| {
                drum(age as f64 / 48_000.0, 2.0 * f64::from(noise(0, frame))) as f32
            })
        };
        let through = |look_ahead_ms: usize| {
            let take = volume(
                &format!("volume_trigger=transient volume_time=400 look_ahead={look_ahead_ms}"),
                DUCK,
            );
            db(peak(&take.render(0.3, hit)[0]))
        };
        below(through(5), -60.0, "dB with 5 ms");
        assert!(through(0) > -12.0);
    }
}

#[test]
fn look_ahead_only_delays_the_sound_the_songs_curves_and_the_automation() {
    let busy = |settings: &str| {
        let take = volume("volume_sync=1/8 spin=2", DUCK).set(settings).from(8.0);
        take.set_at(0.1, "gain=-6 azimuth=40").set_at(0.3, "bypass=1").render(0.5, noise)
    };
    let late = busy("look_ahead=20");
    below(difference_db(&busy(""), &from_frame(&late, 960)), -100.0, "after 960 frames");
}

#[test]
fn blocks_cannot_be_heard_and_no_change_clicks() {
    let settings = "volume_trigger=transient trigger_source=sidechain look_ahead=3 volume_time=150 \
                    trigger_velocity=80 volume_band=low azimuth_time=300";
    let take =
        Take { sidechain: pattern(&[KICK, SNARE], 1.0, 0.1, 48_000.0).0, ..volume(settings, DUCK) }
            .draw(CurveId::Azimuth, curve(&[(0.0, 0.0), (0.5, 0.3), (1.0, 0.0)]))
            .set_at(0.75, "crossover=2000 azimuth_phase=30")
            .set_at(0.85, "volume_band=high trigger_velocity=10")
            .set_at(0.95, "look_ahead=20")
            .set_at(1.1, "volume_band=full");
    let [small, large] = [32, 4096].map(|block| Take { block, ..take.clone() }.tone(1.5, 1001.0));
    below(difference_db(&small, &large), -120.0, "32 against 4096");
    below(click_db(&small, 1001.0), -50.0, "click");
}

#[test]
fn the_bands_add_up_flat_and_ducking_one_leaves_the_other() {
    let gain_db = |settings: &str, level: f64, hz: f64| {
        let output = volume(settings, &[(0.0, level)]).tone(1.5, hz);
        db(phasor(&output[0][24_000..], 48_000.0, hz).norm())
    };
    for hz in [20.0, 100.0, 150.0, 220.0, 2000.0, 19_000.0] {
        for band in ["volume_band=low", "volume_band=high crossover=9000"] {
            below(gain_db(band, 1.0, hz).abs(), 0.01, format!("{band} at {hz} Hz"));
        }
    }
    below(gain_db("volume_band=low", 0.0, 2000.0).abs(), 0.01, "2 kHz over a ducked bass");
    for (band, hz, ratio) in [("low", 50.0, 3.0_f64), ("low", 150.0, 1.0), ("high", 600.0, 4.0)] {
        // What is left is the other band of a Linkwitz-Riley pair.
        let error_db = gain_db(&format!("volume_band={band}"), 0.0, hz) + db(1.0 + ratio.powi(4));
        below(error_db.abs(), 0.05, format!("{band} at {hz} Hz"));
    }
}

#[test]
fn phase_slides_a_loop_and_starts_a_single_pass_late() {
    let peaked = [(0.0, 0.0), (0.3, 1.0), (1.0, 0.0)];
    let slid = volume("volume_sync=1/4 volume_phase=25", &peaked).gains(1.0);
    below(
        difference_db(&slid, &volume("volume_sync=1/4", &peaked).from(0.125).gains(1.0)),
        -120.0,
        "loop",
    );
    let once = volume("volume_trigger=note volume_time=1000 volume_phase=30", &peaked);
    let gains = &once.at(0.1, Action::Play(Event::NoteOn(Note::midi(0, 36), 1.0))).gains(0.5)[0];
    below((f64::from(gains[4800 + 16_800]) - 0.5).abs(), 1e-6, "35 % after 30 %");
}

#[test]
fn path_phase_puts_two_tracks_half_a_lap_apart() {
    let orbit = |settings: &str| {
        Take::new(Source::Mono, "layout=ambi1 path=centripetal path_sync=1-bar").set(settings)
    };
    let half_a_lap_on = orbit("").from(1.0).gains(1.0);
    below(
        difference_db(&orbit("path_phase=50").gains(1.0), &half_a_lap_on),
        -120.0,
        "from the start",
    );
    let slid = orbit("").set_at(0.1, "path_phase=50");
    below(
        difference_db(&from_frame(&slid.gains(1.0), 24_000), &from_frame(&half_a_lap_on, 24_000)),
        -120.0,
        "after a jump",
    );
    below(click_db(&slid.set_at(0.5, "path_phase=99").tone(1.0, 1001.0), 1001.0), -60.0, "click");
}

#[test]
fn automated_phase_is_a_change_of_speed_even_through_its_seam() {
    let lap = line(&[(0.0, -1.0), (1.0, 1.0)]);
    let take = Take { block: 1024, ..Take::new(Source::Mono, "layout=ambi1 azimuth_time=1000") };
    let take = take.draw(CurveId::Azimuth, lap);
    let take =
        take.automate(gyre_dsp::engine::Param::AzimuthPhase, 3.0, |s| (50.0 * s + 20.0) % 100.0);
    let front = &take.tone(3.0, 1000.0)[3][24_000..];
    below(worst_spur_db(front, 48_000.0, &[998.5, 1001.5]), -100.0, "spurs of 1.5 laps a second");
}

#[test]
fn a_soft_note_or_hit_scales_the_depth() {
    for (amount, expected) in [(0, 0.0), (100, 0.5), (50, 0.25)] {
        let settings = format!("trigger_velocity={amount} threshold=-40 volume_time=1000");
        let take = volume(&settings, DUCK);
        let note = take
            .clone()
            .set("volume_trigger=note")
            .at(0.1, Action::Play(Event::NoteOn(Note::midi(0, 36), 0.5)));
        // -20 dB is halfway from the threshold to full scale.
        let sidechain = (0..9600).map(|frame| if frame < 4800 { 0.0 } else { 0.1 }).collect();
        let hit =
            Take { sidechain, ..take.set("volume_trigger=transient trigger_source=sidechain") };
        for take in [note, hit] {
            below((f64::from(take.gains(0.2)[0][9000]) - expected).abs(), 1e-6, &settings);
        }
    }
}
