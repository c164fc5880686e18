//! A host's channel pointers as the slices that the engine works on in place.
//!
//! Any of those pointers may lead to the same samples. Ardour and Qtractor give one buffer to all
//! the outputs that are not connected, and JUCE's hosts keep the sidechain in the outputs.
#![expect(unsafe_code, reason = "hosts hand over raw pointers")]

use crate::audio::{Bus, MOST_CHANNELS};
use arrayvec::ArrayVec;

/// A host that promises longer blocks than this gets no more spare room for them.
const MOST_SPARE_FRAMES: usize = 1 << 20;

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

/// The channels of one block, as the host gave them.
#[derive(Clone, Copy)]
pub(super) struct Ports<'a> {
    pub inputs: &'a [*mut f32],
    pub sidechain: &'a [*mut f32],
    pub outputs: &'a [*mut f32],
    pub frames: usize,
}

impl Ports<'_> {
    fn overlaps(&self, channel: *mut f32, others: &[*mut f32]) -> bool {
        let bytes = self.frames * size_of::<f32>();
        others.iter().any(|other| other.addr().abs_diff(channel.addr()) < bytes)
    }

    /// The output at `index`, unless it shares its samples with an earlier one.
    fn own_output(&self, index: usize) -> Option<*mut f32> {
        let output = *self.outputs.get(index)?;
        (!self.overlaps(output, &self.outputs[..index])).then_some(output)
    }

    /// # Safety
    ///
    /// Every output leads to `frames` samples that nothing borrows.
    pub unsafe fn silence(&self) {
        // SAFETY: the caller's promise.
        self.outputs.iter().for_each(|output| unsafe { output.write_bytes(0, self.frames) });
    }
}

/// Spare channels, which stand in for those that the host has shared or left out.
pub(super) struct Buffers {
    bus: Bus,
    spares: Vec<Vec<f32>>,
    sidechain: [Vec<f32>; 2],
}

impl Buffers {
    pub fn new(bus: Bus, most_frames: usize) -> Self {
        let spare = || vec![0.0; most_frames.min(MOST_SPARE_FRAMES)];
        let spares = (0..bus.working_channels()).map(|_| spare()).collect();
        Self { bus, spares, sidechain: [spare(), spare()] }
    }

    /// Calls `render` with the channels, of which the first hold the input, and with the sidechain.
    /// Denormal numbers are taken as 0 meanwhile, as they are slow on many processors.
    ///
    /// Where outputs share their samples, the first of them is heard. In a block that is longer than
    /// the host promised, the channels end before the first that needs a spare.
    ///
    /// # Safety
    ///
    /// Every pointer leads to `frames` samples, which nothing else uses during this call.
    pub unsafe fn render(
        &mut self,
        ports: Ports<'_>,
        render: impl FnOnce(&mut [&mut [f32]], &[&[f32]]),
    ) {
        let frames = ports.frames;
        let inputs = &ports.inputs[..ports.inputs.len().min(self.bus.inputs)];
        // SAFETY: the caller's promise, and no output has been written yet.
        let sidechain = unsafe { read_sidechain(ports, &mut self.sidechain) };

        // An output is worked on in place, unless that would overwrite an input that is yet to be read.
        let mut places = ArrayVec::<*mut f32, MOST_CHANNELS>::new();
        for (index, spare) in self.spares.iter_mut().enumerate() {
            let unread = inputs.get(index + 1..).unwrap_or_default();
            let output = ports.own_output(index).filter(|output| !ports.overlaps(*output, unread));
            let spare = || spare.get_mut(..frames).map(<[f32]>::as_mut_ptr);
            let Some(place) = output.or_else(spare).filter(|_| !ports.outputs.is_empty()) else {
                break;
            };
            // SAFETY: the caller's promise. No slice of an input is made, as it may be an output.
            match inputs.get(index) {
                Some(&input) if input == place => {}
                Some(&input) => unsafe { place.copy_from(input, frames) },
                None if index < self.bus.inputs => unsafe { place.write_bytes(0, frames) },
                None => {}
            }
            places.push(place);
        }

        {
            // SAFETY: no two places overlap, nor does one overlap the sidechain.
            let slice =
                |place: &*mut f32| unsafe { std::slice::from_raw_parts_mut(*place, frames) };
            let mut channels: ArrayVec<_, MOST_CHANNELS> = places.iter().map(slice).collect();
            without_denormals(|| render(&mut channels, &sidechain));
        }

        for (index, &output) in ports.outputs.iter().enumerate() {
            // SAFETY: the caller's promise, and the slices have ended.
            match places.get(index) {
                Some(&place) if place == output => {}
                _ if ports.own_output(index).is_none() => {}
                Some(&place) => unsafe { output.copy_from(place, frames) },
                None => unsafe { output.write_bytes(0, frames) },
            }
        }
    }
}

