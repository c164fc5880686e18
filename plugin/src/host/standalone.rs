//! A plugin with no host: `nice-plug` runs the sound card and MIDI, and the window is Gyre's own.

use super::instance::Instance;
use super::products::{PRODUCTS, VENDOR, VERSION};
use super::window::Window;
use crate::audio::{Bus, HostEvent, Processor};
use crate::design::Latency;
use gyre_dsp::engine::{self, Event};
use nice_plug::midi::MidiResult;
use nice_plug::prelude::*;
use nice_plug::wrapper::standalone::nice_export_standalone_with_args;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

/// The instance, once its audio runs.
static PLAYING: OnceLock<Arc<Instance>> = OnceLock::new();

/// Runs `effect`, `spatial` or `synth` until its window is closed. None for any other name.
pub fn run(plugin: &str, arguments: Vec<String>) -> Option<bool> {
    let play: fn(Vec<String>) -> bool = match plugin {
        "effect" => nice_export_standalone_with_args::<Device<0, 2, 2>, _>,
        "spatial" => nice_export_standalone_with_args::<Device<1, 2, 16>, _>,
        "synth" => nice_export_standalone_with_args::<Device<2, 0, 2>, _>,
        _ => return None,
    };
    let audio = std::thread::spawn(move || play(arguments));
    while PLAYING.get().is_none() && !audio.is_finished() {
        std::thread::sleep(Duration::from_millis(10));
    }
    let Some(instance) = PLAYING.get() else { return Some(audio.join().unwrap_or(false)) };
    // An interrupt ends the audio, and the window must go with it.
    std::thread::spawn(move || std::process::exit(i32::from(!audio.join().unwrap_or(false))));
    let window = Window::new(instance.clone());
    let own = instance.clone();
    instance.waker.connect(move || own.song.gestures.take(|_, _| {}));
    Some(window.open(None, |_| true) && window.run_until_closed())
}

struct Device<const PRODUCT: usize, const INPUTS: u32, const OUTPUTS: u32>(Option<Processor>);

impl<const P: usize, const I: u32, const O: u32> Default for Device<P, I, O> {
    fn default() -> Self {
        Self(None)
    }
}

struct NoParams;

// SAFETY: it lists no pointers.
#[expect(unsafe_code, reason = "the trait is unsafe")]
unsafe impl Params for NoParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        Vec::new()
    }
}

const fn device_bus(inputs: u32, outputs: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(inputs),
        main_output_channels: NonZeroU32::new(outputs),
        ..AudioIOLayout::const_default()
    }
}

/// The hosts' list of buses, in their order, for `--audio-layout`.
const fn device_buses<const N: usize>(inputs: u32, first: u32) -> [AudioIOLayout; N] {
    let mut all = [device_bus(inputs, first); N];
    let mut index = 0;
    while index < N {
        let (inputs, outputs) = super::buses::nth_width(inputs == 0, first as usize, index);
        all[index] = device_bus(inputs as u32, outputs as u32);
        index += 1;
    }
    all
}

impl<const P: usize, const I: u32, const O: u32> Plugin for Device<P, I, O> {
    const NAME: &'static str = PRODUCTS[P].name;
    const VENDOR: &'static str = VENDOR;
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = VERSION;
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] =
        if I == 0 { &device_buses::<11>(I, O) } else { &device_buses::<32>(I, O) };
    const MIDI_INPUT: MidiConfig = MidiConfig::MidiCCs;

    type Editor = ();
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        Arc::new(NoParams)
    }

    fn activate(
        &mut self,
        device: &AudioIOLayout,
        config: &BufferConfig,
        _: &mut impl ActivateContext<Self>,
    ) -> bool {
        let [inputs, outputs] = [device.main_input_channels, device.main_output_channels]
            .map(|count| count.map_or(0, NonZeroU32::get) as usize);
        let bus =
            Bus { inputs, outputs, sample_rate_hz: config.sample_rate.into(), ..Bus::default() };
        let Some(instance) = PLAYING.get().cloned().or_else(|| Instance::new(&PRODUCTS[P])) else {
            return false;
        };
        self.0 = instance.activate(bus, Latency::AtAnyTime);
        self.0.as_ref().inspect(|_| _ = PLAYING.set(instance)).is_some()
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        let device = context.transport();
        let seconds = device.pos_seconds().unwrap_or(0.0);
        let mut transport = engine::Transport::rolling(seconds, device.tempo.unwrap_or(120.0));
        (transport.playing, transport.beats) = (device.playing, device.pos_beats());
        let signature = device.time_sig_numerator.zip(device.time_sig_denominator);
        transport.beats_per_bar =
            signature.map(|(count, value)| crate::audio::beats_per_bar(count, value));
        let events = std::iter::from_fn(|| context.next_event()).filter_map(|event| {
            let frame = event.timing() as usize;
            let MidiResult::Basic(bytes) = event.as_midi()? else { return None };
            Some((frame, HostEvent::Note(Event::from_midi(bytes)?)))
        });
        if let Some(processor) = &mut self.0 {
            processor.process(buffer.as_slice(), &[], transport, events);
        }
        ProcessStatus::KeepAlive
    }
}
