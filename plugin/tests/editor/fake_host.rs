//! A plugin that only remembers what the editor tells it, and insists on well-formed gestures.

use gyre_dsp::engine::{Param, Readout, Scope, Settings};
use gyre_plugin::editor::{Bus, Document, Host, RemoteCommand, RemoteStatus, SpeakerTest};
use std::sync::{Arc, Mutex, MutexGuard};

#[derive(Default)]
pub struct Plugin {
    pub settings: Settings,
    pub document: Arc<Document>,
    pub readout: Readout,
    pub problem: Option<String>,
    pub unreadable: Option<String>,
    pub latency_frames: usize,
    pub peaks: Vec<f32>,
    pub audio: Vec<[f32; 2]>,
    pub eq_response: Arc<[(f32, f32)]>,
    pub bus: Bus,
    pub speaker_test: Option<SpeakerTest>,
    pub remote: RemoteStatus,
    pub sidechain: Vec<f32>,
    pub held: Vec<Param>,
    /// The parameter of each gesture that has ended.
    pub gestures: Vec<Param>,
}

#[derive(Clone)]
pub struct FakeHost {
    scope: Scope,
    plugin: Arc<Mutex<Plugin>>,
}

impl FakeHost {
    pub fn new(scope: Scope) -> Self {
        Self { scope, plugin: Arc::default() }
    }

    pub fn plugin(&self) -> MutexGuard<'_, Plugin> {
        self.plugin.lock().unwrap()
    }
}

impl Host for FakeHost {
    fn scope(&self) -> Scope {
        self.scope
    }

    fn bus(&self) -> Bus {
        self.plugin().bus
    }

    fn latency_frames(&self) -> usize {
        self.plugin().latency_frames
    }

    fn settings(&self) -> Settings {
        self.plugin().settings
    }

    fn begin_gesture(&self, param: Param) {
        assert!(param.info().scope.includes(self.scope), "this plugin has no {param:?}");
        assert!(!self.plugin().held.contains(&param), "{param:?} is begun twice");
        self.plugin().held.push(param);
    }

    fn set(&self, param: Param, value: f32) {
        assert!(self.plugin().held.contains(&param), "{param:?} is set outside a gesture");
        self.plugin().settings.set(param, value);
    }

    fn end_gesture(&self, param: Param) {
        let mut plugin = self.plugin();
        assert!(plugin.held.contains(&param), "{param:?} is ended but was not begun");
        plugin.held.retain(|held| *held != param);
        plugin.gestures.push(param);
    }

    fn document(&self) -> Arc<Document> {
        self.plugin().document.clone()
    }

    fn edit(&self, document: Arc<Document>) {
        self.plugin().document = document;
    }

    fn unreadable_state(&self) -> Option<String> {
        self.plugin().unreadable.clone()
    }

    fn discard_unreadable_state(&self) {
        self.plugin().unreadable = None;
    }

    fn problems(&self) -> Vec<String> {
        self.plugin().problem.iter().cloned().collect()
    }

    fn test_speaker(&self, test: Option<SpeakerTest>) {
        self.plugin().speaker_test = test;
    }

    fn remote(&self) -> RemoteStatus {
        self.plugin().remote.clone()
    }

    fn command_remote(&self, command: RemoteCommand) -> Result<(), gyre_formats::Error> {
        let remote = &mut self.plugin().remote;
        match command {
            RemoteCommand::SetOptions(options) => remote.options = options,
            RemoteCommand::SetPreferences(preferences) => remote.preferences = preferences,
            RemoteCommand::Recentre => remote.head_degrees = Some([0.0; 3]),
        }
        Ok(())
    }

    fn readout(&self) -> Readout {
        self.plugin().readout
    }

    fn take_peaks(&self) -> Vec<f32> {
        std::mem::take(&mut self.plugin().peaks)
    }

    fn take_audio(&self) -> Vec<[f32; 2]> {
        std::mem::take(&mut self.plugin().audio)
    }

    fn take_sidechain(&self) -> Vec<f32> {
        std::mem::take(&mut self.plugin().sidechain)
    }

    fn eq_response(&self) -> Arc<[(f32, f32)]> {
        self.plugin().eq_response.clone()
    }
}
