use super::cue::SMOOTHING_S;
use super::{Cue, CurveId, Cycle, Drawing, Moment, Trigger};
use crate::curve::Span;
use crate::signal::{Declicker, Lane, Smoother};
use crate::simd::vectorized;
use std::ops::Range;

/// How long a jump in the curve, or a restart, takes to be heard in full.
const JUMP_S: f64 = 0.005;
/// A narrow span that moves far in less time than this would click, so it is played as a jump.
const ABRUPT_S: f64 = 0.00025;

/// Whose envelope it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Playback {
    /// It loops with the song, or waits at its end for a trigger.
    Effect,
    /// It runs once from the note, and waits at the sustain point.
    Voice,
    /// It runs on from the sustain point.
    Released,
}

/// Plays a drawn curve, scaled by its depth: as a gain, in turns, in octaves or as an FM index.
#[derive(Clone, Debug)]
pub(crate) struct Envelope {
    id: CurveId,
    playback: Playback,
    trigger: Trigger,
    passes: Cycle,
    /// The whole passes that lie behind a loop.
    laps: f64,
    /// The x at which it wraps or waits.
    limit: f64,
    /// A copy, which outlives an edit of the curve. So the value before the edit is known.
    span: Span,
    /// None while it waits, and on a flat curve.
    span_index: Option<usize>,
    /// The frame that `span` is right for.
    next_frame: i64,
    rate_hz: f64,
    /// A release from below the sustain level is shrunk by this much toward this value.
    shrink: (f64, f64),
    declicker: Declicker,
    depth: Smoother,
    /// A change in the curve by this much is a whole lap, and so no jump.
    period: Option<f64>,
}

impl Envelope {
    pub fn new(id: CurveId, playback: Playback) -> Self {
        Self {
            id,
            playback,
            trigger: Trigger::Song,
            passes: Cycle::default(),
            laps: 0.0,
            limit: 1.0,
            span: Span::constant(0.0, 1.0, id.neutral()),
            span_index: None,
            next_frame: 0,
            rate_hz: 1.0,
            shrink: (1.0, 0.0),
            declicker: Declicker::default(),
            depth: Smoother::default(),
            period: None,
        }
    }

    pub fn follow(&mut self, cue: &Cue<'_>) {
        let Some(params) = self.id.envelope() else { return };
        let (now, drawing) = (cue.clock.now(), cue.material.drawing(self.id));
        let before = self.value_at(self.x(now));
        self.rate_hz = cue.clock.rate_hz();

        let depth = match self.id {
            CurveId::Volume => cue.fraction(params.depth),
            CurveId::Azimuth | CurveId::Elevation => cue.turns(params.depth),
            CurveId::Pitch => cue.settings.number(params.depth) / 12.0,
            _ => cue.settings.number(params.depth),
        };
        self.depth.ease_to(depth, cue.timing(SMOOTHING_S));
        self.period = (matches!(self.id, CurveId::Azimuth | CurveId::Elevation) && depth > 0.0)
            .then(|| depth.recip());

        let pace = cue.pace(params.time, params.sync);
        let trigger = params.trigger.filter(|_| self.playback == Playback::Effect);
        let trigger = trigger.map_or(Trigger::Note, |param| cue.settings.choice(param));
        let was = std::mem::replace(&mut self.trigger, trigger);
        if trigger == Trigger::Song {
            if was != trigger {
                self.passes.lose_place();
            }
            self.passes.follow(cue.clock, pace);
        } else {
            self.passes.set_pace(cue.clock, pace);
            if cue.fresh || was == Trigger::Song {
                self.passes.move_to(now, if self.playback == Playback::Effect { 1.0 } else { 0.0 });
            }
        }
        self.limit = drawing
            .sustain
            .filter(|_| self.playback == Playback::Voice)
            .map_or(1.0, |x| x.clamp(0.0, 1.0));
        self.locate(drawing, now);
        let jump = self.visible(before - self.value_at(self.x(now)));
        cue.hide(&mut self.declicker, jump, SMOOTHING_S);
        if cue.fresh && trigger == Trigger::Song {
            self.run_up(drawing, now);
        }
    }

    /// Plays the last few milliseconds unheard, in case a start falls just after a jump.
    fn run_up(&mut self, drawing: &Drawing, now: i64) {
        let frames =
            (4.0 * JUMP_S * self.rate_hz).min(self.passes.at(now) / self.passes.step()) as i64;
        let mut unheard = [0.0; 64];
        self.locate(drawing, now - frames.max(0));
        while self.next_frame < now {
            let count = unheard.len().min((now - self.next_frame) as usize);
            self.play(drawing, &mut unheard, 0..count);
        }
    }

