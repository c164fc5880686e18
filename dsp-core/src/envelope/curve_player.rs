use super::{Destination, Drawing};
use crate::curve::Span;
use crate::signal::{Declicker, Lane};
use crate::simd::vectorized;
use crate::song::{Cycle, LANDING_S};
use std::ops::Range;

/// How long a jump in the curve, or a restart, takes to be heard in full.
pub(crate) const JUMP_S: f64 = LANDING_S;
/// A restart that is known in advance is over this long before the hit, which may be found late.
const MARGIN_S: f64 = 0.0005;
/// A narrow span that moves far in less time than this would click, so it is played as a jump.
const ABRUPT_S: f64 = 0.00025;
const ABRUPT_RISE: f64 = 0.05;
/// A hidden jump may take a level this far past the curve, which is 0.009 dB. Holding it tighter
/// would put a corner into every gentle saw.
const LEEWAY: f64 = 0.001;

/// Reads a curve span by span at the pace of `passes`, and hides its jumps.
#[derive(Clone, Debug)]
pub(super) struct CurvePlayer {
    pub passes: Cycle,
    /// Added to the passes of a loop.
    pub phase: f64,
    pub looping: bool,
    /// The x at which it wraps or waits.
    pub limit: f64,
    /// What the curve is multiplied by. In an angle, that says which jumps are whole laps.
    pub depth: f64,
    pub declicker: Declicker,
    /// The whole passes that lie behind a loop.
    laps: f64,
    /// A copy, which outlives an edit of the curve. So the value before the edit is known.
    span: Span,
    /// None while it waits, and on a flat curve.
    span_index: Option<usize>,
    /// The frame that `span` is right for.
    next_frame: i64,
    rate_hz: f64,
    destination: Destination,
    /// The least and the greatest value of the curve.
    pub extent: [f64; 2],
    /// A release from below the sustain level is shrunk by this much toward this value.
    shrink: (f64, f64),
}

impl CurvePlayer {
    pub fn new(rate_hz: f64, destination: Destination) -> Self {
        Self {
            passes: Cycle::default(),
            phase: 0.0,
            looping: true,
            limit: 1.0,
            depth: 0.0,
            declicker: Declicker::default(),
            laps: 0.0,
            span: Span::constant(0.0, 1.0, 0.0),
            span_index: None,
            next_frame: 0,
            rate_hz,
            destination,
            extent: [0.0; 2],
            shrink: (1.0, 0.0),
        }
    }

    pub fn passes_at(&self, frame: i64) -> f64 {
        self.passes.at(frame) + self.phase
    }

    fn value(&self, frame: i64) -> f64 {
        self.value_at(self.x(frame))
    }

    /// Its value with the jumps hidden. `now` is the next frame to be rendered.
    pub fn heard(&self, now: i64) -> f64 {
        let [least, most] = self.bounds();
        (self.value(now) + self.declicker.value()).clamp(least, most)
    }

    /// A level stays within what was drawn, though the curve may move on while a jump is hidden.
    fn bounds(&self) -> [f64; 2] {
        match self.destination.is_level() {
            true => [self.extent[0] - LEEWAY, self.extent[1] + LEEWAY],
            false => [f64::MIN, f64::MAX],
        }
    }

    /// Starts a jump that falls on this very frame, so that no change takes it for its own.
    pub fn cross_at(&mut self, drawing: &Drawing, now: i64) {
        while now == self.next_frame && self.cross_if_due(drawing) {}
    }

    /// Plays the last few milliseconds unheard, in case a start falls just after a jump.
    ///
    /// It goes back no further than `most_frames`.
    pub fn run_up(&mut self, drawing: &Drawing, now: i64, most_frames: f64) {
        let frames = (4.0 * JUMP_S * self.rate_hz).min(most_frames).max(0.0) as i64;
        let mut unheard = [0.0; 64];
        self.locate(drawing, now - frames);
        while self.next_frame < now && self.is_moving() {
            let count = unheard.len().min((now - self.next_frame) as usize);
            self.play(drawing, &mut unheard, None, 0..count);
        }
    }

    /// Goes on with `passes`, which correct the beat a little. An edge that this steps over is hidden
    /// as the curve's own jumps are, so that stepping back and crossing it again cancel.
    pub fn correct(&mut self, passes: Cycle, drawing: &Drawing, now: i64) {
        self.locate(drawing, now);
        let before = self.value(now);
        self.passes = passes;
        self.locate(drawing, now);
        let jump = self.visible(before - self.value(now));
        if jump.abs() > ABRUPT_RISE {
            self.declicker.kick(jump, JUMP_S * self.rate_hz);
        }
    }

    /// Will be at `x` in `lead_frames`, and uses that time to get there.
    pub fn restart(&mut self, drawing: &Drawing, now: i64, x: f64, lead_frames: Option<usize>) {
        let (before, margin_frames) = (self.value(now), MARGIN_S * self.rate_hz);
        self.passes.move_to(now + lead_frames.unwrap_or(0) as i64, x);
        self.locate(drawing, now);
        let fade = |lead_frames: usize| (lead_frames as f64 - margin_frames).max(margin_frames);
        let fade_frames = lead_frames.map_or(JUMP_S * self.rate_hz, fade);
        self.declicker.kick(self.visible(before - self.value(now)), fade_frames);
    }

