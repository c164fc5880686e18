//! The plugin, as the editor sees it.

use super::instance::Instance;
use crate::audio::{Bus, SpeakerTest};
use crate::editor::Host;
use crate::remote::{RemoteCommand, RemoteStatus};
use crate::song::Document;
use gyre_dsp::engine::{Param, Readout, Scope, Settings};
use std::sync::Arc;

impl Host for Arc<Instance> {
    fn scope(&self) -> Scope {
        self.song.scope
    }

    fn bus(&self) -> Bus {
        self.designer.outcome().bus
    }

    fn latency_frames(&self) -> usize {
        self.designer.outcome().latency_frames
    }

    fn settings(&self) -> Settings {
        self.song.parameters.settings()
    }

    fn begin_gesture(&self, param: Param) {
        self.song.gestures.hold(param, true);
        self.waker.wake();
    }

    fn set(&self, param: Param, value: f32) {
        self.song.move_by_hand(param, value);
        if !param.is_automatable() {
            // Some hosts follow only what they can automate, so this marks the song as changed.
            self.song.edit(self.song.document());
            self.request_design();
        }
        self.waker.wake();
    }

    fn end_gesture(&self, param: Param) {
        self.song.gestures.hold(param, false);
        self.waker.wake();
    }

    fn document(&self) -> Arc<Document> {
        self.song.document()
    }

    fn edit(&self, document: Arc<Document>) {
        self.song.edit(document);
        self.request_design();
        self.waker.wake();
    }

    fn begin_preset(&self) {
        self.song.presets.begin();
    }

    fn end_preset(&self) {
        self.song.presets.end();
        self.request_design();
    }

    fn problems(&self) -> Vec<String> {
        let head = self.designer.outcome().head_problem.clone();
        let mono = self.bus().is_mono().then(|| {
            format!(
                "This track is mono, so direction is not heard. {}",
                self.daw().way_out_of_mono()
            )
        });
        let sound = self.monitor.problems().into_iter();
        sound.chain(self.song.problem()).chain(head).chain(mono).collect()
    }

    fn unreadable_state(&self) -> Option<String> {
        self.song.unreadable()
    }

    fn discard_unreadable_state(&self) {
        self.song.discard_unreadable();
        self.waker.wake();
    }

    fn test_speaker(&self, test: Option<SpeakerTest>) {
        self.monitor.test_speaker(test);
        self.waker.wake();
    }

    fn remote(&self) -> RemoteStatus {
        // The editor asks in every frame. Where it runs on the main thread, a VST3 host has no other
        // timer by which to learn of OSC's gestures.
        if self.song.gestures.has_news() {
            self.waker.wake();
        }
        self.remote.status()
    }

    fn command_remote(&self, command: RemoteCommand) -> Result<(), gyre_formats::Error> {
        self.remote.obey(command).inspect(|()| self.waker.wake())
    }

    fn readout(&self) -> Readout {
        self.monitor.readout()
    }

    fn take_peaks(&self) -> Vec<f32> {
        self.monitor.take_peaks(self.bus().outputs)
    }

    fn take_audio(&self) -> Vec<[f32; 2]> {
        self.monitor.take_audio()
    }

    fn take_sidechain(&self) -> Vec<f32> {
        self.monitor.take_sidechain()
    }

    fn eq_response(&self) -> Arc<[(f32, f32)]> {
        self.designer.outcome().eq_response.clone()
    }
}
