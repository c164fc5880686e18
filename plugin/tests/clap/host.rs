//! A small CLAP host. Every block that it runs in real time must allocate nothing.
#![expect(unsafe_code, reason = "loading a plugin is unsafe")]

use crate::allocations;
use crate::strict::{Host, IN_BLOCK, OnThread, Requests};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_host::events::EventFlags;
use clack_host::events::event_types::{ParamValueEvent, TransportEvent, TransportFlags};
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};
use gyre_dsp::engine::{Kind, Param};
use gyre_formats::Preset;
use std::collections::HashMap;
use std::ffi::CStr;
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

pub const EFFECT: &CStr = c"audio.gyre.effect";
pub const SPATIAL: &CStr = c"audio.gyre.spatial";
pub const SYNTH: &CStr = c"audio.gyre.synth";
const LONGEST_BLOCK: usize = 8192;

pub static ENTRY: LazyLock<PluginEntry> = LazyLock::new(|| match std::env::var_os("GYRE_CLAP") {
    Some(path) => unsafe { PluginEntry::load(path) }.unwrap(),
    None => unsafe {
        PluginEntry::load_from_raw(&*(&raw const gyre_plugin::clap_entry).cast(), c"Gyre.clap")
    }
    .unwrap(),
});

/// The plugin on the main thread.
pub struct Plugin {
    pub instance: PluginInstance<Host>,
    pub ids: HashMap<Param, ClapId>,
}

impl Plugin {
    pub fn new(id: &CStr) -> Self {
        Self::from_entry(&ENTRY, id)
    }

    pub fn from_entry(entry: &PluginEntry, id: &CStr) -> Self {
        Self::create(entry, "Gyre's tests", id)
    }

    pub fn in_host(name: &str, id: &CStr) -> Self {
        Self::create(&ENTRY, name, id)
    }

    fn create(entry: &PluginEntry, name: &str, id: &CStr) -> Self {
        let info = HostInfo::new(name, "Gyre", "", "1").unwrap();
        let instance =
            PluginInstance::new(|_| Requests::new(), |shared| OnThread(shared), entry, id, &info)
                .unwrap();
        let mut plugin = Self { instance, ids: HashMap::new() };
        let (params, handle) =
            (plugin.extension::<PluginParams>(), plugin.instance.plugin_handle());
        for index in 0..params.count(&handle) {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&handle, index, &mut buffer).unwrap();
            plugin.ids.insert(
                *Param::ALL.iter().find(|param| param.info().name.as_bytes() == info.name).unwrap(),
                info.id,
            );
        }
        plugin
    }

    pub fn with(id: &CStr, preset: &Preset) -> Self {
        let mut plugin = Self::new(id);
        assert!(plugin.load(&state_holding(&preset.to_json())));
        plugin
    }

    pub fn extension<E: Extension<ExtensionSide = PluginExtensionSide>>(&self) -> E {
        self.instance.plugin_shared_handle().get_extension().unwrap()
    }

    /// The (inputs, outputs) of each bus that it offers, in order.
    pub fn buses(&mut self) -> Vec<(usize, usize)> {
        let (configs, handle) =
            (self.extension::<PluginAudioPortsConfig>(), self.instance.plugin_handle());
        let bus = |index| {
            let mut buffer = AudioPortsConfigBuffer::new();
            let config = configs.get(&handle, index, &mut buffer).unwrap();
            [config.main_input, config.main_output]
                .map(|port| port.map_or(0, |port| port.channel_count as usize))
                .into()
        };
        (0..configs.count(&handle)).map(bus).collect()
    }

    /// Runs the callback if it is due, then reads and clears one of the plugin's requests.
    pub fn asked(&mut self, request: fn(&Requests) -> &AtomicBool) -> bool {
        if self.instance.access_shared_handler(|requests| requests.callback.swap(false, SeqCst)) {
            self.instance.call_on_main_thread_callback();
        }
        self.instance.access_shared_handler(|requests| request(requests).swap(false, SeqCst))
    }

    pub fn start(&mut self, bus: (usize, usize), rate: f64, mode: RenderMode) -> Audio {
        let index = self.buses().iter().position(|offered| *offered == bus).unwrap();
        let configs = self.extension::<PluginAudioPortsConfig>();
        configs.select(&self.instance.plugin_handle(), ClapId::new(index as u32)).unwrap();
        self.activate(bus, rate, mode)
    }

    /// On the bus that it has, which is `bus`.
    pub fn activate(&mut self, bus: (usize, usize), rate: f64, mode: RenderMode) -> Audio {
        self.extension::<PluginRender>().set(&self.instance.plugin_handle(), mode).unwrap();
        let config = PluginAudioConfiguration {
            sample_rate: rate,
            min_frames_count: 1,
            max_frames_count: LONGEST_BLOCK as u32,
        };
        self.instance.access_shared_handler(|requests| requests.activating.store(true, SeqCst));
        let processor = self.instance.activate(|shared, _| OnThread(shared), config).unwrap();
        self.instance.access_shared_handler(|requests| requests.activating.store(false, SeqCst));
        Audio {
            processor: processor.start_processing().unwrap(),
            rate,
            realtime: mode == RenderMode::Realtime,
            ports: [bus.0, bus.1].map(|channels| AudioPorts::with_capacity(channels + 2, 2)),
            inputs: vec![vec![0.0; LONGEST_BLOCK]; bus.0],
            sidechain: vec![vec![0.0; LONGEST_BLOCK]; 2 * bus.0.min(1)],
            // Not silence, as a plugin must write every channel.
            outputs: vec![vec![0.25; LONGEST_BLOCK]; bus.1],
            events: EventBuffer::with_capacity(256),
            told: EventBuffer::with_capacity(256),
            is_asleep: false,
        }
    }

    pub fn start_live(&mut self, bus: (usize, usize)) -> Audio {
        self.start(bus, 48_000.0, RenderMode::Realtime)
    }

    pub fn stop(&mut self, audio: Audio) {
        self.instance.deactivate(audio.processor.stop_processing());
    }

    pub fn latency(&mut self) -> usize {
        self.extension::<PluginLatency>().get(&self.instance.plugin_handle()) as usize
    }

    pub fn save(&mut self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.extension::<PluginState>().save(&self.instance.plugin_handle(), &mut bytes).unwrap();
        bytes
    }

    pub fn load(&mut self, mut bytes: &[u8]) -> bool {
        self.extension::<PluginState>().load(&self.instance.plugin_handle(), &mut bytes).is_ok()
    }

    /// The preset document inside its state.
    pub fn document(&mut self) -> String {
        serde_json::from_slice::<serde_json::Value>(&self.save()[8..]).unwrap()["fields"]["preset"]
            .as_str()
            .unwrap()
            .into()
    }

    /// Sets a parameter, in its own unit, at a frame of a block.
    pub fn event(&self, frame: usize, param: Param, value: f32) -> ParamValueEvent {
        let is_number = matches!(param.info().kind, Kind::Number { .. });
        let steps = f64::from(value - param.range().0);
        let value = if is_number { gyre_plugin::taper::fraction(param, value) } else { steps };
        ParamValueEvent::new(frame as u32, self.ids[&param], Pckn::match_all(), value)
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        self.instance.access_shared_handler(Requests::assert_no_faults);
    }
}

