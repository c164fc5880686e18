//! Makes every speaker as far away as the furthest: a gain of `d / dₘₐₓ`, and a delay of
//! `(dₘₐₓ − d) / c` to the nearest frame.

use super::{Loudspeaker, SpeakerLayout, SpeakerPanner};
use crate::signal::{Chunk, Lane, delay_in};
use crate::spatial::SOUND_M_PER_S;

pub(super) struct Trim {
    channel: usize,
    gain: f64,
    delay_frames: usize,
}

impl Trim {
    /// For each speaker that needs one.
    pub fn all(layout: &SpeakerLayout, rate_hz: f64) -> Vec<Self> {
        let furthest_m = layout.panned().filter_map(|speaker| speaker.distance_m).reduce(f64::max);
        let trim = |speaker: &Loudspeaker| {
            let (own_m, furthest_m) = speaker.distance_m.zip(furthest_m).unwrap_or((1.0, 1.0));
            Self {
                channel: speaker.channel - 1,
                gain: 10.0_f64.powf(speaker.gain_db / 20.0) * own_m / furthest_m,
                delay_frames: ((furthest_m - own_m) / SOUND_M_PER_S * rate_hz).round() as usize,
            }
        };
        layout.panned().map(trim).filter(|own| own.gain != 1.0 || own.delay_frames > 0).collect()
    }
}

impl SpeakerPanner {
    pub fn longest_delay_frames(&self) -> usize {
        self.trims.iter().map(|trim| trim.delay_frames).max().unwrap_or(0)
    }
}

pub(in crate::spatial) struct Alignment {
    /// Each trim's ring, end to end. Memory that no layout reaches is never touched, and so costs none.
    rings: Vec<f32>,
    frames_passed: usize,
}

impl Alignment {
    pub fn new(rate_hz: f64, outputs: usize) -> Self {
        let most_frames = (Loudspeaker::DISTANCES_M.end() / SOUND_M_PER_S * rate_hz) as usize;
        // The furthest speaker has no delay.
        Self { rings: vec![0.0; (outputs - 1) * most_frames], frames_passed: 0 }
    }

    pub fn clear(&mut self) {
        self.frames_passed = 0;
    }

    pub fn process(&mut self, panner: &SpeakerPanner, bus: &mut [Chunk], frames: usize) {
        let mut rings = &mut self.rings[..];
        for &Trim { channel, gain, delay_frames } in &panner.trims {
            bus[channel].amplify(&Lane::new(gain), frames);
            let Some(ring) = rings.split_off_mut(..delay_frames) else { continue };
            delay_in(ring, self.frames_passed, 0.0, &mut bus[channel][..frames]);
        }
        self.frames_passed += frames;
    }
}
