use crate::{assert_refused, seeded, spellings};
use gyre_formats::eq::{self, Imported};
use proptest::prelude::*;
use std::f64::consts::{FRAC_1_SQRT_2, TAU};

pub const LIST: &str = "Preamp: -3.5 dB\n# Küche\nFilter 1: ON LSC Fc 90 Hz Gain 3.5 dB Q 0.7\n\
    Filter 2: OFF PK Fc 400 Hz Gain 9 dB Q 1\nFilter 3: ON PK Fc 3100 Hz Gain -4.2 dB Q 2.5\n";

fn import(text: &str) -> Imported {
    eq::from_bytes(text.as_bytes()).unwrap()
}

fn db_at(text: &str, hz: f64) -> f64 {
    import(text).curve.value_at(hz.log2())
}

/// The second route: the cookbook's digital coefficients, evaluated on the unit circle.
fn biquad_db(kind: &str, centre_hz: f64, gain_db: f64, q: f64, hz: f64) -> f64 {
    let (sin, c) = (TAU * centre_hz / 48_000.0).sin_cos();
    let (a, alpha) = (10_f64.powf(gain_db / 40.0), sin / (2.0 * q));
    let poles = [1.0 + alpha, -2.0 * c, 1.0 - alpha];
    let shelf = |sign: f64| {
        let (c, lift) = (c * sign, 2.0 * a.sqrt() * alpha);
        let (top, bottom) = (a + 1.0 - (a - 1.0) * c, a + 1.0 + (a - 1.0) * c);
        let zeros = [top + lift, sign * 2.0 * (a - 1.0 - (a + 1.0) * c), top - lift];
        (
            zeros.map(|b| a * b),
            [bottom + lift, sign * -2.0 * (a - 1.0 + (a + 1.0) * c), bottom - lift],
        )
    };
    let (zeros, poles) = match kind {
        "PK" => (
            [1.0 + alpha * a, -2.0 * c, 1.0 - alpha * a],
            [1.0 + alpha / a, -2.0 * c, 1.0 - alpha / a],
        ),
        "LSC" => shelf(1.0),
        "HSC" => shelf(-1.0),
        "LPQ" => ([0.5, 1.0, 0.5].map(|b| b * (1.0 - c)), poles),
        "HPQ" => ([0.5, -1.0, 0.5].map(|b| b * (1.0 + c)), poles),
        "BP" => ([alpha, 0.0, -alpha], poles),
        _ => ([1.0, -2.0 * c, 1.0], poles),
    };
    let (sin, cos) = (TAU * hz / 48_000.0).sin_cos();
    let size = |[k0, k1, k2]: [f64; 3]| ((k0 + k2) * cos + k1).hypot((k0 - k2) * sin);
    20.0 * (size(zeros) / size(poles)).log10()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_filter_list_is_followed_within_a_fifth_of_a_decibel(
        filters in proptest::collection::vec((0..12_usize, 4.4..14.3, -15.0..15.0, -2.0..5.6), 1..8),
    ) {
        let filters: Vec<_> = filters.into_iter().map(|(kind, octave, gain_db, log_q)| {
            let kind = ["LSC", "HSC", "LPQ", "HPQ", "BP", "NO"].get(kind).unwrap_or(&"PK");
            let gain_db = if ["PK", "LSC", "HSC"].contains(kind) { gain_db } else { 0.0 };
            (*kind, f64::exp2(octave), gain_db, f64::exp2(log_q))
        }).collect();
        let text: String = filters.iter().map(|(kind, hz, gain_db, q)| {
            format!("Filter: ON {kind} Fc {hz} Hz Gain {gain_db} dB Q {q}\n")
        }).collect();
        let curve = import(&text).curve;
        for x in (0..20_000).map(|step| 20_f64.log2() + f64::from(step) / 2007.0) {
            let db: f64 = filters.iter().map(|&(kind, hz, db, q)| biquad_db(kind, hz, db, q, x.exp2())).sum();
            let miss = curve.value_at(x) - db.clamp(-60.0, 24.0);
            prop_assert!(miss.abs() < 0.2, "{miss} dB at {} Hz for\n{text}", x.exp2());
        }
    }
}

#[test]
fn a_few_filters_give_few_points() {
    let Imported { curve, notes } = import(LIST);
    assert!(curve.points().len() < 30 && notes.is_empty(), "{} {notes:?}", curve.points().len());
    assert!((curve.value_at(3100_f64.log2()) + 7.7).abs() < 0.1);
}

