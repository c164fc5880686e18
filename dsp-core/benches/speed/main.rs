//! The library and the engine, each beside its peer. An argument picks the parts whose names hold it.

mod curve;
mod deadline;
mod equaliser;
mod player;
mod race;
mod sources;
mod synth;
mod wave;

fn main() {
    let parts: [(&str, fn()); 6] = [
        ("wave", wave::run),
        ("curve", curve::run),
        ("equaliser", equaliser::run),
        ("synth", synth::run),
        ("sources", sources::run),
        ("deadline", deadline::run),
    ];
    println!("Vector instructions: {:?}", fearless_simd::Level::new());
    race::run_wanted(&parts);
}
