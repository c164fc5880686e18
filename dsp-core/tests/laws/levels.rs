//! How loud a take is, and how much it clicks.

use std::f64::consts::PI;

pub type Audio = Vec<Vec<f32>>;

pub fn db(gain: f64) -> f64 {
    20.0 * gain.log10()
}

pub fn greatest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, f64::max)
}

pub fn peak(audio: &Audio) -> f64 {
    greatest(audio.iter().flatten().map(|sample| f64::from(sample.abs())))
}

pub fn difference(one: &Audio, other: &Audio, first_frame: usize) -> f64 {
    let pairs = one.iter().zip(other).flat_map(|(a, b)| a.iter().zip(b).skip(first_frame));
    greatest(pairs.map(|(a, b)| f64::from((a - b).abs())))
}

pub fn noise(channel: usize, frame: usize) -> f32 {
    let mixed = ((frame * 2 + channel + 1) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    ((mixed ^ mixed >> 31).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 40) as f32 / (1 << 24) as f32
        - 0.5
}

/// The greatest RMS of all channels together over 5 ms, which panning leaves alone.
pub fn loudness(audio: &Audio, rate_hz: f64) -> f64 {
    let step = (rate_hz / 1000.0) as usize;
    let mut energies = vec![0.0; audio[0].len().div_ceil(step)];
    for channel in audio {
        for (energy, samples) in energies.iter_mut().zip(channel.chunks(step)) {
            *energy += samples.iter().map(|sample| f64::from(*sample).powi(2)).sum::<f64>();
        }
    }
    greatest(energies.windows(5).map(|own| own.iter().sum::<f64>() / (5 * step) as f64)).sqrt()
}

/// The peak of what lies above `hz`, from `first_frame` on. The filter is Butterworth's, of order 8.
pub fn peak_above(hz: f64, audio: &Audio, first_frame: usize, rate_hz: f64) -> f64 {
    let gain = (PI * hz / rate_hz).tan();
    let dampings = [1.0, 3.0, 5.0, 7.0].map(|pole| 2.0 * (pole * PI / 16.0).sin() + gain);
    let sections = dampings.map(|damping| (damping, (1.0 + gain * damping).recip()));
    greatest(audio.iter().map(|channel| {
        let mut states = [[0.0; 2]; 4];
        let filtered = channel.iter().map(|sample| {
            let mut high = f64::from(*sample);
            for ([first, second], (damping, scale)) in states.iter_mut().zip(sections) {
                // The offset keeps silence out of the slow denormal numbers.
                high = (high + 1e-30 - damping * *first - *second) * scale;
                let band = gain * high + *first;
                (*first, *second) = (band + gain * high, *second + 2.0 * gain * band);
            }
            high.abs()
        });
        greatest(filtered.skip(first_frame))
    }))
}
