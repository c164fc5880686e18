//! A host's channel pointers as the slices that the engine works on in place.
#![expect(unsafe_code, reason = "hosts hand over raw pointers")]

use crate::audio::MOST_CHANNELS;
use arrayvec::ArrayVec;

pub(super) type Channels<'a> = ArrayVec<&'a mut [f32], MOST_CHANNELS>;

/// One port's channel pointers, as far as they are not null.
///
/// # Safety
///
/// `pointers` is null or leads to `count` pointers, for `'a`.
pub(super) unsafe fn port<'a>(pointers: *const *mut f32, count: usize) -> &'a [*mut f32] {
    if pointers.is_null() {
        return &[];
    }
    // SAFETY: the caller's promise.
    let all = unsafe { std::slice::from_raw_parts(pointers, count.min(MOST_CHANNELS)) };
    &all[..all.iter().position(|channel| channel.is_null()).unwrap_or(all.len())]
}

/// Room for a sidechain that the host keeps in the buffers of the outputs, as JUCE's hosts do.
pub(super) struct Sidechain([Vec<f32>; 2]);

impl Sidechain {
    pub fn new(most_frames: usize) -> Self {
        Self([(); 2].map(|()| Vec::with_capacity(most_frames.min(1 << 22))))
    }

    /// Its one or two channels. Call it before [`in_place`].
    ///
    /// # Safety
    ///
    /// Every pointer leads to `frames` samples, for `'a`, and is either apart from all the
    /// `outputs` or one of them.
    pub unsafe fn read<'a>(
        &'a mut self,
        [sides, outputs]: [&[*mut f32]; 2],
        frames: usize,
    ) -> ArrayVec<&'a [f32], 2> {
        let read = |(side, copy): (&*mut f32, &'a mut Vec<f32>)| {
            // SAFETY: the caller's promise. A slice of an output ends here, once it is copied.
            let samples = unsafe { std::slice::from_raw_parts(*side, frames) };
            if !outputs.contains(side) {
                return samples;
            }
            copy.clear();
            copy.extend(samples.iter().take(copy.capacity()));
            &copy[..]
        };
        sides.iter().zip(&mut self.0).map(read).collect()
    }
}

/// Fills `channels` with the outputs, of which the first `wanted_inputs` now hold the input.
///
/// # Safety
///
/// Every pointer leads to `frames` samples, for `'a`. No two outputs overlap, and an input is
/// either apart from them all or the output of the same number.
pub(super) unsafe fn in_place<'a>(
    channels: &mut Channels<'a>,
    [inputs, outputs]: [&[*mut f32]; 2],
    wanted_inputs: usize,
    frames: usize,
) {
    for (index, &output) in outputs.iter().enumerate() {
        // SAFETY: the caller's promise. No slice of an input is ever made, as it may be an output.
        unsafe {
            match inputs.get(index) {
                _ if index >= wanted_inputs => {}
                Some(&input) if input == output => {}
                Some(&input) => output.copy_from(input, frames),
                None => output.write_bytes(0, frames),
            }
            channels.push(std::slice::from_raw_parts_mut(output, frames));
        }
    }
}

/// Runs `render` with denormal numbers taken as 0, as they are slow on many processors.
pub(super) fn without_denormals(render: impl FnOnce()) {
    // SAFETY: the flags are put back afterwards. The engine's results do not lean on numbers
    // below 1e-38, which is all that they change.
    unsafe { no_denormals::no_denormals(render) }
}

#[test]
fn denormals_are_flushed_inside_a_block_and_only_there() {
    use std::hint::black_box;
    let bits_of_a_denormal = || black_box(black_box(f32::MIN_POSITIVE) * 0.5).to_bits();
    without_denormals(|| assert_eq!(bits_of_a_denormal(), 0));
    assert_ne!(bits_of_a_denormal(), 0);
}
