use gyre_dsp::Direction;
use gyre_dsp::engine::{Head, Measurement};
use std::sync::{Arc, LazyLock};

/// Made by `cargo xtask head`, whose source describes it.
const TABLE: &[u8] = include_bytes!("../../../assets/head/kemar.bin");

/// The MIT Media Lab's KEMAR, measured by Bill Gardner and Keith Martin, and equalised so that a
/// source in front keeps its colour.
pub fn built_in() -> Arc<Head> {
    static HEAD: LazyLock<Arc<Head>> = LazyLock::new(|| {
        let words: Vec<f32> =
            TABLE.as_chunks().0.iter().map(|word| i16::from_le_bytes(*word).into()).collect();
        let (rate_hz, taps) = (f64::from(words[0]) * 100.0, words[1] as usize);
        let mut measurements = Vec::new();
        for record in words[2..].chunks_exact(3 + 2 * taps) {
            let [azimuth, elevation, lag] = [0, 1, 2].map(|word| record[word] / 100.0);
            let (left, right) = record[3..].split_at(taps);
            let mut add = |azimuth: f32, ears: [&[f32]; 2], delay_samples: [f32; 2]| {
                let direction = Direction::degrees(azimuth.into(), elevation.into());
                let mut measurement = Measurement::new(direction, ears.map(Vec::from));
                measurement.delay_samples = delay_samples;
                measurements.push(measurement);
            };
            add(azimuth, [left, right], [lag, 0.0]);
            if azimuth % 180.0 != 0.0 {
                add(-azimuth, [right, left], [0.0, lag]);
            }
        }
        Arc::new(
            Head::new(rate_hz, measurements).expect("a test reads the built-in table").smoothed(),
        )
    });
    HEAD.clone()
}