    /// Goes on from the sustain point at the present level, and returns the frames left to play.
    pub fn leave_sustain(&mut self, drawing: &Drawing, now: i64) -> f64 {
        let before = self.value(now);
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
        self.span_index.is_some() || !self.declicker.is_idle()
    }

    /// Its value, if it waits.
    pub fn level(&self) -> Option<f64> {
        (!self.is_moving()).then(|| self.shaped(self.span.start_y()))
    }

    /// Renders `value · scale + offset`.
    #[inline]
    pub fn render(
        &mut self,
        drawing: &Drawing,
        lane: &mut Lane<f64>,
        (scale, offset): (f64, f64),
        now: i64,
        frames: usize,
    ) {
        if now != self.next_frame {
            self.locate(drawing, now);
        }
        // Most chunks lie inside one span, whose cubic can take on the scale and the offset.
        let calm = self.declicker.is_idle() && self.stays(now, frames);
        if calm && (self.span.is_constant() || scale == 0.0) {
            lane.set(self.shaped(self.span.start_y()) * scale + offset);
        } else if calm && self.is_plain(drawing) {
            let (span, x, step) =
                (self.span.stretched(scale, offset), self.x(now), self.passes.step());
            vectorized!(simd => span.fill(simd, x, step, lane.overwrite(), frames));
        } else {
            self.play(drawing, lane.overwrite(), None, 0..frames);
            return lane.map(frames, move |value| value * scale + offset);
        }
        self.declicker.pass(frames);
        self.next_frame += frames as i64;
    }

    /// Renders the curve's own values, while its depth may be moving.
    pub fn render_at_depths(
        &mut self,
        drawing: &Drawing,
        lane: &mut Lane<f64>,
        depths: &Lane<f64>,
        now: i64,
        frames: usize,
    ) {
        if now != self.next_frame {
            self.locate(drawing, now);
        }
        self.play(drawing, lane.overwrite(), Some(depths), 0..frames);
    }

    /// Renders a loop whose phase is moving, and which may therefore run either way.
    pub fn slide(
        &mut self,
        drawing: &Drawing,
        values: &mut [f64],
        phases: &Lane<f64>,
        depths: &Lane<f64>,
        now: i64,
    ) {
        let mut before = self.value(now - 1);
        for (frame, value) in values.iter_mut().enumerate() {
            (self.phase, self.depth) = (phases.at(frame), depths.at(frame));
            self.locate(drawing, now + frame as i64);
            *value = self.value(self.next_frame);
            let jump = self.visible(std::mem::replace(&mut before, *value) - *value);
            if jump.abs() > ABRUPT_RISE {
                self.declicker.kick(jump, JUMP_S * self.rate_hz);
            }
            self.hide_jumps(std::slice::from_mut(value));
        }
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
        depths: Option<&Lane<f64>>,
        Range { mut start, end }: Range<usize>,
    ) {
        let step = self.passes.step();
        while start < end {
            self.depth = depths.map_or(self.depth, |depths| depths.at(start));
            while self.cross_if_due(drawing) {}
            let (x, boundary) = (self.x(self.next_frame), self.span.end_x.min(self.limit));
            let count = match self.span_index {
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
            self.hide_jumps(&mut values[start..][..count]);
            start += count;
            self.next_frame += count as i64;
        }
    }

    fn hide_jumps(&mut self, values: &mut [f64]) {
        let (was_idle, [least, most]) = (self.declicker.is_idle(), self.bounds());
        self.declicker.add_to(values);
        if !was_idle {
            values.iter_mut().for_each(|value| *value = value.clamp(least, most));
        }
    }

    /// Goes on to the next span if this one is over, and says whether it was.
    fn cross_if_due(&mut self, drawing: &Drawing) -> bool {
        let (x, mut boundary) = (self.x(self.next_frame), self.span.end_x.min(self.limit));
        let Some(index) = self.span_index.filter(|_| x >= boundary) else { return false };
        let frames_ago = (x - boundary) / self.passes.step();
        let before = self.value_at(boundary);
        if boundary < self.limit {
            self.enter(drawing, index + 1);
        } else if self.looping {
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
        true
    }

    pub fn locate(&mut self, drawing: &Drawing, frame: i64) {
        self.next_frame = frame;
        self.extent = drawing.curve.clipped_extent(self.destination.floor());
        self.laps = if self.looping { self.passes_at(frame).floor() } else { 0.0 };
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
            && (span.end_y - span.start_y()).abs() > ABRUPT_RISE;
        self.span =
            if abrupt { Span::constant(span.start_x, span.end_x, span.end_y) } else { span };
        self.span_index = Some(index);
    }

    fn x(&self, frame: i64) -> f64 {
        self.passes_at(frame) - self.laps
    }

    fn value_at(&self, x: f64) -> f64 {
        self.shaped(self.span.value_at(x.min(self.span.end_x).max(self.span.start_x)))
    }

    #[inline(always)]
    fn shaped(&self, value: f64) -> f64 {
        let (ratio, pivot) = self.shrink;
        pivot + (value.max(self.destination.floor()).min(1.0) - pivot) * ratio
    }

    /// A jump less its whole laps.
    pub fn visible(&self, jump: f64) -> f64 {
        match self.destination == Destination::Angle && self.depth > 0.0 {
            true => jump - (jump * self.depth).round() / self.depth,
            false => jump,
        }
    }
}
