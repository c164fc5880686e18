use super::dips::DIP_S;
use super::patch::Patch;
use super::{Param, Settings, Transport};
use crate::signal::{ChangeDelay, Delay, Fader, Lane};
use crate::song::Onset;
use std::ops::Range;

/// Runs the whole engine late: its input, its patch and the song's time. Only hits and notes
/// reach it at once, so an envelope knows of them before they sound.
pub(super) struct LookAhead {
    rate_hz: f64,
    pub frames: usize,
    pub patches: ChangeDelay<Patch>,
    delays: Vec<Delay>,
    /// Opens on emptied delays.
    fader: Fader,
}

impl LookAhead {
    pub fn new(rate_hz: f64, channels: usize, patch: &Patch) -> Self {
        let most_s =
            if channels == 0 { 0.0 } else { f64::from(Param::LookAhead.range().1) / 1000.0 };
        let most_frames = (most_s * rate_hz).round() as usize;
        Self {
            rate_hz,
            frames: 0,
            patches: ChangeDelay::new(patch.clone(), most_frames),
            delays: (0..channels).map(|_| Delay::new(most_frames)).collect(),
            fader: Fader::new((DIP_S * rate_hz) as usize, true),
        }
    }

    /// The length that `settings` ask for.
    pub fn frames_for(&self, settings: &Settings) -> usize {
        if self.delays.is_empty() { 0 } else { settings.look_ahead_frames(self.rate_hz) }
    }

    /// How long before it sounds a hit or a note is known, if at all.
    pub fn lead(&self) -> Option<usize> {
        Some(self.frames).filter(|frames| *frames > 0)
    }

    pub fn restart(&mut self, settings: &Settings, onset: Onset) {
        self.frames = self.frames_for(settings);
        self.delays.iter_mut().for_each(|delay| delay.restart(self.frames, 0.0));
        self.fader.snap(onset == Onset::Start);
        self.fader.open = true;
    }

    /// Where the song is for the sound that now leaves the delay.
    pub fn transport(&self, mut transport: Transport) -> Transport {
        let late_s = self.frames as f64 / self.rate_hz;
        let late_beats =
            late_s * transport.tempo_bpm.filter(|bpm| bpm.is_finite()).unwrap_or(120.0) / 60.0;
        transport.seconds = transport.seconds.map(|seconds| seconds - late_s);
        transport.beats = transport.beats.map(|beats| beats - late_beats);
        transport
    }

    pub fn delay(&mut self, channels: &mut [&mut [f32]], range: Range<usize>) {
        if self.frames == 0 {
            return;
        }
        let mut gain = Lane::new(1.0);
        self.fader.render(&mut gain, range.len());
        for (channel, delay) in channels.iter_mut().zip(&mut self.delays) {
            let samples = &mut channel[range.clone()];
            if gain.level().is_none() {
                for (frame, sample) in samples.iter_mut().enumerate() {
                    *sample *= gain.at(frame) as f32;
                }
            }
            delay.process(samples);
        }
    }
}
