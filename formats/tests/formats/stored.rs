//! What documents saved by released versions load as. These expectations never change.

use gyre_dsp::engine::{CurveId, Param, Settings};
use gyre_dsp::{Direction, Gradient, Point};
use gyre_formats::{Preset, value};
use std::path::Path;

pub const FORMAT_1: &str = include_str!("../stored/format-1.gyre");
pub const FORMAT_2: &str = include_str!("../stored/format-2.gyre");

#[test]
fn each_format_keeps_its_parameters_and_survives_being_saved_again() {
    for stored in [FORMAT_1, FORMAT_2] {
        let preset = Preset::from_json(stored).unwrap();
        assert_parameters(&preset.settings, stored);
        assert_eq!(Preset::from_json(&preset.to_json()), Ok(preset));
    }
}

fn assert_parameters(settings: &Settings, stored: &str) {
    let written: serde_json::Value = serde_json::from_str(stored).unwrap();
    for (id, written) in written["parameters"].as_object().unwrap() {
        let param = Param::from_id(id).unwrap();
        let loaded = settings.get(param);
        match (id.as_str(), written.as_f64(), written.as_bool()) {
            ("elevation", ..) => assert_eq!(loaded, 18.0),
            ("walk_max", ..) => assert_eq!(loaded, 1500.0),
            ("frequency", ..) => assert_eq!(loaded, 110.0),
            (_, Some(number), _) => assert_eq!(loaded, number as f32, "{id}"),
            (_, _, Some(switch)) => assert_eq!(settings.is_on(param), switch, "{id}"),
            _ => assert_eq!(*written, value::display(param, loaded), "{id}"),
        }
    }
}

#[test]
fn format_1_keeps_its_shapes() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored");
    let Preset { name, shapes, sofa, .. } = Preset::read(&folder.join("format-1.gyre")).unwrap();
    assert_eq!(name, "Every feature – format 1");
    assert_eq!(sofa, Some(folder.join("heads/mine.sofa")));

    assert_eq!(shapes[CurveId::Volume].curve.points()[1], Point::corner(0.1, 1.0));
    assert_eq!(shapes[CurveId::Volume].sustain, Some(0.5));
    assert!(shapes[CurveId::Azimuth].linked_ends && !shapes[CurveId::Volume].linked_ends);
    assert_eq!(shapes[CurveId::Azimuth].curve.value_at(0.5), -0.5);
    assert!(!shapes[CurveId::Elevation].curve.is_monotonic());
    assert_eq!(shapes[CurveId::Pitch].curve.gradient(), Gradient::YWeighted);
    assert_eq!(shapes[CurveId::Fm].curve.value_at(0.5), 0.625);
    assert_eq!(shapes[CurveId::Eq].curve.gradient(), Gradient::Average);
    assert_eq!(shapes[CurveId::Eq].curve.points()[1], Point::smooth(1000_f64.log2(), 6.0));
    assert_eq!(
        shapes.path[1..],
        [Direction::degrees(90.0, 30.0), Direction::degrees(225.0, -20.0)]
    );

    let (scale, keymap) = (shapes.scale.unwrap(), shapes.keymap.unwrap());
    assert_eq!((scale.name.as_str(), keymap.name.as_str()), ("Pentatonic", "Gaps"));
    let hz = |key| scale.frequency_hz(&keymap, key).map(f64::round);
    assert_eq!(
        [6, 60, 61, 62, 64, 66].map(hz),
        [None, Some(256.0), None, Some(288.0), Some(384.0), Some(512.0)]
    );
}

#[test]
fn format_2_keeps_its_distances_and_speakers() {
    let shapes = Preset::from_json(FORMAT_2).unwrap().shapes;
    assert_eq!(shapes[CurveId::Distance].curve.points()[1], Point::corner(0.25, 1.0));
    let nodes = [(-80.0, 0.0, 12.0), (10.0, 20.0, 1.0), (80.0, -5.0, 0.5)];
    assert!(shapes.nodes().eq(nodes.map(|(a, e, metres)| (Direction::degrees(a, e), metres))));

    let layout = shapes.speakers.unwrap();
    let [left, right, sub] = layout.speakers() else { panic!("{layout:?}") };
    assert_eq!((layout.name(), layout.channels()), ("Café stage", 5));
    assert_eq!((left.channel, left.name.as_str(), left.distance_m), (2, "Left", Some(3.5)));
    assert_eq!((right.direction, right.gain_db), (Direction::degrees(40.0, 10.0), -1.5));
    assert!(sub.subwoofer && !left.subwoofer);
}
