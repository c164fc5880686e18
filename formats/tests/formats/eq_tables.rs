use crate::{assert_refused, spellings};
use gyre_dsp::{Curve, Point};
use gyre_formats::eq::{self, Imported};

pub const TABLE: &str = "frequency,gain\n40,-6.5\n500,0\n1275,3.25\n12000,-2\n";
pub const AUDACITY: &str = "FilterCurve:f0=\"40\" f1=\"500\" f10=\"12000\" f2=\"1275\" FilterLength=\"8191\" \
    InterpolateLin=\"0\" v0=\"-6,5\" v1=\"0\" v10=\"-2\" v2=\"3,25\"";
pub const AUDACITY_XML: &str = "<?xml version='1.0'?>\n<equalizationeffect>\n<curve name='unnamed'/>\n\
    <curve name='A'><point f='40' d='-6.5'/><point d='0' f='500'/><!-- <point f='9' d='9'/> -->\n\
    <point f='1275' d='3.25'></point><point f='12000' d='-2'/></curve>\n\
    <curve name='B'><point f='1' d='1'/></curve></equalizationeffect>";
pub const GRAPHIC: &str = "GraphicEQ: 40 -6.5; 500 0; 1275 3.25; 12000 -2";

fn import(text: &str) -> Imported {
    eq::from_bytes(text.as_bytes()).unwrap_or_else(|error| panic!("{error} for\n{text}"))
}

fn corners(points: &[(f64, f64)]) -> Curve {
    Curve::new(points.iter().map(|&(hz, db)| Point::corner(hz.log2(), db))).unwrap()
}

#[test]
fn every_form_of_a_list_of_points_gives_those_points() {
    let expected = corners(&[(40.0, -6.5), (500.0, 0.0), (1275.0, 3.25), (12_000.0, -2.0)]);
    for text in [
        AUDACITY,
        AUDACITY_XML,
        GRAPHIC,
        "FFT\t3/4/21\nHz\tdB\n40\t-6.5\n500\t0\n1275\t3.25\n12000\t-2\noverall level\t81.2 dB\npeak\t40",
        "graphiceq:40 -6,5;500 0;1.275 3,25;12.000 -2;",
        "40 -6.5\n500\t0\n  1275   3.25\n1.2e4 -2",
        "40 -6,5\n500 0\n1275 3,25\n12000 -2",
        "40 Hz -6.5 dB\n500 Hz 0 dB\n1275 Hz +3.25 dB\n12 kHz −2 dB",
        "frequency,raw,equalization\nHz,dB,dB\n40,9,-6.5\n500,9,0\n1275,9,3.25\n12000,9,-2",
        "12000|-2\n1275|3.25\n500|0\n40|-6.5",
        "Mein Raum, links\n\nFrequenz;Pegel\n40;-6,5\n500;0\n;\n1.275;3,25\n12.000;-2\n;",
        "sep=;\n40;-6,5\n500;0\n1 275;3,25\n12'000;-2",
        "\"Gain\n(dB)\",\"Hz\"\n-6.5,40\n0,500\n3.25,\"1,275\"\n-2,\"12,000\"",
        "\"40\",\"-6,5\"\n\"500\",\"0\"\n\"1275\",\"3,25\"\n\"12000\",\"-2\"",
        ",Frequency (kHz),Level\n0,0.04,-6.5\n1,0.5,0\n2,1275 Hz,3.25\n3,12,-2",
        "frequency,raw,equalization,target\n40,9,-6.5,1\n500,9,0,1\n1275,9,3.25,1\n12000,9,-2,1",
        "* Frequency Step: 1, in Hz\n* Freq(Hz) SPL(dB) Phase(degrees)\n40 -6.5 9\n500 0 9\n1275 3.25 9\n12000 -2 9",
    ] {
        assert_eq!(import(text).curve, expected, "{text}");
    }
    for bytes in spellings::of(&format!("# Hörer\n{TABLE}")) {
        assert_eq!(eq::from_bytes(&bytes), Ok(Imported { curve: expected.clone(), notes: vec![] }));
    }
}

#[test]
fn the_order_of_the_frequencies_settles_grouped_thousands() {
    let expected = corners(&[(500.0, 1.0), (1000.0, 2.0), (16_000.0, 3.0)]);
    assert_eq!(import("500;1\n1.000;2\n16.000;3").curve, expected);
    assert_eq!(import("500;1\n1,000;2\n16,000;3").curve, expected);
}

