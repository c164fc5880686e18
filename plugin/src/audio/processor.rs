//! An active plugin's work on the audio thread.

use super::bus::{Bus, MOST_CHANNELS};
use super::monitor::{Monitor, Probe};
use super::remote_link::RemoteLink;
use super::sleep::Sleep;
use super::test_noise::TestNoise;
use crate::song::{Song, taper};
use arrayvec::ArrayVec;
use gyre_dsp::engine::{Engine, Event, Material, Param, Settings, Tap, Transport};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use triple_buffer::Output;

/// A block with more notes than this is rendered in parts.
const NOTES_AT_ONCE: usize = 128;
const FACING_FRONT: [f64; 4] = [1.0, 0.0, 0.0, 0.0];

pub(crate) const LATENCY_PARAMS: [Param; 3] = [Param::Eq, Param::EqLatency, Param::LookAhead];

/// What is handed to the audio thread. It reads this in place, and so never frees it.
#[derive(Clone)]
pub(crate) struct Delivery {
    pub material: Material,
    /// How many presets had been loaded when this was designed.
    pub presets: u32,
    /// The values of [`LATENCY_PARAMS`] that this answers.
    pub answers: [f32; LATENCY_PARAMS.len()],
    /// The look-ahead that the host has been told of.
    pub look_ahead_ms: f32,
    /// Whether any envelope is more than a flat line, so that its playhead is worth repainting.
    pub has_envelope: bool,
}

/// What a host can send inside a block.
#[derive(Clone, Copy)]
pub(crate) enum HostEvent {
    Note(Event),
    /// A fraction of the parameter's travel.
    Value(Param, f64),
    /// A fraction that is added to what is heard, and never saved.
    Modulation(Param, f64),
    Transport(Transport),
}

/// What joins a processor to the other threads.
pub(crate) struct Wiring {
    pub song: Arc<Song>,
    pub monitor: Arc<Monitor>,
    pub remote: Arc<RemoteLink>,
    /// Whether the host is bouncing. Not every host activates the plugin anew for that.
    pub offline: Arc<AtomicBool>,
    pub deliveries: Output<Option<Delivery>>,
    /// Called for as long as the delivery is out of date, so no request can be lost, and when
    /// the host changes a connection.
    pub request_design: Box<dyn Fn() + Send>,
}

/// The parameters' values on the audio thread.
struct Values {
    /// As the host and the editor set them.
    settings: Settings,
    modulation: [f64; Param::ALL.len()],
    /// `settings` with `modulation`.
    modulated: Settings,
    /// Whether the engine has yet to get `modulated`.
    is_news: bool,
}

impl Values {
    fn new(settings: Settings) -> Self {
        Self { settings, modulation: [0.0; Param::ALL.len()], modulated: settings, is_news: false }
    }

    fn set(&mut self, param: Param, value: f32) {
        self.settings.set(param, value);
        self.modulate(param, self.modulation[param as usize]);
    }

    fn modulate(&mut self, param: Param, offset: f64) {
        self.modulation[param as usize] = offset;
        self.modulated.set(param, taper::modulated(param, self.settings.get(param), offset));
        self.is_news = true;
    }
}

/// The host's last word on the song's position.
#[derive(Clone, Copy)]
struct SongPosition {
    frame: usize,
    transport: Transport,
}

impl SongPosition {
    fn at(self, frame: usize, bus: &Bus) -> Transport {
        self.transport.advanced(frame - self.frame, bus.sample_rate_hz)
    }
}

pub(crate) struct Processor {
    wiring: Wiring,
    engine: Engine,
    probe: Probe,
    test_noise: TestNoise,
    bus: Bus,
    values: Values,
    /// How many presets the engine has been given.
    presets: u32,
    /// Where the song was at the end of the last block.
    last_transport: Transport,
    /// Whether the loop came round inside that block. A host's lanes learn of it only in the next.
    has_come_round: bool,
    sleep: Sleep,
    /// How many of the engine's faults have been reported.
    faults: u32,
    /// With their frames in the part of the block that is rendered next.
    notes: ArrayVec<(usize, Event), NOTES_AT_ONCE>,
}

impl Processor {
    /// None if nothing has been delivered.
    pub fn new(mut wiring: Wiring, bus: Bus) -> Option<Self> {
        let Delivery { material, presets, .. } = wiring.deliveries.read().clone()?;
        let settings = wiring.song.parameters.settings();
        let offline = wiring.offline.load(Relaxed);
        let mut engine =
            Engine::new(bus.setup().offline(offline), &bus.playable(settings), material);
        // Hosts ask for the tail before the first block.
        engine.process(&mut [], &Transport::default(), []);
        Some(Self {
            probe: wiring.monitor.attach(engine.readout()),
            test_noise: TestNoise::default(),
            wiring,
            engine,
            bus,
            values: Values::new(settings),
            presets,
            last_transport: Transport::default(),
            has_come_round: false,
            sleep: Sleep::Awake,
            faults: 0,
            notes: ArrayVec::new(),
        })
    }

