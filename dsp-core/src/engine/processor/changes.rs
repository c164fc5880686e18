//! How a new patch takes over: as a fade, or at the bottom of a dip.

use super::late::Late;
use super::{Engine, Player};
use crate::engine::dips::half_dip_frames;
use crate::engine::patch::Patch;
use crate::engine::{Layout, Material, Param, Transport};
use crate::song::Onset;
use crate::spatial::Panner;

/// These are automated most, and concern nothing but the glide.
const ANGLES: [Param; 2] = [Param::Azimuth, Param::Elevation];

/// Changes that follow each other within this time are a hand or a lane, and no preset.
const PAUSE_S: f64 = 0.2;

impl Engine {
    /// Takes the host's word on the song's time, and says whether it was news.
    pub(super) fn follow(&mut self, transport: &Transport) -> bool {
        if self.fresh {
            self.look_ahead.restart(&self.given.settings, Onset::Start);
        }
        let clock = &mut self.context.clock;
        self.next_pass = (transport.next_pass(clock.rate_hz())).map(|pass| {
            (clock.now().saturating_add_unsigned(pass.in_frames as u64), pass.transport)
        });
        let mode = self.given.settings.choice(Param::Clock);
        clock.follow(&self.look_ahead.transport(*transport), mode, self.fresh)
    }

    /// Goes back to the loop's start, if this frame is its end.
    pub(super) fn come_round(&mut self) {
        let now = self.context.clock.now();
        if let Some((_, transport)) = self.next_pass.take_if(|(frame, _)| *frame <= now) {
            let new_time = self.follow(&transport);
            self.take_news(new_time);
        }
    }

    /// Acts on what it was given since the last frame, and on a `new_time`.
    pub(super) fn take_news(&mut self, new_time: bool) {
        let has_news = std::mem::take(&mut self.has_news);
        if self.fresh {
            return self.start();
        }
        let onset = if self.context.clock.jumped() { Onset::Seek } else { Onset::Gradual };
        if self.look_ahead.frames > 0 && onset == Onset::Gradual {
            let due = self.context.clock.now() + self.look_ahead.frames as i64;
            self.look_ahead.patches.push(self.given.clone(), due);
            self.stir();
            if new_time {
                self.update(onset, None);
            }
        } else if has_news || new_time {
            // The clock does not wait for the look-ahead at a seek, so nothing else does.
            self.look_ahead.patches.snap(self.given.clone());
            self.receive(onset, new_time);
        }
    }

    /// Makes the changes that are due, and returns the frames until the next.
    pub(super) fn make_due_changes(&mut self) -> usize {
        let now = self.context.clock.now();
        if self.look_ahead.patches.advance_to(now).is_some() {
            self.receive(Onset::Gradual, false);
        }
        if self.is_dipping && self.frames_to_bottom() == 0 {
            self.switch();
        }
        if let Some(before) = self.late.advance_to(now) {
            self.follow_late(&before);
        }
        let bottom = if self.is_dipping { self.frames_to_bottom() } else { usize::MAX };
        bottom.min(self.look_ahead.patches.frames_to_next(now)).min(self.late.frames_to_next(now))
    }

    /// The patch that is next to play, or plays.
    fn due_patch(&self) -> &Patch {
        &self.look_ahead.patches.value
    }

    fn receive(&mut self, onset: Onset, new_time: bool) {
        let (playing, due) = (&self.context.patch, self.due_patch());
        let only_turns = !new_time
            && !self.is_dipping
            && due.material.is(&playing.material)
            && due.presets == playing.presets
            && !due.settings.differs_beyond(&playing.settings, &ANGLES);
        let is_news = due != playing;
        if only_turns {
            self.context.patch.settings = self.due_patch().settings;
            self.stir();
            self.mixer.motion.steer(self.context.settings.glide(), self.context.change(onset));
        } else if self.is_dipping || self.needs_dip() {
            self.dip(onset);
            if new_time {
                self.update(onset, None);
            }
        } else {
            let due = self.due_patch().clone();
            let before = std::mem::replace(&mut self.context.patch, due);
            self.update(onset, Some(&before));
        }
        if is_news {
            let clock = &self.context.clock;
            self.pause_ends = clock.now() + (PAUSE_S * clock.rate_hz()) as i64;
        }
    }

    fn needs_dip(&mut self) -> bool {
        let (playing, due) = (&self.context.patch, &self.look_ahead.patches.value);
        let layout = self.layout_of(due);
        let same_renderer = layout == self.layout_of(playing)
            && Panner::<Material>::renders_alike(layout, [&playing.material, &due.material]);
        // A program may load a preset by `set` and `load`: new material and settings, out of the blue.
        let is_preset = due.presets != playing.presets
            || (!due.material.is(&playing.material)
                && due.settings != playing.settings
                && self.context.clock.now() >= self.pause_ends);
        !same_renderer
            || self.needs_other_latency()
            || (is_preset && due.differs_beyond_tone(playing))
            || (due != playing
                && self.clashes.clashes(playing, due, self.setup.source, &self.context.clock))
    }

