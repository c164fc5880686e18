use super::convolution::{RUN, add_blend};
use super::table::{EarDelay, HeadTable, reach_frames};
use super::trim::{MOST_LENGTHS, shortest_taps};
use crate::signal::{CHUNK, Chunk, WIDTH};
use crate::simd::vectorized;
use crate::spatial::PannedSource;
use fearless_simd::{f32x16, prelude::*};
use glam::Vec3;
use std::ops::Range;

/// The taps of a long head's filters that are built at once, on the stack.
const PIECE: usize = 256;

/// The source's direction at one time. Its filters are built only when there is sound for them.
#[derive(Clone, Copy)]
struct Reading {
    place: Vec3,
    built_for: Option<Vec3>,
    delays: [EarDelay; 2],
    /// Which of the three stored pairs of filters is its own.
    slot: usize,
}

/// One source on headphones.
///
/// Its direction is read about 750 times a second, on a grid fixed to the song and not to the
/// host's blocks. The sound goes through the filters of the last three readings, which are blended
/// by a quadratic B-spline. A straight fade between two would leave sidebands near -80 dB.
///
/// Every head plays in the same memory, so a change of head allocates nothing. The shortest
/// head's filters are stored between blocks. A longer head needs their room for the input's past,
/// and builds its filters anew, a piece at a time.
pub(crate) struct HrtfRenderer {
    /// The input's past, as far as the head reaches, then the present chunk. For the shortest
    /// head there follow a response with a vector of zeros each side, and six filters.
    memory: Vec<f32>,
    shortest_taps: usize,
    quiet_frames: usize,
    /// Oldest first.
    readings: [Reading; 3],
    tick_frames: usize,
    /// The frames since the last reading, and from it to the next. (0, 0) before the first.
    fade: (usize, usize),
}

impl HrtfRenderer {
    pub fn new(rate_hz: f64) -> Self {
        let taps = shortest_taps(rate_hz);
        let stored = 7 * reach_frames(taps, rate_hz) + taps + 2 * WIDTH;
        let longest = reach_frames(MOST_LENGTHS * taps, rate_hz);
        let delays = Default::default();
        let reading = |slot| Reading { place: Vec3::X, built_for: None, delays, slot };
        Self {
            memory: vec![0.0; stored.max(longest) + CHUNK + RUN],
            shortest_taps: taps,
            quiet_frames: usize::MAX,
            readings: [0, 1, 2].map(reading),
            tick_frames: Self::tick_frames(rate_hz),
            fade: (0, 0),
        }
    }

    /// The frames between two readings of the direction.
    pub fn tick_frames(rate_hz: f64) -> usize {
        RUN * ((rate_hz / 48_000.0).round() as usize).max(1)
    }

    /// Forgets the past, and the head. It must come between one head and another.
    pub fn clear(&mut self) {
        if self.fade.1 > 0 {
            self.memory.fill(0.0);
            self.readings.iter_mut().for_each(|reading| reading.built_for = None);
            (self.quiet_frames, self.fade) = (usize::MAX, (0, 0));
        }
    }

    pub fn add(&mut self, head: &HeadTable, source: PannedSource<'_>, bus: &mut [Chunk]) {
        let PannedSource { signal, directions, song_frame, frames, .. } = source;
        let (reach, silent) = (head.reach, source.is_silent());
        let heard = !silent || self.quiet_frames < reach;
        self.quiet_frames = if silent { self.quiet_frames.saturating_add(frames) } else { 0 };
        self.memory[reach..][..frames].copy_from_slice(&signal[..frames]);
        let mut done = 0;
        while done < frames {
            if self.fade.0 == self.fade.1 {
                self.read_direction(directions.at(done), song_frame + done as i64);
            }
            let count = (frames - done).min(self.fade.1 - self.fade.0);
            if heard && head.taps == self.shortest_taps {
                self.convolve_stored(head, bus, done..done + count);
            } else if heard {
                self.convolve_in_pieces(head, bus, done..done + count);
            }
            self.fade.0 += count;
            done += count;
        }
        if heard {
            self.memory.copy_within(frames..frames + reach, 0);
        }
    }

    fn read_direction(&mut self, place: Vec3, song_frame: i64) {
        self.readings.swap(0, 1);
        self.readings.swap(1, 2);
        let newest = if self.fade.1 == 0 { 0 } else { 2 };
        self.readings[newest..].iter_mut().for_each(|reading| reading.place = place);
        let to_grid = self.tick_frames - song_frame.rem_euclid(self.tick_frames as i64) as usize;
        self.fade =
            (0, if to_grid < self.tick_frames / 2 { to_grid + self.tick_frames } else { to_grid });
    }

    fn is_still(&self) -> bool {
        self.readings.iter().all(|reading| reading.place == self.readings[0].place)
    }

