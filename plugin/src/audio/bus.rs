use gyre_dsp::engine::{Layout, Setup, Source};

pub(crate) const MOST_CHANNELS: usize = 64;

/// The bus that the plugin runs on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bus {
    /// The number of input channels. The synth has none.
    pub inputs: usize,
    /// The number of output channels.
    pub outputs: usize,
    /// What the host calls the output. Auto if it gave no name.
    pub layout: Layout,
    /// Frames a second.
    pub sample_rate_hz: f64,
}

impl Default for Bus {
    fn default() -> Self {
        Self { inputs: 2, outputs: 2, layout: Layout::Auto, sample_rate_hz: 48_000.0 }
    }
}

impl Bus {
    /// The layout that plays when the user has chosen `chosen`.
    pub fn playing(&self, chosen: Layout) -> Layout {
        let fits = chosen != Layout::Auto && chosen.channels() <= self.outputs;
        if fits { chosen } else { self.layout }.on_bus(self.outputs)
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
