//! The rooms that have names. Angles are those of ITU-R BS.2051, and Dolby's for 7.1.2 and 9.1.6.

use super::{Loudspeaker, SpeakerLayout};
use crate::Direction;

/// A label, the clockwise azimuth and the elevation.
type Place = (&'static str, i16, i16);

const FRONT: &[Place] = &[("L", -30, 0), ("R", 30, 0), ("C", 0, 0), ("LFE", -45, -30)];
const SURROUND: &[Place] = &[("Ls", -110, 0), ("Rs", 110, 0)];
const REAR: &[Place] = &[("Lrs", -135, 0), ("Rrs", 135, 0)];
const SIDE: &[Place] = &[("Lss", -90, 0), ("Rss", 90, 0)];
const WIDE: &[Place] = &[("Lw", -60, 0), ("Rw", 60, 0)];
const TOP_FRONT: &[Place] = &[("Ltf", -30, 30), ("Rtf", 30, 30)];
const TOP_SURROUND: &[Place] = &[("Ltb", -110, 30), ("Rtb", 110, 30)];
const TOP_CORNERS: &[Place] =
    &[("Ltf", -45, 30), ("Rtf", 45, 30), ("Ltb", -135, 30), ("Rtb", 135, 30)];
const TOP_MIDDLE: &[Place] = &[("Ltm", -90, 45), ("Rtm", 90, 45)];

#[rustfmt::skip]
const SYSTEM_H: &[Place] = &[
    ("FL", -60, 0), ("FR", 60, 0), ("FC", 0, 0), ("LFE1", -45, -30), ("BL", -135, 0), ("BR", 135, 0),
    ("FLc", -30, 0), ("FRc", 30, 0), ("BC", 180, 0), ("LFE2", 45, -30), ("SiL", -90, 0), ("SiR", 90, 0),
    ("TpFL", -45, 30), ("TpFR", 45, 30), ("TpFC", 0, 30), ("TpC", 0, 90), ("TpBL", -135, 30), ("TpBR", 135, 30),
    ("TpSiL", -90, 30), ("TpSiR", 90, 30), ("TpBC", 180, 30), ("BtFC", 0, -30), ("BtFL", -45, -30), ("BtFR", 45, -30),
];

/// In the channel order of WAV files, and for 22.2 that of the standard.
const ROOMS: [&[&[Place]]; 5] = [
    &[FRONT, SURROUND, TOP_FRONT],
    &[FRONT, SURROUND, TOP_FRONT, TOP_SURROUND],
    &[FRONT, REAR, SIDE, TOP_MIDDLE],
    &[FRONT, REAR, WIDE, SIDE, TOP_CORNERS, TOP_MIDDLE],
    &[SYSTEM_H],
];

impl SpeakerLayout {
    /// The names that [`Self::named`] knows, beside the rings.
    pub const NAMES: &'static [&'static str] = &["5.1.2", "5.1.4", "7.1.2", "9.1.6", "22.2"];

    /// One of [`Self::NAMES`], or `ring-3` to `ring-64`, which run clockwise from the front.
    pub fn named(name: &str) -> Option<Self> {
        let speakers = match name.strip_prefix("ring-") {
            Some(count) => {
                let count = count.parse().ok().filter(|n| (3..=Self::MOST_CHANNELS).contains(n))?;
                let at =
                    |index: usize| Direction::degrees(360.0 * index as f64 / count as f64, 0.0);
                (0..count).map(|index| Loudspeaker::new(index + 1, at(index))).collect()
            }
            None => {
                let room = ROOMS[Self::NAMES.iter().position(|known| *known == name)?];
                let speaker =
                    |(channel, (label, azimuth, elevation)): (usize, Place)| Loudspeaker {
                        name: label.into(),
                        subwoofer: label.starts_with("LFE"),
                        ..Loudspeaker::new(
                            channel,
                            Direction::degrees(azimuth.into(), elevation.into()),
                        )
                    };
                (1..).zip(room.concat()).map(speaker).collect()
            }
        };
        Self::new(name, speakers).ok()
    }
}
