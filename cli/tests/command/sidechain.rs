use crate::studio::Studio;

const DUCK: &str = r#"{"format": 2, "parameters": {"volume_trigger": "transient", "look_ahead": 5},
    "curves": {"volume": {"points": [[0, 0, "corner"], [0.5, 0, "corner"], [1, 1, "corner"]]}}}"#;

fn studio() -> Studio {
    let studio = Studio::with_input(&[vec![0.5; 9000], vec![0.5; 9000]]);
    studio.write("duck.gyre", DUCK);
    studio.write(
        "kick.wav",
        crate::wav::float(&[(0..5000).map(|at| f32::from(at >= 4000)).collect()]),
    );
    studio
}

#[test]
fn a_short_mono_sidechain_ducks_the_input_on_its_hit() {
    let wav = studio().render("in.wav", "--preset duck.gyre --sidechain kick.wav --block 777");
    assert_eq!(wav.channels[0].len(), 9000);
    assert_eq!([0, 3759, 4000, 8999].map(|frame| wav.channels[0][frame]), [0.5, 0.5, 0.0, 0.0]);
}

#[test]
fn a_sidechain_that_is_missing_unused_or_at_another_rate_is_named() {
    let studio = studio();
    for (options, words) in [
        ("--preset duck.gyre --set trigger_source=sidechain", "give one with --sidechain"),
        ("--sidechain kick.wav", "kick.wav: no envelope waits for its hits"),
    ] {
        assert!(studio.render_warned("in.wav", options).1.contains(words), "{options}");
    }
    let mut slow = studio.read("kick.wav");
    slow[24..28].copy_from_slice(&44_100_u32.to_le_bytes());
    studio.write("slow.wav", slow);
    let run = studio.run("render in.wav out.wav --sidechain slow.wav");
    assert!(run.stderr.contains("slow.wav: it is at 44100 Hz"), "{}", run.stderr);
}
