//! Pink noise in one channel, to find which speaker that is.

/// Brings the filter's output to -30 dBFS RMS.
const SCALE: f32 = 0.022;
const FADE_S: f64 = 0.02;

/// Where the noise is to go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpeakerTest {
    /// From 1.
    pub channel: usize,
    /// The speaker's own trim, as a linear gain.
    pub gain: f32,
}

#[derive(Default)]
pub(super) struct TestNoise {
    /// It fades out before it moves.
    playing: Option<SpeakerTest>,
    fade: f32,
    seed: u32,
    /// Three low-passes a decade apart, whose sum falls by about 3 dB an octave.
    low_passes: [f32; 3],
}

impl TestNoise {
    pub fn is_sounding(&self) -> bool {
        self.playing.is_some()
    }

    pub fn add(&mut self, wanted: Option<SpeakerTest>, channels: &mut [&mut [f32]], rate_hz: f64) {
        if self.fade == 0.0 {
            self.playing = wanted;
        }
        let Some(SpeakerTest { channel, gain }) = self.playing else { return };
        let step = (FADE_S * rate_hz).recip() as f32;
        let step = if wanted == self.playing { step } else { -step };
        let Some(samples) = channels.get_mut(channel.wrapping_sub(1)) else { return };
        let poles =
            [30.0, 300.0, 3000.0].map(|hz| (-std::f64::consts::TAU * hz / rate_hz).exp() as f32);
        let feeds = poles.map(|pole| (1.0 - pole * pole).sqrt());
        for sample in samples.iter_mut() {
            self.seed = self.seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let white = self.seed as i32 as f32 / i32::MAX as f32;
            for ((state, pole), feed) in self.low_passes.iter_mut().zip(poles).zip(feeds) {
                *state = *state * pole + white * feed;
            }
            self.fade = (self.fade + step).clamp(0.0, 1.0);
            *sample += self.low_passes.iter().sum::<f32>() * SCALE * gain * self.fade;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sounds_in_one_channel_at_its_level_and_then_stops() {
        let (mut noise, mut audio) = (TestNoise::default(), [(); 2].map(|()| vec![0.0; 96_000]));
        let mut play = |wanted| {
            audio.iter_mut().for_each(|channel| channel.fill(0.0));
            noise.add(wanted, &mut audio.each_mut().map(Vec::as_mut_slice), 48_000.0);
            let power = |channel: &Vec<f32>| channel.iter().map(|x| x * x).sum::<f32>() / 96_000.0;
            audio.each_ref().map(|channel| (10.0 * power(channel).log10()).round())
        };
        assert_eq!(play(Some(SpeakerTest { channel: 2, gain: 1.0 })), [f32::NEG_INFINITY, -30.0]);
        assert!(play(None)[1] < -50.0);
        assert_eq!(play(None), [f32::NEG_INFINITY; 2]);
    }
}
