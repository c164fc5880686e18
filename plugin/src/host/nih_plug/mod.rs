//! The plugins on `nice-plug`, the continuation of `nih_plug`: a second build, and the standalone.
//!
//! It has the ids and the state of the direct build, so a song opens in either.

mod buses;
mod editor;
mod egui_window;
mod events;
mod exports;
mod news;
mod parameters;
mod processor;
#[cfg(feature = "standalone")]
pub mod standalone;
mod state;

use super::instance::Instance;
use super::products::{PRODUCTS, VENDOR, VERSION};
use crate::design::Latency;
use gyre_dsp::engine::Scope;
use news::News;
use nice_plug::prelude::*;
use parameters::Parameters;
use processor::AudioThread;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// The plugin at this place in [`PRODUCTS`]. The framework needs a type for each.
struct Adapter<const PRODUCT: usize> {
    instance: Arc<Instance>,
    parameters: Arc<Parameters>,
    news: Arc<News>,
    audio: Option<AudioThread>,
    /// The framework resets a plugin whenever a CLAP host resumes it, which would cut every note.
    is_paused: bool,
}

type Effect = Adapter<0>;
type Spatial = Adapter<1>;
type Synth = Adapter<2>;

impl<const PRODUCT: usize> Adapter<PRODUCT> {
    const IS_SYNTH: bool = matches!(PRODUCTS[PRODUCT].scope, Scope::Synth);
}

impl<const PRODUCT: usize> Default for Adapter<PRODUCT> {
    fn default() -> Self {
        // The framework has no way to refuse, and needs a thread of its own next.
        let instance = Instance::new(&PRODUCTS[PRODUCT]).expect("no thread to spare");
        let parameters = Parameters::new(instance.clone());
        let news = News::connect(parameters.clone());
        Self { instance, parameters, news, audio: None, is_paused: false }
    }
}

impl<const PRODUCT: usize> Drop for Adapter<PRODUCT> {
    fn drop(&mut self) {
        self.instance.waker.disconnect();
    }
}

impl<const PRODUCT: usize> Plugin for Adapter<PRODUCT> {
    const NAME: &'static str = PRODUCTS[PRODUCT].name;
    const VENDOR: &'static str = VENDOR;
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = VERSION;
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = buses::layouts::<PRODUCT>();
    const MIDI_INPUT: MidiConfig =
        if Self::IS_SYNTH { MidiConfig::MidiCCs } else { MidiConfig::Basic };
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;

    type Editor = editor::Editor;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.parameters.clone()
    }

    fn editor(&mut self, _: AsyncExecutor<Self>) -> Option<Self::Editor> {
        Some(editor::Editor::new(self.instance.clone(), self.news.clone()))
    }

    fn filter_state(state: &mut PluginState) {
        state::take_values_from_preset(state, PRODUCTS[PRODUCT].scope);
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        context: &mut impl ActivateContext<Self>,
    ) -> bool {
        // In VST3 the framework gives the mode of the setup before this one. Playback after a bounce
        // would count as a bounce, and design its filters on the audio thread.
        let knows_mode = context.plugin_api() != PluginApi::Vst3;
        let is_offline = knows_mode && config.process_mode == ProcessMode::Offline;
        self.instance.offline.store(is_offline, Relaxed);
        let bus = buses::bus(layout, config.sample_rate.into());
        let start = |processor| AudioThread::new(processor, bus, config.max_buffer_size as usize);
        self.audio = self.instance.activate(bus, Latency::AtAnyTime).map(start);
        self.news.read_latency();
        context.set_latency_samples(self.news.latency_frames());
        self.audio.is_some()
    }

    fn deactivate(&mut self) {
        self.audio = None;
    }

    fn stop_processing(&mut self) {
        self.is_paused = true;
    }

    fn reset(&mut self) {
        let is_resuming = std::mem::take(&mut self.is_paused);
        if let Some(audio) = self.audio.as_mut().filter(|_| !is_resuming) {
            audio.processor.reset();
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        auxiliary: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let Some(audio) = &mut self.audio else {
            return ProcessStatus::Error("the plugin is not active");
        };
        let transport = events::transport(context.transport());
        let notes = std::iter::from_fn(|| context.next_event()).filter_map(events::played);
        audio.process(buffer, auxiliary, transport, &self.parameters, notes);
        context.set_latency_samples(self.news.latency_frames());
        // `Normal` would let a CLAP host put Gyre to sleep while a source is still moving.
        match audio.processor.tail_frames() {
            Some(frames) => ProcessStatus::Tail(frames as u32),
            None => ProcessStatus::KeepAlive,
        }
    }
}
