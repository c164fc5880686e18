//! Buses whose channels the host names speaker by speaker, with VST3's bit for each.

use gyre_dsp::Direction;
use gyre_dsp::engine::{Loudspeaker, SpeakerLayout};

/// A bus of speakers that has no [`Layout`](gyre_dsp::engine::Layout).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SurroundBus {
    /// The channels are in the order of their bits.
    mask: u64,
}

/// One of [`SpeakerLayout::NAMES`], with the bit of each of that layout's speakers.
struct NamedRoom {
    name: &'static str,
    bits: &'static [u8],
}

/// The second 9.1.6 has VST3's wide speakers, where the first has its left and right of centre.
#[rustfmt::skip]
const NAMED_ROOMS: [NamedRoom; 6] = [
    NamedRoom { name: "5.1.2", bits: &[0, 1, 2, 3, 4, 5, 12, 14] },
    NamedRoom { name: "5.1.4", bits: &[0, 1, 2, 3, 4, 5, 12, 14, 15, 17] },
    NamedRoom { name: "7.1.2", bits: &[0, 1, 2, 3, 4, 5, 9, 10, 24, 25] },
    NamedRoom { name: "9.1.6", bits: &[0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 12, 14, 15, 17, 24, 25] },
    NamedRoom { name: "9.1.6", bits: &[0, 1, 2, 3, 4, 5, 59, 60, 9, 10, 12, 14, 15, 17, 24, 25] },
    NamedRoom { name: "22.2", bits: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 18, 9, 10, 12, 14, 13, 11, 15, 17, 24, 25, 16, 29, 28, 30] },
];

impl NamedRoom {
    fn bus(&self) -> SurroundBus {
        SurroundBus { mask: self.bits.iter().map(|bit| 1 << bit).sum() }
    }
}

/// Where a speaker stands, in degrees. The azimuth is clockwise.
struct Place {
    label: &'static str,
    azimuth: f64,
    elevation: f64,
}

impl SurroundBus {
    /// The buses whose rooms have names, from the smallest.
    pub(crate) fn named() -> impl Iterator<Item = Self> {
        NAMED_ROOMS.iter().map(NamedRoom::bus)
    }

    /// None unless every speaker's place is known, and there are two to pan between.
    pub(crate) fn new(mask: u64) -> Option<Self> {
        Some(Self { mask }).filter(|bus| bus.speakers().is_some())
    }

    pub(crate) fn mask(self) -> u64 {
        self.mask
    }

    /// Its speakers, each on its channel.
    pub(crate) fn speakers(self) -> Option<SpeakerLayout> {
        let Some(room) = NAMED_ROOMS.iter().find(|room| room.bus() == self) else {
            return self.placed_speakers();
        };
        let mut speakers = SpeakerLayout::named(room.name)?.speakers().to_vec();
        for (speaker, bit) in speakers.iter_mut().zip(room.bits) {
            speaker.channel = self.channel(*bit);
        }
        SpeakerLayout::new(room.name, speakers).ok()
    }

    /// `layout` with each speaker on this bus's channel of the same name, if they all have one.
    pub(super) fn wire(self, layout: &SpeakerLayout) -> Option<SpeakerLayout> {
        let (on_bus, mut speakers) = (self.speakers()?, layout.speakers().to_vec());
        for speaker in &mut speakers {
            let namesake = on_bus.speakers().iter().find(|own| own.name == speaker.name)?;
            speaker.channel = namesake.channel;
        }
        SpeakerLayout::new(layout.name(), speakers).ok()
    }

    fn has(self, bit: u8) -> bool {
        self.mask >> bit & 1 == 1
    }

    /// From 1.
    fn channel(self, bit: u8) -> usize {
        (0..=bit).filter(|lower| self.has(*lower)).count()
    }

    fn placed_speakers(self) -> Option<SpeakerLayout> {
        let speaker = |bit| {
            let Place { label, azimuth, elevation } = self.place(bit)?;
            let mut speaker =
                Loudspeaker::new(self.channel(bit), Direction::degrees(azimuth, elevation));
            speaker.name = label.into();
            speaker.subwoofer = label.starts_with("LFE");
            Some(speaker)
        };
        let bits = (0..64).filter(|bit| self.has(*bit));
        let speakers: Vec<_> = bits.map(speaker).collect::<Option<_>>()?;
        SpeakerLayout::new(usual_name(&speakers), speakers).ok()
    }

