//! One output channel, where all but direction works.

use crate::host::*;
use crate::measure::*;
use vst3::Steinberg::Vst::SpeakerArr::*;

fn render(input: u64, output: u64, body: &str) -> Vec<Vec<f32>> {
    let mut plugin = Plugin::new(EFFECT);
    assert!(plugin.load(&state_holding(&format!(r#"{{"format": 2, {body}}}"#))));
    assert!(plugin.ask_for(input, output));
    plugin.start();
    plugin.render(0.2, noise)
}

fn input(sample: impl Fn(usize) -> f32) -> Vec<Vec<f32>> {
    vec![(0..9600).map(sample).collect()]
}

#[test]
fn at_its_defaults_mono_comes_out_unchanged_and_stereo_as_its_mean() {
    for body in [r#""parameters": {}"#, r#""parameters": {"bypass": true, "gain": -9}"#] {
        assert!(render(kMono, kMono, body) == input(|frame| noise(0, frame)));
        let mean = input(|frame| (noise(0, frame) + noise(1, frame)) / 2.0);
        assert!(render(kStereo, kMono, body) == mean);
    }
}

#[test]
fn no_direction_and_no_layout_changes_the_level() {
    for parameters in [
        r#""azimuth": 90"#,
        r#""azimuth": -120, "elevation": 40, "width": 0, "size": 30"#,
        r#""spin": 20, "walk": "sphere", "width": 300"#,
        r#""azimuth": 70, "layout": "binaural""#,
        r#""azimuth": 70, "layout": "ambi1""#,
    ] {
        let output = render(kMono, kMono, &format!(r#""parameters": {{{parameters}}}"#));
        below(difference_db(&output, &input(|frame| noise(0, frame))), -120.0, parameters);
    }
}

/// In front, a mono source is 3 dB down in each of two speakers.
#[test]
fn envelopes_eq_and_distance_sound_as_they_do_in_front_on_stereo() {
    let body = r#""parameters": {"distance": 12, "doppler": 100, "volume_time": 80},
        "curves": {"eq": {"points": [[100, 6], [900, -6]]}, "volume": {"points": [[0, 0], [1, 1]]}}"#;
    let left = render(kMono, kStereo, body).swap_remove(0);
    assert!((0.001..0.2).contains(&peak(&left)));
    let expected = input(|frame| left[frame] * std::f32::consts::SQRT_2);
    below(difference_db(&render(kMono, kMono, body), &expected), -120.0, "mono against stereo");
}

#[test]
fn the_synth_plays_at_one_level_on_every_side() {
    let [front, right] = [0, 90].map(|azimuth| {
        let mut plugin = Plugin::with(SYNTH, &format!(r#""azimuth": {azimuth}"#));
        assert!(plugin.ask_for(0, kMono));
        plugin.start();
        plugin.play(0, 69, 0.0);
        plugin.render(0.1, noise)
    });
    assert!(peak(&front[0]) > 0.1);
    below(difference_db(&front, &right), -120.0, "right against front");
}
