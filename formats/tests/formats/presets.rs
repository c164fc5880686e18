use crate::{assert_refused, seeded, spellings};
use gyre_dsp::engine::{CurveId, Drawing, Param};
use gyre_dsp::{Choice, Curve, Direction, Gradient, Point, Scale};
use gyre_formats::Preset;
use gyre_formats::limits::{MAX_DEGREES, MAX_NODES, MAX_POINTS};
use proptest::collection::vec;
use proptest::prelude::*;

/// A curve from fractions of its ranges.
fn drawing(id: CurveId, points: impl IntoIterator<Item = (f64, f64, bool)>) -> Drawing {
    let spread = |fraction: f64, range: std::ops::RangeInclusive<f64>| {
        (range.start() + fraction * (range.end() - range.start())).min(*range.end())
    };
    let point = |(x, y, corner)| {
        let make = if corner { Point::corner } else { Point::smooth };
        make(spread(x, id.x_range()), spread(y, id.y_range()))
    };
    Drawing::new(Curve::new(points.into_iter().map(point)).unwrap())
}

fn with(fields: &str) -> Result<Preset, gyre_formats::Error> {
    Preset::from_json(&format!("{{\"format\": 1, {fields}}}"))
}

#[test]
fn all_but_the_format_is_optional() {
    assert_eq!(Preset::from_json(r#"{"format": 1}"#), Ok(Preset::default()));
}

#[test]
fn a_layout_may_be_written_as_a_number() {
    assert_eq!(
        with(r#""parameters": {"layout": 5.1}"#),
        with(r#""parameters": {"layout": "5.1"}"#)
    );
}

#[test]
fn letter_case_and_a_point_on_a_whole_number_do_not_matter() {
    let corner =
        |kind: &str| format!(r#""curves": {{"volume": {{"points": [[0, 1, "{kind}"]]}}}}"#);
    assert_eq!(with(&corner("Corner")).unwrap(), with(&corner("corner")).unwrap());
    let stored = include_str!("../stored/format-1.gyre");
    let pointed = stored.replace(r#""first_key": 12"#, r#""first_key": 12.0"#);
    assert_ne!(pointed, stored);
    assert_eq!(Preset::from_json(&pointed), Preset::from_json(stored));
}

#[test]
fn only_a_later_format_counts_as_newer() {
    let is_newer = |text| Preset::from_json(text).unwrap_err().is_newer_format();
    assert!(is_newer(r#"{"format": 3, "parameters": {"distance": 3}, "rooms": []}"#));
    assert!(!is_newer(r#"{"format": 0}"#) && !is_newer(r#"{"format": 2"#) && !is_newer("[]"));
}

#[test]
fn a_fault_is_named_with_its_place() {
    for (fields, words) in [
        (r#""paramters": {}"#, &["mean \"parameters\""][..]),
        (r#""parameters": {"gian": 0}"#, &["mean \"gain\""]),
        (r#""parameters": {"gain": 99}"#, &["parameters, gain", "24 dB"]),
        (r#""parameters": {"walk": 2}"#, &["walk", "off, circle, sphere"]),
        (r#""curves": {"volume": {"points": []}}"#, &["curves, volume", "at least one"]),
        (r#""curves": {"volume": {"points": [[0, 1], [1, 2]]}}"#, &["point 2", "0 to 1"]),
        (r#""curves": {"eq": {"points": [[0, 1]]}}"#, &["point 1", "10 to 24000"]),
        (r#""curves": {"eq": {"points": [[99, 1, "kink"]]}}"#, &["point 1", "corner"]),
        (r#""path": [[0, 0, 201]]"#, &["path, node 1", "the distance"]),
        (r#""path": [[0, 0], [1]]"#, &["path, node 2"]),
        ("\n\"name\": 'x'", &["line 2"]),
    ] {
        assert_refused(with(fields), words);
    }
}

#[test]
fn the_fullest_preset_loads_and_one_point_more_does_not() {
    let scatter = |count| {
        (0..count).map(|index| ((index as f64).sin().abs(), 1.0 / (index + 3) as f64, true))
    };
    let mut preset = Preset::default();
    for &id in CurveId::EVERY {
        preset.shapes[id] = drawing(id, scatter(MAX_POINTS));
    }
    preset.shapes.path = scatter(MAX_NODES).map(|(a, b, _)| Direction::degrees(a, b)).collect();
    preset.shapes.scale = Some(Scale::new("", scatter(MAX_DEGREES).map(|point| point.0).collect()));
    assert!(Preset::from_json(&preset.to_json()).unwrap() == preset);

    preset.shapes[CurveId::Pitch] = drawing(CurveId::Pitch, scatter(MAX_POINTS + 1));
    assert_refused(Preset::from_json(&preset.to_json()), &["pitch", "10000 points"]);
}

#[test]
fn bulk_and_deep_nesting_are_refused() {
    assert_refused(with(&format!("\"path\": [{}0]", "0,".repeat(1_000_000))), &["limit"]);
    assert_refused(with(&format!("\"path\": {}", "[".repeat(100_000))), &["limit"]);
}

#[test]
fn a_point_outside_its_range_is_saved_at_the_edge() {
    let mut preset = Preset::default();
    preset.shapes[CurveId::Volume].curve.add(Point::smooth(1.5, -0.2)).unwrap();
    let loaded = Preset::from_json(&preset.to_json()).unwrap();
    assert_eq!(loaded.shapes[CurveId::Volume].curve.points()[2], Point::smooth(1.0, 0.0));
}

#[test]
fn a_preset_file_reads_in_any_encoding() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gyre");
    let preset = Preset { name: "Größe für Flöte".into(), ..Preset::default() };
    for bytes in spellings::of(&preset.to_json()) {
        std::fs::write(&path, bytes).unwrap();
        assert_eq!(Preset::read(&path).as_ref(), Ok(&preset));
    }
}

fn fraction() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 1 => Just(1.0), 8 => 0.0..1.0]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn saving_and_loading_changes_no_bit(
        name in ".{0,12}",
        fractions in vec(fraction(), Param::ALL.len()),
        curves in vec((vec((fraction(), fraction(), any::<bool>()), 1..30), 0..3_usize, any::<[bool; 3]>()), CurveId::EVERY.len()),
        nodes in vec((-720.0..720.0, -180.0..180.0), 0..6),
    ) {
        let mut preset = Preset { sofa: Some(name.clone().into()), name, ..Preset::default() };
        for (&param, fraction) in Param::ALL.iter().zip(fractions) {
            let (min, max) = param.range();
            preset.settings.set(param, min + fraction as f32 * (max - min));
        }
        for (&id, (points, rule, [monotonic, sustained, linked])) in CurveId::EVERY.iter().zip(curves) {
            let curve = drawing(id, points).curve.with_gradient(Gradient::ALL[rule]);
            preset.shapes[id].sustain = sustained.then_some(curve.points()[0].x);
            preset.shapes[id].curve = curve.with_monotonic(monotonic);
            preset.shapes[id].linked_ends = linked;
        }
        let node = |(a, b): (f64, f64)| (Direction::degrees(a, b), if a < b { 1.0 } else { b.abs() % 200.0 });
        preset.shapes.set_nodes(nodes.into_iter().map(node));
        let saved = preset.to_json();
        let loaded = Preset::from_json(&saved).unwrap();
        prop_assert_eq!(loaded.to_json(), saved);
        prop_assert_eq!(loaded, preset);
    }
}

const LATER: &str = r#"{"format": 99, "a \"new\" key": {"x": 1},
    "parameters": {"gain": -6, "shimmer": 3, "layout": "ambi9"},
    "curves": {"glitter": {}, "pitch": {"points": [[0, 0, "bezier"]]}, "volume": {"swing": 1, "points": [[0, 0.5]]}},
    "scale": {"name": "Fifths", "mood": "warm", "cents": [700]}}"#;

#[test]
fn a_later_song_is_read_as_far_as_it_is_known_and_the_rest_is_named_and_kept() {
    let (mut preset, unknown) = Preset::from_song(LATER).unwrap();
    assert_eq!(preset.settings.get(Param::Gain), -6.0);
    assert_eq!(preset.shapes[CurveId::Volume].curve.value_at(0.3), 0.5);
    assert_eq!(preset.shapes.scale.as_ref().unwrap().name, "Fifths");
    let named = unknown.to_string();
    assert!(
        named.contains(r#""parameters/shimmer", "parameters/layout""#)
            && named.ends_with("and 1 more")
    );

    preset.settings.set(Param::Gain, 1.0);
    preset.shapes[CurveId::Volume] = Drawing::flat(CurveId::Volume);
    let [before, after]: [serde_json::Value; 2] =
        [LATER, &preset.to_song(&unknown)].map(|text| serde_json::from_str(text).unwrap());
    for kept in [
        "/format",
        "/a \"new\" key",
        "/parameters/shimmer",
        "/parameters/layout",
        "/curves/glitter",
        "/curves/pitch",
        "/curves/volume/swing",
        "/scale/mood",
    ] {
        assert_eq!(after.pointer(kept).unwrap(), before.pointer(kept).unwrap());
    }
    assert_eq!(after["parameters"]["gain"], 1);
}

#[test]
fn what_the_user_sets_in_place_of_an_unknown_part_wins() {
    let (mut preset, unknown) = Preset::from_song(LATER).unwrap();
    preset.settings.set(Param::Layout, 1.0);
    preset.shapes.scale = None;
    let saved = preset.to_song(&unknown);
    assert!(saved.contains(r#""layout": "stereo""#) && !saved.contains("mood"));
}

#[test]
fn what_is_no_document_is_no_song_either() {
    for text in ["{", "[]", "{}", r#"{"format": 0}"#, r#"{"format": "x"}"#] {
        assert!(Preset::from_song(text).is_err(), "{text}");
    }
}

#[test]
fn speakers_are_stored_whole_and_a_bad_one_is_named() {
    let document =
        |speakers: &str| Preset::from_json(&format!(r#"{{"format": 2, "speakers": {speakers}}}"#));
    let odd = r#"{"name": "Hall", "speakers": [{"channel": 3, "azimuth": -10.1, "distance": 2.5, "gain": -1},
        {"channel": 1, "azimuth": 99, "elevation": 7, "name": "=R"}, {"channel": 9, "azimuth": 0, "subwoofer": true}]}"#;
    for (speakers, channels) in [(odd, 9), (r#""22.2""#, 24), (r#""ring-7""#, 7)] {
        let preset = document(speakers).unwrap();
        assert_eq!(preset.shapes.speakers.as_ref().unwrap().channels(), channels);
        assert_eq!(Preset::from_json(&preset.to_json()), Ok(preset));
    }
    let refusal = |speakers: &str| document(speakers).unwrap_err().to_string();
    assert!(
        refusal(&odd.replace("99", r#""right""#))
            .starts_with("speakers, speakers, speaker 2, azimuth: expected a number")
    );
    assert!(
        refusal(&odd.replace(": 9,", ": 3,"))
            .ends_with("speaker 3 (channel 3): speaker 1 has that channel too")
    );
    assert!(refusal(r#""ring-65""#).contains("ring-3 to ring-64"));
}
