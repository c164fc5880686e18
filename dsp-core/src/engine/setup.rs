use super::{Layout, Param, Settings, SpeakerLayout};
use crate::Choice;
use std::ops::RangeInclusive;

/// The sample rates that the engine plays at. Others are held to this range.
pub const SAMPLE_RATES_HZ: RangeInclusive<f64> = 1000.0..=1_536_000.0;

/// Objects pass through the mixer as this, which has room for them and no filter of its own.
const OBJECT_BUS: Layout = Layout::Ambi3;

/// What an engine plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The effect, on the first channel.
    Mono,
    /// The effect, on the first two channels.
    Stereo,
    /// The synth.
    Notes,
}

impl Source {
    /// Of the effect's input, or of one voice.
    pub(super) fn channels(self) -> usize {
        if self == Self::Stereo { 2 } else { 1 }
    }
}

/// What stays fixed for the life of an engine.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setup {
    pub(super) sample_rate_hz: f64,
    pub(super) source: Source,
    pub(super) outputs: usize,
    pub(super) offline: bool,
    pub(super) objects: bool,
    bus_layout: Layout,
    bypassed_channels: usize,
}

impl Setup {
    /// The channels that [`Self::objects`] writes.
    pub const OBJECT_CHANNELS: usize = 10;

    /// For real time, on a bus of `outputs` channels: at least two.
    pub fn new(sample_rate_hz: f64, source: Source, outputs: usize) -> Self {
        let sample_rate_hz = super::designer::playable_rate(sample_rate_hz);
        Self {
            sample_rate_hz,
            source,
            outputs: outputs.max(2),
            offline: false,
            objects: false,
            bus_layout: Layout::Auto,
            bypassed_channels: 0,
        }
    }

    /// Offline there is no deadline, so a walk is exact from the first frame after any seek. In
    /// real time, one that is thousands of legs away holds still while it catches up.
    #[must_use]
    pub fn offline(self, offline: bool) -> Self {
        Self { offline, ..self }
    }

    /// What the host calls the output bus. It plays when the Layout parameter is Auto, or does not
    /// fit. [`Layout::Auto`], the default, is a bus with no name.
    #[must_use]
    pub fn bus_layout(self, bus_layout: Layout) -> Self {
        Self { bus_layout, ..self }
    }

    /// How many input channels the bus has. Bypass passes them all, though the effect plays only
    /// the first one or two.
    #[must_use]
    pub fn bypassed_channels(self, bypassed_channels: usize) -> Self {
        Self { bypassed_channels, ..self }
    }

    /// Leaves the effect's panning to another renderer, and so the room out. The first two channels
    /// are the sound of each input channel. Four more for each then give its place, frame by frame:
    /// a vector to the front, the left and up, and a size from 0 to 1. The synth ignores this.
    #[must_use]
    pub fn objects(self) -> Self {
        match self.source {
            Source::Notes => self,
            _ => Self { objects: true, outputs: OBJECT_BUS.channels(), ..self },
        }
    }

    pub(super) fn playable(&self, settings: &Settings) -> Settings {
        let mut playable = *settings;
        if self.objects {
            playable.set(Param::Room, 0.0);
            playable.set(Param::Layout, OBJECT_BUS.index() as f32);
        }
        playable
    }

    /// The layout that plays when `chosen` is asked for. It stays Auto for the song's own `speakers`.
    pub(super) fn layout(&self, chosen: Layout, speakers: Option<&SpeakerLayout>) -> Layout {
        if chosen != Layout::Auto && chosen.channels() <= self.outputs {
            chosen
        } else if speakers.is_some_and(|speakers| speakers.channels() <= self.outputs) {
            Layout::Auto
        } else {
            self.bus_layout.on_bus(self.outputs)
        }
    }

    pub(super) fn dry_channels(&self) -> usize {
        match self.source {
            Source::Notes => 0,
            _ => self.bypassed_channels.clamp(self.inputs(), self.outputs),
        }
    }

    pub(super) fn inputs(&self) -> usize {
        if self.source == Source::Notes { 0 } else { self.source.channels() }
    }
}
