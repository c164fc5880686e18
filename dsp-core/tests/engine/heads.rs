//! A user's own head sounds as it was measured, however long it rings.

use crate::measure::*;
use crate::take::{Action, Take};
use gyre_dsp::Direction;
use gyre_dsp::engine::{Event, Head, Measurement, Note, Source};
use std::f64::consts::TAU;
use std::sync::Arc;

const MEASURED_HZ: f64 = 48_000.0;

/// On a spiral, so that no direction is on a regular grid. Each ear has a notch of its own, and
/// loses its bass by ringing for `ring_s`, as a small loudspeaker does.
fn measurements(count: usize, ring_s: f64) -> Vec<Measurement> {
    let measure = |index: usize| {
        let height = 1.0 - (2 * index + 1) as f64 / count as f64;
        let direction = Direction::degrees(137.508 * index as f64, height.asin().to_degrees());
        let response = |side: f64| {
            let near = side * direction.to_vector()[1];
            let mut taps = vec![0.0; 80 + (ring_s * MEASURED_HZ) as usize];
            let onset = (30.0 - 15.0 * near) as usize;
            (taps[onset], taps[onset + 2 + index % 5]) = (1.0 + near / 2.0, 0.4);
            for (tap, value) in taps[onset..].iter_mut().enumerate() {
                let seconds = tap as f64 / MEASURED_HZ;
                let ring = (TAU * (160.0 + 30.0 * near) * seconds).cos();
                *value -= ring * (-6.0 * seconds / ring_s).exp() * 4.0 / (ring_s * MEASURED_HZ);
            }
            taps.into_iter().map(|tap| tap as f32).collect()
        };
        Measurement::new(direction, [1.0, -1.0].map(response))
    };
    (0..count).map(measure).collect()
}

fn headphones(source: Source, head: &Arc<Head>, settings: &str) -> Take {
    Take { head: Some(head.clone()), ..Take::new(source, "layout=binaural").set(settings) }
}

pub fn head(count: usize, ring_s: f64) -> Arc<Head> {
    Arc::new(Head::new(MEASURED_HZ, measurements(count, ring_s)).unwrap())
}

/// The third octaves from 100 Hz to 16 kHz.
fn bands_db(response: &[f32], rate: f64) -> Vec<f64> {
    let padded = response.iter().map(|tap| f64::from(*tap)).chain(std::iter::repeat(0.0));
    let bins = fft(padded.take(rate as usize / 2));
    let level = |third: i32| {
        let bin = |side: f64| (50.0 * 10_f64.powf((f64::from(third) + side) / 10.0)).round();
        let band = &bins[bin(-0.5) as usize..bin(0.5) as usize];
        db(band.iter().map(|bin| bin.norm_sqr()).sum::<f64>() / band.len() as f64) / 2.0
    };
    (0..23).map(level).collect()
}

#[test]
fn every_third_octave_is_within_a_decibel_at_the_measured_directions() {
    for (count, ring_s, rate) in [(3000, 0.001, 48e3), (300, 0.01, 44.1e3), (40, 0.025, 96e3)] {
        let (measured, head) = (measurements(count, ring_s), head(count, ring_s));
        // It keeps the table between the takes.
        let _material = gyre_dsp::engine::Designer::new(rate).design(
            &Default::default(),
            gyre_dsp::engine::EqMode::Off,
            Some(&head),
        );
        assert_eq!(head.truncation_db(rate), None);
        let mut errors = Vec::new();
        for Measurement { direction, responses, .. } in measured.iter().step_by(count / 13) {
            let [azimuth, elevation] =
                [direction.azimuth().signed(), direction.elevation()].map(|at| at.as_degrees());
            let place = format!("azimuth={azimuth} elevation={elevation}");
            let ears = Take { rate, ..headphones(Source::Mono, &head, &place) }.impulse(0.05);
            for (ear, response) in ears.iter().zip(responses) {
                let pairs = bands_db(ear, rate).into_iter().zip(bands_db(response, MEASURED_HZ));
                errors.extend(pairs.map(|(heard, own)| heard - own));
            }
        }
        // The whole head is matched in loudness.
        let gain_db = errors.iter().sum::<f64>() / errors.len() as f64;
        let worst_db = worst(errors.iter().map(|error| (error - gain_db).abs()));
        below(worst_db, 1.0, format!("dB, with {count} directions"));
    }
}

#[test]
fn a_head_rings_only_as_long_as_it_needs_and_tells_when_it_is_cut() {
    let frames = |head: Arc<Head>| {
        let ears = headphones(Source::Mono, &head, "").impulse(0.1);
        ears[0].iter().rposition(|sample| *sample != 0.0).unwrap()
    };
    let mut padded = measurements(20, 0.001);
    padded.iter_mut().flat_map(|one| &mut one.responses).for_each(|ear| ear.resize(4096, 0.0));
    assert!(frames(Arc::new(Head::new(MEASURED_HZ, padded).unwrap())) < 160);
    assert!((250..1000).contains(&frames(head(20, 0.02))));
    let smoothed = Head::new(MEASURED_HZ, measurements(20, 0.02)).unwrap().smoothed();
    assert!(frames(Arc::new(smoothed)) < 160);
    // An echo as loud as the sound doubles the power.
    let echo = (0..4801).map(|tap| f32::from(tap % 4800 == 0)).collect::<Vec<_>>();
    let room = vec![Measurement::new(Direction::degrees(0.0, 0.0), [echo.clone(), echo])];
    let missed_db = Head::new(MEASURED_HZ, room).unwrap().truncation_db(48_000.0).unwrap();
    assert!((2.9..3.8).contains(&missed_db), "{missed_db}");
}

#[test]
fn a_long_head_orbits_cleanly_and_alike_in_any_blocks() {
    let head = head(60, 0.025);
    let ears = headphones(Source::Mono, &head, "spin=1").tone(1.5, 1000.0);
    below(worst(ears.iter().map(|ear| splatter_db(ear, 48e3, 1000.0, 200.0))), -70.0, "splatter");
    for source in [Source::Stereo, Source::Notes] {
        let take = headphones(source, &head, "spin=5 walk=sphere")
            .at(0.01, Action::Play(Event::NoteOn(Note::midi(0, 50), 1.0)))
            .at(0.05, Action::Play(Event::Choke(Note::default())));
        let burst = |channel, frame| if frame < 2000 { noise(channel, frame) } else { 0.0 };
        let [one, odd, long] =
            [1, 61, 4096].map(|block| Take { block, ..take.clone() }.render(0.12, burst));
        assert!(peak(&one[0]) > 0.05);
        below(difference_db(&one, &long).max(difference_db(&odd, &long)), -120.0, "blocks");
    }
}

#[test]
fn a_head_keeps_its_bass_at_the_lowest_and_highest_rates() {
    let rates = gyre_dsp::engine::SAMPLE_RATES_HZ;
    for rate in [*rates.start(), *rates.end()] {
        let ears = Take { rate, ..headphones(Source::Mono, &head(12, 0.001), "spin=1") };
        let level = peak(&ears.tone(0.1, 200.0)[0]);
        assert!((0.2..2.0).contains(&level), "{level} at {rate} Hz");
    }
}
