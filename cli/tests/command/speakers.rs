use crate::studio::Studio;

fn steady() -> Studio {
    Studio::with_input(&[vec![0.5; 4800]])
}

/// The last frame of each channel.
fn levels(studio: &Studio, options: &str) -> (Vec<f32>, String) {
    let (wav, warnings) = studio.render_warned("in.wav", options);
    (wav.channels.iter().map(|channel| (channel[4799] * 1e3).round() / 1e3).collect(), warnings)
}

#[test]
fn a_named_layout_has_its_channels_and_wav_names_those_that_it_can() {
    let studio = steady();
    let (ring, _) = levels(&studio, "--speakers ring-8 --set azimuth=-45");
    assert_eq!(ring, [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.5]);
    for (name, channels, mask) in
        [("5.1.2", 8, 0x503F), ("5.1.4", 10, 0x2_D03F), ("7.1.2", 10, 0), ("22.2", 24, 0)]
    {
        let wav = studio.render("in.wav", &format!("--speakers {name}"));
        assert_eq!((wav.channels.len(), wav.mask), (channels, Some(mask)), "{name}");
    }
}

#[test]
fn a_file_sets_the_channels_and_can_be_mirrored() {
    let studio = steady();
    studio.write("room.csv", "channel,azimuth\n5,90\n2,-90\n1,0");
    let (plain, warnings) = levels(&studio, "--speakers room.csv --set azimuth=90");
    assert_eq!(plain, [0.0, 0.0, 0.0, 0.0, 0.5]);
    assert!(warnings.contains("room.csv: azimuth is taken as clockwise"), "{warnings}");
    let (mirrored, _) = levels(&studio, "--speakers room.csv --mirror --set azimuth=90");
    assert_eq!(mirrored, [0.0, 0.5, 0.0, 0.0, 0.0]);
}

#[test]
fn a_presets_speakers_play_unless_a_layout_is_asked_for() {
    let studio = steady();
    studio.write("ring.gyre", r#"{"format": 2, "speakers": "ring-5"}"#);
    assert_eq!(studio.render("in.wav", "--preset ring.gyre").channels.len(), 5);
    assert_eq!(studio.render("in.wav", "--preset ring.gyre --layout quad").channels.len(), 4);
}

#[test]
fn a_bad_layout_is_refused_before_any_file_is_written() {
    let studio = steady();
    studio.write("room.csv", "channel,azimuth\n1,90\n1,-90");
    for (speakers, words) in [("room.csv", "room.csv: speaker 2"), ("ring-2", "ring-3 to ring-64")]
    {
        let run = studio.run(&format!("render in.wav out.wav --speakers {speakers}"));
        assert!(run.status == Some(1) && run.stderr.contains(words), "{}", run.stderr);
    }
    assert!(!studio.path("out.wav").exists());
}
