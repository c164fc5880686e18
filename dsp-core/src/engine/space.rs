use super::context::Context;
use super::patch::Patch;
use super::readout::SLOTS;
use super::{CurveId, Param, Settings, Source};
use crate::signal::{CHUNK, Lane, PagePool, SMOOTHING_S, Smoother};
use crate::song::Change;
use crate::spatial::{AirAbsorption, DopplerPlan, NEAR_M, Reverb, RoomSettings, SOUND_M_PER_S};

/// The furthest that Distance, its envelope and a path put a source between them.
pub(super) const MAX_DISTANCE_M: f64 = 400.0;
/// How long a jump in Distance takes. Its automation then lags as the azimuth's does by default.
const GLIDE_S: f64 = 0.045;

/// What lies between the sources and the listener, wherever they are.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Surroundings {
    rolloff: f64,
    air: f64,
    room: RoomSettings,
}

impl Surroundings {
    pub fn of(settings: &Settings) -> Self {
        let [rolloff, air] = [Param::Rolloff, Param::Air].map(|param| settings.plain(param));
        Self { rolloff, air, room: settings.room() }
    }
}

/// Settings that travel with a source's sound, so that a change to them arrives with that sound.
#[derive(Default)]
pub(super) struct Travelling {
    pub rolloff: Lane<f32>,
    pub room_send: Lane<f32>,
    pub size_focus: Lane<f32>,
}

/// The distance, the air and the room that all the sources of an engine share.
///
/// Air and the room are steered at ticks, a [`CHUNK`] apart from the first frame. While it is in
/// use no chunk crosses one, so they fall on the same frames however the host cuts its blocks.
pub(super) struct Space {
    /// Whether anything here has left its default since the engine was reset.
    pub in_use: bool,
    first_frame: i64,
    /// Distance, Rolloff, Air and Doppler.
    smoothers: [Smoother; 4],
    pub distance_m: Lane<f64>,
    pub rolloff: Lane<f64>,
    pub air: Lane<f64>,
    pub doppler: Lane<f64>,
    pub room_send: Lane<f64>,
    /// The longest that the settings let a sound be on its way.
    longest_delay_s: f64,
    pub absorption: AirAbsorption,
    /// Holds the sound that is on its way.
    pub pool: PagePool,
    pub room: Reverb,
    /// The last source's distance as it sounds. This and what follows are scratch space.
    pub source_m: Lane<f64>,
    /// The same, as it is heard.
    pub heard_m: Lane<f32>,
    pub travelling: Travelling,
    /// How much the reflections follow it.
    pub weight: f64,
    /// What its size and its nearness leave of its direction.
    pub focus: Lane<f32>,
}

impl Space {
    /// The effect's delay holds the furthest distance at 200 %. The synth has many voices, so each
    /// holds half that, and stores its place less often.
    pub fn plan(rate_hz: f64, source: Source) -> DopplerPlan {
        let channels = source.channels();
        let (stride, doppler) = if source == Source::Notes { (16, 1.0) } else { (4, 2.0) };
        let most_frames = (doppler * MAX_DISTANCE_M / SOUND_M_PER_S * rate_hz).ceil() as usize;
        DopplerPlan { channels, lanes: if channels == 2 { 14 } else { 7 }, stride, most_frames }
    }

    pub fn new(rate_hz: f64, source: Source) -> Self {
        let sources = if source == Source::Notes { SLOTS } else { 1 };
        Self {
            in_use: false,
            first_frame: 0,
            smoothers: Default::default(),
            distance_m: Lane::new(NEAR_M),
            rolloff: Lane::new(1.0),
            air: Lane::new(1.0),
            doppler: Lane::new(0.0),
            room_send: Lane::new(0.0),
            longest_delay_s: 0.0,
            absorption: AirAbsorption::new(rate_hz),
            pool: PagePool::new(sources * Self::plan(rate_hz, source).most_pages()),
            room: Reverb::new(rate_hz),
            source_m: Lane::new(NEAR_M),
            heard_m: Lane::new(NEAR_M as f32),
            travelling: Travelling::default(),
            weight: 1.0,
            focus: Lane::new(1.0),
        }
    }

    /// Takes Distance. `before` is the last patch.
    pub fn update(&mut self, context: &Context, before: &Patch, change: Change<'_>) {
        let settings = &context.settings;
        if change.is_start() {
            (self.in_use, self.first_frame) = (false, context.clock.now());
            self.distance_m.set(NEAR_M);
            self.heard_m.set(NEAR_M as f32);
        }
        let [distance_m, doppler] =
            [Param::Distance, Param::Doppler].map(|own| settings.plain(own));
        let has_curve = context.drawing(CurveId::Distance).curve.level() != Some(0.0);
        let (has_path, has_room) = (settings.has_room_path(), settings.is_on(Param::Room));
        self.in_use |= distance_m != NEAR_M || doppler > 0.0 || has_room || has_curve || has_path;

        // Until it is in use nothing is rendered, so every value is taken at once.
        let change = change.hidden_if(!self.in_use);
        let distance = &mut self.smoothers[0];
        if !distance.follow_stream(distance_m, change.timing(GLIDE_S)) {
            // Other levels may jump with it, and it must keep step with those.
            let place = [Param::Distance, Param::Azimuth, Param::Elevation];
            let is_alone = !settings.differs_beyond(&before.settings, &place);
            distance
                .jump_to(distance_m, change.frames(if is_alone { GLIDE_S } else { SMOOTHING_S }));
        }
        let scale = if has_path { context.material.paths().furthest_m } else { 1.0 };
        let added_m = if has_curve { settings.plain(Param::DistanceDepth) } else { 0.0 };
        self.longest_delay_s =
            doppler * (distance_m * scale + added_m).min(MAX_DISTANCE_M) / SOUND_M_PER_S;
    }

    pub fn surround(
        &mut self,
        Surroundings { rolloff, air, room }: Surroundings,
        change: Change<'_>,
    ) {
        let timing = change.of_place().hidden_if(!self.in_use).timing(SMOOTHING_S);
        for (smoother, target) in self.smoothers[1..].iter_mut().zip([rolloff, air, room.doppler]) {
            smoother.ease_to(target, timing);
        }
        self.room.update(room, change.hidden_if(!self.in_use));
    }

    /// The frames since the last tick.
    pub fn phase(&self, now: i64) -> usize {
        (now - self.first_frame) as usize % CHUNK
    }

    /// The most frames in a chunk that starts `now`.
    pub fn most_frames(&self, now: i64) -> usize {
        if self.in_use { CHUNK - self.phase(now) } else { CHUNK }
    }

    pub fn render(&mut self, frames: usize) {
        if self.in_use {
            let lanes = [&mut self.distance_m, &mut self.rolloff, &mut self.air, &mut self.doppler];
            for (smoother, lane) in self.smoothers.iter_mut().zip(lanes) {
                smoother.render(lane, frames);
            }
            self.room.render_send(&mut self.room_send, frames);
        }
    }

    pub fn has_doppler(&self) -> bool {
        self.doppler.at(0) > 0.0
    }

    pub fn is_idle(&self) -> bool {
        !self.in_use
            || !(self.room.is_on()
                || self.has_doppler()
                || self.smoothers.iter().any(Smoother::is_moving))
    }

    /// The longest that a source's sound may take to arrive, if it now takes `source_frames`.
    pub fn delay_frames(&self, source_frames: usize, rate_hz: f64) -> usize {
        // Rounded up, so that a host is not told of a new tail in every block.
        let frames = source_frames.max((self.longest_delay_s * rate_hz) as usize);
        frames.next_multiple_of(2 * CHUNK)
    }
}
