use super::cue::SMOOTHING_S;
use super::oscillator::Oscillator;
use super::transient::Detector;
use super::{
    Cue, CurveId, Envelope, Layout, Moment, OscillatorMode, Param, Playback, Readout, Stage,
    Trigger,
};
use crate::eq::Plan;
use crate::motion::{Course, Stance, Track, Wander};
use crate::signal::{Chunk, Delay, Lane, Smoother, is_silent};
use crate::spatial::{HrtfRenderer, pan_pair, spread_of_width};
use crate::{Choice, Direction};

const ENVELOPES: [CurveId; 4] =
    [CurveId::Volume, CurveId::Azimuth, CurveId::Elevation, CurveId::Pitch];

/// The effect's chain: oscillator, volume envelope, EQ, panner.
pub(super) struct Effect {
    stereo: bool,
    oscillator: Oscillator,
    volume: Envelope,
    detector: Detector,
    /// The level of a hit, if any envelope waits for one.
    threshold: Option<f32>,
    wander: Wander,
    stance: Stance,
    width_turns: Smoother,
    width: Lane<f64>,
    gain: Lane<f64>,
    /// The middle of the source, its left channel and its right channel.
    tracks: [Track; 3],
    spread: Lane<f32>,
    /// A linear-phase EQ makes the sound reach the panner late, so its directions wait too.
    lags: [Delay; 10],
    lags_are_stale: bool,
    ears: [HrtfRenderer; 2],
    last_frame: usize,
}

impl Effect {
    pub fn new(plan: Plan, stereo: bool) -> Self {
        Self {
            stereo,
            oscillator: Oscillator::new(plan.rate_hz),
            volume: Envelope::new(CurveId::Volume, Playback::Effect),
            detector: Detector::default(),
            threshold: None,
            wander: Wander::new(None),
            stance: Stance::HOME,
            width_turns: Smoother::default(),
            width: Lane::new(0.0),
            gain: Lane::new(1.0),
            tracks: [Track::FRONT; 3],
            spread: Lane::new(1.0),
            lags: std::array::from_fn(|_| Delay::new(plan.taps)),
            lags_are_stale: true,
            ears: [(); 2].map(|()| HrtfRenderer::new(plan.rate_hz)),
            last_frame: 0,
        }
    }

    pub fn follow(&mut self, cue: &Cue<'_>, course: &Course) {
        self.oscillator.follow(cue);
        self.volume.follow(cue);
        self.wander.follow(cue, course);
        self.width_turns.ease_to(cue.turns(Param::Width), cue.timing(SMOOTHING_S));
        let mut triggers = ENVELOPES.iter().filter_map(|id| id.envelope()?.trigger);
        let listens =
            triggers.any(|param| cue.settings.choice::<Trigger>(param) == Trigger::Transient);
        self.threshold = listens.then(|| cue.gain(Param::Threshold) as f32);
        if cue.fresh || !listens {
            self.detector = Detector::default();
        }
    }

    /// Forgets the sound that is on its way through the panner.
    pub fn clear(&mut self, new_latency: bool) {
        self.ears.iter_mut().for_each(HrtfRenderer::clear);
        self.lags_are_stale |= new_latency;
    }

    pub fn note_on(&mut self, cue: &Cue<'_>) {
        let envelopes = [
            &mut self.volume,
            &mut self.wander.azimuth,
            &mut self.wander.elevation,
            &mut self.oscillator.pitch,
        ];
        for (envelope, id) in envelopes.into_iter().zip(ENVELOPES) {
            envelope.fire(Trigger::Note, cue.material.drawing(id), cue.clock.now());
        }
    }

    /// Whether the last chunk left a stereo input as it was, and so will the next.
    pub fn is_transparent(&self) -> bool {
        let still = !self.wander.is_moving()
            && !self.volume.is_moving()
            && self.width_turns.level().is_some();
        still
            && self.oscillator.is_off()
            && self.threshold.is_none()
            && self.gain.level() == Some(1.0)
            && self.is_centred()
    }

    fn is_centred(&self) -> bool {
        self.stereo
            && self.tracks[0].xyz[1].level() == Some(0.0)
            && self.spread.level() == Some(1.0)
    }

    /// How long the oscillator rings, or none if it sounds by itself.
    pub fn tail_s(&self) -> Option<f64> {
        const SHIFTER_RING_S: f64 = 0.5;
        let shifting = self.oscillator.is_in(OscillatorMode::Shift);
        (!self.oscillator.is_in(OscillatorMode::Tone)).then_some(if shifting {
            SHIFTER_RING_S
        } else {
            0.0
        })
    }

