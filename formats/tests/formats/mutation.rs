//! Damaged files. Each is refused, or gives something that can be saved and loaded again.

use crate::{eq_filters, eq_tables, seeded, speakers};
use gyre_dsp::engine::CurveId;
use gyre_formats::{Preset, automation, eq, scala};
use proptest::prelude::*;
use proptest::sample::{Index, select};

const SCRAPS: [&str; 22] = [
    "", "\n", " ", "\t", ",", ";", ".", "\"", "-", "0", "000", "9", "e308", "e-320", "/", ":", "#",
    "é", "NaN", "[", "null", " Hz",
];

fn damaged(originals: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    let edits = proptest::collection::vec((any::<Index>(), 0..3_usize, select(&SCRAPS[..])), 1..4);
    (select(originals), edits).prop_map(|(original, edits)| {
        let mut bytes = Vec::from(original);
        for (place, length, scrap) in edits {
            let start = place.index(bytes.len());
            bytes.splice(start..bytes.len().min(start + length), scrap.bytes());
        }
        bytes
    })
}

fn assert_storable(preset: &Preset) {
    assert_eq!(Preset::from_json(&preset.to_json()).as_ref(), Ok(preset));
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn a_damaged_preset_is_refused_or_whole(bytes in damaged(&[crate::stored::FORMAT_1, crate::stored::FORMAT_2])) {
        Preset::from_json(&String::from_utf8_lossy(&bytes)).iter().for_each(assert_storable);
    }

    #[test]
    fn a_damaged_eq_file_is_refused_or_in_range(
        bytes in damaged(&[eq_filters::LIST, eq_tables::TABLE, eq_tables::GRAPHIC, eq_tables::AUDACITY]),
    ) {
        if let Ok(imported) = eq::from_bytes(&bytes) {
            let mut preset = Preset::default();
            preset.shapes[CurveId::Eq].curve = imported.curve;
            assert_storable(&preset);
        }
    }

    #[test]
    fn a_damaged_scala_file_is_refused_or_whole(bytes in damaged(&[crate::scala::SCALE, crate::scala::KEYMAP])) {
        let mut preset = Preset::default();
        preset.shapes.scale = scala::scale_from_bytes(&bytes).ok();
        preset.shapes.keymap = scala::keymap_from_bytes(&bytes).ok();
        assert_storable(&preset);
    }

    #[test]
    fn a_damaged_speaker_file_is_refused_or_whole(
        bytes in damaged(&[speakers::IEM, speakers::GRIS_3, speakers::GRIS_4, speakers::TABLE]),
    ) {
        let mut preset = Preset::default();
        preset.shapes.speakers = gyre_formats::speakers::from_bytes(&bytes).ok().map(|file| file.layout);
        assert_storable(&preset);
    }

    #[test]
    fn a_damaged_automation_table_is_refused_or_playable(bytes in damaged(&[crate::automation::TABLE])) {
        let changes = automation::from_bytes(&bytes).unwrap_or_default();
        prop_assert!(changes.is_sorted_by_key(|change| change.seconds));
        for change in changes {
            prop_assert!(change.seconds >= 0.0 && change.param.constrain(change.value) == change.value);
        }
    }
}