    pub fn reset(&mut self) {
        self.engine.reset();
    }

    /// None while it sounds by itself.
    pub fn tail_frames(&self) -> Option<usize> {
        self.engine.tail_frames().filter(|_| !self.test_noise.is_sounding())
    }

    /// Whether neither the sound, the editor nor OSC needs another block until the host has news.
    /// Call it only to tell the host so.
    pub fn offer_to_sleep(&mut self) -> bool {
        let Wiring { monitor, remote, .. } = &self.wiring;
        let may_sleep = self.engine.is_at_rest()
            && !self.test_noise.is_sounding()
            && !self.values.settings.is_on(Param::HeadTracking)
            && !monitor.watched.load(Relaxed)
            && !remote.wants_position.load(Relaxed);
        if may_sleep {
            self.sleep.offer(self.last_transport);
        } else {
            self.sleep = Sleep::Awake;
        }
        may_sleep
    }

    /// The parameter's value as the host last set it, without modulation.
    pub fn value(&self, param: Param) -> f32 {
        self.values.settings.get(param)
    }

    /// Renders a block in place. `events` are in order; with no channels, only they are taken.
    ///
    /// A panic must not reach the host, which would abort with the song unsaved: after one, the
    /// output is silence until the plugin is activated again.
    pub fn process(
        &mut self,
        channels: &mut [&mut [f32]],
        sidechain: &[&[f32]],
        transport: Transport,
        events: impl Iterator<Item = (usize, HostEvent)>,
    ) {
        let run = AssertUnwindSafe(|| self.run(channels, sidechain, transport, events));
        if catch_unwind(run).is_err() {
            self.wiring.monitor.stop();
        }
        if self.wiring.monitor.stopped.load(Relaxed) {
            channels.iter_mut().for_each(|channel| channel.fill(0.0));
        }
    }

    fn run(
        &mut self,
        channels: &mut [&mut [f32]],
        sidechain: &[&[f32]],
        transport: Transport,
        events: impl Iterator<Item = (usize, HostEvent)>,
    ) {
        self.wiring.song.parameters.take_news(|param, value| self.values.set(param, value));
        let frames = channels.first().map_or(0, |channel| channel.len());
        if frames > 0
            && let Some(slept_frames) = self.sleep.wake(&transport, self.bus.sample_rate_hz)
        {
            self.engine.skip(slept_frames);
        }
        if self.values.settings.is_on(Param::HeadTracking) {
            let Wiring { remote, offline, .. } = &self.wiring;
            self.engine.turn_head(if offline.load(Relaxed) { FACING_FRONT } else { remote.head() });
        }
        let (mut done, mut position) = (0, SongPosition { frame: 0, transport });
        for (frame, event) in events {
            let frame = frame.clamp(done, frames);
            let splits = !matches!(event, HostEvent::Note(_)) && frame > done;
            if splits || self.notes.is_full() {
                self.render(channels, sidechain, done..frame, position);
                done = frame;
            }
            match event {
                HostEvent::Note(note) => self.notes.push((frame - done, note)),
                HostEvent::Transport(transport) => position = SongPosition { frame, transport },
                HostEvent::Value(param, fraction) => self.automate(param, fraction),
                HostEvent::Modulation(param, offset) if offset.is_finite() => {
                    self.values.modulate(param, offset)
                }
                HostEvent::Modulation(..) => {}
            }
        }
        self.render(channels, sidechain, done..frames, position);
        if frames > 0 {
            self.last_transport = position.at(frames, &self.bus);
            self.has_come_round = self.last_transport.beats < position.transport.beats;
        }
        if frames > 0 && self.wiring.remote.wants_position.load(Relaxed) {
            let readout = self.engine.readout();
            self.wiring.remote.set_position(readout.position, readout.distance_m);
        }
        if std::mem::replace(&mut self.faults, self.engine.faults()) != self.faults {
            self.wiring.monitor.report_non_finite_output();
        }
    }

    fn automate(&mut self, param: Param, fraction: f64) {
        let (song, present) = (&self.wiring.song, self.values.settings.get(param));
        if fraction.is_finite() && !song.gestures.is_in_hand(param) {
            let value = taper::value_from_host(param, fraction, present);
            self.wiring.monitor.repaint_if(value != present);
            song.parameters.record(param, value);
            if param.is_connection() && value != present {
                (self.wiring.request_design)();
            }
            self.values.set(param, value);
        }
    }

