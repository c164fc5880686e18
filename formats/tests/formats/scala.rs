use crate::{assert_refused, seeded, spellings};
use gyre_dsp::{Keymap, Scale};
use gyre_formats::scala::{keymap_from_bytes, keymap_to_text, scale_from_bytes, scale_to_text};
use proptest::prelude::*;

pub const SCALE: &str = "! a.scl\n!\nGröße für Flöte\n 3\n!\n 408.0\n 3/2\n 2\n";
pub const KEYMAP: &str = "! a.kbm\n4\n0\n127\n60\n62 ! D\n440.0\n3\n! Pattern\n0\nX\n1\n";

#[test]
fn a_pitch_is_cents_or_a_ratio_with_any_remark() {
    for (line, cents) in [
        ("408.", 408.0),
        ("-5.0", -5.0),
        ("100.0 cents", 100.0),
        ("701,955", 701.955),
        ("4", 2400.0),
        ("10/20", -1200.0),
        ("\t4 / 1   E\\", 2400.0),
        ("2/1!octave", 1200.0),
        ("36893488147419103232/18446744073709551616", 1200.0),
    ] {
        assert_eq!(
            scale_from_bytes(format!("x\n1\n{line}").as_bytes()).unwrap().cents,
            [cents],
            "{line}"
        );
    }
}

#[test]
fn a_scale_reads_in_any_encoding_and_may_lack_a_description() {
    let expected = Scale::new("Größe für Flöte", vec![408.0, 1200.0 * 1.5_f64.log2(), 1200.0]);
    for bytes in spellings::of(SCALE).into_iter().chain([format!("\n\n{SCALE}").into()]) {
        assert_eq!(scale_from_bytes(&bytes).as_ref(), Ok(&expected));
    }
    assert_eq!(scale_from_bytes(b"!\n\n1\n2"), Ok(Scale::new("", vec![1200.0])));
    assert_eq!(scale_from_bytes(b"12\n0"), Ok(Scale::new("12", vec![])));
}

#[test]
fn keys_left_out_at_the_end_of_a_map_are_silent() {
    for bytes in spellings::of(KEYMAP) {
        let keymap = keymap_from_bytes(&bytes).unwrap();
        assert_eq!(keymap.degrees, [Some(0), None, Some(1), None]);
        assert_eq!(
            (keymap.reference_key, keymap.reference_hz, keymap.octave_degree),
            (62, 440.0, 3)
        );
    }
}

#[test]
fn a_fault_is_named_with_its_line() {
    for pitch in ["-3/2", "3/0", "0", "3/", "1.5/2", "fifth"] {
        assert_refused(scale_from_bytes(format!("x\n1\n{pitch}").as_bytes()), &["line 3", pitch]);
    }
    assert_refused(scale_from_bytes(b"x\n2\n3/2"), &["ends before pitch 2 of 2"]);
    assert_refused(scale_from_bytes(b"x\n4000000000\n3/2"), &["limit"]);
    assert_refused(
        keymap_from_bytes(KEYMAP.replace("440.0", "0").as_bytes()),
        &["line 7", "frequency"],
    );
    assert_refused(keymap_from_bytes(KEYMAP.replace("62", "61").as_bytes()), &["61", "unmapped"]);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn what_is_written_reads_back(
        name in "[a-z1!\n ]{0,6}",
        millicents in proptest::collection::vec(-9_000_000..9_000_000, 0..20),
        degrees in proptest::collection::vec(proptest::option::of(-20..20), 0..9),
        reference_hz in 1.0..9000.0,
    ) {
        let scale = Scale::new(name, millicents.into_iter().map(|m| f64::from(m) / 1000.0).collect());
        prop_assert_eq!(scale_from_bytes(scale_to_text(&scale).as_bytes()).unwrap().cents, scale.cents);
        let mut keymap = Keymap::default();
        (keymap.degrees, keymap.reference_hz) = ([vec![Some(0)], degrees].concat(), reference_hz);
        prop_assert_eq!(keymap_from_bytes(keymap_to_text(&keymap).as_bytes()), Ok(keymap));
    }
}

#[test]
fn steps_of_an_equal_division_are_not_a_ratio() {
    let cents = |pitch: &str| {
        let scale = gyre_formats::scala::scale_from_bytes(format!("A\n1\n{pitch}").as_bytes());
        scale.map(|scale| scale.cents[0])
    };
    for (pitch, expected) in [
        (r"7\12", 700.0),
        (r"7 \ 12 ! a fifth", 700.0),
        (r"-1\24", -50.0),
        (r"2.5\10", 300.0),
        (r"13\13<3>", 1901.955),
        (r"1\2<9/4>", 701.955),
    ] {
        assert!((cents(pitch).unwrap() - expected).abs() < 1e-3, "{pitch}");
    }
    for pitch in [r"7\0", r"7\", r"7\12<3", "2^(7/12)", "3/2/2", "4:5:6"] {
        assert_refused(cents(pitch), &["line 3"]);
    }
}