#[test]
fn each_type_has_its_programs_defaults() {
    for (filter, hz, expected_db) in [
        ("HP Fc 100 Hz", 50.0, biquad_db("HPQ", 100.0, 0.0, FRAC_1_SQRT_2, 50.0)),
        ("HP Q Fc 100 Hz Q 2", 100.0, 6.02),
        ("LP1 Fc 100 Hz", 1000.0, -20.05),
        ("HP1 Fc 100 Hz", 100.0, -3.01),
        ("NO Fc 600 Hz", 610.0, -3.05),
        ("PEQ Fc 100 Hz Gain 12 dB BW Oct 2", 200.0, 6.0),
        ("Modal Fc 100 Hz Gain 3 dB Q 5.41 T60 target 100 ms", 100.0, 3.0),
        ("LS Fc 300 Hz Gain 12 dB", 150.0, biquad_db("LSC", 300.0, 12.0, 0.6616, 150.0)),
        ("LS Q Fc 300 Hz Gain 12 dB Q 0.7", 300.0, 6.0),
        ("LS Fc 300 Hz Gain 12 dB Q 0.7071", 423.8, 6.0),
        ("HS Fc 3000 Hz Gain -12 dB Q 0.5", 1588.0, -6.0),
        ("LS Fc 105 Hz Gain 12 dB Q 0.70", 105.0, 6.0),
        ("HS Fc 10000 Hz Gain -4 dB Q 0.70", 10_000.0, -2.0),
        ("Modal Fc 100H z Gain 3,0 dB Q 5,41", 100.0, 3.0),
        ("HP Fc 100 Hz Gain 9 dB Q 0", 100.0, -3.01),
        ("Notch Q Fc 600 Hz Q 1", 971.0, -3.0),
        ("LS Fc 300 Hz Gain 12 dB BW Oct 3", 300.0, 6.0),
        ("PK Fc 100 Hz Gain 12 dB Q 9 BW Oct 2", 200.0, 6.0),
        ("PK Fc 100 Hz Gain 3 dB Q 1 for the bass", 100.0, 3.0),
        ("All pass Fc 100 Hz Q 0.707", 100.0, 0.0),
        ("IIR Order 1 Coefficients 1 1 2 0", 16_000.0, -6.02),
        ("IIR Order 2 Coefficients 1 0 0 1 0 0.5", 12_000.0, 6.02),
        ("HSC 6 dB Fc 100 Hz Gain -6 dB", 100.0, -3.0),
        ("LS 6dB Fc 100 Hz Gain 12 dB", 199.5, 6.0),
        ("HS 12dB Fc 2000 Hz Gain 12 dB", 1416.0, 6.0),
    ] {
        let db = db_at(&format!("Filter: ON {filter}"), hz);
        assert!((db - expected_db).abs() < 0.1, "{filter}: {db}");
    }
}

