//! Rooms of any shape, and sources with a size.

use crate::measure::*;
use crate::take::{Action, Take};
use gyre_dsp::Direction;
use gyre_dsp::engine::{Event, Head, Loudspeaker, Measurement, Note, Param, Source, SpeakerLayout};
use rand_pcg::Pcg32;
use rand_pcg::rand_core::Rng;
use std::sync::Arc;

/// In millionths, from the first release, whose triangles were typed in.
#[rustfmt::skip]
const RELEASED_GAINS: [(&str, f64, f64, &[u32]); 11] = [
    ("quad", 10.0, 40.0, &[585946, 730835, 247535, 247535]),
    ("5.1", 160.0, -20.0, &[73779, 73779, 73779, 0, 613955, 778929]),
    ("5.1", -70.0, 55.0, &[604806, 299121, 299121, 0, 604806, 299121]),
    ("7.1", 110.0, 10.0, &[76128, 76128, 76128, 0, 76128, 628638, 76128, 758839]),
    ("7.1.4", 170.0, 15.0, &[0, 0, 0, 0, 457173, 705745, 0, 0, 0, 0, 382699, 382699]),
    ("7.1.4", 10.0, 20.0, &[0, 0, 698393, 0, 0, 0, 0, 0, 287872, 655269, 0, 0]),
    ("7.1.4", -70.0, 12.0, &[122881, 0, 0, 0, 0, 0, 823546, 0, 553781, 0, 0, 0]),
    ("7.1.4", 100.0, 22.0, &[0, 0, 0, 0, 0, 0, 0, 629027, 0, 336664, 0, 700702]),
    ("7.1.4", -120.0, 8.0, &[0, 0, 0, 0, 708774, 0, 559497, 0, 0, 0, 429654, 0]),
    ("7.1.4", 60.0, 70.0, &[0, 0, 0, 0, 0, 0, 0, 0, 352376, 737624, 352376, 455603]),
    ("7.1.4", -20.0, -45.0, &[690117, 245611, 471292, 0, 245611, 245611, 245611, 245611, 0, 0, 0, 0]),
];

fn room(name: &str, places: &[(f64, f64)]) -> SpeakerLayout {
    let speaker = |(channel, &(azimuth, elevation))| {
        Loudspeaker::new(channel, Direction::degrees(azimuth, elevation))
    };
    SpeakerLayout::new(name, (1..).zip(places).map(speaker).collect()).unwrap()
}

fn mirrored(name: &str, right: &[(f64, f64)]) -> SpeakerLayout {
    room(
        name,
        &right
            .iter()
            .flat_map(|&(azimuth, up)| [(azimuth, up), (-azimuth, up)])
            .collect::<Vec<_>>(),
    )
}

fn random_places(seed: u64, count: usize) -> Vec<(f64, f64)> {
    let mut dice = Pcg32::new(seed, 0);
    let mut uniform = || f64::from(dice.next_u32()) / f64::from(u32::MAX);
    // Every other one is a dome.
    let floor = if seed.is_multiple_of(2) { -1.0 } else { 0.0 };
    (0..count)
        .map(|_| {
            (1.0 + 178.0 * uniform(), (floor + (0.99 - floor) * uniform()).asin().to_degrees())
        })
        .collect()
}

/// Each is its own mirror image.
fn symmetric_rooms() -> Vec<SpeakerLayout> {
    let names = SpeakerLayout::NAMES.iter().chain(&["ring-3", "ring-8", "ring-64"]);
    let mut rooms: Vec<_> = names.map(|name| SpeakerLayout::named(name).unwrap()).collect();
    rooms.extend([
        mirrored("pair", &[(30.0, 0.0)]),
        mirrored("opposite pair", &[(90.0, 0.0)]),
        room("upright pair", &[(0.0, 90.0), (0.0, -90.0)]),
        mirrored("wall", &[(30.0, 0.0), (30.0, 25.0)]),
        mirrored("ceiling", &[(45.0, 40.0), (135.0, 40.0)]),
        mirrored("cube", &[(45.0, 35.0), (135.0, 35.0), (45.0, -35.0), (135.0, -35.0)]),
        mirrored(
            "raised dome",
            &[(20.0, 10.0), (70.0, 10.0), (120.0, 10.0), (160.0, 10.0), (90.0, 55.0)],
        ),
        mirrored("near twins", &[(30.0, 0.0), (30.5, 0.2), (120.0, 0.0)]),
        room("arc", &[(-62.5, 0.0), (-28.0, 0.0), (0.0, 5.0), (28.0, 0.0), (62.5, 0.0)]),
        room("flat arc", &[(-90.0, 0.0), (-45.0, 0.0), (0.0, 0.0), (45.0, 0.0), (90.0, 0.0)]),
    ]);
    let random =
        |seed| mirrored(&format!("mirrored {seed}"), &random_places(seed, 2 + seed as usize * 4));
    rooms.extend((0..8).map(random));
    rooms
}

