//! What the sound has just been doing: meters, the source's trail, the latest frames.
//!
//! All of it fades to nothing when the sound stops, and then the window stops repainting.

mod meters;
mod spectrum;
mod trail;

pub(super) use meters::Meters;
pub(super) use spectrum::Spectrum;
pub(super) use trail::Trail;

use super::session::Session;

/// With no sound for this long, the waveform and the spectrum have gone.
const FADE_SECONDS: f32 = 1.0;
/// Frames quieter than this count as silence.
const SILENCE: f32 = 1e-6;

#[derive(Default)]
pub(super) struct Live {
    pub meters: Meters,
    pub trail: Trail,
    spectrum: Spectrum,
    audio: Vec<[f32; 2]>,
    sidechain: Vec<f32>,
    /// The seconds until the fade is over.
    afterglow: f32,
    time: f64,
    elapsed_seconds: f32,
}

impl Live {
    pub fn follow(&mut self, ctx: &egui::Context, session: &Session) {
        let now = ctx.input(|input| input.time);
        self.elapsed_seconds =
            (now - std::mem::replace(&mut self.time, now)).clamp(0.0, 1.0) as f32;
        self.audio = session.host.take_audio();
        self.audio
            .as_flattened_mut()
            .iter_mut()
            .filter(|sample| !sample.is_finite())
            .for_each(|sample| *sample = 0.0);
        self.sidechain = session.host.take_sidechain();
        let sounds = self
            .audio
            .as_flattened()
            .iter()
            .chain(&self.sidechain)
            .any(|sample| sample.abs() > SILENCE);
        self.afterglow =
            if sounds { FADE_SECONDS } else { (self.afterglow - self.elapsed_seconds).max(0.0) };
        self.spectrum.hear(&self.audio);
        self.meters.follow(&session.host.take_peaks(), session.bus.outputs, self.elapsed_seconds);
        self.trail.follow((session.readout.position, session.readout.distance_m), now);
        if self.afterglow > 0.0 || self.meters.is_moving() || self.trail.is_moving() {
            ctx.request_repaint_after_secs(1.0 / 30.0);
        }
    }

    /// The frames since the last repaint, each before and after the volume envelope and the EQ.
    pub fn audio(&self) -> &[[f32; 2]] {
        &self.audio
    }

    /// The sidechain's level in each of those frames.
    pub fn sidechain(&self) -> &[f32] {
        &self.sidechain
    }

    /// 1 while there is sound, falling to 0 after it.
    pub fn presence(&self) -> f32 {
        (2.0 * self.afterglow / FADE_SECONDS).min(1.0)
    }

    /// Analyses the latest sound, which is work that only the EQ's tab needs.
    pub fn spectrum(&mut self, sample_rate_hz: f64) -> &Spectrum {
        let presence = self.presence();
        self.spectrum.analyse(sample_rate_hz, self.elapsed_seconds, presence);
        &self.spectrum
    }
}
