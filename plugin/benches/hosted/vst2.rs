//! Hosts a VST2 plugin, which is the format that Debian builds IEM's in.
#![expect(unsafe_code, reason = "a plugin is called through C")]

use crate::track::{Buffers, Lane, MOST_CHANNELS, MOST_FRAMES, RATE_HZ, Track};
use std::ffi::{CStr, c_void};
use std::path::Path;
use std::ptr::null_mut;

type Dispatch = unsafe extern "C" fn(*mut Effect, i32, i32, isize, *mut c_void, f32) -> isize;

const OPEN: i32 = 0;
const NAME_PARAMETER: i32 = 8;
const SET_RATE: i32 = 10;
const SET_BLOCK: i32 = 11;
const SWITCH: i32 = 12;
const SET_STATE: i32 = 24;
const SET_BUSES: i32 = 42;

#[repr(C)]
struct Effect {
    _magic: i32,
    dispatch: Dispatch,
    _accumulate: usize,
    set_parameter: unsafe extern "C" fn(*mut Effect, i32, f32),
    _get_parameter: usize,
    _programs: i32,
    parameters: i32,
    _buses_and_flags: [i32; 3],
    _reserved: [usize; 2],
    _delay_and_quality: [i32; 4],
    _owners: [usize; 2],
    _identity: [i32; 2],
    process: unsafe extern "C" fn(*mut Effect, *const *mut f32, *const *mut f32, i32),
}

/// Channels with no names, each with its unused description.
#[repr(C)]
struct Bus(i32, i32, [[i32; 28]; MOST_CHANNELS]);

/// It answers only the question for its version.
unsafe extern "C" fn host(
    _: *mut Effect,
    ask: i32,
    _: i32,
    _: isize,
    _: *mut c_void,
    _: f32,
) -> isize {
    if ask == 1 { 2400 } else { 0 }
}

/// It is never closed, so every call on it is safe.
pub struct Plugin(*mut Effect);

impl Plugin {
    /// On a bus of (inputs, outputs), so that it clears no more channels than Gyre writes.
    pub fn new(path: &Path, bus: (usize, usize)) -> Self {
        // SAFETY: the file is a VST2 plugin, and stays loaded.
        let plugin = Self(unsafe {
            let library = Box::leak(Box::new(libloading::Library::new(path).unwrap()));
            library.get::<unsafe extern "C" fn(Dispatch) -> *mut Effect>(b"VSTPluginMain").unwrap()(
                host,
            )
        });
        plugin.call(OPEN, 0, 0, null_mut(), 0.0);
        plugin.call(SET_RATE, 0, 0, null_mut(), RATE_HZ as f32);
        plugin.call(SET_BLOCK, 0, MOST_FRAMES as isize, null_mut(), 0.0);
        let [mut input, mut output] =
            [bus.0, bus.1].map(|channels| Bus(-2, channels as i32, [[0; 28]; MOST_CHANNELS]));
        let taken =
            plugin.call(SET_BUSES, 0, &raw mut input as isize, (&raw mut output).cast(), 0.0);
        assert_eq!(taken, 1, "{} refuses the bus {bus:?}", path.display());
        plugin
    }

    fn call(&self, what: i32, index: i32, value: isize, data: *mut c_void, number: f32) -> isize {
        // SAFETY: each caller passes the data that its request takes.
        unsafe { ((*self.0).dispatch)(self.0, what, index, value, data, number) }
    }

    fn index(&self, name: &str) -> i32 {
        let name_of = |index| {
            let mut text = [0_u8; 256];
            self.call(NAME_PARAMETER, index, 0, text.as_mut_ptr().cast(), 0.0);
            CStr::from_bytes_until_nul(&text).unwrap().to_string_lossy().into_owned()
        };
        // SAFETY: see the type.
        let names: Vec<String> = (0..unsafe { (*self.0).parameters }).map(name_of).collect();
        let index = names.iter().position(|own| own == name);
        index.unwrap_or_else(|| panic!("{name} is not one of {names:?}")) as i32
    }

    fn set_at(&self, index: i32, fraction: f64) {
        // SAFETY: the index is one of its own.
        unsafe { ((*self.0).set_parameter)(self.0, index, fraction as f32) }
    }

    pub fn with(self, name: &str, fraction: f64) -> Self {
        self.set_at(self.index(name), fraction);
        self
    }

    /// Loads state as JUCE stores it.
    pub fn with_xml(self, xml: &str) -> Self {
        let mut state =
            [b"VC2!", &(xml.len() as u32).to_le_bytes(), xml.as_bytes(), b"\0"].concat();
        self.call(SET_STATE, 0, state.len() as isize, state.as_mut_ptr().cast(), 0.0);
        self
    }

    /// It works in place, on the outputs.
    pub fn start(self, lanes: &[Lane]) -> Track {
        let lanes: Vec<_> = lanes.iter().map(|(name, lane)| (self.index(name), *lane)).collect();
        self.call(SWITCH, 0, 1, null_mut(), 0.0);
        Box::new(move |buffers: &mut Buffers| {
            lanes.iter().for_each(|(index, lane)| self.set_at(*index, lane(buffers.seconds())));
            let first = buffers.outputs.as_mut_ptr().cast::<f32>();
            let channels: [_; MOST_CHANNELS] =
                std::array::from_fn(|channel| first.wrapping_add(channel * MOST_FRAMES));
            let (channels, frames) = (channels.as_ptr(), buffers.frames as i32);
            // SAFETY: these are as many channels as any of the plugins has, each long enough.
            unsafe { ((*self.0).process)(self.0, channels, channels, frames) }
        })
    }
}
