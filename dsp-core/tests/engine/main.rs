//! The engine's sound: rendered, then measured against values found another way.

mod buses;
mod clicks;
mod envelopes;
mod equaliser;
mod heads;
mod layouts;
mod measure;
mod motion;
mod oscillator;
mod song;
mod synth;
mod take;
