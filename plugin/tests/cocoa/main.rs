//! Opens and closes the editor in both test hosts on macOS: `cargo test --test cocoa -- --ignored`.
//!
//! AppKit works only on a program's main thread, so this test does without Rust's harness.
#![cfg_attr(target_os = "macos", expect(unsafe_code, reason = "hosting a plugin is unsafe"))]

#[cfg(target_os = "macos")]
mod desktop;
#[cfg(target_os = "macos")]
mod editor;

// The other tests use the parts of these that are idle here.
#[cfg(target_os = "macos")]
#[allow(unused)]
#[path = "../clap/allocations.rs"]
mod allocations;
#[cfg(target_os = "macos")]
#[allow(unused)]
#[path = "../clap/host.rs"]
mod clap_host;
#[cfg(target_os = "macos")]
#[allow(unused)]
#[path = "../vst3/lists.rs"]
mod lists;
#[cfg(target_os = "macos")]
#[allow(unused)]
#[path = "../clap/strict.rs"]
mod strict;
#[cfg(target_os = "macos")]
#[allow(unused)]
#[path = "../vst3/host.rs"]
mod vst3_host;

fn main() {
    // Like the other tests that need a display, it runs only when it is asked for.
    #[cfg(target_os = "macos")]
    if std::env::args().any(|word| word == "--ignored") {
        editor::opens_paints_and_closes();
    }
}
