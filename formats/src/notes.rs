//! What an import has to tell the user.

use std::fmt::Display;

/// A file of nothing but faults should not bury the screen.
const MOST_REPEATING: usize = 30;

#[derive(Debug, Default)]
pub(crate) struct Notes {
    list: Vec<String>,
    repeating: usize,
    last_line: Option<usize>,
}

impl Notes {
    /// A note on the whole file.
    pub fn add(&mut self, note: impl Display) {
        self.list.push(note.to_string());
    }

    /// A note on a part, of which a file may have any number.
    pub fn repeating(&mut self, note: impl Display) {
        self.repeating += 1;
        if self.repeating <= MOST_REPEATING {
            self.add(note);
        }
    }

    pub fn on_line(&mut self, line: usize, note: impl Display) {
        self.last_line = Some(line);
        self.repeating(format_args!("line {line}: {note}"));
    }

    pub fn into_list(mut self) -> Vec<String> {
        match (self.repeating.saturating_sub(MOST_REPEATING), self.last_line) {
            (0, _) => {}
            (more, Some(last)) => {
                self.add(format_args!("{more} more lines have such notes, up to line {last}"));
            }
            (more, None) => self.add(format_args!("there are {more} more such notes")),
        }
        self.list
    }
}