    /// VST3 gives no angles, and some speakers stand elsewhere in a fuller room. These are the angles
    /// of the named rooms, so 7.0.2 is 7.1.2 without its LFE. Proximity speakers have no place.
    fn place(self, bit: u8) -> Option<Place> {
        const CENTRE: u8 = 2;
        const SURROUND: u8 = 4;
        const OFF_CENTRE: u8 = 6;
        const BACK_CENTRE: u8 = 8;
        const SIDE: u8 = 9;
        const TOP_FRONT: u8 = 12;
        let has_sides = self.has(SIDE);
        let is_square = self.has(SURROUND) && !self.has(CENTRE) && !has_sides;
        let is_tall_nine = self.has(OFF_CENTRE) && has_sides && self.has(TOP_FRONT);
        let is_22 = is_tall_nine && self.has(BACK_CENTRE);
        let (front, off_centre) = match () {
            () if is_22 => (60.0, 30.0),
            () if is_tall_nine => (30.0, 60.0),
            () if is_square => (45.0, 15.0),
            () => (30.0, 15.0),
        };
        // The speakers above and below stand in the corners, or else over those of 5.1.
        let (corner, rear) = if has_sides || is_square { (45.0, 135.0) } else { (30.0, 110.0) };
        let top_side = if is_22 { 30.0 } else { 45.0 };
        let (label, azimuth, elevation) = match bit {
            0 => ("L", -front, 0.0),
            1 => ("R", front, 0.0),
            2 => ("C", 0.0, 0.0),
            3 => ("LFE", -45.0, -30.0),
            4 => (if has_sides { "Lrs" } else { "Ls" }, -rear, 0.0),
            5 => (if has_sides { "Rrs" } else { "Rs" }, rear, 0.0),
            6 => ("Lc", -off_centre, 0.0),
            7 => ("Rc", off_centre, 0.0),
            8 => ("Cs", 180.0, 0.0),
            9 => ("Lss", -90.0, 0.0),
            10 => ("Rss", 90.0, 0.0),
            11 => ("Tc", 0.0, 90.0),
            12 => ("Ltf", -corner, 30.0),
            13 => ("Ctf", 0.0, 30.0),
            14 => ("Rtf", corner, 30.0),
            15 => ("Ltb", -rear, 30.0),
            16 => ("Ctb", 180.0, 30.0),
            17 => ("Rtb", rear, 30.0),
            18 => ("LFE2", 45.0, -30.0),
            24 => ("Ltm", -90.0, top_side),
            25 => ("Rtm", 90.0, top_side),
            26 => ("Lcs", -150.0, 0.0),
            27 => ("Rcs", 150.0, 0.0),
            28 => ("Lbf", -corner, -30.0),
            29 => ("Cbf", 0.0, -30.0),
            30 => ("Rbf", corner, -30.0),
            33 => ("Lbm", -90.0, -30.0),
            34 => ("Rbm", 90.0, -30.0),
            35 => ("Lbb", -rear, -30.0),
            36 => ("Cbb", 180.0, -30.0),
            37 => ("Rbb", rear, -30.0),
            59 => ("Lw", -60.0, 0.0),
            60 => ("Rw", 60.0, 0.0),
            _ => return None,
        };
        Some(Place { label, azimuth, elevation })
    }
}

/// As in "7.1.4": the speakers at ear level, the subwoofers, then any above, then any below.
fn usual_name(speakers: &[Loudspeaker]) -> String {
    let panned = || speakers.iter().filter(|speaker| !speaker.subwoofer);
    let heights = || panned().map(|speaker| speaker.direction.elevation().as_degrees());
    let above = heights().filter(|degrees| *degrees > 1.0).count();
    let below = heights().filter(|degrees| *degrees < -1.0).count();
    let (level, subwoofers) = (panned().count() - above - below, speakers.len() - panned().count());
    match (above, below) {
        (0, 0) => format!("{level}.{subwoofers}"),
        (_, 0) => format!("{level}.{subwoofers}.{above}"),
        _ => format!("{level}.{subwoofers}.{above}.{below}"),
    }
}