    fn ask_for_design_if_due(&mut self) {
        let Wiring { song, deliveries, request_design, .. } = &mut self.wiring;
        let asked = LATENCY_PARAMS.map(|param| song.parameters.get(param));
        let is_stale =
            |last: &Delivery| last.answers != asked || last.presets != song.presets.whole();
        if deliveries.read().as_ref().is_some_and(is_stale) {
            request_design();
        }
    }

    /// Gives the engine the values and the material. While a preset is being designed, the old
    /// sound plays on as it is.
    fn update_engine(&mut self) {
        let (Wiring { song, deliveries, .. }, values) = (&mut self.wiring, &mut self.values);
        let Some(Delivery { material, presets, look_ahead_ms, .. }) = deliveries.read() else {
            return;
        };
        let is_new_preset = *presets != self.presets;
        if is_new_preset {
            song.parameters.take_news(|param, value| values.set(param, value));
        }
        // Only now, so that it covers every value that was taken.
        if *presets != song.presets.begun() {
            return;
        }
        values.is_news |= values.modulated.get(Param::LookAhead) != *look_ahead_ms;
        values.modulated.set(Param::LookAhead, *look_ahead_ms);
        if is_new_preset {
            self.engine.switch_to(&self.bus.playable(values.modulated), material);
        } else {
            if values.is_news {
                self.engine.set(&self.bus.playable(values.modulated));
            }
            self.engine.load(material);
        }
        (values.is_news, self.presets) = (false, *presets);
    }

    fn render(
        &mut self,
        channels: &mut [&mut [f32]],
        sidechain: &[&[f32]],
        frames: std::ops::Range<usize>,
        position: SongPosition,
    ) {
        if self.wiring.monitor.stopped.load(Relaxed) {
            return self.notes.clear();
        }
        self.ask_for_design_if_due();
        if frames.is_empty() && self.notes.is_empty() {
            return;
        }
        if std::mem::take(&mut self.has_come_round) && self.values.is_news {
            self.engine.land();
        }
        self.update_engine();
        let transport = position.at(frames.start, &self.bus);
        let mut part: ArrayVec<_, MOST_CHANNELS> = ArrayVec::new();
        part.extend(channels.iter_mut().map(|channel| &mut channel[frames.clone()]));
        let key: ArrayVec<_, 2> =
            sidechain.iter().filter_map(|side| side.get(frames.clone())).collect();
        let Wiring { monitor, deliveries, .. } = &mut self.wiring;
        let watched = monitor.watched.load(Relaxed);
        let mut listen = |before: &[f32], after: &[f32]| self.probe.hear(monitor, before, after);
        let tap = watched.then_some(&mut listen as Tap<'_>);
        self.bus.before_engine(&mut part);
        self.engine.process_with_sidechain(&mut part, &key, &transport, self.notes.drain(..), tap);
        self.bus.after_engine(&mut part);
        self.test_noise.add(monitor.speaker_test(), &mut part, self.bus.sample_rate_hz);
        if watched {
            let has_envelope = deliveries.read().as_ref().is_some_and(|own| own.has_envelope);
            self.probe.hear_sidechain(monitor, &key);
            self.probe.show(monitor, self.engine.readout(), has_envelope, &part);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use gyre_dsp::engine::{Designer, EqMode, Scope, Shapes};

    #[test]
    fn a_panic_becomes_silence_and_the_hosts_values_are_still_kept() {
        let (song, monitor) = (Arc::new(Song::new(Scope::Effect)), Arc::new(Monitor::default()));
        let material = Designer::new(48_000.0).design(&Shapes::default(), EqMode::Off, None);
        let answers = LATENCY_PARAMS.map(|param| song.parameters.get(param));
        let delivery =
            Delivery { material, presets: 0, answers, look_ahead_ms: 0.0, has_envelope: false };
        let wiring = Wiring {
            song: song.clone(),
            monitor: monitor.clone(),
            remote: Arc::default(),
            offline: Arc::default(),
            deliveries: triple_buffer::triple_buffer(&Some(delivery)).1,
            request_design: Box::new(|| panic!("a fault on the audio thread")),
        };
        let mut processor = Processor::new(wiring, Bus::default()).unwrap();
        let mut play = |param| {
            let (mut left, mut right) = ([0.5; 32], [0.5; 32]);
            let events = [(0, HostEvent::Value(param, 1.0))].into_iter();
            processor.process(&mut [&mut left, &mut right], &[], Transport::default(), events);
            [left[31], right[31]]
        };
        assert_eq!(play(Param::Glide), [0.5; 2]);
        assert_eq!([play(Param::LookAhead), play(Param::Gain)], [[0.0; 2]; 2]);
        assert!(monitor.stopped.load(Relaxed) && song.parameters.get(Param::Gain) == 24.0);
    }
}