    /// Starts a pass, if this is what it waits for.
    pub fn fire(&mut self, trigger: Trigger, drawing: &Drawing, frame: i64) {
        if trigger == self.trigger {
            let before = self.value_at(self.x(frame));
            self.passes.move_to(frame, 0.0);
            self.locate(drawing, frame);
            self.declicker.kick(self.visible(before - self.value_at(0.0)), JUMP_S * self.rate_hz);
        }
    }

    /// Goes on from the sustain point at the present level, and returns the frames left to play.
    pub fn release(&mut self, drawing: &Drawing, now: i64) -> f64 {
        let before = self.value_at(self.x(now));
        self.playback = Playback::Released;
        if drawing.sustain.is_none() {
            return 0.0;
        }
        let sustain = std::mem::replace(&mut self.limit, 1.0);
        self.passes.move_to(now, sustain);
        self.locate(drawing, now);
        let frames = (1.0 - sustain) / self.passes.step();
        let end = self.shaped(drawing.curve.value_at(1.0));
        let ratio = (before - end) / (self.value_at(sustain) - end);
        if (0.0..=1.0).contains(&ratio) {
            self.shrink = (ratio, end);
        } else {
            self.declicker.kick(before - self.value_at(sustain), frames.max(JUMP_S * self.rate_hz));
        }
        frames
    }

    pub fn is_moving(&self) -> bool {
        self.span_index.is_some() || !self.declicker.is_idle() || self.depth.level().is_none()
    }

    /// The most that it can give until something changes, unless it is still settling.
    pub fn reach(&self) -> Option<f64> {
        self.depth.level().filter(|_| self.declicker.is_idle())
    }

    /// The x that it has reached.
    pub fn playhead(&self, now: i64) -> f64 {
        let passes = self.passes.at(now);
        if self.trigger == Trigger::Song { passes - passes.floor() } else { passes.min(self.limit) }
    }

    #[inline]
    pub fn render(&mut self, lane: &mut Lane<f64>, moment: &Moment<'_>) {
        self.render_scaled(lane, 1.0, moment);
    }

    #[inline]
    pub fn render_scaled(&mut self, lane: &mut Lane<f64>, scale: f64, moment: &Moment<'_>) {
        let (now, frames) = (moment.clock.now(), moment.frames);
        let quiet = now == self.next_frame && moment.hit.is_none() && self.declicker.is_idle();
        // Most chunks lie inside one span, whose cubic can take on the depth and the scale.
        let Some(depth) =
            (quiet && self.stays(now, frames)).then(|| self.depth.stay(frames)).flatten()
        else {
            return self.render_eventful(lane, scale, moment);
        };
        let (scale, offset) = (scale * depth, scale * self.rest() * (1.0 - depth));
        if self.span.is_constant() || scale == 0.0 {
            lane.set(self.shaped(self.span.start_y()) * scale + offset);
        } else if self.is_plain(moment.material.drawing(self.id)) {
            let (span, x, step) =
                (self.span.stretched(scale, offset), self.x(now), self.passes.step());
            vectorized!(simd => span.fill(simd, x, step, lane.overwrite(), frames));
        } else {
            self.play(moment.material.drawing(self.id), lane.overwrite(), 0..frames);
            return lane.map(frames, move |value| value * scale + offset);
        }
        self.declicker.pass(frames);
        self.next_frame += frames as i64;
    }

    fn render_eventful(&mut self, lane: &mut Lane<f64>, scale: f64, moment: &Moment<'_>) {
        let (now, frames, drawing) =
            (moment.clock.now(), moment.frames, moment.material.drawing(self.id));
        if now != self.next_frame {
            self.locate(drawing, now);
        }
        let hit = moment.hit.filter(|_| self.trigger == Trigger::Transient);
        if hit.is_none() && self.stays(now, frames) && self.span.is_constant() {
            lane.set(self.value_at(0.0));
            self.declicker.add_to_lane(lane, frames);
            self.next_frame += frames as i64;
        } else {
            let values = lane.overwrite();
            if let Some(hit) = hit {
                self.play(drawing, values, 0..hit);
                self.fire(Trigger::Transient, drawing, self.next_frame);
            }
            self.play(drawing, values, hit.unwrap_or(0)..frames);
        }
        let rest = self.rest();
        self.depth.apply(lane, frames, move |value, depth| {
            value * (scale * depth) + scale * rest * (1.0 - depth)
        });
    }