/// CLAP state that holds a document and nothing else.
pub fn state_holding(document: &str) -> Vec<u8> {
    let json = serde_json::json!({ "version": "", "params": {}, "fields": { "preset": document } })
        .to_string();
    [&(json.len() as u64).to_le_bytes(), json.as_bytes()].concat()
}

pub fn rolling(seconds: f64, tempo: f64) -> TransportEvent {
    let timelines = TransportFlags::HAS_BEATS_TIMELINE | TransportFlags::HAS_SECONDS_TIMELINE;
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags: timelines
            | TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_TIME_SIGNATURE
            | TransportFlags::IS_PLAYING,
        song_pos_beats: BeatTime::from_float(seconds * tempo / 60.0),
        song_pos_seconds: SecondsTime::from_float(seconds),
        tempo,
        tempo_inc: 0.0,
        loop_start_beats: BeatTime::from_int(0),
        loop_end_beats: BeatTime::from_int(0),
        loop_start_seconds: SecondsTime::from_int(0),
        loop_end_seconds: SecondsTime::from_int(0),
        bar_start: BeatTime::from_float((seconds * tempo / 240.0).floor() * 4.0),
        bar_number: (seconds * tempo / 240.0) as i32,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}

/// The plugin on the audio thread.
pub struct Audio {
    pub processor: StartedPluginAudioProcessor<Host>,
    pub rate: f64,
    realtime: bool,
    ports: [AudioPorts; 2],
    pub inputs: Vec<Vec<f32>>,
    pub sidechain: Vec<Vec<f32>>,
    pub outputs: Vec<Vec<f32>>,
    /// For the next block.
    pub events: EventBuffer,
    /// What the plugin sent in the last block.
    pub told: EventBuffer,
    /// Whether the last block asked for no more.
    pub is_asleep: bool,
}

impl Audio {
    pub fn block(&mut self, frames: usize, transport: Option<&TransportEvent>) {
        let [input_ports, output_ports] = &mut self.ports;
        let count = 2 * self.inputs.len().min(1);
        let ports = [&mut self.inputs, &mut self.sidechain].into_iter().take(count);
        let inputs = input_ports.with_input_buffers(ports.map(|port| AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_input_only(
                port.iter_mut().map(|channel| InputChannel::variable(&mut channel[..frames])),
            ),
        }));
        let outputs = self.outputs.iter_mut().map(|channel| &mut channel[..frames]);
        let mut outputs = output_ports.with_output_buffers([AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_output_only(outputs),
        }]);
        let events = self.events.as_input();
        self.told.clear();
        IN_BLOCK.set(true);
        let (status, allocations) = allocations::count(|| {
            self.processor.process(
                &inputs,
                &mut outputs,
                &events,
                &mut self.told.as_output(),
                None,
                transport,
            )
        });
        IN_BLOCK.set(false);
        self.is_asleep = status.unwrap() == ProcessStatus::Sleep;
        assert!(
            allocations == 0 || !self.realtime,
            "the audio thread called the allocator {allocations} times"
        );
        self.events.clear();
    }

    /// Plays the song from its start in blocks of 256 frames. The events go with the first.
    pub fn render(&mut self, seconds: f64, input: impl Fn(usize, usize) -> f32) -> Vec<Vec<f32>> {
        let total = (seconds * self.rate).round() as usize;
        let mut rendered = vec![Vec::new(); self.outputs.len()];
        for start in (0..total).step_by(256) {
            let frames = (total - start).min(256);
            for (channel, samples) in self.inputs.iter_mut().enumerate() {
                (0..frames).for_each(|frame| samples[frame] = input(channel, start + frame));
            }
            self.block(frames, Some(&rolling(start as f64 / self.rate, 120.0)));
            rendered
                .iter_mut()
                .zip(&self.outputs)
                .for_each(|(all, block)| all.extend(&block[..frames]));
        }
        rendered
    }
}
