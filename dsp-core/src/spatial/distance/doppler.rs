//! The time that sound takes to arrive, counted from when it left.
//!
//! What leaves at frame `e` arrives at `e + D(e)`. The sound is stored with its delay and with the
//! source's place, and each output frame `t` solves `e + D(e) = t`. So a source that approaches at
//! `v` is heard at `f · c / (c − v)`, and from where it was.

use crate::signal::{
    CHUNK, Chunk, DelayCurve, Fader, Interpolator, Knots, Lane, PagePool, PagedQueue, REACH,
    ReadPoint, SMOOTHING_S, SPAN, SlewLimits,
};

/// Frames between two knots of the delay.
const KNOT: usize = 32;
/// The delay's slope keeps the pitch within an octave each way.
const SLOPES: (f64, f64) = (-0.5, 1.0);
/// How fast that slope may change, per second. At 100 % it is 8,600 m/s².
const MOST_BEND: f64 = 25.0;
const LEAST_FRAMES: f64 = REACH as f64;
const MOST_LANES: usize = 14;
const LEAST_STRIDE: usize = 4;

/// How much one source's delay can hold.
#[derive(Clone, Copy)]
pub(crate) struct DopplerPlan {
    pub channels: usize,
    /// The control values that travel with the sound: at most 14.
    pub lanes: usize,
    /// They are stored once in this many frames: 4 to 16.
    pub stride: usize,
    pub most_frames: usize,
}

impl DopplerPlan {
    pub fn most_pages(&self) -> usize {
        let frames = self.most_frames + SPAN;
        self.channels * PagePool::pages_for(frames)
            + PagePool::pages_for(frames / self.stride * self.lanes)
            + PagePool::pages_for(frames / KNOT * 2)
    }
}

pub(crate) struct DopplerDelay {
    plan: DopplerPlan,
    limits: SlewLimits,
    interpolator: Interpolator,
    /// From the sound as it leaves to the sound as it arrives. None while it is off.
    mix: Option<Fader>,
    fade_frames: usize,
    curve: DelayCurve,
    sounds: [PagedQueue; 2],
    track: PagedQueue,
    /// Each as two floats, whose sum is precise enough.
    knots: PagedQueue,
    frames_sent: usize,
    /// The piece of the curve that is arriving, and its number.
    arriving: (Knots, usize),
    /// The delay of the last frame that was heard.
    lag_frames: f64,
}

impl DopplerDelay {
    pub fn new(plan: DopplerPlan, rate_hz: f64) -> Self {
        let knot = KNOT as f64;
        let limits = SlewLimits {
            values: (LEAST_FRAMES, plan.most_frames as f64),
            speeds: (SLOPES.0 * knot, SLOPES.1 * knot),
            acceleration: (MOST_BEND * knot / rate_hz).min(0.02) * knot,
        };
        Self {
            plan,
            limits,
            interpolator: Interpolator::new(),
            mix: None,
            fade_frames: (SMOOTHING_S * rate_hz) as usize,
            curve: DelayCurve::default(),
            sounds: Default::default(),
            track: PagedQueue::default(),
            knots: PagedQueue::default(),
            frames_sent: 0,
            arriving: Default::default(),
            lag_frames: 0.0,
        }
    }

    pub fn is_on(&self) -> bool {
        self.mix.is_some()
    }

    /// The delay of the sound that is leaving now.
    pub fn delay_frames(&self) -> f64 {
        self.mix.map_or(0.0, |_| self.curve.frames())
    }

    /// Whether that delay is still on its way to another.
    pub fn is_sliding(&self) -> bool {
        let [oldest, _, newest] = self.curve.knots.0;
        self.is_on() && oldest != newest
    }

    /// How long ago the sound left that was last heard, or could still be.
    pub fn lag_frames(&self) -> usize {
        self.mix.map_or(0, |_| self.lag_frames as usize + 2 * REACH)
    }

    /// How long the sound that is leaving now will take.
    pub fn tail_frames(&self) -> usize {
        self.mix.map_or(0, |_| self.curve.frames() as usize + 2 * KNOT + REACH)
    }

    /// Forgets the sound on its way. With no delay it is off, and with one it starts there.
    pub fn start(&mut self, pool: &mut PagePool, delay_frames: Option<f64>) {
        let queues = self.sounds.iter_mut().chain([&mut self.track, &mut self.knots]);
        queues.for_each(|queue| queue.clear(pool));
        self.mix = delay_frames.map(|_| Fader::new(self.fade_frames, true));
        self.curve = DelayCurve::at(floored(delay_frames.unwrap_or(0.0)).min(self.limits.values.1));
        (self.frames_sent, self.arriving) = (0, (self.curve.knots, 0));
    }

    /// Switches on by a fade to the least delay, and off by one from it.
    pub fn tick(&mut self, pool: &mut PagePool, wanted: bool) {
        match &mut self.mix {
            None if wanted => {
                self.start(pool, Some(0.0));
                let mix = self.mix.insert(Fader::new(self.fade_frames, false));
                mix.open = true;
            }
            Some(mix) if mix.is_shut() && !wanted => self.start(pool, None),
            Some(mix) => mix.open = wanted || self.lag_frames > LEAST_FRAMES + 1.0,
            None => {}
        }
    }

