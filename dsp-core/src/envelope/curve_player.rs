use super::Drawing;
use crate::curve::Span;
use crate::signal::{Declicker, Lane};
use crate::simd::vectorized;
use crate::song::Cycle;
use std::ops::Range;

/// How long a jump in the curve, or a restart, takes to be heard in full.
pub(crate) const JUMP_S: f64 = 0.005;
/// A restart that is known in advance is over this long before the hit, which may be found late.
const MARGIN_S: f64 = 0.0005;
/// A narrow span that moves far in less time than this would click, so it is played as a jump.
const ABRUPT_S: f64 = 0.00025;
const ABRUPT_RISE: f64 = 0.05;

/// Reads a curve span by span at the pace of `passes`, and hides its jumps.
#[derive(Clone, Debug)]
pub(super) struct CurvePlayer {
    pub passes: Cycle,
    /// Added to the passes of a loop.
    pub phase: f64,
    pub looping: bool,
    /// The x at which it wraps or waits.
    pub limit: f64,
    /// A change in the curve by this much is a whole lap, and so no jump.
    pub period: Option<f64>,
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
    /// Values are held between this and 1.
    lowest: f64,
    /// A release from below the sustain level is shrunk by this much toward this value.
    shrink: (f64, f64),
}

impl CurvePlayer {
    pub fn new(rate_hz: f64, lowest: f64) -> Self {
        Self {
            passes: Cycle::default(),
            phase: 0.0,
            looping: true,
            limit: 1.0,
            period: None,
            declicker: Declicker::default(),
            laps: 0.0,
            span: Span::constant(0.0, 1.0, 0.0),
            span_index: None,
            next_frame: 0,
            rate_hz,
            lowest,
            shrink: (1.0, 0.0),
        }
    }

    pub fn passes_at(&self, frame: i64) -> f64 {
        self.passes.at(frame) + self.phase
    }

    pub fn value(&self, frame: i64) -> f64 {
        self.value_at(self.x(frame))
    }

    /// Plays the last few milliseconds unheard, in case a start falls just after a jump.
    pub fn run_up(&mut self, drawing: &Drawing, now: i64) {
        let frames =
            (4.0 * JUMP_S * self.rate_hz).min(self.passes.at(now) / self.passes.step()) as i64;
        let mut unheard = [0.0; 64];
        self.locate(drawing, now - frames.max(0));
        while self.next_frame < now {
            let count = unheard.len().min((now - self.next_frame) as usize);
            self.play(drawing, &mut unheard, 0..count);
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
            self.play(drawing, lane.overwrite(), 0..frames);
            return lane.map(frames, move |value| value * scale + offset);
        }
        self.declicker.pass(frames);
        self.next_frame += frames as i64;
    }

    /// Renders a loop whose phase is moving, and which may therefore run either way.
    pub fn slide(&mut self, drawing: &Drawing, values: &mut [f64], phases: &Lane<f64>, now: i64) {
        let mut before = self.value(now - 1);
        for (frame, value) in values.iter_mut().enumerate() {
            self.phase = phases.at(frame);
            self.locate(drawing, now + frame as i64);
            *value = self.value(self.next_frame);
            let jump = self.visible(std::mem::replace(&mut before, *value) - *value);
            if jump.abs() > ABRUPT_RISE {
                self.declicker.kick(jump, JUMP_S * self.rate_hz);
            }
            self.declicker.add_to(std::slice::from_mut(value));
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
    }

    pub fn locate(&mut self, drawing: &Drawing, frame: i64) {
        self.next_frame = frame;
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
        pivot + (value.max(self.lowest).min(1.0) - pivot) * ratio
    }

    /// A jump less its whole laps.
    pub fn visible(&self, jump: f64) -> f64 {
        self.period.map_or(jump, |period| jump - (jump / period).round() * period)
    }
}
