//! The plugins in a real CLAP host.
//!
//! They are linked in, so that their allocations can be counted, unless `GYRE_CLAP` names a bundle.

mod allocations;
mod buses;
mod changes;
#[cfg(any(windows, target_os = "linux"))]
mod desktop;
mod host;
mod latency;
mod layers;
mod log;
mod nih_plug;
mod notes;
mod parameters;
mod qtractor;
mod released;
#[cfg(not(target_os = "linux"))]
mod scale;
mod sleep;
mod state;
mod stress;
mod strict;
mod transport;
#[cfg(any(windows, target_os = "linux"))]
mod window;
#[cfg(any(windows, target_os = "linux"))]
mod window_keys;
#[cfg(all(target_os = "linux", target_env = "gnu"))]
mod window_leaks;

// The engine's tests use the parts of these that are idle here.
#[expect(dead_code)]
#[path = "../../../dsp-core/tests/engine/measure.rs"]
mod measure;
#[expect(dead_code)]
#[path = "../../../dsp-core/tests/engine/take.rs"]
mod take;
