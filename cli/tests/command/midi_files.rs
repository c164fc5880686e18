use crate::signal::{peak, pitch_hz};
use crate::studio::Studio;

const END: &[u8] = &[0, 0xFF, 0x2F, 0];
const ONE_SECOND_BEATS: &[u8] = &[0xFF, 0x51, 3, 0x0F, 0x42, 0x40];

/// Each track is its delta times and events. A usual `division` is 100 ticks to a beat.
pub fn file(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let mut bytes =
        [b"MThd", &[0, 0, 0, 6, 0, format, 0, tracks.len() as u8][..], &division].concat();
    for track in tracks {
        bytes.extend([b"MTrk", &(track.len() as u32 + 4).to_be_bytes(), *track, END].concat());
    }
    bytes
}

fn with_song(track: &[u8]) -> Studio {
    let studio = Studio::new();
    studio.write("song.mid", file(0, [0, 100], &[track]));
    studio
}

fn onset(samples: &[f32]) -> usize {
    samples.iter().position(|&sample| sample != 0.0).unwrap()
}

fn cents_off(samples: &[f32], rate_hz: f64, expected_hz: f64) -> f64 {
    (1200.0 * (pitch_hz(samples, rate_hz) / expected_hz).log2()).abs()
}

#[test]
fn a_note_is_a_sine_in_front_at_48_khz_unless_told_otherwise() {
    let studio = with_song(&[0, 0x90, 69, 100, 100, 69, 0]);
    for (options, rate_hz) in [("", 48_000), ("--rate 44.1k", 44_100)] {
        let output = studio.render("song.mid", options);
        let [left, right] = &output.channels[..] else { panic!() };
        assert!(
            output.rate_hz == rate_hz
                && peak(left) > 0.01
                && (peak(left) - peak(right)).abs() < 1e-6
        );
        assert!(cents_off(&left[2000..20_000], rate_hz.into(), 440.0) < 0.01);
    }
}

#[test]
fn notes_start_where_the_files_timing_puts_them() {
    let (slowing, note) =
        ([&[50], ONE_SECOND_BEATS].concat(), [100, 0x90, 69, 100, 10, 0x80, 69, 0]);
    let studio = Studio::new();
    for (song, options, frame) in [
        (file(1, [0, 100], &[&slowing, &note]), "", 36_000),
        (file(1, [0, 100], &[&slowing, &note]), "--set eq=linear-phase", 36_000),
        (file(1, [0, 100], &[&slowing, &note]), "--tempo 240", 12_000),
        (file(2, [0, 100], &[&slowing, &note]), "", 60_000),
        (file(1, [-25_i8 as u8, 40], &[&slowing, &note]), "", 4800),
    ] {
        studio.write("song.mid", song);
        let onset = onset(&studio.render("song.mid", options).channels[0]);
        assert!((frame..frame + 3).contains(&onset), "{onset}, not {frame}");
    }
}

#[test]
fn synced_motion_follows_the_tempo_map_and_the_time_signature() {
    let three_four = [0, 0xFF, 0x58, 4, 3, 2, 24, 8];
    let studio = with_song(
        &[&three_four[..], &[0, 0x90, 69, 100, 100], ONE_SECOND_BEATS, &[127, 0x80, 69, 0]]
            .concat(),
    );
    studio.render("song.mid", "--set spin_sync=1-bar --trace trace.csv");
    let trace = String::from_utf8(studio.read("trace.csv")).unwrap();
    assert!(trace.contains("\n0.500000,120.0000,") && trace.contains("\n1.500000,-120.0000,"));
}