    /// Sends `signals` and `lanes` on their way, and replaces them by what arrives.
    pub fn process(
        &mut self,
        pool: &mut PagePool,
        delay_frames: &Lane<f64>,
        signals: &mut [Chunk],
        lanes: &mut [&mut Lane<f32>],
        frames: usize,
    ) {
        let mut mix = Lane::new(1.0);
        let Some(fader) = &mut self.mix else { return };
        fader.render(&mut mix, frames);
        let lanes = &mut lanes[..self.plan.lanes];
        self.send(pool, delay_frames, signals, lanes, frames);

        let (mut left_at, mut points) = ([0.0; CHUNK], [ReadPoint::default(); CHUNK]);
        let (left_at, points) = (&mut left_at[..frames], &mut points[..frames]);
        let first = self.solve(pool, left_at, points);
        let (mut samples, mut heard) = ([0.0; SPAN], Chunk::SILENT);
        let span = (points[frames - 1].first + 2 * REACH).min(SPAN);
        for (signal, sound) in signals.iter_mut().zip(&mut self.sounds) {
            sound.read(pool, first, &mut samples[..span]);
            self.interpolator.read(&samples, points, &mut heard);
            signal.blend(&heard, &mix, frames);
        }
        self.receive_lanes(pool, left_at, lanes, &mix);
        self.frames_sent += frames;
        self.lag_frames = (self.frames_sent - 1) as f64 - left_at[frames - 1];
    }

    fn send(
        &mut self,
        pool: &mut PagePool,
        delay_frames: &Lane<f64>,
        signals: &[Chunk],
        lanes: &[&mut Lane<f32>],
        frames: usize,
    ) {
        for (signal, sound) in signals.iter().zip(&mut self.sounds) {
            sound.push(pool, &signal[..frames]);
        }
        let sent = self.frames_sent;
        let every = |stride: usize| (sent.next_multiple_of(stride) - sent..frames).step_by(stride);
        // The first piece is level, so that it also serves before the first sound arrives.
        for frame in every(KNOT).filter(|frame| sent + frame > 0) {
            self.curve.step(floored(delay_frames.at(frame)), &self.limits);
            let knot = self.curve.knots.0[2];
            self.knots.push(pool, &[knot as f32, (knot - f64::from(knot as f32)) as f32]);
        }
        let (mut records, mut count) = ([0.0; CHUNK / LEAST_STRIDE * MOST_LANES], 0);
        for frame in every(self.plan.stride) {
            for lane in lanes {
                (records[count], count) = (lane.at(frame), count + 1);
            }
        }
        self.track.push(pool, &records[..count]);
    }

    /// Finds when each frame's sound left. The points count from the sample that is returned.
    fn solve(&mut self, pool: &mut PagePool, left_at: &mut [f64], points: &mut [ReadPoint]) -> i64 {
        const LENGTH: f64 = KNOT as f64;
        let (knots, number) = &mut self.arriving;
        let ([mut a, mut b, mut c], mut first) = (knots.piece(), None);
        for (now, (left_at, point)) in (self.frames_sent..).zip(left_at.iter_mut().zip(points)) {
            let since = |number: usize| now as f64 - (number * KNOT) as f64;
            while since(*number + 1) >= a + b + c {
                let mut parts = [0.0; 2];
                self.knots.read(pool, 2 * *number as i64, &mut parts);
                knots.push(f64::from(parts[0]) + f64::from(parts[1]));
                (*number, [a, b, c]) = (*number + 1, knots.piece());
            }
            // The root of c u² + (LENGTH + b) u = rest, in the form that holds as c nears 0.
            let (rest, linear) = (since(*number) - a, LENGTH + b);
            let u = 2.0 * rest / (linear + (linear * linear + 4.0 * c * rest).max(0.0).sqrt());
            *left_at = (*number as f64 + u) * LENGTH;
            let whole = *left_at as i64 - i64::from(*left_at < 0.0);
            *point = ReadPoint {
                first: (whole - *first.get_or_insert(whole)).max(0) as usize,
                fraction: (*left_at - whole as f64) as f32,
                delay_slope: ((b + 2.0 * c * u) / LENGTH) as f32,
            };
        }
        first.unwrap_or(0) + 1 - REACH as i64
    }

    fn receive_lanes(
        &mut self,
        pool: &mut PagePool,
        left_at: &[f64],
        lanes: &mut [&mut Lane<f32>],
        mix: &Lane<f64>,
    ) {
        const MOST_RECORDS: usize = SPAN / LEAST_STRIDE;
        let (width, frames, per_frame) =
            (lanes.len(), left_at.len(), (self.plan.stride as f64).recip());
        let first = (left_at[0] * per_frame) as usize;
        let mut places = [(0, 0.0); CHUNK];
        for (place, left_at) in places.iter_mut().zip(left_at) {
            let records = (left_at * per_frame - first as f64).max(0.0);
            let record = (records as u32).min(MOST_RECORDS as u32 - 2);
            *place = (record as usize * width, (records - f64::from(record)) as f32);
        }
        let records = &mut [0.0; MOST_RECORDS * MOST_LANES][..places[frames - 1].0 + 2 * width];
        self.track.read(pool, (first * width) as i64, records);
        for (index, lane) in lanes.iter_mut().enumerate() {
            let records = &records[index..];
            let arrived = |&(at, share): &(usize, f32)| {
                records[at] + (records[at + width] - records[at]) * share
            };
            if mix.level() != Some(1.0) {
                for (frame, (value, place)) in
                    lane.frames_mut().iter_mut().zip(&places[..frames]).enumerate()
                {
                    *value += (arrived(place) - *value) * mix.at(frame) as f32;
                }
            } else if records.iter().step_by(width).all(|value| *value == records[0]) {
                lane.set(records[0]);
            } else {
                for (value, place) in lane.overwrite().iter_mut().zip(&places[..frames]) {
                    *value = arrived(place);
                }
            }
        }
    }
}

/// Rounds off a delay that is too short to interpolate: `least + frames² / (4 least)`.
fn floored(frames: f64) -> f64 {
    if frames < 2.0 * LEAST_FRAMES {
        LEAST_FRAMES + frames * frames / (4.0 * LEAST_FRAMES)
    } else {
        frames
    }
}
