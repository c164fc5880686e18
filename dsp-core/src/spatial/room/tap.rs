use crate::signal::{
    CHUNK, Chunk, DelayCurve, Interpolator, Lane, REACH, ReadPoint, Ring, SPAN, SlewLimits,
};

/// A tap that is this far from where it should be fades over to there…
const STRAY_S: f64 = 0.001;
/// …in this time.
const HOP_S: f64 = 0.04;
/// How fast the delay's slope may change, per second.
const MOST_BEND: f64 = 2.0;

/// Reads a ring at a delay that moves. It slides, which bends the pitch as a moving echo's bends,
/// but only up to a set speed. A faster move is made in hops, each a crossfade.
#[derive(Clone, Copy, Default)]
pub(super) struct Tap {
    curve: DelayCurve,
    /// The delay that is fading out, with the ticks that it has had and will have in all.
    leaving: Option<(DelayCurve, usize, usize)>,
}

impl Tap {
    pub fn at(frames: f64) -> Self {
        Self { curve: DelayCurve::at(frames.max(REACH as f64)), leaving: None }
    }

    /// `most_slope` is in frames a frame.
    pub fn tick(&mut self, target_frames: f64, most_slope: f64, rate_hz: f64) {
        let (tick, target_frames) = (CHUNK as f64, target_frames.max(REACH as f64));
        let limits = SlewLimits {
            values: (REACH as f64, f64::MAX),
            speeds: (-most_slope * tick, most_slope * tick),
            acceleration: (MOST_BEND * tick / rate_hz).min(0.02) * tick,
        };
        self.curve.step(target_frames, &limits);
        if let Some((curve, ticks, _)) = &mut self.leaving {
            curve.step(curve.frames(), &limits);
            *ticks += 1;
        }
        self.leaving.take_if(|(_, ticks, length)| ticks >= length);
        if self.leaving.is_none() && (self.curve.frames() - target_frames).abs() > STRAY_S * rate_hz
        {
            let old = std::mem::replace(&mut self.curve, DelayCurve::at(target_frames));
            self.leaving = Some((old, 0, (HOP_S * rate_hz / tick).ceil() as usize));
        }
    }

    /// Reads under the last `frames` that were written, which start `phase` frames after a tick.
    pub fn read(&self, line: Line<'_>, phase: usize, frames: usize) -> Chunk {
        let new = line.read(&self.curve, phase, frames);
        let Some((curve, ticks, length)) = &self.leaving else { return new };
        let (mut old, mut fade) = (line.read(curve, phase, frames), Lane::new(0.0));
        let per_frame = ((length * CHUNK) as f64).recip();
        fade.generate((ticks * CHUNK + phase) as f64, frames, move |frame| {
            let x = frame * per_frame;
            x * x * (3.0 - 2.0 * x)
        });
        old.blend(&new, &fade, frames);
        old
    }
}

/// What taps read.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub ring: &'a Ring,
    pub memory: &'a [f32],
    pub interpolator: Interpolator,
}

impl Line<'_> {
    fn read(self, curve: &DelayCurve, phase: usize, frames: usize) -> Chunk {
        let [a, b, c] = curve.knots.piece();
        // As whole frames, and the fraction of one that is too many.
        let delay = |frame: usize| {
            let u = (phase + frame) as f64 / CHUNK as f64;
            let delay = a + u * (b + u * c);
            let whole = delay as u32 + 1;
            (whole as usize, (f64::from(whole) - delay) as f32)
        };
        let (oldest, mut samples, mut output) = (delay(0).0, [0.0; SPAN], Chunk::SILENT);
        let point = |frame: usize| {
            let (whole, fraction) = delay(frame);
            ReadPoint { first: (oldest + frame).saturating_sub(whole), fraction, delay_slope: 0.0 }
        };
        let span = (point(frames - 1).first + 2 * REACH).min(SPAN);
        self.ring.read(self.memory, frames + oldest + REACH - 1, &mut samples[..span]);
        if b == 0.0 && c == 0.0 {
            self.interpolator.read_steady(&samples, point(0), &mut output, frames);
        } else {
            let points: [ReadPoint; CHUNK] = std::array::from_fn(point);
            self.interpolator.read(&samples, &points[..frames], &mut output);
        }
        output
    }
}
