//! A panic that reached a host would abort it, with the song unsaved.

use super::log::{self, Line, line, note, write_notes};
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::Once;

thread_local! {
    static LAST_PANIC: Cell<Line> = const { Cell::new(Line::new_const()) };
}

/// Runs `work` for the host's call to `entry`. None if it panicked, which is noted for the log.
///
/// It does no I/O, so the audio thread may use it.
pub(crate) fn guard<T>(entry: &str, work: impl FnOnce() -> T) -> Option<T> {
    note_panics();
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    outcome.inspect_err(|_| note(format_args!("A panic was caught in {entry}."))).ok()
}

/// What this thread's last panic said, and where.
pub(crate) fn last_panic() -> Line {
    LAST_PANIC.get()
}

/// From now on every panic is noted, even one that a library catches before Gyre sees it.
///
/// A plugin has its own copy of Rust's library, so the hook is not the host's or another plugin's.
pub(crate) fn note_panics() {
    static ONCE: Once = Once::new();
    // The hook cannot be set while a panic unwinds.
    if !std::thread::panicking() {
        ONCE.call_once(|| {
            log::prepare();
            let earlier = panic::take_hook();
            panic::set_hook(Box::new(move |panic| {
                note_panic(panic);
                earlier(panic);
            }));
        });
    }
}

fn note_panic(panic: &PanicHookInfo<'_>) {
    let message = panic.payload_as_str().unwrap_or("no message");
    let (file, number) = panic.location().map_or(("", 0), |at| (at.file(), at.line()));
    LAST_PANIC.set(line(format_args!("{message} ({}:{number})", from_crate_on(file))));
    note(format_args!("Panic: {}", last_panic()));
    // With these words Rust is about to abort, and no other thread will get its turn.
    if ["panic in a function that cannot unwind", "panic in a destructor during cleanup"]
        .contains(&message)
    {
        write_notes();
    }
}

/// A source file's path without the folders of the computer that built it.
fn from_crate_on(file: &str) -> &str {
    let before_src = file.rfind("/src/").or_else(|| file.rfind("\\src\\")).unwrap_or(0);
    file[..before_src].rfind(['/', '\\']).map_or(file, |slash| &file[slash + 1..])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guard_gives_the_answer_or_else_the_cause() {
        assert_eq!(guard("a test", || 7), Some(7));
        assert_eq!(guard("a test", || -> u8 { panic!("a test's own panic") }), None);
        assert!(last_panic().starts_with("a test's own panic (plugin"), "{}", last_panic());
    }

    #[test]
    fn a_library_is_named_without_the_folders_above_it() {
        assert_eq!(from_crate_on("/a/src/b/egui-0.37.0/src/ui.rs"), "egui-0.37.0/src/ui.rs");
        assert_eq!(from_crate_on(r"C:\a\egui\src\ui.rs"), r"egui\src\ui.rs");
        assert_eq!(from_crate_on("plugin/src/lib.rs"), "plugin/src/lib.rs");
    }
}