#[test]
fn a_doubt_that_the_file_does_not_settle_is_named() {
    assert_refused(eq::from_bytes(b"10;1\n31,500;2"), &["line 2", "31500", "31.5"]);
    assert_refused(eq::from_bytes(b"40,-6,5\n500,0,0"), &["line 1", "comma"]);
    assert_refused(eq::from_bytes(b"Hz,dB\n40,1\n500,2,5"), &["line 3", "comma"]);
}

#[test]
fn a_bad_row_is_never_dropped_in_silence() {
    assert_refused(eq::from_bytes(b"40,loud\n500,0"), &["line 1", "loud"]);
    assert_refused(eq::from_bytes(b"40,1\n5OO,0"), &["line 2", "OO"]);
    assert_refused(eq::from_bytes(b"40,1\n-500,0"), &["line 2", "-500"]);
    assert_refused(eq::from_bytes(b"Fc,Gain,Q\n40,1,2"), &["line 1", "filters"]);
    assert_refused(eq::from_bytes(b"Dear reader"), &["no EQ"]);
    assert_refused(eq::from_bytes(b"PK\x03\x04"), &["workbook"]);
    let notes = import("4O,1\n50,1\n60,\nThe end").notes;
    assert_eq!(
        notes.iter().map(|note| &note[..6]).collect::<Vec<_>>(),
        ["line 1", "line 3", "line 4"]
    );
}

#[test]
fn audacity_may_join_its_points_over_linear_frequency() {
    let curve =
        import(r#"FilterCurve:f0="100" f1="10100" InterpolateLin="1" v0="0" v1="10""#).curve;
    assert!((curve.value_at(5100_f64.log2()) - 5.0).abs() < 0.1);
}

#[test]
fn a_measurement_is_centred_and_says_so() {
    let Imported { curve, notes } = import("* Freq(Hz), SPL(dB)\n2, 106\n20, 106\n20000, 94");
    assert!((curve.value_at(20_f64.log2()) - 6.0).abs() < 1e-6);
    assert_eq!(curve.points()[0].x, 10_f64.log2());
    assert!(notes.iter().any(|note| note.contains("100.0 dB SPL")), "{notes:?}");
}

#[test]
fn a_long_table_becomes_few_points() {
    let db = |hz: f64| 6.0 * hz.log2().sin();
    for step_hz in [5.0, 0.37] {
        let rows =
            (0..).map(|row| 1000.0 + f64::from(row) * step_hz).take_while(|&hz| hz < 20_000.0);
        let curve =
            import(&rows.clone().map(|hz| format!("{hz} {}\n", db(hz))).collect::<String>()).curve;
        assert!(curve.points().len() < 20);
        assert!(rows.into_iter().all(|hz| (curve.value_at(hz.log2()) - db(hz)).abs() < 0.1));
    }
}

#[test]
fn linear_gains_become_decibels_and_a_doubt_is_told() {
    for text in [
        "Hz,Gain (linear)\n100,2\n1000,0.5",
        "Frequency;Level\nHz;factor\n100;2\n1000;0,5",
        "Hz,Gain（linear）\n100,2\n1000,0.5",
        "freq,gain_lin\n100,2\n1000,0.5",
        "Hz,Amplitude [%]\n100,200\n1000,50",
    ] {
        let Imported { curve, notes } = import(text);
        let [low, high] = [100_f64, 1000.0].map(|hz| curve.value_at(hz.log2()));
        assert!((low - 6.02).abs() + (high + 6.02).abs() < 0.01, "{text}");
        assert!(notes[0].contains("read as linear"));
    }
    assert!(import("Hz,Gain\n100,2\n1000,0.5").notes[0].contains("read as decibels"));
    assert!(import("Hz,Gain (dB)\n100,2\n1000,0.5").notes.is_empty());
    assert_refused(eq::from_bytes(b"Hz,Linear gain\n100,-2"), &["line 2", "linear gain"]);
}

#[test]
fn a_word_among_the_points_is_no_footer() {
    assert_refused(eq::from_bytes(b"40,1\nfifty,2\n60,1"), &["line 2", "fifty"]);
}

#[test]
fn audacitys_other_curves_are_named_and_a_cut_off_file_is_refused() {
    assert_eq!(import(AUDACITY_XML).notes, [r#"line 6: "B" is left out, as "A" comes first"#]);
    let cut = &AUDACITY_XML[..AUDACITY_XML.find("<point f='12000'").unwrap()];
    assert_refused(eq::from_bytes(cut.as_bytes()), &["line 5", "cut off"]);
    assert_refused(eq::from_bytes(AUDACITY_XML.replace(" d='0'", "").as_bytes()), &["line 4"]);
}
