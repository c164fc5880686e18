use super::context::Context;
use super::mixer::Mixer;
use super::propagation::Propagation;
use super::space::MAX_DISTANCE_M;
use super::{CurveId, Layout, Readout, Source, Trigger};
use crate::Choice;
use crate::envelope::{Envelope, JUMP_S};
use crate::motion::{DirectionDeclicker, SourceMotion};
use crate::signal::{Chunk, Delay, Lane, Smoother};
use crate::song::{LANDING_S, Onset};
use crate::spatial::{
    HrtfRenderer, NEAR_M, PannedSource, pan_stereo, spread_of_width, write_object,
};
use std::ops::Range;

/// In the order of [`CurveId::EVERY`]. The effect has all but FM.
const ENVELOPES: [CurveId; 6] = {
    use CurveId::*;
    [Volume, Azimuth, Elevation, Pitch, Fm, Distance]
};

/// An envelope's place in that list, which skips the EQ.
fn slot(id: CurveId) -> usize {
    id.index() - usize::from(id.index() > CurveId::Eq.index())
}

/// One source, the effect or a synth voice: its envelopes, its own motion, and its way to the bus.
///
/// Whatever each source needs between its sound and the panner belongs in [`Self::pan`].
pub(super) struct SourceChain {
    is_voice: bool,
    /// Whether the pitch envelope is being played.
    pub has_pitch: bool,
    envelopes: [Envelope; ENVELOPES.len()],
    motion: SourceMotion,
    /// Hide a seek's leap in the directions of the middle, the left and the right.
    declickers: [DirectionDeclicker; 3],
    /// In turns: between a stereo source's two channels, or clockwise to a mono one's own place.
    pub aside: Smoother,
    /// At the last frame.
    pub distance_m: f64,
    pub propagation: Propagation,
    /// One for each channel.
    hrtfs: Vec<HrtfRenderer>,
    /// A linear-phase EQ makes the effect's sound reach the panner late, so its place waits too.
    delays: Vec<Delay>,
    distance_delay: Delay<f64>,
    delays_are_stale: bool,
}

impl SourceChain {
    pub fn new(rate_hz: f64, source: Source, most_latency_frames: usize) -> Self {
        let channels = source.channels();
        // The spread and the focus, then x, y and z of the middle and of a stereo source's sides.
        let lanes = if most_latency_frames == 0 { 0 } else { 2 + 3 * (2 * channels - 1) };
        Self {
            is_voice: false,
            has_pitch: true,
            envelopes: ENVELOPES.map(|id| Envelope::new(rate_hz, id.destination())),
            motion: SourceMotion::new(None),
            declickers: Default::default(),
            aside: Smoother::default(),
            distance_m: NEAR_M,
            propagation: Propagation::new(rate_hz, source),
            hrtfs: (0..channels).map(|_| HrtfRenderer::new(rate_hz)).collect(),
            delays: (0..lanes).map(|_| Delay::new(most_latency_frames)).collect(),
            distance_delay: Delay::new(most_latency_frames),
            delays_are_stale: true,
        }
    }

    /// Makes it a new voice's, whose walk is seeded by `stream`.
    pub fn start_voice(&mut self, stream: u64, velocity: f64, Context { clock, .. }: &Context) {
        self.envelopes = ENVELOPES.map(|id| Envelope::new(clock.rate_hz(), id.destination()));
        self.envelopes.iter_mut().for_each(|envelope| envelope.weigh(velocity, 0.0));
        (self.is_voice, self.motion) = (true, SourceMotion::new(Some((clock.now(), stream))));
        self.update_space(Onset::Start);
    }

    /// Tells what lies between the source and the bus of a change.
    pub fn update_space(&mut self, onset: Onset) {
        match onset {
            Onset::Start | Onset::Hidden => {
                self.hrtfs.iter_mut().for_each(HrtfRenderer::clear);
                self.propagation.restart();
            }
            Onset::Seek => self.propagation.seek(),
            Onset::Gradual => {}
        }
    }

    /// Forgets the places that wait for the EQ's latency.
    pub fn empty_delays(&mut self) {
        self.delays_are_stale = true;
    }

    fn ids(&self) -> impl Iterator<Item = CurveId> + use<> {
        let is_voice = self.is_voice;
        ENVELOPES.into_iter().filter(move |id| is_voice || *id != CurveId::Fm)
    }