    fn needs_other_latency(&self) -> bool {
        let due = self.due_patch();
        self.mixer.equaliser.latency_frames() != due.material.latency_frames()
            || self.look_ahead.frames != self.look_ahead.frames_for(&due.settings)
    }

    pub(super) fn layout_of(&self, Patch { settings, material, .. }: &Patch) -> Layout {
        match self.setup.layout(settings.choice(Param::Layout), material.shapes().speakers.as_ref())
        {
            Layout::Binaural if !material.has_head() => Layout::Stereo,
            layout => layout,
        }
    }

    /// Fades the old patch out. The due one waits for the bottom.
    fn dip(&mut self, onset: Onset) {
        let frames = half_dip_frames(self.context.change(onset));
        self.stir();
        if self.needs_other_latency() {
            self.crossfades.whole.turn(false, frames);
        }
        if !std::mem::replace(&mut self.is_dipping, true) {
            self.mixer.dips.before_eq.turn(false, frames);
            self.send_late(Late { dip_frames: Some(frames), ..self.late.latest().clone() });
        }
    }

    fn frames_to_bottom(&self) -> usize {
        let whole = &self.crossfades.whole;
        self.mixer.dips.before_eq.frames_to_go().max(if whole.open {
            0
        } else {
            whole.frames_to_go()
        })
    }

    /// At the bottom of a dip, plays the due patch as if the song had just been sought.
    fn switch(&mut self) {
        (self.context.patch, self.is_dipping) = (self.due_patch().clone(), false);
        self.context.clock.leap(0);
        let new_latency = self.crossfades.whole.is_shut();
        if new_latency {
            let old_frames = self.look_ahead.frames;
            self.look_ahead.restart(&self.context.settings, Onset::Hidden);
            self.context.clock.leap(old_frames as i64 - self.look_ahead.frames as i64);
            self.take_latency(Onset::Hidden);
        }
        self.mixer.dips.before_eq.open = true;
        let late = self.update_early(Onset::Hidden, None);
        if new_latency {
            self.start_late(late, Onset::Hidden);
        } else {
            self.send_late(late);
            self.mixer.equaliser.input_is_shut();
        }
        if let Player::Effect(effect) = &mut self.player {
            effect.replay_note(self.look_ahead.lead(), &self.context);
        }
    }

    /// Plays what it was given, from silence.
    fn start(&mut self) {
        (self.context.patch, self.is_dipping) = (self.given.clone(), false);
        self.look_ahead.patches.snap(self.given.clone());
        self.clashes = Default::default();
        self.take_latency(Onset::Start);
        self.mixer.dips.before_eq.snap(true);
        let late = self.update_early(Onset::Start, None);
        self.start_late(late, Onset::Start);
    }

    /// Empties every delay that the latency is made of.
    fn take_latency(&mut self, onset: Onset) {
        let (material, channels) = (&self.context.material, self.setup.inputs());
        self.mixer.equaliser.restart(material, 0.0, material.latency_frames(), channels);
        self.crossfades.restart(material.latency_frames(), onset);
        if let Player::Effect(effect) = &mut self.player {
            effect.chain.empty_delays();
        }
    }

    /// Gives the playing patch and the song's time to every block. `before` is the last patch.
    fn update(&mut self, onset: Onset, before: Option<&Patch>) {
        let late = self.update_early(onset, before);
        self.send_late(late);
    }

    /// Updates what comes before the EQ, and returns what comes after it.
    fn update_early(&mut self, onset: Onset, before: Option<&Patch>) -> Late {
        self.stir();
        let context = &self.context;
        self.mixer.update(context, before.unwrap_or(context), onset);
        self.update_head(if onset == Onset::Start { onset } else { Onset::Gradual });
        match &mut self.player {
            Player::Effect(effect) => effect.update(&self.context, &self.mixer, onset),
            Player::Synth(synth) => synth.update(&self.context, &self.mixer, onset),
        }
        let late =
            self.late.latest().followed_by(&self.context, self.layout_of(&self.context), onset);
        if matches!(self.player, Player::Synth(_)) {
            self.update_space(&late, onset);
        }
        late
    }

    pub(super) fn update_head(&mut self, onset: Onset) {
        let is_tracked = self.context.settings.is_on(Param::HeadTracking) && !self.setup.offline;
        self.mixer.head.update(is_tracked.then_some(self.head), self.context.change(onset));
    }
}