#[test]
fn other_spellings_of_a_list_give_the_same_curve() {
    let commas = LIST.replace('.', ",");
    let texts = [
        LIST.to_lowercase(),
        LIST.replace(' ', "\t"),
        LIST.replace("3100", "3,100"),
        LIST.replace("3100 Hz", "3.1 kHz"),
        commas.replace("3100", "3.100"),
        commas.replace("3100", "3\u{A0}100"),
        format!(
            "Filter Settings file\n\nRoom EQ V5.20\nNotes:\nEqualiser: Generic\nMay 3\n{LIST}Filter 4: ON None"
        ),
    ];
    for bytes in spellings::of(LIST).into_iter().chain(texts.map(String::into_bytes)) {
        assert_eq!(eq::from_bytes(&bytes), Ok(import(LIST)), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn a_line_that_is_left_out_is_reported_by_number() {
    let text = "Preamp: -1 dB\nInclude: more.txt\nFilter: ON AP Fc 90 Hz Q 1\n\
        Channel: L\nPreamp: -2 dB\nChannel: R\nPreamp: -4 dB\nChannel: all\nPreamp: -8 dB";
    let Imported { curve, notes } = import(text);
    assert_eq!(curve.value_at(10.0), -11.0);
    assert_eq!(
        notes.iter().map(|note| &note[..6]).collect::<Vec<_>>(),
        ["line 2", "line 3", "line 4", "line 7"]
    );
}

#[test]
fn nothing_that_sets_a_level_is_lost_in_rews_heading() {
    let text = "Filter Settings file\nNotes:\nMay 3\n> Preamp: -1 dB\nFitler 1: ON HP Fc 90 Hz\n\
        Include: more.txt\nChannel: L\nPreamp: -2 dB\nChannel: R\nPreamp: -4 dB";
    let Imported { curve, notes } = import(text);
    assert_eq!(curve.value_at(10.0), -2.0);
    let lines: Vec<_> = notes.iter().filter_map(|note| note.split(':').next()).collect();
    assert_eq!(lines, ["line 4", "line 5", "line 6", "line 7", "line 10"]);
}

#[test]
fn a_filter_that_cannot_be_read_refuses_the_file() {
    for (filter, cause) in [
        ("ON PK Fc 100 Hz Q 1", "no Gain"),
        ("ON PK Fc 100 Hz Gain 3 dB", "no Q"),
        ("ON PK Fc 100 Hz Gain 3 dB Q 0", "Q from"),
        ("ON PK Fc -100 Hz Gain 3 dB Q 1", "frequency"),
        ("ON PK Fc 100 Hz Gain x dB Q 1", "gain x"),
        ("ON IIR Order 2 Coefficients 1 0 1 0", "coefficients"),
        ("ON L-T Fc 20 Hz", "L-T"),
        ("ON PK Fc `f` Hz Gain 3 dB Q 1", "expression"),
    ] {
        assert_refused(
            eq::from_bytes(format!("# A\nFilter: {filter}").as_bytes()),
            &["line 2", cause],
        );
    }
    assert_refused(eq::from_bytes(LIST.repeat(501).as_bytes()), &["1000 filters"]);
}

#[test]
fn gain_past_the_range_is_held_and_said() {
    let Imported { curve, notes } = import("Filter: ON PK Fc 1000 Hz Gain 30 dB Q 1");
    assert!((23.95..=24.0).contains(&curve.value_at(1000_f64.log2())));
    assert!(notes[0].contains("+24 dB"));
}

#[test]
fn a_shelf_that_could_be_read_two_ways_says_which_was_taken() {
    let notes = |filter: &str| import(&format!("Filter: ON {filter}")).notes.concat();
    assert!(notes("LS Fc 105 Hz Gain 5 dB Q 0.70").contains("read as the shelf's centre"));
    assert!(notes("LS Fc 105 Hz Gain 5 dB Q 0.71").contains("read as the shelf's corner"));
    assert_eq!(notes("LSC Fc 105 Hz Gain 5 dB Q 0.71") + &notes("LS Fc 105 Hz Gain 5 dB"), "");
}

#[test]
fn a_microphones_stage_is_not_added_to_the_speakers() {
    let text = "Stage: pre-mix\nPreamp: -1 dB\nStage: capture\nPreamp: -2 dB\n\
        Stage: post-mix capture\nChannel: R ALL\nFilter for both: ON PK Fc 100 Hz Gain -4 dB Q 1";
    assert!((db_at(text, 100.0) + 5.0).abs() < 0.1);
    assert_eq!(import(text).notes, ["line 4: left out, as it is for another stage"]);
}

pub const FILTER_TABLE: &str = "Generic\n\
    Number\tEnabled\tControl\tType\tFrequency(Hz)\tGain(dB)\tQ\tBandwidth(Hz)\n\
    1\tTrue\tManual\tLS_Q\t90.0\t3.5\t0.70\t\n2\tFalse\tAuto\tPK\t400.0\t9.0\t1.000\t400\n\
    3\tTrue\tAuto\tPK\t3100\t-4.2\t2.500\t1240\n4\tTrue\tManual\tHP_Q\t30.0\t\t0.90\n\
    5\tTrue\tAuto\tNone\t\n";

#[test]
fn a_table_of_filters_sounds_like_their_list() {
    let list = import(&format!("{LIST}Preamp: 3.5 dB\nFilter: ON HPQ Fc 30 Hz Q 0.9"));
    let german = FILTER_TABLE.replace('.', ",").replace('\t', ";");
    let units =
        "Type,Frequency,Gain,Q\n-,[kHz],dB,-\nLS,0.09,3.5,0.7\nPK,3.1,-4.2,2.5\nHP_Q,0.03,,0.9";
    for text in [FILTER_TABLE, &FILTER_TABLE.replace('\t', " "), &german, units] {
        assert_eq!(import(text), list, "{text}");
    }
    let crossover = "Compound_filters\nNumber\tEnabled\tControl\tType\tFrequency(Hz)\tShape\n\
        1\tTrue\tManual\tHigh_pass\t80\tL-R";
    let with_crossover = format!("{FILTER_TABLE}{crossover}");
    assert_refused(eq::from_bytes(with_crossover.as_bytes()), &["line 10", "HIGHPASS"]);
}
