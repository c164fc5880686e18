//! The keys that a host offers through `IPlugView`.

use crate::editor::Stroke;
use egui::{Key, Modifiers};
use vst3::Steinberg::KeyModifier_::*;
use vst3::Steinberg::VirtualKeyCodes_::*;
use vst3::Steinberg::{KeyModifier, VirtualKeyCodes, char16, int16};

/// Codes from here on stand for the ASCII characters from `0` on.
const FIRST_ASCII_CODE: VirtualKeyCodes = 128;

pub(in crate::host) struct OfferedKey {
    pub stroke: Stroke,
    /// What it types.
    pub letter: Option<char>,
}

impl OfferedKey {
    /// Hosts send a character, a code, or both.
    pub fn new(character: char16, code: int16, modifiers: int16) -> Self {
        let (code, is_down) = (code as VirtualKeyCodes, |key| modifiers as KeyModifier & key != 0);
        let (command, on_mac) = (is_down(kCommandKey), cfg!(target_os = "macos"));
        let modifiers = Modifiers {
            alt: is_down(kAlternateKey),
            shift: is_down(kShiftKey),
            ctrl: if on_mac { is_down(kControlKey) } else { command },
            mac_cmd: on_mac && command,
            command,
        };
        if let Some(key) = named(code) {
            return Self { stroke: Stroke { key: Some(key), modifiers }, letter: None };
        }
        let letter = char::from_u32(character.into()).filter(|letter| !letter.is_control());
        // Some hosts send a small letter whether or not Shift is down.
        let shifted = |own: char| if modifiers.shift { own.to_ascii_uppercase() } else { own };
        let letter = letter.or_else(|| letter_of(code)).map(shifted);
        let key = letter.and_then(|letter| Key::from_name(&letter.to_string()));
        Self { stroke: Stroke { key, modifiers }, letter }
    }
}

fn named(code: VirtualKeyCodes) -> Option<Key> {
    match code {
        KEY_BACK => Some(Key::Backspace),
        KEY_DELETE => Some(Key::Delete),
        KEY_DOWN => Some(Key::ArrowDown),
        KEY_END => Some(Key::End),
        KEY_ENTER | KEY_RETURN => Some(Key::Enter),
        KEY_ESCAPE => Some(Key::Escape),
        KEY_HOME => Some(Key::Home),
        KEY_LEFT => Some(Key::ArrowLeft),
        KEY_RIGHT => Some(Key::ArrowRight),
        KEY_TAB => Some(Key::Tab),
        KEY_UP => Some(Key::ArrowUp),
        KEY_F1..=KEY_F12 => Key::from_name(&format!("F{}", code - KEY_F1 + 1)),
        _ => None,
    }
}

fn letter_of(code: VirtualKeyCodes) -> Option<char> {
    let after_zero = |steps| u8::try_from(steps).ok()?.checked_add(b'0').map(char::from);
    match code {
        KEY_SPACE => Some(' '),
        KEY_ADD => Some('+'),
        KEY_SUBTRACT => Some('-'),
        KEY_MULTIPLY => Some('*'),
        KEY_DIVIDE => Some('/'),
        KEY_DECIMAL => Some('.'),
        KEY_EQUALS => Some('='),
        KEY_NUMPAD0..=KEY_NUMPAD9 => after_zero(code - KEY_NUMPAD0),
        FIRST_ASCII_CODE.. => after_zero(code - FIRST_ASCII_CODE)
            .filter(char::is_ascii_alphanumeric)
            .map(|letter| letter.to_ascii_lowercase()),
        _ => None,
    }
}