    /// Where any of an ear's three filters is not 0.
    fn span(&self, ear: usize, taps: usize) -> (usize, usize) {
        let [a, b, c] = self.readings.each_ref().map(|reading| reading.delays[ear].whole_frames);
        (a.min(b).min(c), a.max(b).max(c) + taps + WIDTH)
    }

    fn convolve_stored(&mut self, head: &HeadTable, bus: &mut [Chunk], frames: Range<usize>) {
        let (taps, reach, stored) = (head.taps, head.reach, head.reach + CHUNK + RUN);
        let (response, filters) = self.memory[stored..].split_at_mut(taps + 2 * WIDTH);
        for reading in &mut self.readings {
            if reading.built_for.replace(reading.place) == Some(reading.place) {
                continue;
            }
            let blend = head.blend(reading.place);
            vectorized!(simd => for (ear, wanted) in blend.delays_and_gains().into_iter().enumerate() {
                let mut squares = f32x16::splat(simd, 0.0);
                for (vector, slot) in response[WIDTH..][..taps].as_chunks_mut().0.iter_mut().enumerate() {
                    let values = blend.response(simd, ear, vector);
                    squares = values.mul_add(values, squares);
                    values.store_array(slot);
                }
                let delay = blend.delay(simd, wanted, squares.reduce_sum());
                let filter = &mut filters[(2 * reading.slot + ear) * reach..][..reach];
                if delay.whole_frames != reading.delays[ear].whole_frames {
                    filter.fill(0.0);
                }
                reading.delays[ear].whole_frames = delay.whole_frames;
                delay.apply(simd, response, &mut filter[delay.whole_frames..][..taps + WIDTH]);
            });
        }
        let (still, fade) = (self.is_still(), (self.fade.0, (self.fade.1 as f32).recip()));
        let filters = &self.memory[stored + taps + 2 * WIDTH..];
        for (ear, channel) in bus.iter_mut().take(2).enumerate() {
            let (start, end) = self.span(ear, taps);
            let filter =
                |reading: &Reading| &filters[(2 * reading.slot + ear) * reach..][start..end];
            let filters = self.readings.each_ref().map(filter);
            let past = &self.memory[frames.start + head.reach + 1 - end..];
            let output = &mut channel[frames.clone()];
            vectorized!(simd => add_blend(simd, filters, still, past, fade, output));
        }
    }

    fn convolve_in_pieces(&mut self, head: &HeadTable, bus: &mut [Chunk], frames: Range<usize>) {
        let blends = self.readings.each_ref().map(|reading| head.blend(reading.place));
        for (reading, blend) in self.readings.iter_mut().zip(&blends) {
            if reading.built_for.replace(reading.place) == Some(reading.place) {
                continue;
            }
            vectorized!(simd => for (ear, wanted) in blend.delays_and_gains().into_iter().enumerate() {
                let mut squares = f32x16::splat(simd, 0.0);
                for vector in 0..head.taps / WIDTH {
                    let values = blend.response(simd, ear, vector);
                    squares = values.mul_add(values, squares);
                }
                reading.delays[ear] = blend.delay(simd, wanted, squares.reduce_sum());
            });
        }
        let (still, fade) = (self.is_still(), (self.fade.0, (self.fade.1 as f32).recip()));
        let (mut response, mut pieces) = ([[0.0; WIDTH]; PIECE / WIDTH + 2], [[0.0; PIECE]; 3]);
        for (ear, channel) in bus.iter_mut().take(2).enumerate() {
            let ((first, last), output) = (self.span(ear, head.taps), &mut channel[frames.clone()]);
            vectorized!(simd => for start in (first..last).step_by(PIECE) {
                let length = PIECE.min(last - start);
                let vectors = length.div_ceil(WIDTH);
                for index in if still { 1..2 } else { 0..3 } {
                    // The piece starts here in the response, which is 0 outside its taps.
                    let delay = &self.readings[index].delays[ear];
                    let from = start as isize - (delay.whole_frames + WIDTH) as isize;
                    let from_vector = from.div_euclid(WIDTH as isize);
                    for (vector, slot) in (from_vector..).zip(&mut response[..vectors + 2]) {
                        if (0..(head.taps / WIDTH) as isize).contains(&vector) {
                            blends[index].response(simd, ear, vector as usize).store_array(slot);
                        } else {
                            *slot = [0.0; WIDTH];
                        }
                    }
                    let response = &response.as_flattened()[from.rem_euclid(WIDTH as isize) as usize..];
                    delay.apply(simd, response, &mut pieces[index][..vectors * WIDTH]);
                }
                let filters = [&pieces[0][..length], &pieces[1][..length], &pieces[2][..length]];
                let past = &self.memory[frames.start + head.reach + 1 - start - length..];
                add_blend(simd, filters, still, past, fade, output);
            });
        }
    }
}
