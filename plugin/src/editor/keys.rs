//! The keys that the editor has a use for. The host gets all the others, the space bar above all.
//!
//! It must not also get these, or Delete would take a point and the track with it.

use egui::{Key, Modifiers};

/// A key going down.
#[derive(Clone, Copy)]
pub(crate) struct Stroke {
    /// None if it means no more to the editor than the text that it types.
    pub key: Option<Key>,
    pub modifiers: Modifiers,
}

/// What decides which keys are in use at one moment.
#[derive(Clone, Copy, Default)]
pub(crate) struct KeysInUse {
    pub typing: bool,
    /// Whether a menu or a dialog is open.
    pub can_cancel: bool,
    pub can_delete: bool,
    pub shows_curve: bool,
}

impl KeysInUse {
    pub fn includes(self, Stroke { key, modifiers }: Stroke) -> bool {
        use Key::*;
        // AltGr is Ctrl and Alt to Windows.
        let is_command = modifiers.command && !modifiers.alt;
        if self.typing {
            let is_function_key = key.is_some_and(|key| (F1..=F35).contains(&key));
            let edits = [A, C, V, X, Y, Z, ArrowLeft, ArrowRight, Backspace, Delete, End, Home];
            return !is_function_key
                && (!is_command || key.is_some_and(|key| edits.contains(&key)));
        }
        match key {
            // Even with nothing to undo, or one press too many would undo the song.
            Some(Z) => is_command,
            Some(Y) => is_command && !modifiers.shift,
            Some(A | C | V | X) => is_command && !modifiers.shift && self.shows_curve,
            Some(Backspace | Delete) => modifiers.is_none() && self.can_delete,
            Some(Escape) => self.can_cancel,
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The names of the keys that are in use with `modifiers`.
    fn used(in_use: KeysInUse, modifiers: Modifiers) -> Vec<&'static str> {
        let is_used = |key: &&Key| in_use.includes(Stroke { key: Some(**key), modifiers });
        Key::ALL.iter().filter(is_used).map(|key| key.name()).collect()
    }

    #[test]
    fn at_rest_the_host_has_every_key_but_undo_and_the_clipboard() {
        let at_rest = KeysInUse { shows_curve: true, ..KeysInUse::default() };
        assert_eq!(used(at_rest, Modifiers::NONE), [""; 0]);
        assert_eq!(used(at_rest, Modifiers::COMMAND), ["A", "C", "V", "X", "Y", "Z"]);
        assert_eq!(used(at_rest, Modifiers::COMMAND | Modifiers::SHIFT), ["Z"]);
        assert_eq!(used(at_rest, Modifiers::COMMAND | Modifiers::ALT), [""; 0]);
    }

    #[test]
    fn a_selection_takes_delete_and_a_menu_escape() {
        let in_use = KeysInUse { can_cancel: true, can_delete: true, ..KeysInUse::default() };
        assert_eq!(used(in_use, Modifiers::NONE), ["Escape", "Backspace", "Delete"]);
    }

    #[test]
    fn a_text_field_takes_space_and_leaves_the_host_its_save() {
        let typing = KeysInUse { typing: true, ..KeysInUse::default() };
        let (plain, commands) = (used(typing, Modifiers::NONE), used(typing, Modifiers::COMMAND));
        assert!(plain.contains(&"Space") && plain.contains(&"S") && !plain.contains(&"F3"));
        assert!(commands.contains(&"V") && !commands.contains(&"S"));
        assert!(used(typing, Modifiers::COMMAND | Modifiers::ALT).contains(&"Q"));
    }
}
