//! What a song holds of one instance: its parameters, its document, and their saved form.

mod document;
mod gestures;
mod osc_options;
mod parameters;
mod preset_count;
mod state;
pub mod taper;

pub use document::Document;
pub(crate) use gestures::{Gesture, Gestures};
pub use osc_options::OscOptions;
pub(crate) use parameters::Parameters;

use crate::lock::lock;
use gyre_dsp::engine::{Param, Scope, Settings};
use preset_count::PresetCount;
use state::State;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

/// The audio thread touches only `parameters`, `gestures` and `presets`, which have no locks.
pub(crate) struct Song {
    pub scope: Scope,
    pub parameters: Parameters,
    pub gestures: Gestures,
    pub presets: PresetCount,
    state: Mutex<State>,
    /// Whether the document has changed since the host was last told.
    dirty: AtomicBool,
}

impl Song {
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            parameters: Parameters::new(),
            gestures: Gestures::new(),
            presets: PresetCount::default(),
            state: Mutex::default(),
            dirty: AtomicBool::new(false),
        }
    }

    /// This plugin's parameters. Some hosts store automation by the place in this list.
    pub fn params(&self) -> impl Iterator<Item = Param> {
        Param::ALL.iter().copied().filter(|param| param.info().scope.includes(self.scope))
    }

    pub fn document(&self) -> Arc<Document> {
        lock(&self.state).document.clone()
    }

    pub fn edit(&self, document: Arc<Document>) {
        let mut state = lock(&self.state);
        (state.document, state.in_use) = (document, true);
        self.dirty.store(true, SeqCst);
    }

    /// Sets a parameter as the user's hand does, so that the host can record it.
    pub fn move_by_hand(&self, param: Param, value: f32) {
        self.parameters.set(param, value);
        self.gestures.moved(param);
    }

    /// The same for OSC, whose hand stays on until it is told to let go. False if nothing moved.
    pub fn steer(&self, param: Param, value: f32) -> bool {
        self.gestures.hold_from_afar(param, true);
        let moves = self.parameters.get(param) != value;
        if moves {
            self.parameters.set(param, value);
            self.gestures.moved_from_afar(param);
        }
        moves
    }

    pub fn osc_options(&self) -> OscOptions {
        lock(&self.state).osc
    }

    pub fn set_osc_options(&self, options: OscOptions) {
        lock(&self.state).osc = options;
        self.dirty.store(true, SeqCst);
    }

    pub fn take_dirty(&self) -> bool {
        self.dirty.swap(false, SeqCst)
    }

    /// In logical pixels, once a window has been open.
    pub fn window_size(&self) -> Option<[u16; 2]> {
        lock(&self.state).window_size
    }

    pub fn set_window_size(&self, size: [u16; 2]) {
        lock(&self.state).window_size = Some(size);
    }

    /// What could not be loaded, in plain words.
    pub fn problem(&self) -> Option<String> {
        lock(&self.state).problem()
    }

    /// Why the song's state could not be read, for as long as it is saved back untouched.
    pub fn unreadable(&self) -> Option<String> {
        lock(&self.state).unreadable.as_ref().map(|(_, cause)| cause.clone())
    }

    pub fn discard_unreadable(&self) {
        lock(&self.state).unreadable = None;
        self.dirty.store(true, SeqCst);
    }

    /// `frame` puts a host's wrapping round the state. Unreadable state has its own.
    pub fn save(&self, frame: fn(Vec<u8>) -> Vec<u8>) -> Vec<u8> {
        let state = lock(&self.state);
        match &state.unreadable {
            Some((bytes, _)) => bytes.clone(),
            None => frame(state.to_bytes(self.parameters.settings())),
        }
    }

    /// Loads `bytes`, of which the first `frame_bytes` are the host's wrapping. False if refused.
    ///
    /// Unreadable state is kept to be saved back, unless that would bury work that this instance
    /// holds: then it came from a host's preset file, which still has it.
    pub fn load(&self, bytes: &[u8], frame_bytes: usize) -> bool {
        let mut state = lock(&self.state);
        match State::from_bytes(bytes.get(frame_bytes..).unwrap_or_default()) {
            Ok((loaded, settings)) => {
                self.presets.begin();
                *state = State { window_size: loaded.window_size.or(state.window_size), ..loaded };
                self.params().for_each(|param| self.parameters.set(param, settings.get(param)));
                self.presets.end();
                true
            }
            Err(_) if bytes.is_empty() => false,
            Err(cause) => {
                let blank = state.is_blank() && self.parameters.settings() == Settings::default();
                let kept = blank || !state.in_use;
                match kept {
                    true => state.unreadable = Some((bytes.into(), cause.to_string())),
                    false => state.refusal = Some(cause.to_string()),
                }
                kept
            }
        }
    }
}
