//! The built CLAP bundle beside IEM's plugins, in one small host. `GYRE_CLAP` is the bundle, and
//! `GYRE_IEM` the folder of IEM's VST2s. An argument picks the parts whose names hold it.

mod clap;
mod defaults;
mod iem;
mod loading;
mod mix;
#[expect(dead_code, reason = "the library's benchmarks use the rest")]
#[path = "../../../dsp-core/benches/speed/race.rs"]
mod race;
mod reference;
mod sources;
mod track;
mod vst2;

fn main() {
    // Memory is read first, before any has been freed for it to hide in.
    let mut parts: Vec<(&str, fn())> = vec![("loading", loading::run), ("defaults", defaults::run)];
    if iem::folder().is_some() {
        parts.insert(1, ("mix", mix::run));
        parts.extend([("sources", sources::run as fn()), ("room", sources::run_room)]);
    }
    race::run_wanted(&parts);
}
