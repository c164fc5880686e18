use gyre_dsp::engine::{Layout, Setup, Source, SpeakerLayout};

pub(crate) const MOST_CHANNELS: usize = 64;

/// A bus that hosts have a name for and [`Layout`] does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SurroundBus {
    /// One of [`SpeakerLayout::NAMES`].
    pub name: &'static str,
    /// VST3's bit for each of that layout's speakers. The channels are in the order of their bits.
    bits: &'static [u8],
}

impl SurroundBus {
    /// The second 9.1.6 has VST3's wide speakers, where the first has its left and right of centre.
    #[rustfmt::skip]
    pub(crate) const ALL: [Self; 6] = [
        Self { name: "5.1.2", bits: &[0, 1, 2, 3, 4, 5, 12, 14] },
        Self { name: "5.1.4", bits: &[0, 1, 2, 3, 4, 5, 12, 14, 15, 17] },
        Self { name: "7.1.2", bits: &[0, 1, 2, 3, 4, 5, 9, 10, 24, 25] },
        Self { name: "9.1.6", bits: &[0, 1, 2, 3, 4, 5, 6, 7, 9, 10, 12, 14, 15, 17, 24, 25] },
        Self { name: "9.1.6", bits: &[0, 1, 2, 3, 4, 5, 59, 60, 9, 10, 12, 14, 15, 17, 24, 25] },
        Self { name: "22.2", bits: &[0, 1, 2, 3, 4, 5, 6, 7, 8, 18, 9, 10, 12, 14, 13, 11, 15, 17, 24, 25, 16, 29, 28, 30] },
    ];

    pub(crate) fn mask(self) -> u64 {
        self.bits.iter().map(|bit| 1 << bit).sum()
    }

    /// `layout` with each speaker on this bus's channel of the same name, if they all have one.
    fn wire(self, layout: &SpeakerLayout) -> Option<SpeakerLayout> {
        let (named, mut speakers) = (SpeakerLayout::named(self.name)?, layout.speakers().to_vec());
        for speaker in &mut speakers {
            let bit =
                self.bits[named.speakers().iter().position(|own| own.name == speaker.name)?];
            speaker.channel = self.bits.iter().filter(|other| **other <= bit).count();
        }
        SpeakerLayout::new(layout.name(), speakers).ok()
    }
}

/// The bus that the plugin runs on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bus {
    /// The number of input channels. The synth has none.
    pub inputs: usize,
    /// The number of output channels.
    pub outputs: usize,
    /// What the host calls the output. Auto if it gave no name, or that of `surround`.
    pub layout: Layout,
    /// What the host calls the output, where that is no [`Layout`].
    pub surround: Option<SurroundBus>,
    /// Frames a second.
    pub sample_rate_hz: f64,
}

impl Default for Bus {
    fn default() -> Self {
        Self {
            inputs: 2,
            outputs: 2,
            layout: Layout::Auto,
            surround: None,
            sample_rate_hz: 48_000.0,
        }
    }
}

impl Bus {
    /// The layout that plays when the user has chosen `chosen`, and no list of speakers takes its place.
    pub fn playing(&self, chosen: Layout) -> Layout {
        let fits = chosen != Layout::Auto && chosen.channels() <= self.outputs;
        if fits { chosen } else { self.layout }.on_bus(self.outputs)
    }

    /// The speakers that play on Auto: the song's `own` if they fit, or else the bus's.
    pub(crate) fn speakers(&self, own: Option<&SpeakerLayout>) -> Option<SpeakerLayout> {
        let by_width = match self.outputs {
            10 => Some("5.1.4"),
            24 => Some("22.2"),
            _ => None,
        };
        let usual = || SpeakerLayout::named(self.surround.map(|bus| bus.name).or(by_width)?);
        let layout = own.filter(|own| own.channels() <= self.outputs).cloned().or_else(usual)?;
        self.surround.and_then(|bus| bus.wire(&layout)).or(Some(layout))
    }

    pub(super) fn setup(&self) -> Setup {
        let source = match self.inputs {
            0 => Source::Notes,
            1 => Source::Mono,
            _ => Source::Stereo,
        };
        Setup::new(self.sample_rate_hz, source, self.outputs)
            .bus_layout(self.layout)
            .bypassed_channels(self.inputs)
    }
}
