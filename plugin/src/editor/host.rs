//! All that the editor knows of the plugin that it sits in.

use crate::audio::{Bus, SpeakerTest};
use crate::remote::{RemoteCommand, RemoteStatus};
use crate::song::Document;
use gyre_dsp::engine::{Param, Readout, Scope, Settings};
use std::sync::Arc;

/// The plugin, as the editor sees it. No call waits for a filter design or a file.
pub trait Host: Send {
    /// Whether this is the effect or the synth.
    fn scope(&self) -> Scope;
    /// The bus.
    fn bus(&self) -> Bus;
    /// The delay that the plugin reports.
    fn latency_frames(&self) -> usize;

    /// The parameters' values. One that was just set reads back at once.
    fn settings(&self) -> Settings;
    /// Tells the host that the user took hold of a parameter.
    fn begin_gesture(&self, param: Param);
    /// Sets a parameter that is being held.
    fn set(&self, param: Param, value: f32);
    /// Tells the host that the user let go.
    fn end_gesture(&self, param: Param);

    /// The present document. Only [`Self::edit`] and the host's loading of state replace it.
    fn document(&self) -> Arc<Document>;
    /// Replaces the document. The sound follows.
    fn edit(&self, document: Arc<Document>);
    /// Makes all that is set and edited until [`Self::end_preset`] one change to the sound.
    fn begin_preset(&self) {}
    /// Lets that change be heard.
    fn end_preset(&self) {}
    /// What is wrong now, in plain words: a missing SOFA file, unknown state, a stopped engine.
    fn problems(&self) -> Vec<String>;
    /// Why the song's state could not be read, while it is saved back in place of any edit.
    fn unreadable_state(&self) -> Option<String> {
        None
    }
    /// Lets go of that state, so that what is in the window is saved.
    fn discard_unreadable_state(&self) {}

    /// Sends pink noise to one channel, until it is called with none.
    fn test_speaker(&self, _test: Option<SpeakerTest>) {}
    /// What OSC is doing.
    fn remote(&self) -> RemoteStatus {
        RemoteStatus::default()
    }
    /// It fails if the user's settings cannot be written, which is the one file that is waited for.
    fn command_remote(&self, _: RemoteCommand) -> Result<(), gyre_formats::Error> {
        Ok(())
    }

    /// What the engine was last doing.
    fn readout(&self) -> Readout;
    /// Each output channel's linear peak since the last call.
    fn take_peaks(&self) -> Vec<f32>;
    /// The mono frames since the last call, each as it entered and as it left the volume envelope
    /// and the EQ. The last is about where [`Self::readout`] is.
    fn take_audio(&self) -> Vec<[f32; 2]>;
    /// The sidechain's level in each frame since the last call.
    fn take_sidechain(&self) -> Vec<f32> {
        Vec::new()
    }
    /// What the EQ's filter really does at 100 %, as (Hz, dB) in rising order. Empty when it is idle.
    fn eq_response(&self) -> Arc<[(f32, f32)]>;
}
