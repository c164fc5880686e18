//! `Log.txt`, beside the user's presets.

use crate::lock::lock;
use arrayvec::ArrayString;
use gyre_formats::library::UserFolder;
use std::fmt::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{LazyLock, Mutex};
use std::time::SystemTime;

/// The oldest lines make room for new ones.
const MOST_LOG_BYTES: usize = 64 << 10;
const MOST_WAITING_NOTES: usize = 32;
/// A fault that comes with every block is written once, and not until it has filled the log.
const REMEMBERED_NOTES: usize = 64;

/// A short text that needs no allocation.
pub(crate) type Line = ArrayString<400>;

struct Notes {
    sender: SyncSender<Line>,
    writer: Mutex<Writer>,
}

struct Writer {
    waiting: Receiver<Line>,
    written: Vec<Line>,
}

static NOTES: LazyLock<Notes> = LazyLock::new(|| {
    let (sender, waiting) = sync_channel(MOST_WAITING_NOTES);
    Notes { sender, writer: Mutex::new(Writer { waiting, written: Vec::new() }) }
});

/// Makes the queue now, so that the audio thread never has to.
pub(super) fn prepare() {
    LazyLock::force(&NOTES);
}

/// `text` on one line, cut short if need be.
pub(crate) fn line(text: impl fmt::Display) -> Line {
    struct OneLine(Line);
    impl Write for OneLine {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let mut letters = text.chars().map(|own| if own.is_control() { ' ' } else { own });
            letters.try_for_each(|letter| self.0.try_push(letter)).map_err(|_| fmt::Error)
        }
    }
    let mut line = OneLine(Line::new());
    let _ = write!(line, "{text}");
    line.0
}

/// Queues a line for the log. It neither allocates, locks nor waits, and a full queue drops it.
pub(crate) fn note(text: impl fmt::Display) {
    let _ = NOTES.sender.try_send(line(text));
}

/// A sentence for the user, or nothing if they have no folder.
pub(crate) fn where_to_look() -> String {
    let sentence = |path: PathBuf| format!("If you report this, send {}.", path.display());
    log_path().map(sentence).unwrap_or_default()
}

fn log_path() -> Option<PathBuf> {
    UserFolder::usual().map(|presets| presets.path().with_file_name("Log.txt"))
}

/// Writes the queued notes. The audio thread must not call this.
pub(crate) fn write_notes() {
    let news = lock(&NOTES.writer).take_news();
    if !news.is_empty()
        && let Some(path) = log_path()
    {
        append(&path, &news);
    }
}

impl Writer {
    fn take_news(&mut self) -> Vec<Line> {
        let mut news = Vec::new();
        for note in self.waiting.try_iter().take(MOST_WAITING_NOTES) {
            if !self.written.contains(&note) {
                self.written.insert(0, note);
                self.written.truncate(REMEMBERED_NOTES);
                news.push(note);
            }
        }
        news
    }
}

/// If the log cannot be written, there is nowhere left to say so.
fn append(path: &Path, notes: &[Line]) {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _turn = lock(&ONE_AT_A_TIME);
    let program = std::env::current_exe().unwrap_or_default();
    let host = program.file_name().unwrap_or_default().display();
    let time = humantime::format_rfc3339_seconds(SystemTime::now().max(SystemTime::UNIX_EPOCH));
    let (version, system) = (env!("CARGO_PKG_VERSION"), std::env::consts::OS);
    let mut text = String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned();
    for note in notes {
        let _ = writeln!(text, "{time} Gyre {version} in {host} on {system}: {note}");
    }
    let mut kept = text.as_str();
    while kept.len() > MOST_LOG_BYTES {
        kept = kept.split_once('\n').map_or("", |(_, later)| later);
    }
    path.parent().map(std::fs::create_dir_all);
    let _ = gyre_formats::write_atomically(path, kept.as_bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_is_cut_between_letters_and_stays_on_one_line() {
        let line = line(format_args!("one\ntwo {}", "é".repeat(1000)));
        assert!(line.starts_with("one two é") && line.ends_with('é') && line.len() == 400);
    }

    #[test]
    fn a_fault_that_repeats_is_written_once() {
        let (sender, waiting) = sync_channel(8);
        let mut writer = Writer { waiting, written: Vec::new() };
        let mut written = |notes: &[&str]| {
            notes.iter().for_each(|note| sender.send(line(note)).unwrap());
            writer.take_news()
        };
        assert_eq!(written(&["a", "b", "a"]), [line("a"), line("b")]);
        assert_eq!(written(&["b", "c"]), [line("c")]);
    }

    #[test]
    fn a_full_log_drops_its_oldest_lines_whole() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("Gyre").join("Log.txt");
        let notes: Vec<_> = (0..2000).map(|number| line(format_args!("fault {number}"))).collect();
        notes.chunks(500).for_each(|notes| append(&path, notes));
        let text = std::fs::read_to_string(&path).unwrap();
        assert!((MOST_LOG_BYTES - 500..=MOST_LOG_BYTES).contains(&text.len()));
        assert!(text.ends_with(": fault 1999\n") && !text.contains(": fault 0\n"));
        assert!(text.lines().all(|line| humantime::parse_rfc3339(&line[..20]).is_ok()));
    }
}