fn all_rooms() -> Vec<SpeakerLayout> {
    let random = |seed: u64| {
        let places = random_places(seed, [2, 3, 4, 5, 9, 24, 64][seed as usize % 7]);
        let round: Vec<_> = places.iter().map(|&(azimuth, up)| (2.0 * azimuth, up)).collect();
        room(&format!("random {seed}"), &round)
    };
    symmetric_rooms().into_iter().chain((10..31).map(random)).collect()
}

fn on(layout: &SpeakerLayout, settings: &str) -> Take {
    let mut take = Take { outputs: layout.channels().max(2), ..Take::new(Source::Mono, settings) };
    take.shapes.speakers = Some(layout.clone());
    take
}

/// From pole to pole in 30 laps of 2,400 frames.
fn spiral(layout: &SpeakerLayout, size: u8, spin: i8) -> Vec<Vec<f32>> {
    on(layout, &format!("size={size} spin={spin} elevation=-90 glide=1500"))
        .set_at(0.01, "elevation=89.999")
        .gains(1.52)
}

fn flat_head() -> Arc<Head> {
    let click = || (0..32).map(|frame| f32::from(frame == 8)).collect();
    let measure = |step: u8| {
        Measurement::new(Direction::degrees(45.0 * f64::from(step), 0.0), [click(), click()])
    };
    Arc::new(Head::new(48_000.0, (0..8).map(measure).collect()).unwrap())
}

fn aimed_at(place: Direction) -> String {
    format!(
        "azimuth={} elevation={}",
        place.azimuth().signed().as_degrees(),
        place.elevation().as_degrees()
    )
}

fn power(gains: &[Vec<f32>], frame: usize) -> f64 {
    gains.iter().map(|channel| f64::from(channel[frame]).powi(2)).sum()
}

#[test]
fn the_released_layouts_keep_their_gains() {
    for (layout, azimuth, elevation, released) in RELEASED_GAINS {
        let settings = format!("layout={layout} azimuth={azimuth} elevation={elevation}");
        let gains = Take::new(Source::Mono, &settings).gains(0.001);
        let errors = gains
            .iter()
            .zip(released)
            .map(|(now, then)| (f64::from(now[0]) - f64::from(*then) / 1e6).abs());
        below(worst(errors), 1e-6, settings);
    }
}

#[test]
fn a_point_aimed_at_a_speaker_sounds_there_alone() {
    for layout in all_rooms() {
        for speaker in layout.speakers().iter().filter(|speaker| !speaker.subwoofer) {
            let gain =
                on(&layout, &aimed_at(speaker.direction)).gains(0.0001)[speaker.channel - 1][0];
            assert!(gain * gain > 0.999, "{}, channel {}: {gain}", layout.name(), speaker.channel);
        }
    }
}

#[test]
fn at_every_size_power_is_constant_and_no_gain_is_negative_or_jumps() {
    let way = Take::new(Source::Mono, "layout=ambi1 spin=20 elevation=-90 glide=1500");
    let way = way.set_at(0.01, "elevation=89.999").gains(1.52);
    let largest_step = |gains: &[Vec<f32>]| {
        let steps = gains.iter().flat_map(|gain| {
            gain.windows(2).map(|pair| f64::from(pair[1] - pair[0]).abs()).enumerate()
        });
        steps.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap()
    };
    for layout in all_rooms() {
        for size in [0, 10, 30, 100] {
            let (gains, what) =
                (spiral(&layout, size, 20), format!("{} at {size} %", layout.name()));
            below(
                worst((0..gains[0].len()).map(|frame| db(power(&gains, frame)).abs() / 2.0)),
                0.001,
                &what,
            );
            assert!(gains.iter().flatten().all(|gain| *gain >= 0.0), "{what}");
            // A jump would stay as large when its two frames are drawn out to 960.
            let (frame, step) = largest_step(&gains);
            let [from, to] = [frame, frame + 1].map(|frame| aimed_at(direction(&way, frame)));
            let slow = on(&layout, &format!("size={size} glide=20 travel=great-circle {from}"));
            below(largest_step(&slow.set_at(0.001, &to).gains(0.03)).1, step / 20.0 + 1e-4, &what);
        }
    }
}

