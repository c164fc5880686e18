use super::Source;
use super::context::Context;
use super::mixer::Mixer;
use super::space::Space;
use crate::signal::{Chunk, Lane};
use crate::spatial::{AirFilter, DopplerDelay, NEAR_M, SOUND_M_PER_S, Spreading};

/// One source's way to the listener: air, Doppler, the feed to the room, then level and width.
pub(super) struct Propagation {
    air: AirFilter,
    doppler: DopplerDelay,
    spreading: Spreading,
    /// Nothing has sounded yet, so it starts at the source's distance.
    fresh: bool,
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
            was_plain: true,
        }
    }

    pub fn restart(&mut self) {
        (self.fresh, self.was_plain) = (true, true);
    }

    /// Stands in for [`Self::process`] while distance is not in use.
    pub fn rest(&mut self, space: &mut Space) {
        if std::mem::take(&mut self.fresh) {
            self.air.start(&space.absorption, 0.0);
            self.doppler.start(&mut space.pool, None);
            self.spreading = Spreading::resting();
        }
    }

    pub fn is_idle(&self) -> bool {
        self.was_plain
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
        if self.doppler.is_on() {
            let [[x, y, z], [a, b, c], [p, q, r]] =
                directions.each_mut().map(|own| own.xyz.each_mut());
            let mut lanes = [&mut space.heard_m, x, y, z, spread, a, b, c, p, q, r];
            self.doppler.process(&mut space.pool, &delay_frames, signals, &mut lanes, frames);
            directions[..2 * signals.len() - 1].iter_mut().for_each(|own| own.restore(frames));
        }

        let mut level = Lane::new(1.0);
        let outputs = [&mut level, &mut space.focus];
        self.spreading.render((&space.heard_m, &space.rolloff), outputs, clock.rate_hz(), frames);
        self.was_plain = [level.level(), space.focus.level()] == [Some(1.0); 2]
            && space.source_m.level() == Some(NEAR_M)
            && self.air.is_idle()
            && !self.doppler.is_on();
        space.focus.combine(focus, frames, |nearness, size| nearness * size);
        if space.room.is_on() {
            let place_m = (directions[0].at(0) * space.heard_m.at(0)).as_dvec3();
            space.room.feed(signals, &level, (place_m, space.weight), frames);
        }
        for signal in signals {
            std::mem::replace(signal, Chunk::SILENT).add_to(signal, &level, frames);
        }
    }
}
