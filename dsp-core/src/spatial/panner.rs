use super::ambisonics::Harmonics;
use super::decorrelator::Decorrelator;
use super::speakers::{Alignment, BLEND_FOCUS, SpeakerPanner};
use super::{HeadTable, HrtfRenderer, Layout, PannedSource, pan_stereo};
use crate::signal::{Chunk, Holds, Lane, WIDTH};
use crate::simd::vectorized;
use fearless_simd::prelude::*;
use std::sync::LazyLock;

static STANDARD: LazyLock<[(Layout, SpeakerPanner); 4]> = LazyLock::new(|| {
    [Layout::Quad, Layout::Surround51, Layout::Surround71, Layout::Surround714]
        .map(|layout| (layout, SpeakerPanner::of_standard(layout.speakers())))
});

/// The layout that is playing, with what its law needs. [`Layout::Auto`] is the song's own speakers.
pub(crate) struct Panner<M> {
    layout: Layout,
    /// Holds the head and the speakers. It lags the engine's while a change waits for silence.
    material: M,
    harmonics: Harmonics,
    standard: &'static [(Layout, SpeakerPanner)],
    alignment: Alignment,
    decorrelator: Decorrelator,
}

impl<M: Holds<HeadTable> + Holds<SpeakerPanner>> Panner<M> {
    pub fn new(material: M, rate_hz: f64, outputs: usize) -> Self {
        Self {
            layout: Layout::Stereo,
            material,
            harmonics: Harmonics::new(),
            standard: &*STANDARD,
            alignment: Alignment::new(rate_hz, outputs),
            decorrelator: Decorrelator::new(rate_hz),
        }
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    pub fn channels(&self) -> usize {
        own_speakers(self.layout, &self.material)
            .map_or(self.layout.channels(), SpeakerPanner::channels)
    }

    /// On speakers a point's gains have a corner at each speaker. At this focus they have none.
    pub fn smooth_focus(&self) -> Option<f32> {
        self.speakers().map(|_| BLEND_FOCUS)
    }

    /// How long sound takes to leave the head's filters.
    pub fn head_tail_frames(&self, rate_hz: f64) -> usize {
        HeadTable::tail_frames(head(self.layout, &self.material), rate_hz)
    }

    /// How long it sounds after its sources stop.
    pub fn tail_frames(&self, rate_hz: f64) -> usize {
        match own_speakers(self.layout, &self.material) {
            Some(speakers) => speakers.longest_delay_frames(),
            None if self.layout != Layout::Binaural => 0,
            None => self.head_tail_frames(rate_hz).max(self.decorrelator.tail_frames()),
        }
    }

    /// Whether `layout` sounds the same with either material.
    pub fn renders_alike(layout: Layout, materials: [&M; 2]) -> bool {
        let [one, other] = materials.map(|material| {
            let speakers = own_speakers(layout, material).map(std::ptr::from_ref);
            (head(layout, material).map(std::ptr::from_ref), speakers)
        });
        one == other
    }

    pub fn switch(&mut self, layout: Layout, material: &M) {
        (self.layout, self.material) = (layout, material.clone());
        self.alignment.clear();
        self.decorrelator.clear();
    }

    /// Writes both sides of a stereo input over `bus`.
    pub fn write_sides(
        &mut self,
        sides: [PannedSource<'_>; 2],
        hrtf: &mut [HrtfRenderer],
        bus: &mut [Chunk],
    ) {
        let heard = sides.iter().any(|side| !side.is_silent());
        if let Some(order) = self.layout.ambisonic_order().filter(|_| heard) {
            return self.harmonics.encode::<2, true>(order, sides, bus);
        }
        bus.fill(Chunk::SILENT);
        for (side, hrtf) in sides.into_iter().zip(hrtf) {
            self.add(side, hrtf, bus);
        }
    }

    /// Adds one source to `bus`, which has the layout's channels.
    pub fn add(&mut self, source: PannedSource<'_>, hrtf: &mut HrtfRenderer, bus: &mut [Chunk]) {
        if let Some(head) = head(self.layout, &self.material) {
            let direct = (!source.is_point()).then(|| split(source, &mut self.decorrelator.input));
            let signal = direct.as_ref().unwrap_or(source.signal);
            hrtf.add(head, PannedSource { signal, ..source }, bus);
        } else if source.is_silent() {
        } else if let Some(order) = self.layout.ambisonic_order() {
            self.harmonics.encode::<1, false>(order, [source], bus);
        } else if let Some(speakers) = self.speakers() {
            speakers.add(source, bus);
        } else {
            pan_stereo(source, None, bus);
        }
    }

    /// Adds sound from all sides, of power 1, from an unrelated signal of power 1 for each channel.
    pub fn add_diffuse(&self, signals: &[Chunk], bus: &mut [Chunk], frames: usize) {
        let mut add = |channel: usize, shared_by: usize| {
            let gain = Lane::new((shared_by as f32).sqrt().recip());
            signals[channel].add_to(&mut bus[channel], &gain, frames);
        };
        if self.layout.ambisonic_order().is_some() {
            // In SN3D the 2l + 1 channels of a degree have the power of W between them.
            (0..signals.len()).for_each(|channel| add(channel, 2 * channel.isqrt() + 1));
        } else if let Some(speakers) = self.speakers() {
            speakers
                .panned_channels()
                .for_each(|channel| add(channel, speakers.panned_channels().len()));
        } else {
            (0..2).for_each(|channel| add(channel, 2));
        }
    }

    /// Completes the bus, once every source is on it.
    pub fn finish(&mut self, bus: &mut [Chunk], frames: usize) {
        match own_speakers(self.layout, &self.material) {
            Some(speakers) => self.alignment.process(speakers, bus, frames),
            None if self.layout == Layout::Binaural => self.decorrelator.flush(bus, frames),
            None => {}
        }
    }

    fn speakers(&self) -> Option<&SpeakerPanner> {
        let standard = self.standard.iter().find(|(layout, _)| *layout == self.layout);
        standard.map(|(_, speakers)| speakers).or(own_speakers(self.layout, &self.material))
    }
}

fn head(layout: Layout, material: &impl Holds<HeadTable>) -> Option<&HeadTable> {
    material.held().filter(|_| layout == Layout::Binaural)
}

fn own_speakers(layout: Layout, material: &impl Holds<SpeakerPanner>) -> Option<&SpeakerPanner> {
    material.held().filter(|_| layout == Layout::Auto)
}

/// On headphones a source keeps `focus` of its power, which is returned. The rest is `diffuse`.
fn split(source: PannedSource<'_>, diffuse: &mut Chunk) -> Chunk {
    let mut direct = Chunk::SILENT;
    vectorized!(simd => for vector in 0..source.frames.div_ceil(WIDTH) {
        let (signal, focus) = (source.signal.load(simd, vector), source.focus.load(simd, vector));
        direct.store(vector, signal * focus.max(0.0).sqrt());
        diffuse.mix(vector, signal, (-focus + 1.0).max(0.0).sqrt());
    });
    direct
}
