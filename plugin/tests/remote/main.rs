//! OSC, through real sockets, in the CLAP and VST3 hosts of the other tests.
//!
//! Every packet goes to a loopback port that the test, or a plugin that it made, has opened.
#![expect(unsafe_code, reason = "hosting a plugin is unsafe")]

mod console;
mod flood;
mod objects;
mod ports;
mod recording;
mod sending;
mod tracking;

#[path = "../clap/allocations.rs"]
mod allocations;
#[expect(dead_code, reason = "other tests use the rest")]
#[path = "../clap/host.rs"]
mod host;
#[path = "../vst3/lists.rs"]
mod lists;
#[expect(dead_code)]
#[path = "../../../dsp-core/tests/engine/measure.rs"]
mod measure;
#[path = "../clap/strict.rs"]
mod strict;
#[expect(dead_code)]
#[path = "../vst3/host.rs"]
mod vst3_host;
