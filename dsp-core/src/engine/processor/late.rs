//! The part of a patch that acts on the sound after the EQ.
//!
//! A linear-phase EQ delays the sound, so each change to this part waits as long. It then meets the
//! sound that it was made on, together with the changes that acted before the EQ.

use super::{Engine, Player};
use crate::engine::patch::Patch;
use crate::engine::space::Surroundings;
use crate::engine::{Layout, Material, Param};
use crate::signal::SMOOTHING_S;
use crate::song::Onset;

#[derive(Clone)]
pub(super) struct Late {
    /// For the EQ's filter, the head and the speakers.
    pub material: Material,
    pub settings: LateSettings,
    /// The frames over which the output is to fade out, until the next switch.
    pub dip_frames: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct LateSettings {
    eq_amount: f32,
    gain: f64,
    is_bypassed: bool,
    layout: Layout,
    surroundings: Surroundings,
    /// The seeks and the switches so far. As counts, none is lost where two changes become one.
    seeks: u32,
    switches: u32,
}

impl Late {
    pub fn of(Patch { settings, material, .. }: &Patch, layout: Layout) -> Self {
        let settings = LateSettings {
            eq_amount: settings.get(Param::EqAmount) / 100.0,
            gain: settings.gain(),
            is_bypassed: settings.is_on(Param::Bypass),
            layout,
            surroundings: Surroundings::of(settings),
            seeks: 0,
            switches: 0,
        };
        Self { material: material.clone(), settings, dip_frames: None }
    }

    pub fn followed_by(&self, patch: &Patch, layout: Layout, onset: Onset) -> Self {
        let (mut next, is_switch) = (Self::of(patch, layout), onset == Onset::Hidden);
        next.settings.seeks = self.settings.seeks.wrapping_add((onset == Onset::Seek).into());
        next.settings.switches = self.settings.switches.wrapping_add(is_switch.into());
        next.dip_frames = self.dip_frames.filter(|_| !is_switch && onset != Onset::Start);
        next
    }
}

impl PartialEq for Late {
    fn eq(&self, other: &Self) -> bool {
        self.material.is(&other.material)
            && (self.settings, self.dip_frames) == (other.settings, other.dip_frames)
    }
}

impl Engine {
    /// Has `late` act when the sound that enters the EQ now comes out.
    pub(super) fn send_late(&mut self, late: Late) {
        let equaliser = &mut self.mixer.equaliser;
        if equaliser.latency_frames() > 0 {
            if late.material.has_eq() && late.settings.eq_amount != 0.0 {
                equaliser.expect_filter();
            }
            self.late.push(late, self.context.clock.now() + equaliser.latency_frames() as i64);
        } else if late != self.late.value {
            let before = std::mem::replace(&mut self.late.value, late);
            self.follow_late(&before);
        }
    }

    /// Has `late` act at once, as nothing is on its way through the EQ.
    pub(super) fn start_late(&mut self, late: Late, onset: Onset) {
        let (equaliser, amount) = (&mut self.mixer.equaliser, late.settings.eq_amount);
        equaliser.restart(&late.material, amount, equaliser.latency_frames(), equaliser.channels());
        self.late.snap(late);
        self.update_late(onset);
    }

    /// Acts on what differs from `before`.
    pub(super) fn follow_late(&mut self, before: &Late) {
        let Late { material, settings, .. } = &self.late.value;
        if settings.switches != before.settings.switches {
            self.mixer.equaliser.switch(material, settings.eq_amount);
            self.update_late(Onset::Hidden);
        } else {
            self.mixer.equaliser.request(material, settings.eq_amount);
            let has_sought = settings.seeks != before.settings.seeks;
            self.update_late(if has_sought { Onset::Seek } else { Onset::Gradual });
        }
    }

    fn update_late(&mut self, onset: Onset) {
        let late = self.late.value.clone();
        if matches!(self.player, Player::Effect(_)) {
            self.update_space(&late, onset);
        }
        let change = self.context.change(onset);
        self.mixer.take_gain(late.settings.gain, change);
        let (output, bypass) = (&mut self.mixer.dips.output, &mut self.crossfades.bypass);
        if onset == Onset::Start || bypass.is_wide_open() {
            output.snap(true);
        } else if onset == Onset::Hidden {
            output.snap(false);
        }
        match late.dip_frames {
            Some(frames) => output.turn(false, frames),
            // A patch that comes in bypassed is never heard.
            None => output.open |= !late.settings.is_bypassed,
        }
        // The bypassed sound takes no dip, so no dip hides it.
        let frames = match onset {
            Onset::Hidden => output.length_frames(),
            _ => change.frames(SMOOTHING_S) as usize,
        };
        bypass.turn(late.settings.is_bypassed, frames);
    }

    /// Updates distance, the room and the panner. In the synth they come before the EQ.
    pub(super) fn update_space(&mut self, late: &Late, onset: Onset) {
        let (mixer, change) = (&mut *self.mixer, self.context.change(onset));
        mixer.space.surround(late.settings.surroundings, change);
        if change.is_at_once() {
            mixer.panner.switch(late.settings.layout, &late.material);
            mixer.space.room.clear();
            // It opens as fast as the dip closed.
            mixer.dips.sources = mixer.dips.before_eq;
            if change.is_start() {
                mixer.dips.sources.snap(true)
            } else {
                mixer.dips.sources.rise()
            }
        }
        match &mut self.player {
            Player::Effect(effect) => effect.chain.update_space(onset),
            Player::Synth(synth) => {
                synth.update_space(onset);
                // Its EQ comes after its voices are panned, so it is in the layout's channels.
                mixer.equaliser.widen(mixer.panner.channels());
            }
        }
    }
}
