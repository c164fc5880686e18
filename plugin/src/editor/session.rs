//! The one way by which the editor reads and changes the plugin.
//!
//! Whatever changes between pressing a button and letting it go is one gesture: one step of undo,
//! and one begin and end for each parameter that it touches.

use super::action::{self, Action};
use super::history::{History, Step};
use super::notices::Notices;
use super::{Bus, Document, Host};
use gyre_dsp::Choice;
use gyre_dsp::engine::{Layout, Param, Readout, Scope, Settings, SpeakerLayout};
use gyre_formats::Preset;
use std::sync::Arc;

/// Notches of the wheel that follow each other within this time are one gesture.
const WHEEL_PAUSE_SECONDS: f64 = 0.4;

/// The name of the step that loads one.
const PRESET: &str = "preset";

pub(super) struct Session {
    pub host: Box<dyn Host>,
    pub scope: Scope,
    pub bus: Bus,
    pub readout: Readout,
    pub settings: Settings,
    pub document: Arc<Document>,
    pub history: History,
    pub notices: Notices,
    held: Vec<Param>,
    step: Option<Step>,
    /// The control under the wheel, and the time at which its gesture ends.
    wheel: Option<(egui::Id, f64)>,
}

impl Session {
    pub fn new(host: Box<dyn Host>) -> Self {
        Self {
            scope: host.scope(),
            bus: host.bus(),
            readout: host.readout(),
            settings: host.settings(),
            document: host.document(),
            history: History::default(),
            notices: Notices::default(),
            held: Vec::new(),
            step: None,
            wheel: None,
            host,
        }
    }

    pub fn begin_frame(&mut self, ctx: &egui::Context) {
        if self.wheel.is_some() && ctx.input(|input| input.pointer.any_pressed()) {
            self.end_gesture();
        }
        let document = self.host.document();
        if !Arc::ptr_eq(&document, &self.document) && document != self.document {
            // The host loaded other state, to which the old steps do not lead.
            (self.history, self.step) = (History::default(), None);
        }
        self.document = document;
        (self.bus, self.readout) = (self.host.bus(), self.host.readout());
        self.settings = self.host.settings();
    }

    pub fn end_frame(&mut self, ctx: &egui::Context) {
        let (now, pressed) = ctx.input(|input| (input.time, input.pointer.any_down()));
        match self.wheel {
            Some((_, end)) if now < end => ctx.request_repaint_after_secs((end - now) as f32),
            _ if pressed => {}
            _ => self.end_gesture(),
        }
    }

    pub fn end_gesture(&mut self) {
        self.held.drain(..).for_each(|param| self.host.end_gesture(param));
        self.wheel = None;
        if let Some(step) = self.step.take() {
            self.history.push(step);
        }
    }

    /// Call before changing what the wheel turns.
    pub fn wheel_over(&mut self, response: &egui::Response) {
        if self.wheel.is_some_and(|(id, _)| id != response.id) {
            self.end_gesture();
        }
        let now = response.ctx.input(|input| input.time);
        self.wheel = Some((response.id, now + WHEEL_PAUSE_SECONDS));
    }

    /// Takes hold of a parameter until the gesture ends.
    pub fn hold(&mut self, param: Param) {
        if !self.held.contains(&param) {
            self.held.push(param);
            self.host.begin_gesture(param);
        }
    }

    pub fn set(&mut self, param: Param, value: f32) {
        let (before, after) = (self.settings.get(param), param.constrain(value));
        if before != after {
            self.step(param.info().name).note_value(param, before, after);
            self.send(param, after);
        }
    }

    pub fn choose(&mut self, param: Param, option: impl Choice) {
        self.set(param, option.index() as f32);
    }

    pub fn act(&mut self, action: Action) {
        self.act_on(&self.document.clone(), action);
    }

    /// A drag acts on the document that it began with, so going too far and back loses nothing.
    pub fn act_on(&mut self, origin: &Document, action: Action) {
        let name = action.name();
        match action::apply(origin, action) {
            Ok(document) => self.replace(name, document),
            Err(refusal) => self.notices.warn(refusal),
        }
    }

    pub fn replace(&mut self, name: &'static str, document: Document) {
        let (before, after) = (self.document.clone(), Arc::new(document));
        let step = self.step(name);
        if before != after {
            step.note_document(&before, &after);
            self.publish(after);
        }
    }

    /// Makes `speakers` the song's own, and plays on them.
    pub fn play_on(&mut self, speakers: SpeakerLayout) {
        self.host.begin_preset();
        self.act(Action::Speakers(Some(speakers)));
        self.choose(Param::Layout, Layout::Auto);
        self.host.end_preset();
    }

    /// Layout, Bypass, Mute, OSC, the speakers and the listener's own head belong to the room and
    /// not to the sound, so they stay.
    pub fn load(&mut self, Preset { name, settings, mut shapes, sofa }: Preset) {
        let sofa = sofa.or_else(|| self.document.sofa.clone());
        shapes.speakers = self.document.shapes.speakers.clone().or(shapes.speakers);
        self.host.begin_preset();
        self.replace(PRESET, Document { name, shapes, sofa });
        for &param in Param::ALL {
            let stays = param.is_connection()
                || [Param::Layout, Param::Bypass, Param::Mute].contains(&param);
            if param.info().scope.includes(self.scope) && !stays {
                self.set(param, settings.get(param));
            }
        }
        self.host.end_preset();
    }

    pub fn undo(&mut self) {
        self.retrace(History::undo);
    }

    pub fn redo(&mut self) {
        self.retrace(History::redo);
    }

    fn retrace(&mut self, take: fn(&mut History) -> Option<Step>) {
        self.end_gesture();
        let Some(step) = take(&mut self.history) else { return };
        let is_preset = step.name == PRESET;
        if is_preset {
            self.host.begin_preset();
        }
        step.values.into_iter().for_each(|(param, [_, value])| self.send(param, value));
        if let Some([_, document]) = step.documents {
            self.publish(document);
        }
        if is_preset {
            self.host.end_preset();
        }
        self.end_gesture();
    }

    fn step(&mut self, name: &'static str) -> &mut Step {
        self.step.get_or_insert_with(|| Step::new(name))
    }

    fn send(&mut self, param: Param, value: f32) {
        self.hold(param);
        self.host.set(param, value);
        self.settings.set(param, value);
    }

    fn publish(&mut self, document: Arc<Document>) {
        self.host.edit(document.clone());
        self.document = document;
    }
}
