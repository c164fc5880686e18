use super::ambisonics::Harmonics;
use super::vbap::Vbap;
use super::{HeadTable, HrtfRenderer, Layout, stereo};
use crate::motion::DirectionLane;
use crate::signal::{Chunk, Holds, is_silent};
use crate::song::Clock;

/// The layout that is playing, with what its law needs.
pub(crate) struct Panner<H> {
    layout: Layout,
    /// It lags the engine's while a change waits for silence.
    head: H,
    harmonics: Harmonics,
    vbaps: [(Layout, Vbap); 4],
}

impl<H: Holds<HeadTable>> Panner<H> {
    pub fn new(head: H) -> Self {
        let vbaps = [Layout::Quad, Layout::Surround51, Layout::Surround71, Layout::Surround714];
        let vbaps = vbaps.map(|layout| (layout, Vbap::new(layout.speakers())));
        Self { layout: Layout::Stereo, head, harmonics: Harmonics::new(), vbaps }
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// How long sound takes to leave the head's filters.
    pub fn head_tail_frames(&self, rate_hz: f64) -> usize {
        let head = self.head.held().filter(|_| self.layout == Layout::Binaural);
        HeadTable::tail_frames(head, rate_hz)
    }

    /// Whether it sounds as it would after [`Self::switch`].
    pub fn plays(&self, layout: Layout, head: &H) -> bool {
        let table = |head: &H| head.held().map(std::ptr::from_ref);
        layout == self.layout && (layout != Layout::Binaural || table(head) == table(&self.head))
    }

    pub fn switch(&mut self, layout: Layout, head: &H) {
        (self.layout, self.head) = (layout, head.clone());
    }

    /// Writes both sides of a stereo input over `bus`.
    pub fn write_sides(
        &self,
        sides @ [(left, _), (right, _)]: [(&Chunk, &DirectionLane); 2],
        hrtf: &mut [HrtfRenderer],
        bus: &mut [Chunk],
        clock: &Clock,
        frames: usize,
    ) {
        let heard = !is_silent(&left[..frames]) || !is_silent(&right[..frames]);
        if let Some(order) = self.layout.ambisonic_order().filter(|_| heard) {
            return self.harmonics.encode::<2, true>(order, sides, bus, frames);
        }
        bus.fill(Chunk::SILENT);
        for ((signal, directions), hrtf) in sides.into_iter().zip(hrtf) {
            self.add(signal, directions, hrtf, bus, clock, frames);
        }
    }

    /// Adds one source to `bus`, which has the layout's channels.
    pub fn add(
        &self,
        signal: &Chunk,
        directions: &DirectionLane,
        hrtf: &mut HrtfRenderer,
        bus: &mut [Chunk],
        clock: &Clock,
        frames: usize,
    ) {
        if let (Layout::Binaural, Some(head)) = (self.layout, self.head.held()) {
            hrtf.add(head, signal, directions, bus, clock.song_frame(), frames);
        } else if is_silent(&signal[..frames]) {
        } else if let Some(order) = self.layout.ambisonic_order() {
            self.harmonics.encode::<1, false>(order, [(signal, directions)], bus, frames);
        } else if let Some((_, vbap)) = self.vbaps.iter().find(|(layout, _)| *layout == self.layout)
        {
            vbap.add(signal, directions, bus, frames);
        } else {
            stereo::pan(signal, directions, bus, frames);
        }
    }
}
