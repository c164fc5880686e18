use super::ambisonics::Harmonics;
use super::vbap::Rig;
use super::{HeadTable, HrtfRenderer, Layout, stereo};
use crate::engine::{Material, Moment};
use crate::motion::Track;
use crate::signal::{Chunk, is_silent};

/// The layout that is playing, with what its law needs.
pub(crate) struct Panner {
    layout: Layout,
    /// Holds the head. It lags the engine's material while a change waits for silence.
    material: Material,
    harmonics: Harmonics,
    rigs: [(Layout, Rig); 4],
}

impl Panner {
    pub fn new(material: Material) -> Self {
        let rigs = [Layout::Quad, Layout::Surround51, Layout::Surround71, Layout::Surround714];
        let rigs = rigs.map(|layout| (layout, Rig::new(layout.speakers())));
        Self { layout: Layout::Stereo, material, harmonics: Harmonics::new(), rigs }
    }

    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// How long sound takes to leave the head's filters.
    pub fn head_tail_frames(&self) -> usize {
        let head = self.material.head().filter(|_| self.layout == Layout::Binaural);
        HeadTable::tail_frames(head, self.material.rate_hz())
    }

    /// Whether it sounds as it would after [`Self::switch`].
    pub fn plays(&self, layout: Layout, material: &Material) -> bool {
        let head = |material: &Material| material.head().map(std::ptr::from_ref);
        layout == self.layout
            && (layout != Layout::Binaural || head(material) == head(&self.material))
    }

    pub fn switch(&mut self, layout: Layout, material: &Material) {
        (self.layout, self.material) = (layout, material.clone());
    }

    /// Writes both sides of a stereo input over `bus`.
    pub fn write_sides(
        &self,
        sides @ [(left, _), (right, _)]: [(&Chunk, &Track); 2],
        ears: &mut [HrtfRenderer; 2],
        bus: &mut [Chunk],
        moment: &Moment<'_>,
    ) {
        let frames = moment.frames;
        let heard = !is_silent(&left[..frames]) || !is_silent(&right[..frames]);
        if let Some(order) = self.layout.ambisonic_order().filter(|_| heard) {
            return self.harmonics.encode::<2, true>(order, sides, bus, frames);
        }
        bus.fill(Chunk::SILENT);
        for ((signal, track), ears) in sides.into_iter().zip(ears) {
            self.add(signal, track, ears, bus, moment);
        }
    }

    /// Adds one source to `bus`, which has the layout's channels.
    pub fn add(
        &self,
        signal: &Chunk,
        track: &Track,
        ears: &mut HrtfRenderer,
        bus: &mut [Chunk],
        moment: &Moment<'_>,
    ) {
        let frames = moment.frames;
        if let (Layout::Binaural, Some(head)) = (self.layout, self.material.head()) {
            ears.add(head, signal, track, bus, moment.clock.song_frame(), frames);
        } else if is_silent(&signal[..frames]) {
        } else if let Some(order) = self.layout.ambisonic_order() {
            self.harmonics.encode::<1, false>(order, [(signal, track)], bus, frames);
        } else if let Some((_, rig)) = self.rigs.iter().find(|(layout, _)| *layout == self.layout) {
            rig.add(signal, track, bus, frames);
        } else {
            stereo::pan(signal, track, bus, frames);
        }
    }
}
