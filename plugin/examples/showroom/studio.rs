//! A host for the editor that runs the engine in real time on a thread.

use crate::music;
use gyre_dsp::engine::{
    Designer, Engine, Param, Readout, Scope, Settings, Setup, Source, Transport,
};
use gyre_formats::{Preset, head};
use gyre_plugin::editor::{Bus, Document, Host};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const RATE_HZ: f64 = 48_000.0;
const BLOCK_FRAMES: u64 = 500;
const EIGHTH_FRAMES: u64 = (RATE_HZ * 30.0 / music::TEMPO_BPM) as u64;

#[derive(Default)]
struct State {
    settings: Settings,
    document: Arc<Document>,
    readout: Readout,
    peaks: Vec<f32>,
    audio: Vec<[f32; 2]>,
    sidechain: Vec<f32>,
    eq_response: Arc<[(f32, f32)]>,
    latency_frames: usize,
}

#[derive(Clone)]
pub struct Studio {
    scope: Scope,
    outputs: usize,
    state: Arc<Mutex<State>>,
}

impl Studio {
    pub fn start(scope: Scope, preset: Preset, outputs: usize) -> Self {
        let Preset { name, settings, shapes, sofa } = preset;
        let state = State {
            settings,
            document: Arc::new(Document { name, shapes, sofa }),
            ..State::default()
        };
        let studio =
            Self { scope, outputs: outputs.clamp(2, 64), state: Arc::new(Mutex::new(state)) };
        let player = studio.clone();
        std::thread::spawn(move || player.play());
        studio
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn play(&self) {
        let (mut designer, head) = (Designer::new(RATE_HZ), head::built_in());
        let mut design =
            || designer.design_for(&self.document().shapes, &self.settings(), Some(&head));
        let source = if self.scope == Scope::Synth { Source::Notes } else { Source::Stereo };
        let mut engine =
            Engine::new(Setup::new(RATE_HZ, source, self.outputs), &self.settings(), design());
        let began = Instant::now();
        for start in (0..).step_by(BLOCK_FRAMES as usize) {
            let seconds = start as f64 / RATE_HZ;
            std::thread::sleep(Duration::from_secs_f64(seconds).saturating_sub(began.elapsed()));
            let material = design();
            engine.load(&material);
            engine.set(&self.settings());
            let input: Vec<f32> =
                (start..start + BLOCK_FRAMES).map(|frame| music::sample(frame, RATE_HZ)).collect();
            let mut block = vec![input; self.outputs];
            let mut channels: Vec<&mut [f32]> = block.iter_mut().map(Vec::as_mut_slice).collect();
            let notes = (start % EIGHTH_FRAMES == 0).then(|| music::notes(start / EIGHTH_FRAMES));
            let events = notes.into_iter().flatten().map(|event| (0, event));
            let mut audio = Vec::new();
            let transport = Transport::rolling(seconds, music::TEMPO_BPM);
            let kick: Vec<f32> =
                (start..start + BLOCK_FRAMES).map(|frame| music::kick(frame, RATE_HZ)).collect();
            let mut tap = |before: &[f32], after: &[f32]| {
                audio.extend(before.iter().zip(after).map(|(&before, &after)| [before, after]));
            };
            engine.process_with_sidechain(
                &mut channels,
                &[&kick],
                &transport,
                events,
                Some(&mut tap),
            );

            let mut state = self.state();
            state.audio.append(&mut audio);
            state.sidechain.extend(kick.iter().map(|sample| sample.abs()));
            state.peaks.resize(self.outputs, 0.0);
            for (peak, channel) in state.peaks.iter_mut().zip(&block) {
                *peak = channel.iter().fold(*peak, |peak, sample| peak.max(sample.abs()));
            }
            (state.readout, state.eq_response) = (engine.readout(), material.eq_response());
            state.latency_frames = engine.latency_frames();
        }
    }
}

impl Host for Studio {
    fn scope(&self) -> Scope {
        self.scope
    }

    fn bus(&self) -> Bus {
        Bus { outputs: self.outputs, ..Bus::default() }
    }

    fn latency_frames(&self) -> usize {
        self.state().latency_frames
    }

    fn settings(&self) -> Settings {
        self.state().settings
    }

    // Nothing here records automation.
    fn begin_gesture(&self, _: Param) {}
    fn end_gesture(&self, _: Param) {}

    fn set(&self, param: Param, value: f32) {
        self.state().settings.set(param, value);
    }

    fn document(&self) -> Arc<Document> {
        self.state().document.clone()
    }

    fn edit(&self, document: Arc<Document>) {
        self.state().document = document;
    }

    fn problems(&self) -> Vec<String> {
        self.document()
            .sofa
            .iter()
            .map(|_| "The showroom plays only the built-in head.".into())
            .collect()
    }

    fn readout(&self) -> Readout {
        self.state().readout
    }

    fn take_peaks(&self) -> Vec<f32> {
        std::mem::take(&mut self.state().peaks)
    }

    fn take_audio(&self) -> Vec<[f32; 2]> {
        std::mem::take(&mut self.state().audio)
    }

    fn take_sidechain(&self) -> Vec<f32> {
        std::mem::take(&mut self.state().sidechain)
    }

    fn eq_response(&self) -> Arc<[(f32, f32)]> {
        self.state().eq_response.clone()
    }
}