    /// What it gives with no depth.
    fn rest(&self) -> f64 {
        if self.id == CurveId::Volume { 1.0 } else { 0.0 }
    }

    fn stays(&self, now: i64, frames: usize) -> bool {
        self.span_index.is_none() || self.x(now + frames as i64) < self.span.end_x.min(self.limit)
    }

    /// Whether the spans' own values need no [`Self::shaped`].
    fn is_plain(&self, drawing: &Drawing) -> bool {
        drawing.curve.is_monotonic() && self.shrink.0 == 1.0
    }

    fn play(
        &mut self,
        drawing: &Drawing,
        values: &mut [f64],
        Range { mut start, end }: Range<usize>,
    ) {
        let step = self.passes.step();
        while start < end {
            let (x, boundary) = (self.x(self.next_frame), self.span.end_x.min(self.limit));
            let count = match self.span_index {
                Some(index) if x >= boundary => {
                    self.cross(drawing, index, boundary, (x - boundary) / step);
                    continue;
                }
                Some(_) => (((boundary - x) / step).ceil() as usize).clamp(1, end - start),
                None => end - start,
            };
            let plain = self.is_plain(drawing);
            vectorized!(simd => {
                self.span.fill(simd, x, step, &mut values[start..], count);
                if !plain {
                    values[start..][..count].iter_mut().for_each(|value| *value = self.shaped(*value));
                }
            });
            self.declicker.add_to(&mut values[start..][..count]);
            start += count;
            self.next_frame += count as i64;
        }
    }

    fn cross(&mut self, drawing: &Drawing, index: usize, mut boundary: f64, frames_ago: f64) {
        let before = self.value_at(boundary);
        if boundary < self.limit {
            self.enter(drawing, index + 1);
        } else if self.trigger == Trigger::Song {
            (self.laps, boundary) = (self.laps + 1.0, 0.0);
            self.enter(drawing, drawing.curve.span_index(0.0));
        } else {
            self.wait(drawing);
        }
        let length_frames = (JUMP_S * self.rate_hz).min(0.25 / self.passes.step());
        self.declicker.kick_since(
            self.visible(before - self.value_at(boundary)),
            length_frames,
            frames_ago,
        );
    }

    fn locate(&mut self, drawing: &Drawing, frame: i64) {
        self.next_frame = frame;
        self.laps = if self.trigger == Trigger::Song { self.passes.at(frame).floor() } else { 0.0 };
        let x = self.x(frame);
        if x >= self.limit || drawing.curve.level().is_some() {
            self.wait(drawing);
        } else {
            let holds = |span: &Span| (span.start_x..span.end_x).contains(&x);
            let same =
                self.span_index.filter(|at| drawing.curve.spans().get(*at).is_some_and(holds));
            self.enter(drawing, same.unwrap_or_else(|| drawing.curve.span_index(x)));
        }
    }

    fn wait(&mut self, drawing: &Drawing) {
        (self.span, self.span_index) =
            (Span::constant(0.0, 1.0, drawing.curve.value_at(self.limit)), None);
    }

    fn enter(&mut self, drawing: &Drawing, index: usize) {
        let Some(&span) = drawing.curve.spans().get(index) else { return self.wait(drawing) };
        let abrupt = span.end_x - span.start_x
            < (ABRUPT_S * self.rate_hz * self.passes.step()).min(0.002)
            && (span.end_y - span.start_y()).abs() > 0.05;
        self.span =
            if abrupt { Span::constant(span.start_x, span.end_x, span.end_y) } else { span };
        self.span_index = Some(index);
    }

    fn x(&self, frame: i64) -> f64 {
        self.passes.at(frame) - self.laps
    }

    fn value_at(&self, x: f64) -> f64 {
        self.shaped(self.span.value_at(x.min(self.span.end_x).max(self.span.start_x)))
    }

    #[inline(always)]
    fn shaped(&self, value: f64) -> f64 {
        let ((ratio, pivot), range) = (self.shrink, self.id.y_range());
        pivot + (value.max(*range.start()).min(*range.end()) - pivot) * ratio
    }

    /// A jump less its whole laps.
    fn visible(&self, jump: f64) -> f64 {
        self.period.map_or(jump, |period| jump - (jump / period).round() * period)
    }
}