    pub fn render(
        &mut self,
        signals: &mut [Chunk; 2],
        stage: &mut Stage,
        moment: &Moment<'_>,
        tap: Option<&mut [Chunk; 2]>,
    ) {
        let (frames, count) = (moment.frames, 1 + usize::from(self.stereo));
        let scan = |threshold| {
            self.detector.scan(&signals[..count], frames, threshold, moment.clock.rate_hz())
        };
        let moment = &Moment { hit: self.threshold.and_then(scan), ..*moment };
        self.oscillator.process(&mut signals[..count], moment);
        self.volume.render(&mut self.gain, moment);
        stage.shape(&mut signals[..count], &mut self.gain, frames, tap);

        self.wander.render(&mut self.stance, &stage.course, moment, &mut stage.leg_budget);
        self.width_turns.render(&mut self.width, frames);
        self.last_frame = frames - 1;
        let paired = self.stereo && stage.panner.layout() == Layout::Stereo;
        let latency_frames = stage.equaliser.latency_frames();
        let silent = signals[..count].iter().all(|signal| is_silent(&signal[..frames]));
        let unheard =
            silent && stage.panner.layout() != Layout::Binaural && stage.course.is_moving();
        if latency_frames > 0 {
            self.aim(&stage.course, true, self.stereo, frames);
            self.lag(latency_frames, frames);
        } else if unheard {
            return stage.bus[..stage.panner.layout().channels()].fill(Chunk::SILENT);
        } else {
            self.aim(&stage.course, paired || !self.stereo, self.stereo && !paired, frames);
        }
        let bus = &mut stage.bus[..stage.panner.layout().channels()];
        if paired && self.is_centred() {
            bus.copy_from_slice(signals);
        } else if paired {
            bus.fill(Chunk::SILENT);
            pan_pair(signals, &self.tracks[0], &self.spread, bus, frames);
        } else if self.stereo {
            let sides = [0, 1].map(|side| (&signals[side], &self.tracks[side + 1]));
            stage.panner.write_sides(sides, &mut self.ears, bus, moment);
        } else {
            bus.fill(Chunk::SILENT);
            stage.panner.add(&signals[0], &self.tracks[0], &mut self.ears[0], bus, moment);
        }
    }

    fn aim(&mut self, course: &Course, middle: bool, sides: bool, frames: usize) {
        if middle {
            course.aim(&self.stance, None, &mut self.tracks[0], frames);
            match self.width.level() {
                Some(width) => self.spread.set(spread_of_width(width) as f32),
                None => (self.spread.overwrite()[..frames].iter_mut().enumerate()).for_each(
                    |(frame, spread)| *spread = spread_of_width(self.width.at(frame)) as f32,
                ),
            }
        }
        for (track, side) in self.tracks[1..].iter_mut().zip([-0.5, 0.5]).filter(|_| sides) {
            let mut aside = self.width;
            aside.map(frames, move |width| width * side);
            course.aim(&self.stance, Some(&aside), track, frames);
        }
    }

    fn lag(&mut self, latency_frames: usize, frames: usize) {
        let stale = std::mem::take(&mut self.lags_are_stale);
        let tracks = self.tracks[..if self.stereo { 3 } else { 1 }].iter_mut();
        let lanes =
            std::iter::once(&mut self.spread).chain(tracks.flat_map(|track| &mut track.xyz));
        for (lane, lag) in lanes.zip(&mut self.lags) {
            if stale {
                lag.restart(latency_frames, lane.at(0));
            }
            lag.process(&mut lane.frames_mut()[..frames]);
        }
    }

    pub fn describe(&self, readout: &mut Readout, course: &Course, now: i64) {
        let at = |aside_turns| {
            Direction::from_vector(course.aim_at(&self.stance, aside_turns, self.last_frame).into())
        };
        readout.position = at(0.0);
        readout.sides =
            self.stereo.then(|| [-0.5, 0.5].map(|side| at(side * self.width.at(self.last_frame))));
        (readout.wave_phase, readout.wave_rotation) = self.oscillator.readout();
        let envelopes =
            [&self.volume, &self.wander.azimuth, &self.wander.elevation, &self.oscillator.pitch];
        for (envelope, id) in envelopes.into_iter().zip(ENVELOPES) {
            readout.playheads[id.index()] = Some(envelope.playhead(now));
        }
    }
}
