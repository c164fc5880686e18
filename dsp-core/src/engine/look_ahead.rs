use super::{Param, Settings, Transport};
use crate::signal::{ChangeDelay, Delay, Fader, Lane};
use std::ops::Range;

const FADE_S: f64 = 0.008;

/// Runs the whole engine late: its input, its settings and the song's time. Only hits and notes
/// reach it at once, so an envelope knows of them before they sound.
pub(super) struct LookAhead {
    rate_hz: f64,
    /// What the settings ask for. `frames` follows while nothing is heard.
    pub wanted_frames: usize,
    pub frames: usize,
    pub settings: ChangeDelay<Settings>,
    delays: Vec<Delay>,
    /// Opens on emptied delays.
    fader: Fader,
}

impl LookAhead {
    pub fn new(rate_hz: f64, channels: usize, settings: &Settings) -> Self {
        let most_s =
            if channels == 0 { 0.0 } else { f64::from(Param::LookAhead.range().1) / 1000.0 };
        let most_frames = (most_s * rate_hz).round() as usize;
        let mut look_ahead = Self {
            rate_hz,
            wanted_frames: 0,
            frames: 0,
            settings: ChangeDelay::new(*settings, most_frames),
            delays: (0..channels).map(|_| Delay::new(most_frames)).collect(),
            fader: Fader::new((FADE_S * rate_hz) as usize, true),
        };
        look_ahead.ask(settings);
        look_ahead
    }

    /// Takes the length from `settings`, and says whether that was news.
    pub fn ask(&mut self, settings: &Settings) -> bool {
        let frames =
            if self.delays.is_empty() { 0 } else { settings.look_ahead_frames(self.rate_hz) };
        std::mem::replace(&mut self.wanted_frames, frames) != frames
    }

    /// How long before it sounds a hit or a note is known, if at all.
    pub fn lead(&self) -> Option<usize> {
        Some(self.frames).filter(|frames| *frames > 0)
    }

    pub fn restart(&mut self, fresh: bool) {
        self.frames = self.wanted_frames;
        self.delays.iter_mut().for_each(|delay| delay.restart(self.frames, 0.0));
        self.fader.snap(fresh);
        self.fader.open = true;
    }

    /// Where the song is for the sound that now leaves the delay.
    pub fn transport(&self, mut transport: Transport) -> Transport {
        let late_s = self.wanted_frames as f64 / self.rate_hz;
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
