//! IEM's plugins, set up for the same work as Gyre.

use crate::track::{Buffers, Lane, Track, laps};
use crate::vst2::Plugin;
use std::f64::consts::TAU;
use std::path::PathBuf;

/// How often StereoEncoder works out its gains.
#[derive(Clone, Copy, PartialEq)]
pub enum Panning {
    /// Its default: once a block, with a straight fade between.
    BlockWise,
    SampleWise,
}

pub fn folder() -> Option<PathBuf> {
    std::env::var_os("GYRE_IEM").map(PathBuf::from)
}

fn load(name: &str, bus: (usize, usize)) -> Plugin {
    Plugin::new(&folder().expect("GYRE_IEM is set").join(format!("lib{name}.so")), bus)
}

fn channels(order: usize) -> usize {
    (order + 1).pow(2)
}

/// Its options are Auto, then orders 0 to 7.
fn order_fraction(order: usize) -> f64 {
    (order + 1) as f64 / 8.0
}

/// Copies the input to where the `plugins` work in place, and runs them.
pub fn chain(plugins: impl IntoIterator<Item = Track>) -> Track {
    let mut plugins: Vec<Track> = plugins.into_iter().collect();
    Box::new(move |buffers: &mut Buffers| {
        for (output, input) in buffers.outputs.iter_mut().zip(&buffers.inputs) {
            output.0[..buffers.frames].copy_from_slice(&input.0[..buffers.frames]);
        }
        plugins.iter_mut().for_each(|plugin| plugin(buffers));
    })
}

/// At Gyre's default width of 60°, and one lap a second.
pub fn encoder(order: usize, panning: Panning) -> Track {
    load("StereoEncoder", (2, channels(order)))
        .with("Ambisonics Order", order_fraction(order))
        .with("Stereo Width", (60.0 + 360.0) / 720.0)
        .with("Sample-wise Panning", f64::from(panning == Panning::SampleWise))
        .start(&[("Azimuth Angle", laps)])
}

pub fn binaural_decoder(order: usize) -> Track {
    load("BinauralDecoder", (channels(order), 2))
        .with("Input Ambisonic Order", order_fraction(order))
        .start(&[])
}

/// Of third order, for speakers at (azimuth, elevation) in degrees. One more closes the floor.
pub fn speaker_decoder(speakers: &[(f64, f64)]) -> Track {
    let element = |(channel, &(azimuth, elevation)): (usize, &(f64, f64))| {
        let real = usize::from(channel <= speakers.len());
        format!(
            r#"<Loudspeaker Azimuth="{}" Elevation="{elevation}" Radius="1" Channel="{channel}"
                Imaginary="{}" Gain="{real}"/>"#,
            -azimuth,
            1 - real,
        )
    };
    let all: String = (1..).zip(speakers.iter().chain(&[(0.0, -90.0)])).map(element).collect();
    let order = r#"<PARAM id="decoderOrder" value="2"/>"#;
    load("AllRADecoder", (channels(3), speakers.len()))
        .with_xml(&format!(
            "<AllRADecoder>{order}<Loudspeakers>{all}</Loudspeakers></AllRADecoder>"
        ))
        .with("Input Ambisonic Order", order_fraction(3))
        .start(&[])
}

/// Its six default filters, on two channels.
pub fn equaliser() -> Track {
    load("MultiEQ", (2, 2)).with("Number of input channels ", 2.0 / 64.0).start(&[])
}

/// Of third order, with its default reflections. The source circles at about 3 m, once in 4 s.
pub fn room_encoder() -> Track {
    let lanes: [Lane; 2] = [
        ("source position x", |seconds| 0.5 + 0.1 * (TAU * seconds / 4.0).cos()),
        ("source position y", |seconds| 0.5 + 0.1 * (TAU * seconds / 4.0).sin()),
    ];
    load("RoomEncoder", (1, channels(3)))
        .with("Output Ambisonics Order", order_fraction(3))
        .start(&lanes)
}

/// With 32 lines, as Gyre's tail has. Its default is 64.
pub fn reverb() -> Track {
    load("FdnReverb", (channels(3), channels(3))).with("Fdn Size (internal)", 0.5).start(&[])
}
