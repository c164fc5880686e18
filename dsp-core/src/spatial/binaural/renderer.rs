use super::HeadTable;
use super::table::EarFilter;
use crate::motion::Track;
use crate::signal::{CHUNK, Chunk, WIDTH, is_silent};
use crate::simd::vectorized;
use fearless_simd::{Simd, prelude::*};
use glam::Vec3;

/// The vectors that one pass over the taps renders. Three filters' sums of them fit AVX2's registers.
const VECTORS: usize = 4;
/// The most frames in those.
const RUN: usize = VECTORS * WIDTH;

/// Both ears' filters for a place. They are built only when there is sound to put through them.
struct FilterPair {
    place: Vec3,
    built_for: Option<Vec3>,
    filters: [EarFilter; 2],
}

/// One source on headphones.
///
/// Its direction is read about 750 times a second, on a grid fixed to the song and not to the
/// host's blocks. The sound goes through the filters of the last three readings, which are blended
/// by a quadratic B-spline. A straight fade between two would leave sidebands near -80 dB.
pub(crate) struct HrtfRenderer {
    /// The last `reach_frames` of input, then the present chunk.
    history: Vec<f32>,
    reach_frames: usize,
    quiet_frames: usize,
    /// Oldest first.
    pairs: [FilterPair; 3],
    blend: Vec<f32>,
    tick_frames: usize,
    /// The frames since the last reading, and from it to the next. (0, 0) before the first.
    fade: (usize, usize),
}

impl HrtfRenderer {
    pub fn new(rate_hz: f64) -> Self {
        let reach_frames = HeadTable::reach_frames(rate_hz);
        let filters = || [0; 2].map(|first| EarFilter { taps: vec![0.0; reach_frames], first });
        Self {
            history: vec![0.0; reach_frames + CHUNK + RUN],
            reach_frames,
            quiet_frames: reach_frames,
            pairs: [(); 3].map(|()| FilterPair {
                place: Vec3::X,
                built_for: None,
                filters: filters(),
            }),
            blend: vec![0.0; HeadTable::taps(rate_hz) + 2 * WIDTH],
            tick_frames: RUN * ((rate_hz / 48_000.0).round() as usize).max(1),
            fade: (0, 0),
        }
    }

    /// Forgets the past, and the head.
    pub fn clear(&mut self) {
        if self.fade.1 > 0 {
            self.history.fill(0.0);
            self.pairs.iter_mut().for_each(|pair| pair.built_for = None);
            (self.quiet_frames, self.fade) = (self.reach_frames, (0, 0));
        }
    }

    pub fn add(
        &mut self,
        head: &HeadTable,
        signal: &Chunk,
        track: &Track,
        bus: &mut [Chunk],
        song_frame: i64,
        frames: usize,
    ) {
        let silent = is_silent(&signal[..frames]);
        let heard = !silent || self.quiet_frames < self.reach_frames;
        self.quiet_frames = if silent { self.quiet_frames.saturating_add(frames) } else { 0 };
        self.history[self.reach_frames..][..frames].copy_from_slice(&signal[..frames]);
        let mut done = 0;
        while done < frames {
            if self.fade.0 == self.fade.1 {
                self.read_direction(track.at(done), song_frame + done as i64);
            }
            let count = (frames - done).min(self.fade.1 - self.fade.0);
            if heard {
                self.convolve(head, bus, done, count);
            }
            self.fade.0 += count;
            done += count;
        }
        if heard {
            self.history.copy_within(frames..frames + self.reach_frames, 0);
        }
    }

    fn read_direction(&mut self, place: Vec3, song_frame: i64) {
        self.pairs.swap(0, 1);
        self.pairs.swap(1, 2);
        let newest = if self.fade.1 == 0 { 0 } else { 2 };
        self.pairs[newest..].iter_mut().for_each(|pair| pair.place = place);
        let to_grid = self.tick_frames - song_frame.rem_euclid(self.tick_frames as i64) as usize;
        self.fade =
            (0, if to_grid < self.tick_frames / 2 { to_grid + self.tick_frames } else { to_grid });
    }

    fn convolve(&mut self, head: &HeadTable, bus: &mut [Chunk], offset: usize, count: usize) {
        for pair in &mut self.pairs {
            if pair.built_for.replace(pair.place) != Some(pair.place) {
                head.build(pair.place, &mut pair.filters, &mut self.blend);
            }
        }
        let still = self.pairs.iter().all(|pair| pair.place == self.pairs[0].place);
        let (length, per_frame) = (self.blend.len() - WIDTH, (self.fade.1 as f32).recip());
        for (ear, channel) in bus.iter_mut().take(2).enumerate() {
            let [a, b, c] = self.pairs.each_ref().map(|pair| &pair.filters[ear]);
            let taps =
                a.first.min(b.first).min(c.first)..a.first.max(b.first).max(c.first) + length;
            let past = &self.history[offset + self.reach_frames + 1 - taps.end..];
            let filters = [a, b, c].map(|filter| &filter.taps[taps.clone()]);
            let (output, frames_passed) = (&mut channel[offset..][..count], self.fade.0);
            vectorized!(simd => add_blend(simd, filters, still, past, (frames_passed, per_frame), output));
        }
    }
}

/// Adds `past` through the blend of three filters. If they are `still`, one gives the same bits.
#[inline(always)]
fn add_blend<S: Simd>(
    simd: S,
    filters: [&[f32]; 3],
    still: bool,
    past: &[f32],
    (frames_passed, per_frame): (usize, f32),
    output: &mut [f32],
) {
    let width = S::f32s::LEN;
    for (run, output) in output.chunks_mut(VECTORS * width).enumerate() {
        let (start, mut blended) = (run * VECTORS * width, [0.0; RUN]);
        let slots = blended.chunks_exact_mut(width).enumerate();
        if still {
            for ((_, slot), [sum]) in slots.zip(filter(simd, [filters[1]], &past[start..])) {
                sum.store_slice(slot);
            }
        } else {
            for ((vector, slot), [old, middle, new]) in
                slots.zip(filter(simd, filters, &past[start..]))
            {
                let first = (frames_passed + start + vector * width + 1) as f32;
                let gone = (S::f32s::from_fn(simd, |lane| lane as f32) + first) * per_frame;
                let left = -gone + 1.0;
                let ends = ((old - middle) * left).mul_add(left, (new - middle) * gone * gone);
                ends.mul_add(0.5, middle).store_slice(slot);
            }
        }
        output.iter_mut().zip(blended).for_each(|(sum, sample)| *sum += sample);
    }
}

/// A run of frames through filters of one length, which share the loads of `past`.
#[inline(always)]
fn filter<S: Simd, const FILTERS: usize>(
    simd: S,
    filters: [&[f32]; FILTERS],
    past: &[f32],
) -> [[S::f32s; FILTERS]; VECTORS] {
    let (width, taps) = (S::f32s::LEN, filters[0].len());
    let mut sums = [[S::f32s::splat(simd, 0.0); FILTERS]; VECTORS];
    for (window, tap) in past.windows(VECTORS * width).zip((0..taps).rev()) {
        for (vector, sums) in sums.iter_mut().enumerate() {
            let samples = S::f32s::from_slice(simd, &window[vector * width..][..width]);
            for (sum, filter) in sums.iter_mut().zip(filters) {
                *sum = samples.mul_add(filter[..taps][tap], *sum);
            }
        }
    }
    sums
}