    pub fn update(&mut self, context: &Context, mixer: &Mixer, onset: Onset) {
        let change = context.change(onset);
        for id in self.ids() {
            let change = match id {
                CurveId::Azimuth | CurveId::Elevation => change.of_place(),
                CurveId::Distance => change.of_place().hidden_if(!mixer.space.in_use),
                CurveId::Pitch => change.hidden_if(!self.has_pitch),
                _ => change,
            };
            if let Some(settings) = context.settings.envelope(id, self.is_voice) {
                self.envelopes[slot(id)].update(settings, context.drawing(id), change);
            }
        }
        self.motion.update(context.settings.walk(), &mixer.motion, change.of_place());
        if onset != Onset::Gradual {
            let frames = change.frames(LANDING_S);
            self.declickers.iter_mut().for_each(|declicker| declicker.hide_next_jump(frames));
        }
    }

    pub fn envelope(&self, id: CurveId) -> &Envelope {
        &self.envelopes[slot(id)]
    }

    pub fn waits_for_hits(&self) -> bool {
        self.envelopes.iter().any(|envelope| envelope.waits_for(Trigger::Transient))
    }

    /// Starts the envelopes that wait for `trigger`. See [`Envelope::start`].
    pub fn start(&mut self, trigger: Trigger, lead_frames: Option<usize>, context: &Context) {
        for (id, envelope) in ENVELOPES.into_iter().zip(&mut self.envelopes) {
            if envelope.waits_for(trigger) {
                envelope.start(context.drawing(id), context.clock.now(), lead_frames);
            }
        }
    }

    /// See [`Envelope::backdate`].
    pub fn backdate(&mut self, trigger: Trigger, frames: usize, context: &Context) {
        for (id, envelope) in ENVELOPES.into_iter().zip(&mut self.envelopes) {
            if envelope.waits_for(trigger) {
                envelope.backdate(context.drawing(id), context.clock.now(), frames);
            }
        }
    }

    pub fn weigh(&mut self, trigger: Trigger, strength: f64, context: &Context) {
        let started = self.envelopes.iter_mut().filter(|envelope| envelope.waits_for(trigger));
        started.for_each(|envelope| envelope.weigh(strength, JUMP_S * context.clock.rate_hz()));
    }

    /// Returns the frames that the volume envelope has left to play.
    pub fn release(&mut self, context: &Context) -> f64 {
        let now = context.clock.now();
        ENVELOPES.map(|id| self.envelopes[slot(id)].release(context.drawing(id), now))[0]
    }

    /// Whether its level or its place is changing.
    pub fn is_moving(&self) -> bool {
        let envelopes = &self.envelopes[..=CurveId::Elevation.index()];
        self.motion.is_moving()
            || self.aside.is_moving()
            || !self.declickers[0].is_idle()
            || !self.propagation.is_idle()
            || envelopes.iter().any(Envelope::is_moving)
    }

    /// Whether neither a walk nor any envelope is running.
    pub fn is_still(&self) -> bool {
        !self.motion.is_moving() && !self.ids().any(|id| self.envelope(id).is_moving())
    }

    #[inline]
    pub fn render_envelope(
        &mut self,
        id: CurveId,
        lane: &mut Lane<f64>,
        scale: f64,
        context: &Context,
    ) {
        let (drawing, now) = (context.drawing(id), context.clock.now());
        self.envelopes[slot(id)].render(drawing, lane, scale, now, context.frames);
    }

    /// Moves the source, and puts its one or two `signals` on the bus. A voice adds to what is
    /// there, and the effect replaces it.
    pub fn pan(&mut self, signals: &mut [Chunk], mixer: &mut Mixer, context: &Context) {
        let (layout, stereo, frames) = (mixer.panner.layout(), signals.len() == 2, context.frames);
        signals.iter_mut().for_each(|signal| signal.poison_junk(frames));
        self.render_pose(mixer, stereo, context);
        let channels = mixer.panner.channels();
        let paired = stereo && layout == Layout::Stereo;
        let latency_frames = if self.is_voice { 0 } else { mixer.equaliser.latency_frames() };
        let placed = mixer.space.in_use;
        self.render_distance(mixer, context);
        // On stereo speakers a pair is panned by its middle. Delays keep all three in any layout.
        let is_delayed = latency_frames > 0 || placed;
        let first = usize::from(stereo && !paired && !is_delayed);
        let end = if stereo && (!paired || is_delayed) { 3 } else { 1 };
        let is_landing = !self.declickers[first].is_idle();
        self.aim(mixer, first..end, frames);
        mixer.focus.copy_from(&mixer.size_focus);
        // So fast a turn would click on each speaker that it passed.
        if is_landing && let Some(focus) = mixer.panner.smooth_focus() {
            self.declickers[first].widen(&mut mixer.focus, focus, frames);
        }
        if latency_frames > 0 {
            self.delay_directions(mixer, latency_frames, frames);
        }
        signals.iter_mut().for_each(|signal| signal.amplify(&mixer.dips.sources_gain, frames));
        if placed {
            self.propagation.process(signals, mixer, context);
        }
        // Last, as the head turns while the sound is on its way.
        let heard = if stereo && !paired { 1..3 } else { 0..1 };
        mixer.directions[heard.clone()].iter_mut().for_each(|own| mixer.head.apply(own, frames));
        let focus = if placed { &mixer.space.focus } else { &mixer.focus };
        let (centred, [middle, left, right]) = (paired && mixer.is_centred(), &mixer.directions);
        let bus = &mut mixer.bus[..channels];
        let song_frame = context.clock.song_frame();
        let source =
            |signal, directions| PannedSource { signal, directions, focus, song_frame, frames };
        if mixer.writes_objects {
            bus.fill(Chunk::SILENT);
            for (index, (signal, own)) in signals.iter().zip(&mixer.directions[heard]).enumerate() {
                write_object(source(signal, own), index, bus);
            }
        } else if centred {
            bus.copy_from_slice(signals);
        } else if paired {
            bus.fill(Chunk::SILENT);
            for (signal, side) in signals.iter().zip([-1.0, 1.0]) {
                pan_stereo(source(signal, middle), Some((side, &mixer.spread)), bus);
            }
        } else if stereo {
            let sides = [source(&signals[0], left), source(&signals[1], right)];
            mixer.panner.write_sides(sides, &mut self.hrtfs, bus);
        } else {
            if !self.is_voice {
                bus.fill(Chunk::SILENT);
            }
            mixer.panner.add(source(&signals[0], middle), &mut self.hrtfs[0], bus);
        }
    }

