use super::Source;
use super::context::Context;
use super::dips::half_dip_frames;
use super::mixer::Mixer;
use super::space::{Space, Travelling};
use crate::signal::{Chunk, Fader, Lane};
use crate::song::{LANDING_S, Onset};
use crate::spatial::{AirFilter, DopplerDelay, NEAR_M, SOUND_M_PER_S, Spreading};

/// After a seek, a Doppler delay that is further than this from the new distance starts anew.
const STRAY_S: f64 = 0.001;

/// One source's way to the listener: air, Doppler, the feed to the room, then level and width.
pub(super) struct Propagation {
    air: AirFilter,
    doppler: DopplerDelay,
    spreading: Spreading,
    /// Nothing has sounded yet, so it starts at the source's distance.
    fresh: bool,
    /// Whether the song leapt to the next frame.
    has_sought: bool,
    /// Fades out the sound that was on its way from before a seek.
    arrival: Fader,
    /// Fades in the sound that leaves after that.
    departure: Fader,
    /// Whether the last chunk came through unchanged.
    was_plain: bool,
}

impl Propagation {
    pub fn new(rate_hz: f64, source: Source) -> Self {
        let plan = Space::plan(rate_hz, source);
        Self {
            air: AirFilter::new(rate_hz, plan.channels),
            doppler: DopplerDelay::new(plan, rate_hz),
            spreading: Spreading::default(),
            fresh: true,
            has_sought: false,
            arrival: Fader::new(1, true),
            departure: Fader::new(1, true),
            was_plain: true,
        }
    }

    pub fn restart(&mut self) {
        (self.fresh, self.was_plain) = (true, true);
        self.arrival.snap(true);
        self.departure.snap(true);
    }

    /// Says that the song leaps to the next frame, and so the distance may.
    pub fn seek(&mut self) {
        self.has_sought = true;
    }

    /// Stands in for [`Self::process`] while distance is not in use.
    pub fn rest(&mut self, space: &mut Space) {
        self.has_sought = false;
        if std::mem::take(&mut self.fresh) {
            self.air.start(&space.absorption, 0.0);
            self.doppler.start(&mut space.pool, None);
            self.spreading = Spreading::resting();
        }
    }

    pub fn is_idle(&self) -> bool {
        self.was_plain
    }

    /// Whether the delay is still on its way to that of the distance.
    pub fn is_sliding(&self) -> bool {
        self.doppler.is_sliding()
    }

    /// How long ago the sound left that is arriving.
    pub fn lag_frames(&self) -> usize {
        self.air.tail_frames() + self.doppler.lag_frames()
    }

    /// How long the sound that is leaving will take.
    pub fn tail_frames(&self) -> usize {
        if self.fresh { 0 } else { self.air.tail_frames() + self.doppler.tail_frames() }
    }

    /// Takes `signals` and the mixer's directions as they leave, and gives them as they arrive.
    #[inline(never)] // Its caller would probe its large stack frame even at 1 m.
    pub fn process(&mut self, signals: &mut [Chunk], mixer: &mut Mixer, context: &Context) {
        let (clock, frames) = (&context.clock, context.frames);
        let Mixer { space, directions, spread, focus, .. } = mixer;
        let (phase, frames_per_metre) = (space.phase(clock.now()), clock.rate_hz() / SOUND_M_PER_S);
        let air_m = (space.source_m.at(0) - NEAR_M).max(0.0) * space.air.at(0).max(0.0);
        let (mut delay_frames, has_doppler) = (space.source_m, space.has_doppler());
        delay_frames.combine(&space.doppler, frames, move |metres, share| {
            metres * share * frames_per_metre
        });
        if std::mem::take(&mut self.has_sought) && !self.fresh {
            self.land(delay_frames.at(0), context);
        }
        if phase == 0 && self.arrival.is_shut() {
            self.fresh = true;
            self.departure = self.arrival;
            self.departure.rise();
            self.arrival.snap(true);
        }
        self.departure.apply(signals, frames);
        if std::mem::take(&mut self.fresh) {
            self.air.start(&space.absorption, air_m);
            self.doppler.start(&mut space.pool, has_doppler.then(|| delay_frames.at(0)));
            self.spreading = Spreading::default();
        } else if phase == 0 {
            self.air.tick(&space.absorption, air_m);
            self.doppler.tick(&mut space.pool, has_doppler);
        }
        self.air.process(signals, phase, frames);

        space.heard_m.narrow_from(&space.source_m, frames);
        let Travelling { rolloff, room_send, size_focus } = &mut space.travelling;
        rolloff.narrow_from(&space.rolloff, frames);
        room_send.narrow_from(&space.room_send, frames);
        size_focus.copy_from(focus);
        if self.doppler.is_on() {
            // A mono source needs only the first seven.
            let [[x, y, z], [a, b, c], [p, q, r]] =
                directions.each_mut().map(|own| own.xyz.each_mut());
            let heard_m = &mut space.heard_m;
            let mut lanes =
                [heard_m, rolloff, room_send, size_focus, x, y, z, spread, a, b, c, p, q, r];
            self.doppler.process(&mut space.pool, &delay_frames, signals, &mut lanes, frames);
            directions[..2 * signals.len() - 1].iter_mut().for_each(|own| own.restore(frames));
        }

        self.arrival.apply(signals, frames);
        let mut level = Lane::new(1.0);
        let outputs = [&mut level, &mut space.focus];
        self.spreading.render((&space.heard_m, rolloff), outputs, clock.rate_hz(), frames);
        self.was_plain = [level.level(), space.focus.level()] == [Some(1.0); 2]
            && space.source_m.level() == Some(NEAR_M)
            && self.air.is_idle()
            && !self.doppler.is_on()
            && self.departure.is_wide_open();
        space.focus.combine(size_focus, frames, |nearness, size| nearness * size);
        if space.room.is_on() {
            let place_m = (directions[0].at(0) * space.heard_m.at(0)).as_dvec3();
            space.room.feed(signals, &level, room_send, (place_m, space.weight), frames);
        }
        for signal in signals {
            std::mem::replace(signal, Chunk::SILENT).add_to(signal, &level, frames);
        }
    }

    /// Hides the leap that a seek makes. To slide to a new `delay_frames` would bend the pitch by
    /// an octave, so the sound on its way is dropped instead.
    fn land(&mut self, delay_frames: f64, context: &Context) {
        let change = context.change(Onset::Seek);
        if (self.doppler.delay_frames() - delay_frames).abs() > change.frames(STRAY_S) {
            self.arrival.turn(false, half_dip_frames(change));
        }
        self.spreading.hide_next_jump(change.frames(LANDING_S));
    }
}
