use super::mono;
use super::surround::SurroundBus;
use gyre_dsp::engine::{Layout, Settings, Setup, Source, SpeakerLayout};

pub(crate) const MOST_CHANNELS: usize = 64;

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
        match (own.filter(|own| own.channels() <= self.outputs), self.surround) {
            (Some(own), Some(bus)) => bus.wire(own).or_else(|| Some(own.clone())),
            (Some(own), None) => Some(own.clone()),
            (None, Some(bus)) => bus.speakers(),
            (None, None) => SpeakerLayout::named(by_width?),
        }
    }

    /// Whether the output is one channel, in which no direction can be heard.
    pub fn is_mono(&self) -> bool {
        self.outputs == 1
    }

    /// The channels that the engine works on in place. A mono output takes two.
    pub(crate) fn working_channels(&self) -> usize {
        self.outputs.max(2)
    }

    /// What the engine is to play on this bus, when the user has set `settings`.
    pub(super) fn playable(&self, settings: Settings) -> Settings {
        if self.is_mono() { mono::without_direction(settings) } else { settings }
    }

    pub(super) fn before_engine(&self, channels: &mut [&mut [f32]]) {
        if self.is_mono() && self.inputs == 1 {
            mono::split(channels);
        }
    }

    pub(super) fn after_engine(&self, channels: &mut [&mut [f32]]) {
        if self.is_mono() {
            mono::fold(channels);
        }
    }

    pub(super) fn setup(&self) -> Setup {
        let source = match self.inputs {
            0 => Source::Notes,
            1 if !self.is_mono() => Source::Mono,
            _ => Source::Stereo,
        };
        Setup::new(self.sample_rate_hz, source, self.outputs)
            .bus_layout(self.layout)
            .bypassed_channels(self.inputs)
    }
}
