use crate::midi_files;
use crate::signal::noise;
use crate::studio::Studio;

#[test]
fn bad_input_is_named_and_harms_no_file() {
    let studio = Studio::with_input(&[noise(1, 100)]);
    let input = studio.read("in.wav");
    let mut slow = input.clone();
    slow[24..28].copy_from_slice(&400_u32.to_le_bytes());
    let files: [(&str, &[u8]); 10] = [
        ("out.wav", b"an earlier take"),
        ("words.txt", b"These are not the contents of any format."),
        ("empty.wav", b""),
        ("stub.wav", &input[..30]),
        ("slow.wav", &slow),
        ("stub.mid", b"MThd\0\0"),
        ("weeks.mid", &midi_files::file(0, [0, 1], &[&[0xFF, 0xFF, 0xFF, 0x7F, 0x90, 60, 1]])),
        ("newer.gyre", br#"{"format": 3}"#),
        ("moves.csv", b"time,gain\n0,1"),
        ("modes.csv", b"time,eq\n1,off"),
    ];
    files.iter().for_each(|(name, contents)| studio.write(name, contents));
    for (arguments, words) in [
        ("inn.wav out.wav", &["inn.wav", "mean \"in.wav\""][..]),
        ("words.txt out.wav", &["words.txt", "FLAC"]),
        ("empty.wav out.wav", &["empty.wav", "is empty"]),
        ("stub.wav out.wav", &["stub.wav", "cut off"]),
        ("slow.wav out.wav", &["slow.wav", "400 Hz"]),
        ("stub.mid out.wav", &["stub.mid", "MIDI"]),
        ("weeks.mid out.wav", &["weeks.mid", "6 hours"]),
        ("in.wav ./in.wav", &["in.wav", "overwrite"]),
        ("in.wav -", &["standard output"]),
        ("in.wav out.wav --trace -", &["standard output"]),
        ("in.wav out.flac", &["out.flac", "only WAV"]),
        ("in.wav nowhere/out.wav", &["nowhere", "does not exist"]),
        ("in.wav out.wav --trace nowhere/trace.csv", &["trace.csv", "does not exist"]),
        ("in.wav new.wav --trace ./new.wav", &["new.wav", "overwrite"]),
        ("in.wav out.wav --automation moves.csv --trace moves.csv", &["moves.csv", "overwrite"]),
        ("in.wav out.wav --automation modes.csv", &["modes.csv", "eq cannot change"]),
        ("in.wav out.wav --automation words.txt", &["words.txt"]),
        ("in.wav out.wav --eq words.txt", &["words.txt"]),
        ("in.wav out.wav --sofa words.txt", &["words.txt"]),
        ("in.wav out.wav --scale words.txt", &["words.txt"]),
        ("in.wav out.wav --keymap words.txt", &["words.txt, line 1"]),
        ("in.wav out.wav --preset newer.gyre", &["newer.gyre", "format 3"]),
        ("in.wav out.wav --preset neewer.gyre", &["mean \"newer.gyre\""]),
        ("in.wav out.wav --preset telefone", &["mean \"Telephone\""]),
        ("in.wav out.wav --set azimut=1", &["mean \"azimuth\""]),
        ("in.wav out.wav --set gain=99", &["gain", "24 dB"]),
        ("in.wav out.wav --set gain", &["ID=VALUE"]),
        ("in.wav out.wav --layout binuaral", &["mean \"binaural\""]),
        ("in.wav out.wav --tempo 0", &["--tempo"]),
        ("in.wav out.wav --start nan", &["--start"]),
        ("in.wav out.wav --block 0", &["--block"]),
        ("in.wav out.wav --rate 44100", &["in.wav", "--rate"]),
    ] {
        let run = studio.run(&format!("render {arguments}"));
        assert!(matches!(run.status, Some(1 | 2)), "{arguments}: {:?}", run.status);
        assert!(words.iter().all(|word| run.stderr.contains(word)), "{arguments}: {}", run.stderr);
        assert!(files.iter().all(|(name, contents)| studio.read(name) == *contents), "{arguments}");
        assert!(
            studio.read("in.wav") == input && studio.file_count() == files.len() + 1,
            "{arguments}"
        );
    }
}

#[test]
fn settings_that_do_nothing_are_reported() {
    let studio = Studio::with_input(&[noise(1, 100)]);
    studio.write("late.csv", "time,gain\n500,-6");
    let warnings = studio.render_warned("in.wav", "--set fm_depth=2 --automation late.csv").1;
    assert!(warnings.contains("fm_depth") && warnings.contains("500 s"), "{warnings}");
}

#[cfg(unix)]
#[test]
fn a_link_to_the_input_is_the_input() {
    let studio = Studio::with_input(&[noise(1, 100)]);
    std::os::unix::fs::symlink("in.wav", studio.path("link.wav")).unwrap();
    assert_eq!(studio.run("render in.wav link.wav").status, Some(1));
}

#[cfg(unix)]
#[test]
fn an_interrupted_render_leaves_nothing_behind() {
    let studio = Studio::new();
    let hours = [0, 0x90, 60, 100, 0xFF, 0xFF, 0x7F, 0x80, 60, 0];
    studio.write("song.mid", midi_files::file(0, [0, 100], &[&hours]));
    let mut command = studio.command("render song.mid out.wav --block 1");
    let mut render = command.stderr(std::process::Stdio::null()).spawn().unwrap();
    while studio.file_count() == 1 && render.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    let interrupt = format!("kill -INT {}", render.id());
    assert!(std::process::Command::new("sh").args(["-c", &interrupt]).status().unwrap().success());
    assert_eq!((render.wait().unwrap().code(), studio.file_count()), (Some(1), 1));
}

#[cfg(unix)]
#[test]
fn a_render_under_nohup_outlives_a_hang_up() {
    use std::process::{Command, Stdio};
    let studio = Studio::new();
    let twenty_seconds = [0, 0x90, 60, 100, 0x9F, 0x20, 0x80, 60, 0];
    studio.write("song.mid", midi_files::file(0, [0, 100], &[&twenty_seconds]));
    let gyre = studio.command("render song.mid out.wav --block 1");
    let mut command = Command::new("nohup");
    command.arg(gyre.get_program()).args(gyre.get_args()).current_dir(studio.path(""));
    let mut render = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while studio.file_count() == 1 && render.try_wait().unwrap().is_none() {
        std::thread::yield_now();
    }
    let hang_up = format!("kill -HUP {}", render.id());
    assert!(Command::new("sh").args(["-c", &hang_up]).status().unwrap().success());
    assert!(render.wait().unwrap().success() && studio.path("out.wav").exists());
}
