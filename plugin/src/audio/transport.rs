//! The song's position inside a block.

use gyre_dsp::engine::Transport;

/// Quarter notes in a bar of this time signature.
pub(crate) fn beats_per_bar(numerator: i32, denominator: i32) -> f64 {
    4.0 * f64::from(numerator) / f64::from(denominator)
}

/// Where the song is `seconds` after the host last said. The bar stays the one that it named.
pub(super) fn advanced(mut transport: Transport, seconds: f64) -> Transport {
    if transport.playing && seconds > 0.0 {
        transport.seconds = transport.seconds.map(|then| then + seconds);
        transport.beats =
            transport.beats.zip(transport.tempo_bpm).map(|(then, bpm)| then + seconds * bpm / 60.0);
    }
    transport
}