#[test]
fn a_render_lets_go_of_held_notes_and_lasts_until_they_fade() {
    let studio = with_song(&[0, 0xB0, 64, 127, 0, 0x90, 69, 100, 100, 0x90, 72, 100]);
    let lengths = [61, 8192].map(|block| {
        let left = studio
            .render("song.mid", &format!("--set release=2s --block {block}"))
            .channels
            .remove(0);
        assert!(peak(&left[30_000..]) > 1e-3 && peak(&left[left.len() - 10..]) < 1e-5);
        left.len()
    });
    assert!(lengths[0] == lengths[1] && (118_000..126_000).contains(&lengths[0]), "{lengths:?}");
}

#[test]
fn the_pitch_wheel_reaches_its_full_range() {
    let studio = with_song(&[0, 0xE0, 127, 127, 0, 0x90, 67, 100, 100, 0x80, 67, 0]);
    assert!(
        cents_off(&studio.render("song.mid", "").channels[0][4000..20_000], 48_000.0, 440.0) < 0.01
    );
}

#[test]
fn a_scale_and_a_key_map_tune_the_synth() {
    let studio = with_song(&[0, 0x90, 61, 100, 100, 0x80, 61, 0]);
    studio.write("fifths.scl", "Fifths\n2\n3/2\n2/1");
    studio.write("at-200.kbm", "0\n0\n127\n60\n60\n200.0\n0");
    for (options, hz) in
        [("--scale fifths.scl", 392.438_348), ("--scale fifths.scl --keymap at-200.kbm", 300.0)]
    {
        assert!(
            cents_off(&studio.render("song.mid", options).channels[0][2000..20_000], 48_000.0, hz)
                < 0.01
        );
    }
}

#[test]
fn a_tuning_written_as_scala_plays_the_pitches_of_its_table() {
    let studio = with_song(&[0, 0x90, 93, 100, 100, 0x80, 93, 0]);
    let table = studio.run("wave tuning --fit A0,A4,A8 --scala bent.scl").stdout;
    let row = table.lines().find(|row| row.starts_with("93,A6,1760.000000,")).unwrap();
    let hz: f64 = row.split(',').nth(3).unwrap().parse().unwrap();
    assert!(hz > 1770.0 && table.contains("\n69,A4,440.000000,440.000000,"), "{row}");
    for options in ["--scale bent.scl --keymap bent.kbm", "--set tuning=polynomial"] {
        assert!(
            cents_off(&studio.render("song.mid", options).channels[0][2000..20_000], 48_000.0, hz)
                < 0.01
        );
    }
}

#[test]
fn a_cut_off_song_plays_as_far_as_it_goes_and_says_so() {
    let studio = with_song(&[0, 0x90, 69, 100, 50, 0x80, 69, 0, 50, 0x90, 70, 100]);
    let song = studio.read("song.mid");
    studio.write("song.mid", &song[..song.len() - 6]);
    let (output, warnings) = studio.render_warned("song.mid", "");
    assert!(peak(&output.channels[0]) > 0.01 && warnings.contains("track 1 is cut off"));
}

#[test]
fn a_channels_coarse_and_fine_tuning_are_heard() {
    // Two semitones up, then half of one down.
    let coarse = [0, 0xB0, 101, 0, 0, 100, 2, 0, 6, 66];
    let fine = [0, 100, 1, 0, 6, 32, 0, 38, 0];
    let studio = with_song(&[&coarse[..], &fine, &[0, 0x90, 69, 100, 100, 69, 0]].concat());
    let left = studio.render("song.mid", "").channels.remove(0);
    assert!(cents_off(&left[2000..20_000], 48_000.0, 440.0 * (1.5_f64 / 12.0).exp2()) < 0.01);
}

#[test]
fn a_note_that_overlaps_the_last_of_its_key_lasts_to_its_own_end() {
    for overlap in [0, 4] {
        let studio = with_song(&[0, 0x90, 69, 100, 100, 69, 100, overlap, 69, 0, 100, 69, 0]);
        let left = studio.render("song.mid", "--set release=10ms").channels.remove(0);
        assert!(peak(&left[44_000..47_000]) > 0.9 * peak(&left[20_000..23_000]));
    }
}
