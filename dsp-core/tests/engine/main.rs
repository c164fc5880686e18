//! The engine's sound: rendered, then measured against values found another way.

mod automation;
mod buses;
mod changes;
mod clicks;
mod distance;
mod envelopes;
mod equaliser;
mod heads;
mod layouts;
mod measure;
mod midi;
mod motion;
mod oscillator;
mod room;
mod song;
mod speakers;
mod synth;
mod take;
mod tempo;
mod tracking;
mod triggers;
mod twins;