    fn render_pose(&mut self, mixer: &mut Mixer, stereo: bool, context: &Context) {
        let (pose, frames) = (&mut mixer.pose, context.frames);
        self.motion.render(pose, &mut mixer.motion, &context.clock, frames);
        self.render_envelope(CurveId::Elevation, &mut pose.lift, 1.0, context);
        self.render_envelope(CurveId::Azimuth, &mut pose.spare, 1.0, context);
        if pose.spare.level() != Some(0.0) {
            pose.turn.combine(&pose.spare, frames, |turn, added| turn + added);
        }
        if stereo {
            self.aside.render(&mut mixer.width_turns, frames);
        } else if self.is_voice {
            self.aside.add_to(&mut pose.turn, frames);
        }
    }

    /// Turns the pose into directions: some of the middle, the left and the right, in that order.
    fn aim(&mut self, mixer: &mut Mixer, which: Range<usize>, frames: usize) {
        let Mixer { motion, pose, directions, width_turns, spread, .. } = mixer;
        for index in which {
            if index == 0 {
                motion.aim(pose, None, &mut directions[0], frames);
                match width_turns.level() {
                    Some(0.0) => spread.set(0.0),
                    _ => spread.map_from(width_turns, frames, spread_of_width),
                }
            } else {
                let side = if index == 1 { -0.5 } else { 0.5 };
                pose.spare.copy_from(width_turns);
                pose.spare.map(frames, move |width| width * side);
                motion.aim(pose, Some(&pose.spare), &mut directions[index], frames);
            }
            self.declickers[index].apply(&mut directions[index], frames);
        }
    }

    fn render_distance(&mut self, mixer: &mut Mixer, context: &Context) {
        let (Mixer { space, motion, .. }, frames) = (mixer, context.frames);
        if space.in_use {
            let (metres, mut scaled) = (&mut space.source_m, space.distance_m);
            self.render_envelope(CurveId::Distance, metres, 1.0, context);
            scaled.combine(&motion.path.metres, frames, |metres, path_m| metres * path_m);
            metres.combine(&scaled, frames, |added, own| (added + own).clamp(0.0, MAX_DISTANCE_M));
        } else {
            space.source_m.set(NEAR_M);
            self.propagation.rest(space);
        }
        self.distance_m = space.source_m.at(frames - 1);
    }

    fn delay_directions(&mut self, mixer: &mut Mixer, latency_frames: usize, frames: usize) {
        let restart = std::mem::take(&mut self.delays_are_stale).then_some(latency_frames);
        let directions = mixer.directions.iter_mut().flat_map(|directions| &mut directions.xyz);
        let lanes = [&mut mixer.spread, &mut mixer.focus].into_iter().chain(directions);
        for (lane, delay) in lanes.zip(&mut self.delays) {
            delay.process_lane(lane, restart, frames);
        }
        self.distance_delay.process_lane(&mut mixer.space.source_m, restart, frames);
        // A point, and a source that stands, are cheaper to pan.
        mixer.focus.settle(frames);
        mixer.space.source_m.settle(frames);
    }

    pub fn describe(&self, readout: &mut Readout, now: i64) {
        for id in self.ids() {
            readout.set_playhead(id, Some(self.envelope(id).playhead(now)));
        }
    }
}