#[test]
fn a_symmetric_room_pans_symmetrically() {
    for layout in symmetric_rooms() {
        for size in [0, 15] {
            let [right, left] = [20, -20].map(|spin| spiral(&layout, size, spin));
            for speaker in layout.speakers().iter().filter(|own| !own.subwoofer) {
                let image =
                    Direction::new(-speaker.direction.azimuth(), speaker.direction.elevation());
                let is_twin = |other: &&Loudspeaker| {
                    !other.subwoofer && other.direction.distance_to(image).as_degrees() < 1e-6
                };
                let twin = layout.speakers().iter().find(is_twin).unwrap();
                let difference =
                    difference_db(&[&right[speaker.channel - 1]], &[&left[twin.channel - 1]]);
                assert!(
                    difference < -70.0,
                    "{}, channel {}: {difference}",
                    layout.name(),
                    speaker.channel
                );
            }
        }
    }
}

#[test]
fn behind_a_frontal_arc_the_sound_passes_from_one_end_to_the_other() {
    let arc = room("arc", &[(-60.0, 0.0), (-30.0, 0.0), (0.0, 0.0), (30.0, 0.0), (60.0, 0.0)]);
    let gains = on(&arc, "azimuth=180").gains(0.0001);
    assert!(gains[0][0] > 0.7 && gains[4][0] > 0.7);
}

#[test]
fn speakers_at_different_distances_reach_the_listener_together_and_equally_loud() {
    let mut speakers = SpeakerLayout::named("ring-4").unwrap().speakers().to_vec();
    let distances_m = [2.0, 5.43, 80.0, 0.1];
    for (speaker, distance_m) in speakers.iter_mut().zip(distances_m) {
        (speaker.distance_m, speaker.channel) = (Some(distance_m), 2 * speaker.channel);
    }
    speakers[1].gain_db = -3.0;
    let layout = SpeakerLayout::new("", speakers).unwrap();
    for block in [1, 4096] {
        let output = Take { block, ..on(&layout, "size=100") }.impulse(0.3);
        for (index, distance_m) in distances_m.into_iter().enumerate() {
            let (spare, own) = (&output[2 * index], &output[2 * index + 1]);
            let frame = own.iter().position(|sample| *sample != 0.0).unwrap();
            below(
                (frame as f64 + (distance_m - 80.0) / 343.0 * 48_000.0).abs(),
                0.51,
                "frames early",
            );
            let heard_db = db(f64::from(own[frame]) / distance_m / (0.5 / 80.0));
            below((heard_db - if index == 1 { -3.0 } else { 0.0 }).abs(), 0.001, "level");
            assert_eq!((peak(spare), peak(&own[frame + 1..])), (0.0, 0.0));
        }
    }
}

#[test]
fn speakers_give_way_to_a_chosen_layout_or_a_narrow_bus_and_the_synth_plays_on_them() {
    let ring = SpeakerLayout::named("ring-10").unwrap();
    let stereo = Take::new(Source::Mono, "azimuth=180").gains(0.001);
    assert_eq!(Take { outputs: 2, ..on(&ring, "azimuth=180") }.gains(0.001), stereo);
    assert_eq!(on(&ring, "azimuth=180 layout=stereo").gains(0.001)[..2], stereo);
    let synth = Take { source: Source::Notes, ..on(&ring, "azimuth=-36") };
    let voice = synth.at(0.0, Action::Play(Event::NoteOn(Note::midi(0, 69), 1.0))).gains(0.05);
    assert!(peak(&voice[9]) > 0.25 && peak(&voice[..9].concat()) < 1e-5);
}

