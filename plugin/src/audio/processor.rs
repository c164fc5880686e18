//! An active plugin's work on the audio thread.

use super::bus::{Bus, MOST_CHANNELS};
use super::monitor::{Monitor, Probe};
use super::remote_link::RemoteLink;
use super::test_noise::TestNoise;
use super::transport::advanced;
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

pub(crate) struct Processor {
    wiring: Wiring,
    engine: Engine,
    probe: Probe,
    test_noise: TestNoise,
    bus: Bus,
    settings: Settings,
    modulation: [f64; Param::ALL.len()],
    /// `settings` with `modulation`, if the engine has yet to get them.
    heard: (Settings, bool),
    /// With their frames in the part of the block that is rendered next.
    notes: ArrayVec<(usize, Event), NOTES_AT_ONCE>,
}

impl Processor {
    /// None if nothing has been delivered.
    pub fn new(mut wiring: Wiring, bus: Bus) -> Option<Self> {
        let material = wiring.deliveries.read().as_ref()?.material.clone();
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
            settings,
            modulation: [0.0; Param::ALL.len()],
            heard: (settings, false),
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
    pub fn may_sleep(&self) -> bool {
        let Wiring { monitor, remote, .. } = &self.wiring;
        self.engine.is_at_rest()
            && !self.test_noise.is_sounding()
            && !self.settings.is_on(Param::HeadTracking)
            && !monitor.watched.load(Relaxed)
            && !remote.wants_position.load(Relaxed)
    }

    /// The parameter's value as the host last set it, without modulation.
    pub fn value(&self, param: Param) -> f32 {
        self.settings.get(param)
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
        let Self { wiring, settings, modulation, heard, .. } = self;
        wiring.song.parameters.take_news(|param, value| {
            settings.set(param, value);
            hear(heard, param, value, modulation[param as usize]);
        });
        let frames = channels.first().map_or(0, |channel| channel.len());
        if self.settings.is_on(Param::HeadTracking) {
            let Wiring { remote, offline, .. } = &self.wiring;
            self.engine.turn_head(if offline.load(Relaxed) { FACING_FRONT } else { remote.head() });
        }
        let (mut done, mut told) = (0, (0, transport));
        for (frame, event) in events {
            let frame = frame.clamp(done, frames);
            let splits = !matches!(event, HostEvent::Note(_)) && frame > done;
            if splits || self.notes.is_full() {
                self.render(channels, sidechain, done..frame, told);
                done = frame;
            }
            match event {
                HostEvent::Note(note) => self.notes.push((frame - done, note)),
                HostEvent::Transport(transport) => told = (frame, transport),
                HostEvent::Value(param, fraction) => self.automate(param, fraction),
                HostEvent::Modulation(param, offset) if offset.is_finite() => {
                    self.modulation[param as usize] = offset;
                    hear(&mut self.heard, param, self.settings.get(param), offset);
                }
                HostEvent::Modulation(..) => {}
            }
        }
        self.render(channels, sidechain, done..frames, told);
        if frames > 0 && self.wiring.remote.wants_position.load(Relaxed) {
            let readout = self.engine.readout();
            self.wiring.remote.set_position(readout.position, readout.distance_m);
        }
    }

    fn automate(&mut self, param: Param, fraction: f64) {
        let song = &self.wiring.song;
        if fraction.is_finite() && !song.gestures.is_in_hand(param) {
            let value = taper::value_from_host(param, fraction, self.settings.get(param));
            self.wiring.monitor.repaint_if(value != self.settings.get(param));
            song.parameters.record(param, value);
            if param.is_connection() && value != self.settings.get(param) {
                (self.wiring.request_design)();
            }
            self.settings.set(param, value);
            hear(&mut self.heard, param, value, self.modulation[param as usize]);
        }
    }

    /// `told` is the host's last word on the song's position, with its frame.
    fn render(
        &mut self,
        channels: &mut [&mut [f32]],
        sidechain: &[&[f32]],
        frames: std::ops::Range<usize>,
        told: (usize, Transport),
    ) {
        let Wiring { song, monitor, deliveries, request_design, offline, .. } = &mut self.wiring;
        let asked = LATENCY_PARAMS.map(|param| song.parameters.get(param));
        let stopped = monitor.stopped.load(Relaxed);
        if !stopped && deliveries.read().as_ref().is_some_and(|last| last.answers != asked) {
            request_design();
        }
        let notes = self.notes.drain(..);
        let Some(delivery) = deliveries.read().as_ref().filter(|_| !stopped) else { return };
        if frames.is_empty() && notes.len() == 0 {
            return;
        }
        if self.heard.0.get(Param::LookAhead) != delivery.look_ahead_ms {
            hear(&mut self.heard, Param::LookAhead, delivery.look_ahead_ms, 0.0);
        }
        if std::mem::take(&mut self.heard.1) {
            self.engine.set(&self.bus.playable(self.heard.0));
        }
        self.engine.load(&delivery.material);
        let transport = advanced(told.1, (frames.start - told.0) as f64 / self.bus.sample_rate_hz);
        let mut part: ArrayVec<_, MOST_CHANNELS> = ArrayVec::new();
        part.extend(channels.iter_mut().map(|channel| &mut channel[frames.clone()]));
        let key: ArrayVec<_, 2> =
            sidechain.iter().filter_map(|side| side.get(frames.clone())).collect();
        let watched = monitor.watched.load(Relaxed);
        // Most hosts put no plugin to sleep. A bounce skips nothing, so that its blocks cannot matter.
        let rests = self.engine.is_at_rest()
            && !(watched || offline.load(Relaxed) || notes.len() > 0)
            && part.iter().take(self.bus.inputs).all(|channel| is_silent(channel));
        let mut listen = |before: &[f32], after: &[f32]| self.probe.hear(monitor, before, after);
        let tap = watched.then_some(&mut listen as Tap<'_>);
        if rests {
            part.iter_mut().for_each(|channel| channel.fill(0.0));
        } else {
            self.bus.before_engine(&mut part);
            self.engine.process_with_sidechain(&mut part, &key, &transport, notes, tap);
            self.bus.after_engine(&mut part);
        }
        self.test_noise.add(monitor.speaker_test(), &mut part, self.bus.sample_rate_hz);
        if watched {
            self.probe.hear_sidechain(monitor, &key);
            self.probe.show(monitor, self.engine.readout(), delivery.has_envelope, &part);
        }
    }
}

fn is_silent(samples: &[f32]) -> bool {
    samples.iter().fold(0, |bits, sample| bits | sample.to_bits()) << 1 == 0
}

fn hear(heard: &mut (Settings, bool), param: Param, value: f32, modulation: f64) {
    heard.0.set(param, taper::modulated(param, value, modulation));
    heard.1 = true;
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
        let delivery = Delivery { material, answers, look_ahead_ms: 0.0, has_envelope: false };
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
