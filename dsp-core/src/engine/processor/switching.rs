//! When Bypass, EQ Amount, the layout, the head and the latency change.

use super::{Engine, Player};
use crate::engine::{Layout, Param, Settings};
use crate::signal::Fader;

/// The settings that act after the EQ's delay.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Late {
    eq_amount: f32,
    layout: Layout,
    bypassed: bool,
}

impl Late {
    pub fn of(settings: &Settings) -> Self {
        Self {
            eq_amount: settings.get(Param::EqAmount) / 100.0,
            layout: settings.choice(Param::Layout),
            bypassed: settings.is_on(Param::Bypass),
        }
    }
}

impl Engine {
    pub(super) fn layout(&self) -> Layout {
        let chosen = match self.player {
            Player::Effect(_) => self.late.value.layout,
            Player::Synth(_) => self.context.settings.choice(Param::Layout),
        };
        match self.setup.layout(chosen, self.context.material.shapes().speakers.as_ref()) {
            Layout::Binaural if !self.context.material.has_head() => Layout::Stereo,
            layout => layout,
        }
    }

    pub(super) fn schedule_switches(&mut self) {
        if self.fresh {
            self.switch();
            self.crossfades.output.snap(true);
            self.crossfades.voices.snap(true);
            self.crossfades.bypass.snap(self.late.value.bypassed);
        }
        let now = self.context.clock.now();
        let due = now + self.mixer.equaliser.latency_frames() as i64;
        self.late.push(Late::of(&self.context.settings), due);
        self.late.advance_to(now);
        self.follow_late();
    }

    /// Makes the switches that are due, and returns the frames until the next.
    pub(super) fn make_switches(&mut self) -> usize {
        let now = self.context.clock.now();
        if self.late.advance_to(now) {
            self.follow_late();
        }
        if self.crossfades.output.is_shut() || self.crossfades.voices.is_shut() {
            self.switch();
        }
        let faders = [&self.crossfades.output, &self.crossfades.voices];
        let closing = faders.into_iter().filter(|fader| !fader.open);
        closing.map(Fader::frames_to_go).fold(self.late.frames_to_next(now), usize::min)
    }

    fn has_its_latency(&self) -> bool {
        self.mixer.equaliser.latency_frames() == self.context.material.latency_frames()
            && self.look_ahead.frames == self.look_ahead.wanted_frames
    }

    fn follow_late(&mut self) {
        let Late { eq_amount, bypassed, .. } = self.late.value;
        let same_layout = self.mixer.panner.plays(self.layout(), &self.context.material);
        let same_latency = self.has_its_latency();
        let is_synth = matches!(self.player, Player::Synth(_));
        self.crossfades.bypass.open = bypassed;
        self.crossfades.output.open = same_latency && (same_layout || is_synth);
        self.crossfades.voices.open = same_layout || !is_synth;
        if same_latency {
            self.mixer.equaliser.request(&self.context.material, eq_amount);
        }
    }

    /// Changes layout, head and latency, while nothing is heard.
    fn switch(&mut self) {
        let new_latency =
            self.fresh || (self.crossfades.output.is_shut() && !self.has_its_latency());
        if new_latency {
            self.late.snap(Late::of(&self.context.settings));
        }
        let layout = self.layout();
        self.mixer.panner.switch(layout, &self.context.material);
        self.mixer.space.room.clear_head();
        let eq_channels = match &mut self.player {
            Player::Effect(effect) => {
                effect.chain.clear(new_latency);
                self.setup.inputs()
            }
            // The synth's EQ comes after its voices are panned, so it is in the layout's channels.
            Player::Synth(synth) => {
                synth.clear();
                self.mixer.panner.channels()
            }
        };
        if new_latency {
            let (material, amount) = (&self.context.material, self.late.value.eq_amount);
            let latency_frames = material.latency_frames();
            self.mixer.equaliser.restart(material, amount, latency_frames, eq_channels);
            self.look_ahead.restart(self.fresh);
            self.crossfades.restart(latency_frames, self.fresh);
        }
        self.mixer.equaliser.widen(eq_channels);
        self.follow_late();
    }
}
