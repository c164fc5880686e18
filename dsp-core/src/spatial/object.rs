//! Sources left unpanned, for another renderer.

use super::PannedSource;
use crate::signal::Chunk;
use std::f32::consts::FRAC_2_PI;

/// Writes a source's sound to the first or the second channel, and its place to four later ones.
pub(crate) fn write_object(source: PannedSource<'_>, index: usize, bus: &mut [Chunk]) {
    bus[index] = *source.signal;
    for frame in 0..source.frames {
        let [x, y, z] = source.directions.at(frame).to_array();
        // The inverse of `focus_of_size`.
        let size = source.focus.at(frame).clamp(0.0, 1.0).sqrt().acos() * FRAC_2_PI;
        for (channel, value) in bus[2 + 4 * index..].iter_mut().zip([x, y, z, size]) {
            channel[frame] = value;
        }
    }
}
