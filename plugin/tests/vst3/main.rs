//! The plugins in a small, strict VST3 host.
//!
//! They are linked in, so that their allocations can be counted, unless `GYRE_VST3` names the
//! library inside a bundle.
#![expect(unsafe_code, reason = "hosting a plugin is unsafe")]

mod ardour;
mod automation;
mod buses;
mod host;
mod lists;
mod midi;
mod mono;
mod nih_plug;
mod song;
#[cfg(any(windows, target_os = "linux"))]
mod window;
#[cfg(any(windows, target_os = "linux"))]
mod window_frame;
#[cfg(any(windows, target_os = "linux"))]
mod window_size;

#[path = "../clap/allocations.rs"]
mod allocations;
#[cfg(any(windows, target_os = "linux"))]
#[path = "../clap/desktop.rs"]
mod desktop;
#[expect(dead_code, reason = "the engine's tests use the rest")]
#[path = "../../../dsp-core/tests/engine/measure.rs"]
mod measure;
#[path = "../clap/released.rs"]
mod released;
