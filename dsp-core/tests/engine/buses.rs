use crate::measure::*;
use crate::take::{Action, Take, curve, eq_curve};
use gyre_dsp::engine::{CurveId, Event, Head, Layout, Measurement, Note, Source};
use gyre_dsp::{Choice, Direction};

#[test]
fn the_hosts_name_for_the_bus_decides_unless_a_layout_that_fits_is_chosen() {
    let gains = |bus_layout, settings| {
        Take { outputs: 4, bus_layout, ..Take::new(Source::Mono, "azimuth=135").set(settings) }
            .gains(0.001)
    };
    let ambisonic = gains(Layout::Auto, "layout=ambi1");
    assert_eq!(gains(Layout::Auto, ""), ambisonic);
    assert_eq!(gains(Layout::Quad, "layout=ambi1"), ambisonic);
    for settings in ["", "layout=7.1"] {
        let right_rear = [0.0, 0.0, 0.0, 1.0].map(|gain| [gain]);
        below(difference_db(&gains(Layout::Quad, settings), &right_rear), -100.0, "quad");
    }
}

#[test]
fn bypass_passes_every_channel_of_the_bus_with_the_same_latency_and_no_click() {
    for (settings, latency) in [("", 0), ("layout=stereo", 0), ("eq=linear-phase", 16_384)] {
        let take =
            Take { outputs: 10, bypassed_channels: 10, ..Take::new(Source::Stereo, settings) };
        let take = take.set_at(0.6, "bypass=1").set_at(0.63, "bypass=0");
        let output = take.render(1.2, noise);
        let always = take.clone().set("bypass=1").render(0.5, noise);
        for (channel, samples) in always.iter().enumerate() {
            assert!((0..7000).all(|frame| samples[frame + latency] == noise(channel, frame)));
        }
        assert_eq!(peak(&output[9][..28_000]) + peak(&output[9][48_000..]), 0.0);
        let tones: Vec<_> =
            take.tone(1.4, 400.5).iter().map(|tone| tone[latency..].to_vec()).collect();
        below(click_db(&tones, 400.5), -55.0, settings);
    }
}

#[test]
fn every_layout_and_eq_mode_plays_at_the_furthest_sample_rates() {
    let measurement = |azimuth| {
        let click: Vec<f32> = (0..64).map(|tap| f32::from(tap == 10)).collect();
        Measurement::new(Direction::degrees(azimuth, 0.0), [click.clone(), click])
    };
    let head = Head::new(48_000.0, [0.0, 120.0, 240.0].map(measurement).into()).unwrap();
    let head = Some(std::sync::Arc::new(head));
    for rate in [1000.0, 1234.5, 768_000.0] {
        for (index, layout) in Layout::IDS.iter().enumerate() {
            for eq in ["minimum-phase", "linear-phase", "off"] {
                // The long filters of the top rate take turns, for the test's speed.
                if rate > 2000.0 && eq != "off" && index > 3 {
                    continue;
                }
                for source in [Source::Stereo, Source::Notes] {
                    let take = Take::new(source, &format!("layout={layout} eq={eq} spin=3 walk=sphere walk_min=10 oscillator=shift frequency=20 fm_depth=1 azimuth_time=1"))
                        .draw(CurveId::Eq, eq_curve(&[(100.0, -3.0), (400.0, 3.0)]))
                        .draw(CurveId::Azimuth, curve(&[(0.0, 0.0), (1.0, 0.1)]))
                        .at(0.0, Action::Play(Event::NoteOn(Note::midi(0, 48), 1.0)))
                        .set_at(0.01, "eq_amount=50");
                    let seconds = match (rate > 2000.0, eq) {
                        (false, _) => 2.0,
                        (true, "linear-phase") => 0.4,
                        (true, _) => 0.03,
                    };
                    let output = Take { rate, head: head.clone(), ..take }.tone(seconds, 130.0);
                    let loudest = worst(output.iter().map(|channel| peak(channel)));
                    assert!((0.05..4.0).contains(&loudest), "{rate} {layout} {eq}: {loudest}");
                }
            }
        }
    }
}

#[test]
fn pitch_and_eq_are_true_at_a_fractional_rate() {
    let take = Take::new(Source::Notes, "azimuth=-90")
        .draw(CurveId::Eq, eq_curve(&[(30.0, 6.0), (100.0, -6.0)]))
        .at(0.0, Action::Play(Event::NoteOn(Note::midi(0, 57), 1.0)));
    let output = Take { rate: 1234.5, ..take }.gains(20.0);
    below((db(phasor(&output[0], 1234.5, 220.0).norm()) + 18.0).abs(), 0.01, "dB off");
}
