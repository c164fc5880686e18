use crate::signal::{WIDTH, fft, is_silent};
use crate::simd::vectorized;
use fearless_simd::{f32x16, prelude::*};
use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealToComplex};
use std::ops::Range;
use std::sync::Arc;

/// An FFT of two pieces' length that never allocates.
///
/// Its spectra hold all the real parts and then all the imaginary ones, so that products fill whole
/// vectors. The first imaginary part, which is always 0, gives its place to the last real one.
pub(super) struct Transform {
    forward: Arc<dyn RealToComplex<f32>>,
    inverse: Arc<dyn ComplexToReal<f32>>,
    samples: Vec<f32>,
    bins: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

impl Transform {
    pub fn new(piece: usize) -> Self {
        let (forward, inverse) = (fft::forward(2 * piece), fft::inverse(2 * piece));
        let scratch =
            vec![Complex32::ZERO; forward.get_scratch_len().max(inverse.get_scratch_len())];
        Self {
            samples: forward.make_input_vec(),
            bins: forward.make_output_vec(),
            forward,
            inverse,
            scratch,
        }
    }

    /// The spectrum of the piece of a filter that `write` gives. It carries the inverse's scale too.
    pub fn forward_piece(&mut self, write: impl FnOnce(&mut [f32]), spectrum: &mut [f32]) {
        let scale = (spectrum.len() as f32).recip();
        let (taps, padding) = self.samples.split_at_mut(spectrum.len() / 2);
        write(taps);
        taps.iter_mut().for_each(|tap| *tap *= scale);
        padding.fill(0.0);
        self.forward(spectrum);
    }

    fn forward(&mut self, spectrum: &mut [f32]) {
        // It can fail only on lengths, and those are its own.
        let _ =
            self.forward.process_with_scratch(&mut self.samples, &mut self.bins, &mut self.scratch);
        let (real, imaginary) = spectrum.split_at_mut(self.samples.len() / 2);
        vectorized!(_ => for (bin, (real, imaginary)) in self.bins.iter().zip(real.iter_mut().zip(imaginary.iter_mut())) {
            (*real, *imaginary) = (bin.re, bin.im);
        });
        imaginary[0] = self.bins[real.len()].re;
    }

    /// The second half of the signal, not scaled: the part that overlap-save keeps.
    pub fn inverse(&mut self, spectrum: &[f32], output: &mut [f32]) {
        let (real, imaginary) = spectrum.split_at(output.len());
        vectorized!(_ => for (bin, (real, imaginary)) in self.bins.iter_mut().zip(real.iter().zip(imaginary)) {
            *bin = Complex32::new(*real, *imaginary);
        });
        (self.bins[0].im, self.bins[output.len()]) = (0.0, imaginary[0].into());
        let _ =
            self.inverse.process_with_scratch(&mut self.bins, &mut self.samples, &mut self.scratch);
        output.copy_from_slice(&self.samples[output.len()..]);
    }
}

/// The spectra of the latest stretches of input. Silent ones cost nothing.
pub(super) struct Past {
    spectra: Vec<f32>,
    sounding: Vec<bool>,
    length: usize,
    /// The slots in use.
    count: usize,
    newest: usize,
}

impl Past {
    pub fn new(piece: usize, most: usize) -> Self {
        let length = 2 * piece;
        Self {
            spectra: vec![0.0; most * length],
            sounding: vec![false; most],
            length,
            count: most,
            newest: 0,
        }
    }

    pub fn clear(&mut self, count: usize) {
        self.sounding.fill(false);
        (self.count, self.newest) = (count, 0);
    }

    pub fn push(&mut self, samples: &[f32], transform: &mut Transform) {
        self.newest = self.newest.checked_sub(1).unwrap_or(self.count - 1);
        self.sounding[self.newest] = !is_silent(samples);
        if self.sounding[self.newest] {
            transform.samples.copy_from_slice(samples);
            transform.forward(&mut self.spectra[self.newest * self.length..][..self.length]);
        }
    }

    /// Adds the products with some of a filter's pieces to `sum`.
    pub fn multiply(&self, filter: &[f32], pieces: Range<usize>, sum: &mut Sum) {
        self.multiply_from(self.newest, filter, pieces, sum);
    }

    /// Adds the products with a whole filter, as they were before the last [`Self::push`].
    pub fn multiply_as_before(&self, filter: &[f32], sum: &mut Sum) {
        self.multiply_from(self.newest + 1, filter, 0..self.count - 1, sum);
    }

    fn multiply_from(&self, newest: usize, filter: &[f32], pieces: Range<usize>, sum: &mut Sum) {
        let half = self.length / 2;
        vectorized!(simd => for piece in pieces {
            let slot = newest + piece - if newest + piece >= self.count { self.count } else { 0 };
            if !self.sounding[slot] {
                continue;
            }
            if !std::mem::replace(&mut sum.sounding, true) {
                sum.spectrum.fill(0.0);
            }
            let (input, filter) = (&self.spectra[slot * self.length..][..self.length], &filter[piece * self.length..][..self.length]);
            let ends = [sum.spectrum[0] + input[0] * filter[0], sum.spectrum[half] + input[half] * filter[half]];
            let (real, imaginary) = sum.spectrum.split_at_mut(half);
            let sums = real.as_chunks_mut::<WIDTH>().0.iter_mut().zip(imaginary.as_chunks_mut::<WIDTH>().0);
            for ((real, imaginary), ((a, b), (c, d))) in sums.zip(bins(input).zip(bins(filter))) {
                let (a, b) = (f32x16::load_array_ref(simd, a), f32x16::load_array_ref(simd, b));
                let (c, d) = (f32x16::load_array_ref(simd, c), f32x16::load_array_ref(simd, d));
                a.mul_sub(c, b.mul_sub(d, f32x16::load_array_ref(simd, real))).store_array(real);
                a.mul_add(d, b.mul_add(c, f32x16::load_array_ref(simd, imaginary))).store_array(imaginary);
            }
            [sum.spectrum[0], sum.spectrum[half]] = ends;
        });
    }
}

#[inline(always)]
fn bins(spectrum: &[f32]) -> impl Iterator<Item = (&[f32; WIDTH], &[f32; WIDTH])> {
    let (real, imaginary) = spectrum.split_at(spectrum.len() / 2);
    real.as_chunks().0.iter().zip(imaginary.as_chunks().0)
}

/// A spectrum that is being added up.
pub(super) struct Sum {
    spectrum: Vec<f32>,
    pub sounding: bool,
}

impl Sum {
    pub fn new(piece: usize) -> Self {
        Self { spectrum: vec![0.0; 2 * piece], sounding: false }
    }

    /// Turns it into samples, and starts again from nothing.
    pub fn finish(&mut self, transform: &mut Transform, output: &mut [f32]) {
        if std::mem::take(&mut self.sounding) {
            transform.inverse(&self.spectrum, output)
        } else {
            output.fill(0.0)
        }
    }
}
