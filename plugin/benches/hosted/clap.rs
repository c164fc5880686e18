//! Hosts a CLAP plugin.
#![expect(unsafe_code, reason = "loading a plugin is unsafe")]

use crate::track::{Buffers, Lane, MOST_FRAMES, RATE_HZ, Track};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::params::{ParamInfoBuffer, PluginParams};
use clack_extensions::state::PluginState;
use clack_host::events::EventFlags;
use clack_host::events::event_types::{ParamValueEvent, TransportEvent, TransportFlags};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};
use serde_json::{Value, json};
use std::ffi::CStr;
use std::sync::LazyLock;

pub static BUNDLE: LazyLock<PluginEntry> = LazyLock::new(|| {
    let path = std::env::var_os("GYRE_CLAP").expect("GYRE_CLAP is the built bundle");
    // SAFETY: it is this project's own.
    unsafe { PluginEntry::load(path) }.unwrap()
});

/// Gyre, or with no inputs Gyre Synth, on a bus of (inputs, outputs). `preset` lacks only its format.
pub fn gyre(bus: (usize, usize), mut preset: Value, lanes: &[Lane]) -> Track {
    let id = if bus.0 == 0 { c"audio.gyre.synth" } else { c"audio.gyre.effect" };
    let mut instance = instantiate(&BUNDLE, id);
    let plugin = instance.plugin_handle();

    preset["format"] = 2.into();
    let state = json!({ "version": "", "params": {}, "fields": { "preset": preset.to_string() } });
    let state = state.to_string().into_bytes();
    let state = [&(state.len() as u64).to_le_bytes(), &state[..]].concat();
    plugin.get_extension::<PluginState>().unwrap().load(&plugin, &mut &state[..]).unwrap();

    let configs = plugin.get_extension::<PluginAudioPortsConfig>().unwrap();
    let config = (0..configs.count(&plugin)).find_map(|index| {
        let mut buffer = AudioPortsConfigBuffer::new();
        let config = configs.get(&plugin, index, &mut buffer)?;
        let ports = [config.main_input, config.main_output];
        let widths = ports.map(|port| port.map_or(0, |port| port.channel_count as usize));
        (widths == [bus.0, bus.1]).then_some(config.id)
    });
    configs.select(&plugin, config.expect("it offers this bus")).unwrap();

    let params = plugin.get_extension::<PluginParams>().unwrap();
    let id_of = |name: &str| {
        (0..params.count(&plugin)).find_map(|index| {
            let mut buffer = ParamInfoBuffer::new();
            let info = params.get_info(&plugin, index, &mut buffer)?;
            (info.name == name.as_bytes()).then_some(info.id)
        })
    };
    let lanes = lanes.iter().map(|(name, lane)| (id_of(name).expect(name), *lane)).collect();
    start(instance, bus, lanes)
}

pub fn instantiate(entry: &PluginEntry, id: &CStr) -> PluginInstance<()> {
    let info = HostInfo::new("Gyre's benchmarks", "Gyre", "", "1").unwrap();
    PluginInstance::new(|_| (), |_| (), entry, id, &info).unwrap()
}

/// The plugin is never destroyed, so that no later one lives in memory that it freed.
pub fn start(
    mut instance: PluginInstance<()>,
    (inputs, outputs): (usize, usize),
    lanes: Vec<Lane<ClapId>>,
) -> Track {
    let config = PluginAudioConfiguration {
        sample_rate: RATE_HZ as f64,
        min_frames_count: 1,
        max_frames_count: MOST_FRAMES as u32,
    };
    let mut processor = instance.activate(|_, _| (), config).unwrap().start_processing().unwrap();
    std::mem::forget(instance);
    let [mut input_ports, mut output_ports] =
        [inputs, outputs].map(|channels| AudioPorts::with_capacity(channels, 1));
    let mut events = EventBuffer::with_capacity(lanes.len());
    Box::new(move |buffers: &mut Buffers| {
        let (frames, seconds) = (buffers.frames, buffers.seconds());
        events.clear();
        for (id, lane) in &lanes {
            events.push(&ParamValueEvent::new(0, *id, Pckn::match_all(), lane(seconds)));
        }
        let input = buffers.inputs[..inputs].iter_mut();
        let input = input.map(|channel| InputChannel::variable(&mut channel.0[..frames]));
        let input = input_ports.with_input_buffers([AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_input_only(input),
        }]);
        let output = buffers.outputs[..outputs].iter_mut().map(|channel| &mut channel.0[..frames]);
        let mut output = output_ports.with_output_buffers([AudioPortBuffer {
            latency: 0,
            channels: AudioPortBufferType::f32_output_only(output),
        }]);
        let (sent, mut told, song) = (events.as_input(), OutputEvents::void(), rolling(seconds));
        processor.process(&input, &mut output, &sent, &mut told, None, Some(&song)).unwrap();
    })
}

/// In 4/4 at 120 bpm.
fn rolling(seconds: f64) -> TransportEvent {
    let bar_number = (seconds / 2.0) as i32;
    TransportEvent {
        header: EventHeader::new_core(0, EventFlags::empty()),
        flags: TransportFlags::HAS_BEATS_TIMELINE
            | TransportFlags::HAS_SECONDS_TIMELINE
            | TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_TIME_SIGNATURE
            | TransportFlags::IS_PLAYING,
        song_pos_beats: BeatTime::from_float(2.0 * seconds),
        song_pos_seconds: SecondsTime::from_float(seconds),
        tempo: 120.0,
        tempo_inc: 0.0,
        loop_start_beats: BeatTime::from_int(0),
        loop_end_beats: BeatTime::from_int(0),
        loop_start_seconds: SecondsTime::from_int(0),
        loop_end_seconds: SecondsTime::from_int(0),
        bar_start: BeatTime::from_int(4 * i64::from(bar_number)),
        bar_number,
        time_signature_numerator: 4,
        time_signature_denominator: 4,
    }
}
