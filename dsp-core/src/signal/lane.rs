use super::{CHUNK, WIDTH};
use crate::simd::vectorized;
use fearless_simd::{Simd, f32x16, f64x8, prelude::*};

/// A closure that owns all that it reads. One that borrowed would be run a frame at a time, in case
/// a write changed what it points to.
pub(crate) trait Formula: Copy + 'static {}

impl<F: Copy + 'static> Formula for F {}

/// A control value for each frame of a chunk.
///
/// A steady lane holds one vector, which stands for all. So the same kernel serves a still source
/// and a moving one, with the same rounding, and does an eighth of the work when nothing moves.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
pub(crate) struct Lane<T> {
    vectors: [[T; WIDTH]; CHUNK / WIDTH],
    steady: bool,
}

impl<T: Copy + 'static> Lane<T> {
    pub const fn new(level: T) -> Self {
        Self { vectors: [[level; WIDTH]; CHUNK / WIDTH], steady: true }
    }

    #[inline]
    pub fn set(&mut self, level: T) {
        self.vectors[0] = [level; WIDTH];
        self.steady = true;
    }

    /// A steady lane is copied without its junk.
    #[inline]
    pub fn copy_from(&mut self, other: &Self) {
        match other.level() {
            Some(level) => self.set(level),
            None => *self = *other,
        }
    }

    /// The one value of a steady lane.
    #[inline(always)]
    pub fn level(&self) -> Option<T> {
        self.steady.then_some(self.vectors[0][0])
    }

    #[inline(always)]
    pub fn at(&self, frame: usize) -> T {
        self.vector(frame / WIDTH)[frame % WIDTH]
    }

    #[inline(always)]
    pub fn vector(&self, vector: usize) -> &[T; WIDTH] {
        &self.vectors[if self.steady { 0 } else { vector % (CHUNK / WIDTH) }]
    }

    /// The value of each frame, to be changed.
    #[inline(always)]
    pub fn frames_mut(&mut self) -> &mut [T] {
        if self.steady {
            self.vectors = [self.vectors[0]; CHUNK / WIDTH];
        }
        self.overwrite()
    }

    /// Room for each frame's value, holding junk.
    #[inline(always)]
    pub fn overwrite(&mut self) -> &mut [T] {
        self.steady = false;
        self.vectors.as_flattened_mut()
    }

    /// The vectors that a kernel must rewrite, given whether its other inputs are steady.
    #[inline(always)]
    pub fn vectors_mut(&mut self, others_steady: bool, frames: usize) -> &mut [[T; WIDTH]] {
        if !others_steady {
            self.frames_mut();
        }
        &mut self.vectors[..if self.steady { 1 } else { frames.div_ceil(WIDTH) }]
    }

    /// The loops here are flat, as the compiler turns nested ones into gathers.
    #[inline]
    pub fn map(&mut self, frames: usize, change: impl Fn(T) -> T + Formula) {
        match self.level() {
            Some(level) => self.set(change(level)),
            None => vectorized!(_ => {
                let change = { change };
                for value in self.vectors_mut(true, frames).as_flattened_mut() {
                    *value = change(*value);
                }
            }),
        }
    }

    /// Takes `change` of each value of `other`.
    #[inline]
    pub fn map_from(&mut self, other: &Lane<f64>, frames: usize, change: impl Fn(f64) -> T) {
        match other.level() {
            Some(level) => self.set(change(level)),
            None => (self.overwrite()[..frames].iter_mut().zip(other.vectors.as_flattened()))
                .for_each(|(value, other)| *value = change(*other)),
        }
    }

    #[inline]
    pub fn combine(&mut self, other: &Self, frames: usize, change: impl Fn(T, T) -> T + Formula) {
        match other.level() {
            Some(level) => self.map(frames, move |value| change(value, level)),
            None => vectorized!(_ => {
                let change = { change };
                let values = self.vectors_mut(false, frames).as_flattened_mut();
                for (value, other) in values.iter_mut().zip(other.vectors.as_flattened()) {
                    *value = change(*value, *other);
                }
            }),
        }
    }
}

impl<T: Copy + Default + 'static> Default for Lane<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl Lane<f32> {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, vector: usize) -> f32x16<S> {
        f32x16::load_array_ref(simd, self.vector(vector))
    }

    pub fn narrow_from(&mut self, wide: &Lane<f64>, frames: usize) {
        self.map_from(wide, frames, |value| value as f32);
    }
}

impl<T: Copy + PartialEq + 'static> Lane<T> {
    /// Makes it steady if every frame has the same value.
    pub fn settle(&mut self, frames: usize) {
        let values = &self.vectors.as_flattened()[..frames];
        if !self.steady && values.iter().all(|value| *value == values[0]) {
            self.set(values[0]);
        }
    }
}

impl Lane<f64> {
    /// Part of a straight line that takes a whole chunk, from its frame `first`.
    pub fn ramp(&mut self, [from, to]: [f64; 2], first: usize, frames: usize) {
        if from == to {
            return self.set(to);
        }
        self.generate(first as f64, frames, move |frame| from + (to - from) * frame / CHUNK as f64);
    }

    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S, vector: usize) -> [f64x8<S>; 2] {
        let (low, high) = self.vector(vector).split_at(WIDTH / 2);
        [f64x8::from_slice(simd, low), f64x8::from_slice(simd, high)]
    }

    #[inline(always)]
    pub fn load_narrow<S: Simd>(&self, simd: S, vector: usize) -> f32x16<S> {
        let [low, high] = self.load(simd, vector);
        low.narrow(high)
    }

    pub fn greatest(&self, frames: usize) -> f64 {
        self.level().unwrap_or_else(|| {
            let (whole, rest) = self.vectors.as_flattened()[..frames].as_chunks::<8>();
            let first = rest.iter().fold(self.at(0), |greatest, value| greatest.max(*value));
            vectorized!(simd => {
                let mut greatest = f64x8::splat(simd, first);
                for vector in whole {
                    greatest = greatest.max(f64x8::load_array_ref(simd, vector));
                }
                greatest.reduce_max()
            })
        })
    }

    /// Sets each frame to `value` of its number, which counts from `first`.
    #[inline]
    pub fn generate(&mut self, first: f64, frames: usize, value: impl Fn(f64) -> f64 + Formula) {
        self.steady = false;
        vectorized!(_ => {
            let value = { value };
            let slots = self.vectors_mut(true, frames).as_flattened_mut();
            for (frame, slot) in slots.iter_mut().enumerate() {
                *slot = value(first + f64::from(frame as i32));
            }
        });
    }
}
