use crate::signal::{difference_db, noise, peak, sine};
use crate::studio::Studio;
use crate::wav;
use std::fs;

pub fn fixture(name: &str) -> Vec<u8> {
    fs::read(format!("{}/tests/audio/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn with_defaults_the_output_is_the_input_at_any_length() {
    for frames in [0, 1, 1024, 30_001] {
        let input = [noise(1, frames), noise(2, frames)];
        assert!(
            difference_db(&Studio::with_input(&input).render("in.wav", "").channels, &input)
                < -120.0
        );
    }
}

#[test]
fn latency_is_taken_out_and_the_tail_is_kept_only_if_asked() {
    let input = [noise(1, 3000), noise(2, 3000)];
    let studio = Studio::with_input(&input);
    for block in [61, 65_536] {
        let output = studio.render("in.wav", &format!("--set eq=linear-phase --block {block}"));
        assert!(difference_db(&output.channels, &input) < -120.0);
    }
    let cut = studio.render("in.wav", "--preset telephone").channels.remove(0);
    let whole = studio.render("in.wav", "--preset telephone --tail").channels.remove(0);
    assert!(whole.starts_with(&cut) && cut.len() == 3000);
    assert!(peak(&whole[3000..]) > 0.001 && peak(&whole[whole.len() - 10..]) < 1e-6);
}

#[test]
fn every_size_of_wav_sample_is_read() {
    let studio = Studio::new();
    let cases: [(u16, &[u8]); 5] = [
        (1, &[0xC0, 0x60]),
        (1, &[0, 0x40, 0, 0xE0]),
        (1, &[0, 0, 0x40, 0, 0, 0xE0]),
        (1, &[0, 0, 0, 0x40, 0, 0, 0, 0xE0]),
        (3, &[0.5, -0.25].map(f64::to_le_bytes).concat()),
    ];
    for (tag, frame) in cases {
        studio.write("in.wav", wav::file(tag, 2, frame.len() / 2, frame));
        assert!(
            difference_db(&studio.render("in.wav", "").channels, &[vec![0.5], vec![-0.25]])
                < -120.0
        );
    }
}

#[test]
fn other_formats_are_known_by_content_and_keep_their_length_and_timing() {
    let tones = [sine(440.0, 0.5, 16_000.0, 4000), sine(660.0, 0.25, 16_000.0, 4000)];
    let studio = Studio::new();
    for (name, most_error_db) in [
        ("tones.rf64", -120.0),
        ("tones.aiff", -85.0),
        ("tones.flac", -85.0),
        ("tones-ulaw.wav", -35.0),
        ("tones.ogg", -25.0),
        ("tones.mp3", -25.0),
    ] {
        studio.write("sound", fixture(name));
        let output = studio.render("sound", "");
        let error_db = difference_db(&output.channels, &tones);
        assert!(output.rate_hz == 16_000 && error_db < most_error_db, "{name}: {error_db}");
    }
}

#[test]
fn a_cut_off_file_says_so() {
    let studio = Studio::new();
    for name in
        ["tones.rf64", "tones.aiff", "tones.flac", "tones-ulaw.wav", "tones.ogg", "tones.mp3"]
    {
        let bytes = fixture(name);
        studio.write(name, &bytes[..bytes.len() - 301]);
        let run = studio.run(&format!("render {name} out.wav"));
        assert!(
            run.stderr.contains(name) && run.stderr.contains("damaged"),
            "{name}: {}",
            run.stderr
        );
    }
    assert_eq!(studio.render_warned("tones.rf64", "").0.channels[0].len(), 3949);
}

#[test]
fn a_recording_whose_header_was_never_finished_is_read_whole() {
    let studio = Studio::new();
    studio.write("in.wav", [wav::file(1, 1, 2, &[]), vec![1; 200]].concat());
    let (output, warnings) = studio.render_warned("in.wav", "");
    assert!(output.channels[0].len() == 100 && warnings.contains("no length"));
}

#[test]
fn extra_channels_and_samples_that_are_not_numbers_are_reported() {
    let studio = Studio::with_input(&[vec![0.5, f32::NAN], vec![0.25, 0.25], vec![1.0, 1.0]]);
    let (output, warnings) = studio.render_warned("in.wav", "");
    assert!(difference_db(&output.channels, &[vec![0.5, 0.0], vec![0.25, 0.25]]) < -120.0);
    assert!(warnings.contains("3 channels") && warnings.contains("not finite"), "{warnings}");
}

#[test]
fn each_layout_has_its_channels_and_its_mask() {
    let studio = Studio::with_input(&[noise(1, 2000)]);
    for (layout, channels, mask) in [
        ("auto", 2, 0x3),
        ("binaural", 2, 0x3),
        ("quad", 4, 0x33),
        ("5.1", 6, 0x3F),
        ("7.1", 8, 0x63F),
        ("7.1.4", 12, 0x2D63F),
        ("ambi1", 4, 0),
        ("ambi7", 64, 0),
    ] {
        let output = studio.render("in.wav", &format!("--layout {layout} --set azimuth=-20"));
        assert_eq!((output.channels.len(), output.mask), (channels, Some(mask)), "{layout}");
        assert!(peak(&output.channels[0]) > 0.01, "{layout}");
    }
    assert_eq!(studio.render("in.wav", "--set layout=5.1").channels.len(), 6);
}

#[test]
fn integer_output_is_rounded_and_leaves_silence_silent() {
    let studio = Studio::with_input(&[noise(1, 1001)]);
    let exact = studio.render("in.wav", "--layout ambi2");
    for (bits, most_error_db) in [(16, -86.0), (24, -144.0)] {
        let output = studio.render("in.wav", &format!("--layout ambi2 --bits {bits}"));
        assert!(
            output.bits == bits && difference_db(&output.channels, &exact.channels) < most_error_db
        );
    }
    assert_eq!(peak(&studio.render("in.wav", "--layout 5.1 --bits 16").channels[3]), 0.0);
}

#[test]
fn clipping_is_reported_with_a_gain_that_cures_it() {
    let studio = Studio::with_input(&[vec![0.5; 10], vec![-0.5; 10]]);
    let (output, warnings) = studio.render_warned("in.wav", "--set gain=12 --bits 24");
    assert!(warnings.contains("clipped") && warnings.contains("gain=6.0"), "{warnings}");
    assert!(output.channels[0][5] > 0.999 && output.channels[1][5] == -1.0);
    studio.render("in.wav", "--set gain=6.0");
}
