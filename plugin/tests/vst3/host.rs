//! A small VST3 host. A test fails if the plugin calls it from the wrong thread or inside a block,
//! or allocates in a real-time block. It can also behave as Ardour does.

use crate::allocations;
use crate::lists::*;
use gyre_dsp::engine::Param;
use gyre_formats::Preset;
use std::collections::HashMap;
use std::ffi::c_void;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{LazyLock, Mutex};
use std::thread::ThreadId;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

pub const EFFECT: i32 = 0;
pub const SPATIAL: i32 = 1;
pub const SYNTH: i32 = 2;

pub static FACTORY: LazyLock<ComPtr<IPluginFactory>> =
    LazyLock::new(|| match std::env::var_os("GYRE_VST3") {
        Some(path) => load_factory(&path),
        None => unsafe { ComPtr::from_raw(gyre_plugin::GetPluginFactory().cast()) }.unwrap(),
    });

pub fn load_factory(path: &std::ffi::OsStr) -> ComPtr<IPluginFactory> {
    unsafe {
        let library = Box::leak(Box::new(libloading::Library::new(path).unwrap()));
        let entry: extern "system" fn() -> *mut c_void = *library.get(b"GetPluginFactory").unwrap();
        ComPtr::from_raw(entry().cast()).unwrap()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Call {
    Begin(ParamID),
    Perform(ParamID, f64),
    End(ParamID),
    Restart(i32),
    Dirty,
}

pub struct Handler {
    main_thread: ThreadId,
    /// Ardour takes calls on any thread, but one from inside `setState` freezes it.
    is_ardour: bool,
    in_load: AtomicBool,
    in_block: AtomicBool,
    calls: Mutex<Vec<Call>>,
    pub faults: Mutex<Vec<Call>>,
}

impl Class for Handler {
    type Interfaces = (IComponentHandler, IComponentHandler2, IHostApplication);
}

impl Handler {
    fn note(&self, call: Call) -> tresult {
        let allowed = match std::thread::current().id() == self.main_thread {
            true => !(self.in_block.load(SeqCst) || self.is_ardour && self.in_load.load(SeqCst)),
            false => self.is_ardour,
        };
        if allowed { &self.calls } else { &self.faults }.lock().unwrap().push(call);
        kResultOk
    }
}

impl IHostApplicationTrait for Handler {
    unsafe fn getName(&self, name: *mut String128) -> tresult {
        let mut units = if self.is_ardour { "Ardour" } else { "Gyre's tests" }.encode_utf16();
        unsafe { name.write(std::array::from_fn(|_| units.next().unwrap_or(0))) };
        kResultOk
    }
    unsafe fn createInstance(&self, _: *mut TUID, _: *mut TUID, _: *mut *mut c_void) -> tresult {
        kNotImplemented
    }
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.note(Call::Begin(id))
    }
    unsafe fn performEdit(&self, id: ParamID, value: f64) -> tresult {
        self.note(Call::Perform(id, value))
    }
    unsafe fn endEdit(&self, id: ParamID) -> tresult {
        self.note(Call::End(id))
    }
    unsafe fn restartComponent(&self, flags: int32) -> tresult {
        self.note(Call::Restart(flags))
    }
}

impl IComponentHandler2Trait for Handler {
    unsafe fn setDirty(&self, _: TBool) -> tresult {
        self.note(Call::Dirty)
    }
    unsafe fn requestOpenEditor(&self, _: FIDString) -> tresult {
        kResultFalse
    }
    unsafe fn startGroupEdit(&self) -> tresult {
        kResultFalse
    }
    unsafe fn finishGroupEdit(&self) -> tresult {
        kResultFalse
    }
}

pub fn pointer<C: Class, I: Interface>(object: &ComWrapper<C>) -> *mut I {
    object.as_com_ref().unwrap().as_ptr()
}

pub struct Plugin {
    pub component: ComPtr<IComponent>,
    pub processor: ComPtr<IAudioProcessor>,
    pub controller: ComPtr<IEditController>,
    pub handler: ComWrapper<Handler>,
    /// By name.
    pub ids: HashMap<String, ParamID>,
    setup: ProcessSetup,
    frame: usize,
    /// For the next block.
    pub queues: Vec<Queue>,
    pub notes: Vec<Event>,
    pub told: ComWrapper<Reports>,
    /// A mono sidechain, which lies in the last output as it may in a host that has one set of buffers.
    pub sidechain: Option<Vec<f32>>,
    pins: Option<Pins>,
}

/// Ardour passes every channel of the first bus, whatever it has asked for since.
#[derive(Clone, Copy)]
struct Pins {
    channels: [u64; 2],
    /// A bit for each. All the other outputs share one buffer.
    connected_outputs: u64,
}

impl Plugin {
    pub fn new(class: i32) -> Self {
        Self::from_factory(&FACTORY, class)
    }

    pub fn from_factory(factory: &ComPtr<IPluginFactory>, class: i32) -> Self {
        Self::create(factory, class, false)
    }

    /// Ardour asks for the pins that are connected, and ignores the answer.
    pub fn in_ardour(class: i32, connected_outputs: u64) -> Self {
        let mut plugin = Self::create(&FACTORY, class, true);
        plugin.pins = Some(Pins { channels: plugin.arrangements(), connected_outputs });
        let output = if connected_outputs == 1 { SpeakerArr::kMono } else { connected_outputs };
        plugin.ask_with_sidechain([SpeakerArr::kStereo, SpeakerArr::kEmpty], output);
        plugin
    }

    fn create(factory: &ComPtr<IPluginFactory>, class: i32, is_ardour: bool) -> Self {
        unsafe {
            let (mut info, mut object) = (std::mem::zeroed::<PClassInfo>(), std::ptr::null_mut());
            assert_eq!(factory.getClassInfo(class, &mut info), kResultOk);
            factory.createInstance(info.cid.as_ptr(), IComponent::IID.as_ptr().cast(), &mut object);
            let component = ComPtr::<IComponent>::from_raw(object.cast()).unwrap();
            let controller: ComPtr<IEditController> = component.cast().unwrap();
            let (in_load, in_block, calls, faults) = Default::default();
            let main_thread = std::thread::current().id();
            let handler = ComWrapper::new(Handler {
                main_thread,
                is_ardour,
                in_load,
                in_block,
                calls,
                faults,
            });
            component.initialize(pointer(&handler));
            controller.setComponentHandler(pointer(&handler));
            let named = |index| {
                let mut info: ParameterInfo = std::mem::zeroed();
                assert_eq!(controller.getParameterInfo(index, &mut info), kResultOk);
                (String::from_utf16_lossy(&info.title).trim_end_matches('\0').into(), info.id)
            };
            let ids = (0..controller.getParameterCount()).map(named).collect();
            let (processor, setup) = (component.cast().unwrap(), std::mem::zeroed());
            let (frame, queues, notes, sidechain) = Default::default();
            let told = ComWrapper::new(Reports::new());
            Self {
                component,
                processor,
                controller,
                handler,
                ids,
                setup,
                frame,
                queues,
                notes,
                told,
                sidechain,
                pins: None,
            }
        }
    }

    pub fn with(class: i32, parameters: &str) -> Self {
        let plugin = Self::new(class);
        let document = format!(r#"{{"format": 1, "parameters": {{{parameters}}}}}"#);
        assert!(plugin.load(&state_holding(&document)));
        plugin.calls();
        plugin
    }

    pub fn id(&self, param: Param) -> ParamID {
        self.ids[param.info().name]
    }

    /// What it has told the host since the last look.
    pub fn calls(&self) -> Vec<Call> {
        std::mem::take(&mut self.handler.calls.lock().unwrap())
    }

    /// An input of 0 is none.
    pub fn ask_for(&self, mut input: u64, mut output: u64) -> bool {
        let inputs = (input != 0).into();
        unsafe {
            self.processor.setBusArrangements(&mut input, inputs, &mut output, 1) == kResultOk
        }
    }

    pub fn ask_with_sidechain(&self, mut inputs: [u64; 2], mut output: u64) -> bool {
        unsafe {
            self.processor.setBusArrangements(inputs.as_mut_ptr(), 2, &mut output, 1) == kResultOk
        }
    }

    pub fn arrangements(&self) -> [u64; 2] {
        [0, 1].map(|direction| unsafe {
            let (mut mask, mut info) = (0_u64, std::mem::zeroed::<BusInfo>());
            self.processor.getBusArrangement(direction, 0, &mut mask);
            self.component.getBusInfo(0, direction, 0, &mut info);
            assert_eq!(mask.count_ones(), info.channelCount as u32);
            mask
        })
    }

    pub fn set_up(&mut self, rate: f64, mode: ProcessModes) -> bool {
        self.setup = ProcessSetup {
            processMode: mode as _,
            symbolicSampleSize: 0,
            maxSamplesPerBlock: 8192,
            sampleRate: rate,
        };
        unsafe { self.processor.setupProcessing(&mut self.setup) == kResultOk }
    }

    pub fn start_in(&mut self, rate: f64, mode: ProcessModes) {
        assert!(self.set_up(rate, mode));
        assert_eq!(unsafe { self.component.setActive(1) }, kResultOk);
        unsafe { self.processor.setProcessing(1) };
        self.frame = 0;
    }

    pub fn start(&mut self) {
        self.start_in(48_000.0, ProcessModes_::kRealtime);
    }

    pub fn stop(&self) {
        unsafe {
            self.processor.setProcessing(0);
            self.component.setActive(0);
        }
    }

    pub fn latency(&self) -> usize {
        unsafe { self.processor.getLatencySamples() as usize }
    }

    pub fn load(&self, state: &[u8]) -> bool {
        let stream = ComWrapper::new(Stream(state.to_vec().into(), 0.into()));
        self.handler.in_load.store(true, SeqCst);
        let result = unsafe { self.component.setState(pointer(&stream)) };
        self.handler.in_load.store(false, SeqCst);
        result == kResultOk
    }

    pub fn save(&self) -> Vec<u8> {
        let stream = ComWrapper::new(Stream::default());
        assert_eq!(unsafe { self.component.getState(pointer(&stream)) }, kResultOk);
        stream.0.take()
    }

    pub fn preset(&self) -> Preset {
        let state: serde_json::Value = serde_json::from_slice(&self.save()).unwrap();
        Preset::from_json(state["fields"]["preset"].as_str().unwrap()).unwrap()
    }

    /// Queues (frame, value in its own unit) for the next block.
    pub fn automate(&mut self, param: Param, points: &[(i32, f32)]) {
        let fraction = |&(frame, value)| (frame, gyre_plugin::taper::fraction(param, value));
        self.queues.push(Queue(self.id(param), points.iter().map(fraction).collect()));
    }

    pub fn play(&mut self, channel: i16, pitch: i16, tuning: f32) {
        let mut event: Event = unsafe { std::mem::zeroed() };
        event.__field0.noteOn =
            NoteOnEvent { channel, pitch, tuning, velocity: 1.0, length: 0, noteId: -1 };
        self.notes.push(event);
    }

    /// Plays the next block of a song at 120 bpm. `input` is of the channel and the song's frame.
    pub fn block(&mut self, frames: usize, input: impl Fn(usize, usize) -> f32) -> Vec<Vec<f32>> {
        let channels = self.pins.map_or_else(|| self.arrangements(), |pins| pins.channels);
        let [inputs, outputs] = channels.map(|mask| mask.count_ones() as usize);
        let span = self.frame..self.frame + frames;
        let channel = |channel| span.clone().map(|frame| input(channel, frame)).collect();
        // Not silence, as a plugin must write every channel.
        let mut audio: [Vec<Vec<f32>>; 2] =
            [(0..inputs).map(channel).collect(), vec![vec![0.25; frames]; outputs]];
        let sidechain = self.sidechain.take();
        let has_sidechain = sidechain.map(|samples| audio[1][outputs - 1] = samples).is_some();
        let mut pointers: [Vec<*mut f32>; 2] =
            audio.each_mut().map(|port| port.iter_mut().map(Vec::as_mut_ptr).collect());
        let mut scratch = vec![0.25; frames];
        for (pin, pointer) in pointers[1].iter_mut().enumerate() {
            if self.pins.is_some_and(|pins| pins.connected_outputs >> pin & 1 == 0) {
                *pointer = scratch.as_mut_ptr();
            }
        }
        let mut last = vec![pointers[1][outputs - 1]];
        let [input, output] = &mut pointers;
        let [input, key, mut output] = [input, &mut last, output].map(|port| AudioBusBuffers {
            numChannels: port.len() as i32,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 { channelBuffers32: port.as_mut_ptr() },
        });
        let mut context: ProcessContext = unsafe { std::mem::zeroed() };
        {
            use ProcessContext_::StatesAndFlags_::*;
            context.state = (kPlaying | kTempoValid | kProjectTimeMusicValid) as _;
        }
        (context.projectTimeSamples, context.tempo) = (self.frame as i64, 120.0);
        context.projectTimeMusic = 2.0 * self.frame as f64 / self.setup.sampleRate;
        let changes =
            ComWrapper::new(Changes(self.queues.drain(..).map(ComWrapper::new).collect()));
        let events = ComWrapper::new(Events(std::mem::take(&mut self.notes)));
        let mut input_buses = [input, key];
        let mut data = ProcessData {
            processMode: self.setup.processMode,
            numSamples: frames as i32,
            numInputs: i32::from(inputs > 0) + i32::from(has_sidechain),
            numOutputs: 1,
            inputs: input_buses.as_mut_ptr(),
            outputs: &mut output,
            inputParameterChanges: pointer(&changes),
            outputParameterChanges: pointer(&self.told),
            inputEvents: pointer(&events),
            processContext: &mut context,
            ..unsafe { std::mem::zeroed() }
        };
        self.handler.in_block.store(true, SeqCst);
        let (result, allocations) =
            allocations::count(|| unsafe { self.processor.process(&mut data) });
        self.handler.in_block.store(false, SeqCst);
        assert_eq!(result, kResultOk);
        assert!(
            allocations == 0
                || i64::from(self.setup.processMode) == i64::from(ProcessModes_::kOffline)
        );
        self.frame += frames;
        std::mem::take(&mut audio[1])
    }

    pub fn render(&mut self, seconds: f64, input: impl Fn(usize, usize) -> f32) -> Vec<Vec<f32>> {
        let total = (seconds * self.setup.sampleRate).round() as usize;
        let blocks =
            (0..total).step_by(256).map(|start| self.block((total - start).min(256), &input));
        blocks.reduce(joined).unwrap()
    }
}

impl Drop for Plugin {
    fn drop(&mut self) {
        self.stop();
        unsafe { self.component.terminate() };
        let faults = self.handler.faults.lock().unwrap();
        assert!(faults.is_empty() || std::thread::panicking(), "out of turn: {faults:?}");
    }
}

pub fn joined(mut all: Vec<Vec<f32>>, block: Vec<Vec<f32>>) -> Vec<Vec<f32>> {
    all.iter_mut().zip(block).for_each(|(all, block)| all.extend(block));
    all
}

pub fn state_holding(document: &str) -> Vec<u8> {
    serde_json::json!({ "fields": { "preset": document } }).to_string().into()
}

#[test]
#[should_panic = "out of turn"]
fn the_host_catches_a_call_from_another_thread() {
    let plugin = Plugin::new(EFFECT);
    let handler = plugin.handler.to_com_ptr::<IComponentHandler>().unwrap();
    std::thread::spawn(move || unsafe { handler.restartComponent(0) }).join().unwrap();
}