/// The sidechain's one or two channels. One that lies in an output is read from a copy.
///
/// # Safety
///
/// Every pointer leads to `frames` samples, and for `'a` only the outputs are written.
unsafe fn read_sidechain<'a>(
    ports: Ports<'_>,
    copies: &'a mut [Vec<f32>; 2],
) -> ArrayVec<&'a [f32], 2> {
    let read = |(&side, copy): (&*mut f32, &'a mut Vec<f32>)| {
        // SAFETY: the caller's promise. A slice of an output ends here, once it is copied.
        let samples = unsafe { std::slice::from_raw_parts(side, ports.frames) };
        if !ports.overlaps(side, ports.outputs) {
            return Some(samples);
        }
        let copy = copy.get_mut(..ports.frames)?;
        copy.copy_from_slice(samples);
        Some(&*copy)
    };
    ports.sidechain.iter().zip(copies).map_while(read).collect()
}

fn without_denormals(render: impl FnOnce()) {
    // SAFETY: the flags are put back afterwards. The engine's results do not lean on numbers
    // below 1e-38, which is all that they change.
    unsafe { no_denormals::no_denormals(render) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::collection::vec;
    use proptest::prelude::*;

    const FRAMES: usize = 4;
    const SAMPLES: usize = 24;

    #[test]
    fn denormals_are_flushed_inside_a_block_and_only_there() {
        use std::hint::black_box;
        let bits_of_a_denormal = || black_box(black_box(f32::MIN_POSITIVE) * 0.5).to_bits();
        without_denormals(|| assert_eq!(bits_of_a_denormal(), 0));
        assert_ne!(bits_of_a_denormal(), 0);
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 4000,
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        /// Each channel starts anywhere in one short buffer.
        #[test]
        fn however_channels_overlap_each_input_is_heard_and_each_first_output_is_written(
            inputs in vec(0..=SAMPLES - FRAMES, 2),
            sidechain in vec(0..=SAMPLES - FRAMES, 0..=2),
            outputs in vec(0..=SAMPLES - FRAMES, 1..=5),
        ) {
            let before: [f32; SAMPLES] = std::array::from_fn(|index| index as f32);
            let mut samples = before;
            let first = samples.as_mut_ptr();
            let pointers = [&inputs, &sidechain, &outputs].map(|starts| {
                starts.iter().map(|start| first.wrapping_add(*start)).collect::<Vec<_>>()
            });
            let ports = Ports {
                inputs: &pointers[0],
                sidechain: &pointers[1],
                outputs: &pointers[2],
                frames: FRAMES,
            };
            let render = |channels: &mut [&mut [f32]], key: &[&[f32]]| {
                let heard = |start: &usize| &before[*start..][..FRAMES];
                assert!(channels[..2].iter().map(|own| &**own).eq(inputs.iter().map(heard)));
                let mark = |index: usize| [100.0 + index as f32; FRAMES];
                channels.iter_mut().enumerate().for_each(|(index, own)| own.copy_from_slice(&mark(index)));
                assert!(channels.iter().map(|own| &**own).eq((0..4).map(mark)));
                assert!(key.iter().copied().eq(sidechain.iter().map(heard)));
            };
            // SAFETY: every pointer is at least `FRAMES` from the end of `samples`.
            unsafe { Buffers::new(Bus { outputs: 4, ..Bus::default() }, FRAMES).render(ports, render) };
            for (index, start) in outputs.iter().enumerate() {
                if outputs[..index].iter().all(|earlier| earlier.abs_diff(*start) >= FRAMES) {
                    let expected = if index < 4 { 100.0 + index as f32 } else { 0.0 };
                    prop_assert_eq!(&samples[*start..][..FRAMES], [expected; FRAMES]);
                }
            }
        }
    }
}
