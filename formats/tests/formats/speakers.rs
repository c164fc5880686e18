use crate::{assert_refused, spellings};
use gyre_dsp::Direction;
use gyre_dsp::engine::{Loudspeaker, SpeakerLayout};
use gyre_formats::speakers::{self, from_bytes};

pub const IEM: &str = r#"{"Name": "Decoder", "Decoder": {"Matrix": [[1, 0]]},
"LoudspeakerLayout": {"Name": "Trio", "Loudspeakers": [
  {"Azimuth": 40, "Elevation": 0, "Radius": 2.5, "IsImaginary": false, "Channel": 4, "Gain": 0.5},
  {"Azimuth": 0, "Elevation": -90, "Radius": 1, "IsImaginary": true, "Channel": 9, "Gain": 0},
  {"Azimuth": -100, "Elevation": 20, "Radius": 3, "IsImaginary": false, "Channel": 1, "Gain": 1}
]}}"#;

pub const GRIS_3: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<SPEAKER_SETUP VERSION="3.2.0" SPAT_MODE="Dome">
  <SPEAKER_7 STATE="normal" GAIN="-3.0" DIRECT_OUT_ONLY="0">
    <HIGHPASS FREQ="60.0"/><POSITION X="-0.5" Y="0.5" Z="0"/>
  </SPEAKER_7>
  <SPEAKER_2 STATE="muted" GAIN="0.0" DIRECT_OUT_ONLY="0"><POSITION X="0.6" Y="0" Z="0.6"/></SPEAKER_2>
  <SPEAKER_3 STATE="normal" GAIN="0.0" DIRECT_OUT_ONLY="1"><POSITION X="0" Y="0" Z="0"/></SPEAKER_3>
</SPEAKER_SETUP>
"#;

pub const GRIS_4: &str = r#"<SPEAKER_SETUP SPEAKER_SETUP_VERSION="4.0.0">
<SPEAKER_GROUP CARTESIAN_POSITION="(0, 0, 0)">
  <SPEAKER_GROUP CARTESIAN_POSITION="(0, 1, 0)" YAW="0">
    <SPEAKER SPEAKER_PATCH_ID="5" GAIN="0" CARTESIAN_POSITION="(-1, 0, 0)"/>
  </SPEAKER_GROUP>
  <SPEAKER SPEAKER_PATCH_ID="6" DIRECT_OUT_ONLY="0" CARTESIAN_POSITION="(-1, 0, 0)"/>
</SPEAKER_GROUP></SPEAKER_SETUP>"#;

pub const TABLE: &str = "Saal 2\n\nName;Channel;Azimuth (°);Elevation;Distance (cm);Gain\n\
    außen;3;-62,5;0;420;-1,5\nMitte;1;0;5;500;\nLFE;2;;;;\nMeasured in May\n";

/// Channel, clockwise azimuth and elevation.
fn places(layout: &SpeakerLayout) -> Vec<(usize, f64, f64)> {
    let tenths = |degrees: f64| (degrees * 10.0).round() / 10.0;
    let place = |own: &Loudspeaker| {
        let (azimuth, elevation) = (own.direction.azimuth().signed(), own.direction.elevation());
        (own.channel, tenths(azimuth.as_degrees()), tenths(elevation.as_degrees()))
    };
    layout.speakers().iter().filter(|own| !own.subwoofer).map(place).collect()
}

fn layout(text: &str) -> SpeakerLayout {
    from_bytes(text.as_bytes()).unwrap().layout
}

#[test]
fn iems_azimuth_grows_to_the_left_and_its_gain_is_linear() {
    let trio = layout(IEM);
    assert_eq!((trio.name(), places(&trio)), ("Trio", vec![(4, -40.0, 0.0), (1, 100.0, 20.0)]));
    assert!((trio.speakers()[0].gain_db + 6.0206).abs() < 1e-4);
    assert_eq!(trio.speakers()[0].distance_m, Some(2.5));
}

#[test]
fn json_may_have_comment_lines_and_a_fence_and_its_errors_keep_their_line() {
    let pasted = format!("// Studio B\n```json\n{IEM}\n  // The end\n```\n");
    assert_eq!(layout(&pasted), layout(IEM));
    let broken = pasted.replace("\"Azimuth\": 40", "Azimuth: 40");
    assert_refused(from_bytes(broken.as_bytes()), &["not valid JSON", "line 5"]);
}

#[test]
fn a_saved_layout_opens_whole_and_has_a_floor_for_iem() {
    for name in SpeakerLayout::NAMES {
        let room = SpeakerLayout::named(name).unwrap();
        let text = speakers::to_iem_json(&room);
        let back = layout(&text);
        let roles = |room: &SpeakerLayout| -> Vec<_> {
            room.speakers()
                .iter()
                .map(|own| (own.channel, own.name.clone(), own.subwoofer))
                .collect()
        };
        assert_eq!((places(&back), roles(&back)), (places(&room), roles(&room)));
        let written: serde_json::Value = serde_json::from_str(&text).unwrap();
        let list = written["LoudspeakerLayout"]["Loudspeakers"].as_array().unwrap();
        assert!(list[0]["Azimuth"].as_f64().unwrap() > 0.0, "the first is on the left");
        let is_floor = |own: &serde_json::Value| {
            own["IsImaginary"] == true && own["Elevation"].as_f64() < Some(-45.0)
        };
        assert!(list.iter().any(is_floor) || *name == "22.2", "{name}");
    }
}

