//! Each key goes to the editor or to the host, and never to both.
//!
//! baseview keeps every key once its window has been clicked. So each system's `KeyRelay` looks at
//! the keys itself, asks here whose they are, and hands the host its own.

use crate::audio::Monitor;
use crate::editor::{KeysInUse, Stroke};
use crate::lock::lock;
use copypasta::{ClipboardContext, ClipboardProvider};
use egui::{Context, Event, Key, RawInput};
use std::sync::{Arc, Mutex};

/// Where a key goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    Host,
    /// To a text field, through baseview, which knows the keyboard's layout.
    Typing,
    /// It has been queued for the editor.
    Shortcut,
}

pub(super) struct Keyboard {
    monitor: Arc<Monitor>,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// As of the last frame.
    in_use: KeysInUse,
    /// For the next frame.
    queued: Vec<Event>,
    /// The keys that are down, by the system's numbers.
    held: Vec<(u32, Route)>,
}

impl Keyboard {
    pub fn new(monitor: Arc<Monitor>) -> Self {
        Self { monitor, state: Mutex::default() }
    }

    pub fn set_keys_in_use(&self, in_use: KeysInUse) {
        lock(&self.state).in_use = in_use;
    }

    /// For a key that the system has sent to the window, with the system's number for it.
    pub fn press(&self, number: u32, stroke: Stroke) -> Route {
        self.release(number);
        let in_use = lock(&self.state).in_use;
        let route = match in_use.includes(stroke) {
            false => Route::Host,
            true if in_use.typing => Route::Typing,
            true => Route::Shortcut,
        };
        lock(&self.state).held.push((number, route));
        if route == Route::Shortcut {
            self.queue(events(stroke, None));
        }
        route
    }

    /// A key comes up where it went down, even if it closed a text field meanwhile.
    /// None if it did not go down in this window.
    pub fn release(&self, number: u32) -> Option<Route> {
        let held = &mut lock(&self.state).held;
        let place = held.iter().position(|(own, _)| *own == number);
        place.map(|place| held.swap_remove(place).1)
    }

    /// For a key that the host has kept from the window, and offers. True if the editor takes it.
    pub fn offer(&self, stroke: Stroke, letter: Option<char>) -> bool {
        let taken = self.uses(stroke) && (stroke.key.is_some() || letter.is_some());
        if taken {
            self.queue(events(stroke, letter));
        }
        taken
    }

    pub fn uses(&self, stroke: Stroke) -> bool {
        lock(&self.state).in_use.includes(stroke)
    }

    fn queue(&self, events: Vec<Event>) {
        lock(&self.state).queued.extend(events);
        self.monitor.repaint();
    }
}

/// A whole press and release, as egui has them.
fn events(Stroke { key, modifiers }: Stroke, letter: Option<char>) -> Vec<Event> {
    let clipboard = || ClipboardContext::new().ok()?.get_contents().ok();
    // AltGr is Ctrl and Alt to Windows.
    let is_command = modifiers.command && !modifiers.alt;
    let meaning = match key {
        Some(Key::C) if is_command => Some(Event::Copy),
        Some(Key::X) if is_command => Some(Event::Cut),
        Some(Key::V) if is_command => clipboard().map(Event::Paste),
        _ => letter.filter(|_| !is_command).map(|letter| Event::Text(letter.into())),
    };
    let down_and_up = key.into_iter().flat_map(|key| {
        let event =
            |pressed| Event::Key { key, physical_key: None, pressed, repeat: false, modifiers };
        [event(true), event(false)]
    });
    down_and_up.chain(meaning).collect()
}

/// Takes from each frame's input the keys that baseview should not have passed on, and adds the
/// queued ones.
pub(super) struct KeyFilter(pub Arc<Keyboard>);

impl egui::Plugin for KeyFilter {
    fn debug_name(&self) -> &'static str {
        "keys"
    }

    fn input_hook(&mut self, _: &Context, input: &mut RawInput) {
        let State { in_use, queued, .. } = &mut *lock(&self.0.state);
        input.events.retain(|event| match *event {
            Event::Key { key, modifiers, pressed: true, .. } => {
                in_use.typing && in_use.includes(Stroke { key: Some(key), modifiers })
            }
            Event::Text(_) | Event::Copy | Event::Cut => in_use.typing,
            _ => true,
        });
        input.events.append(queued);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui::Modifiers;

    #[test]
    fn the_key_that_closes_a_text_field_does_not_come_up_in_the_host() {
        let keyboard = Keyboard::new(Arc::default());
        let enter = Stroke { key: Some(Key::Enter), modifiers: Modifiers::NONE };
        keyboard.set_keys_in_use(KeysInUse { typing: true, ..KeysInUse::default() });
        assert_eq!(keyboard.press(36, enter), Route::Typing);
        keyboard.set_keys_in_use(KeysInUse::default());
        assert_eq!(keyboard.release(36), Some(Route::Typing));
        assert_eq!(keyboard.press(36, enter), Route::Host);
        assert_eq!([keyboard.release(36), keyboard.release(36)], [Some(Route::Host), None]);
    }
}