#[test]
fn a_bad_layout_names_the_speaker_and_the_cause() {
    let refusal = |change: fn(&mut Vec<Loudspeaker>)| {
        let mut speakers = SpeakerLayout::named("5.1.2").unwrap().speakers().to_vec();
        change(&mut speakers);
        SpeakerLayout::new("", speakers).unwrap_err().to_string()
    };
    assert_eq!(
        refusal(|all| all[2].channel = 1),
        r#"speaker 3 ("C", channel 1): speaker 1 has that channel too"#
    );
    assert!(
        refusal(|all| all[2].direction = all[1].direction)
            .ends_with(r#"same direction as speaker 2 ("R", channel 2)"#)
    );
    assert!(
        refusal(|all| all[0].direction = Direction::degrees(f64::NAN, 0.0))
            .ends_with("not a number")
    );
    assert!(refusal(|all| all[0].distance_m = Some(f64::NAN)).ends_with("0.1 to 80 m"));
    assert!(refusal(|all| all[0].channel = 65).ends_with("from 1 to 64"));
    assert!(refusal(|all| all.resize(65, all[0].clone())).starts_with("it has 65 speakers"));
    assert!(refusal(|all| all.truncate(1)).contains("at least two"));
}

#[test]
fn size_cures_the_spurs_of_a_spin_on_speakers() {
    let spur_db = |size: u8, elevation: u8| {
        let settings = format!("layout=7.1.4 spin=1 size={size} elevation={elevation}");
        let output = Take::new(Source::Mono, &settings).tone(4.0, 1000.0);
        let bins = output
            .iter()
            .filter(|own| peak(own) > 0.0)
            .flat_map(|channel| spectrum(channel, 48_000.0));
        worst(bins.filter(|(hz, _)| (hz - 1000.0).abs() > 50.0).map(|(_, db)| db))
    };
    assert!(spur_db(0, 0) > -90.0);
    below(spur_db(30, 0).max(spur_db(30, 20)), -130.0, "spurs");
}

#[test]
fn growing_size_shortens_the_energy_vector_steadily() {
    let ring = SpeakerLayout::named("ring-8").unwrap();
    for azimuth in [0.0, 11.0, 22.5] {
        let length = |size: u8| {
            let gains = on(&ring, &format!("azimuth={azimuth} size={size}")).gains(0.0001);
            let pull = |(own, speaker): (&Vec<f32>, &Loudspeaker)| {
                f64::from(own[0]).powi(2)
                    * (speaker.direction.azimuth().as_degrees() - azimuth).to_radians().cos()
            };
            gains.iter().zip(ring.speakers()).map(pull).sum::<f64>()
        };
        let lengths: Vec<f64> = (0..=100).step_by(5).map(length).collect();
        assert!(lengths.windows(2).all(|pair| pair[1] <= pair[0] + 1e-6), "{lengths:?}");
        below(lengths[20].abs(), 1e-6, "from all sides");
    }
}

#[test]
fn in_ambisonics_and_stereo_size_keeps_the_power_and_ends_with_no_direction() {
    for (layout, total) in [("ambi1", 2.0), ("ambi3", 4.0), ("ambi7", 8.0), ("stereo", 1.0)] {
        let take =
            Take::new(Source::Mono, &format!("layout={layout} azimuth=70 elevation=25 spin=3"));
        let gains = (1..=100)
            .fold(take, |take, size| {
                take.at(f64::from(size) / 200.0, Action::Set(Param::Size, size as f32))
            })
            .gains(0.7);
        below(
            worst((0..gains[0].len()).map(|frame| db(power(&gains, frame) / total).abs() / 2.0)),
            0.001,
            layout,
        );
        let last: Vec<f32> = gains.iter().map(|channel| channel[channel.len() - 1]).collect();
        assert!(if layout == "stereo" {
            (last[0] - last[1]).abs() < 1e-6
        } else {
            peak(&last[1..]) == 0.0
        });
        if layout != "stereo" {
            below(
                degrees_off(direction(&gains, 16_000), 70.0, 25.0),
                0.001,
                "it keeps its direction",
            );
        }
    }
}

#[test]
fn size_neither_clicks_nor_depends_on_the_blocks() {
    for layout in ["stereo", "7.1.4", "ambi3", "binaural"] {
        let take = Take {
            head: Some(flat_head()),
            ..Take::new(Source::Stereo, &format!("layout={layout} azimuth=50 spin=1"))
        };
        let take = take.set_at(0.3, "size=100").set_at(0.5, "size=12").set_at(0.7, "size=0");
        let [short, long] = [7, 4096].map(|block| Take { block, ..take.clone() }.tone(1.0, 500.0));
        below(difference_db(&short, &long), -120.0, layout);
        below(click_db(&long, 500.0), -60.0, layout);
    }
}

#[test]
fn on_headphones_size_keeps_the_power_and_parts_the_ears() {
    let ears = |size: u8| {
        let take = Take::new(Source::Mono, &format!("layout=binaural size={size}"));
        let output = Take { head: Some(flat_head()), ..take }.impulse(0.1);
        let [left, right] =
            [0, 1].map(|ear| fft(output[ear].iter().map(|sample| f64::from(*sample))));
        // 200 Hz to 3.2 kHz, where heads are matched in level.
        let band = || left[20..320].iter().zip(&right[20..320]);
        let power: f64 = band().map(|(left, right)| left.norm_sqr() + right.norm_sqr()).sum();
        let shared: f64 = band().map(|(left, right)| (left * right.conj()).re).sum();
        (db(power / 300.0) / 2.0, 2.0 * shared / power)
    };
    let [point, half, whole] = [0, 50, 100].map(ears);
    below((half.0 - point.0).abs().max((whole.0 - point.0).abs()), 0.5, "level");
    assert!(
        point.1 > 0.95 && (0.35..0.65).contains(&half.1) && whole.1.abs() < 0.15,
        "{point:?} {half:?} {whole:?}"
    );
}