#[test]
fn every_version_of_spatgris_opens() {
    let three = from_bytes(GRIS_3.as_bytes()).unwrap();
    assert_eq!(places(&three.layout), [(7, -45.0, 0.0), (2, 90.0, 45.0)]);
    assert!(three.layout.speakers()[2].subwoofer && three.layout.speakers()[0].gain_db == -3.0);
    assert_eq!(three.notes, ["line 6: channel 2 was muted, and plays here"]);
    assert_eq!(places(&layout(GRIS_4)), [(5, -45.0, 0.0), (6, -90.0, 0.0)]);
    let two = r#"<SpeakerSetup><Ring><Speaker OutputPatch="2" Azimuth="337.5" Zenith="0" DirectOut="0"/>
        <Speaker OutputPatch="1" Azimuth="90" Zenith="30"/></Ring></SpeakerSetup>"#;
    assert_eq!(places(&layout(two)), [(2, -22.5, 0.0), (1, 90.0, 30.0)]);
}

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    let hall = layout(TABLE);
    assert_eq!(places(&hall), [(3, -62.5, 0.0), (1, 0.0, 5.0)]);
    let [outer, _, sub] = hall.speakers() else { panic!("{hall:?}") };
    assert_eq!((outer.name.as_str(), outer.distance_m, outer.gain_db), ("außen", Some(4.2), -1.5));
    assert!(sub.subwoofer && sub.channel == 2);
    for bytes in spellings::of(TABLE) {
        assert_eq!(from_bytes(&bytes).unwrap().layout, hall);
    }
    assert_eq!(layout(&TABLE.replace(',', ".").replace(';', ",")), hall);
}

#[test]
fn a_bare_table_says_what_was_assumed_and_can_be_mirrored() {
    for (text, assumed) in [
        ("-45 0\n90 45", ["azimuth, elevation", "clockwise"]),
        ("1,-45,0,2\n2,90,45,3", ["channel, azimuth, elevation, distance", "clockwise"]),
        ("-2\t2\t0\n3\t0\t3", ["x, y, z", "x is taken as right"]),
    ] {
        let imported = from_bytes(text.as_bytes()).unwrap();
        assert_eq!(places(&imported.layout), [(1, -45.0, 0.0), (2, 90.0, 45.0)], "{text}");
        assert!(imported.notes.iter().zip(assumed).all(|(note, words)| note.contains(words)));
        let mirrored = speakers::mirrored(&imported.layout);
        assert_eq!(mirrored.speakers()[0].direction, Direction::degrees(45.0, 0.0));
    }
}

#[test]
fn an_empty_height_is_0_with_a_note() {
    for text in
        ["Azimuth angle,Elevation angle\n-45,\n90,45", "X position,Y position,z\n-2,2,\n3,0,3"]
    {
        let imported = from_bytes(text.as_bytes()).unwrap();
        assert_eq!(places(&imported.layout), [(1, -45.0, 0.0), (2, 90.0, 45.0)], "{text}");
        assert!(imported.notes[1].starts_with("line 2") && imported.notes[1].contains("is empty"));
    }
}

#[test]
fn a_heading_may_say_angle_or_position_before_its_unit() {
    for text in [
        "Azimuth angle (rad),Elevation angle (deg)\n-0.785398,0\n1.570796,45",
        "X position (cm),Y pos (cm),Z position (m)\n-200,200,0\n300,0,3",
    ] {
        assert_eq!(places(&layout(text)), [(1, -45.0, 0.0), (2, 90.0, 45.0)], "{text}");
    }
    assert_refused(from_bytes(b"az,el\n30 angle,0\n-30,0"), &["line 2", "not a unit"]);
}

#[test]
fn units_may_have_a_row_of_their_own() {
    for text in [
        "Ch,Name,Azimuth,Elevation\n-,,[rad],deg\n1,L,-0.785398,0\n2,R,1.570796,45",
        "x\ty\tz\ncm\t(cm)\tm\n-200\t200\t0\n300\t0\t3",
    ] {
        assert_eq!(places(&layout(text)), [(1, -45.0, 0.0), (2, 90.0, 45.0)], "{text}");
    }
    assert!(layout("Name,Azimuth\nLFE,\nL,-30\nR,30").speakers()[0].subwoofer);
}

#[test]
fn a_bad_layout_names_the_speaker_and_the_cause() {
    let many: String = (0..65).map(|step| format!("{}\n", step * 5)).collect();
    for (text, words) in [
        ("ch,az\n1,0\n1,90", &["speaker 2", "channel too"][..]),
        ("az,el\n0,0\n360,0", &["speaker 2", "same direction as speaker 1"]),
        ("az,el\n0,0\nleft,0", &["line 3", "speaker 2", "azimuth", "\"left\" is not a number"]),
        ("az,el\n0,0\n30,NaN", &["line 3", "elevation", "not a number"]),
        ("az,el\n0,0\n22,5,0", &["line 3", "decimal mark"]),
        ("x,y,z\n1,0,0\n0,0,0", &["line 3", "on the listener"]),
        (&many, &["more than 64 speakers"]),
        ("Dear all", &["holds no speakers"]),
        (&IEM.replace("-100", "\"west\""), &["speaker 3", "Azimuth", "west"]),
        (&GRIS_3.replace("0.6\" Y", "six\" Y"), &["line 6", "\"six\" is not a number"]),
        (&GRIS_4.replace("YAW=\"0", "YAW=\"30"), &["line 4", "yaw"]),
        (&GRIS_3[..200], &["line"]),
    ] {
        assert_refused(from_bytes(text.as_bytes()), words);
    }
}
