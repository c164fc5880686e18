//! What one moving source costs and how clean it is, on each kind of layout.

use crate::clap::gyre;
use crate::iem::{self, Panning::*, binaural_decoder, chain, encoder, speaker_decoder};
use crate::race::median_ns;
use crate::reference;
use crate::track::{Buffers, Lane, MOST_FRAMES, RATE_HZ, Track, laps};
use realfft::RealFftPlanner;
use serde_json::{Value, json};
use std::f64::consts::TAU;

const TONE_HZ: f64 = 1000.0;
/// The motion itself makes lines nearer to the tone than this. Blocks make them from 187.5 Hz on.
const NEAREST_SIDEBAND_HZ: f64 = 100.0;
const NULL: &str = "The host, with a plugin that does nothing";

pub const LAPS: Lane = ("Azimuth", laps);
/// One lap in 4 s, between about 2 and 4 m.
pub const ORBIT: [Lane; 2] = [
    ("Azimuth", |seconds| laps(seconds / 4.0)),
    ("Distance", |seconds| 0.245 + 0.025 * (TAU * seconds / 4.0).sin()),
];

pub fn run() {
    for (order, channels) in [(3, 16), (7, 64)] {
        let layout = json!({ "parameters": { "layout": format!("ambi{order}") } });
        compare(
            &format!("Order {order}"),
            channels,
            vec![
                ("Gyre", gyre((2, channels), layout, &[LAPS])),
                ("IEM StereoEncoder", chain([encoder(order, BlockWise)])),
                ("The same, sample-wise", chain([encoder(order, SampleWise)])),
                ("Copying the input to each output", reference::copier(channels)),
            ],
        );
    }
    let headphones = |order, panning| chain([encoder(order, panning), binaural_decoder(order)]);
    compare(
        "Headphones",
        2,
        vec![
            ("Gyre", gyre((2, 2), json!({ "parameters": { "layout": "binaural" } }), &[LAPS])),
            ("IEM StereoEncoder and BinauralDecoder, order 3", headphones(3, BlockWise)),
            ("The same, sample-wise", headphones(3, SampleWise)),
            ("The same, sample-wise at order 7", headphones(7, SampleWise)),
        ],
    );
    let on_dome = |speakers: usize, size: u8| {
        let preset = json!({ "speakers": dome_layout(speakers), "parameters": { "size": size } });
        gyre((2, speakers), preset, &[LAPS])
    };
    let decoded = |panning| chain([encoder(3, panning), speaker_decoder(&dome(24))]);
    compare(
        "A dome of 24 speakers",
        24,
        vec![
            ("Gyre", on_dome(24, 0)),
            ("Gyre at a Size of 30 %", on_dome(24, 30)),
            ("IEM StereoEncoder and AllRADecoder, order 3", decoded(BlockWise)),
            ("The same, sample-wise", decoded(SampleWise)),
        ],
    );
    let counts = [8, 16, 24, 36, 64];
    let mut tracks: Vec<_> =
        counts.iter().flat_map(|count| [0, 30].map(|size| on_dome(*count, size))).collect();
    println!("\n| Speakers | ns a frame | At a Size of 30 % |\n|---|---|---|");
    for (count, times_ns) in counts.iter().zip(race_tracks(&mut tracks, 0.5).chunks(2)) {
        println!("| {count} | {:.1} | {:.1} |", times_ns[0], times_ns[1]);
    }
}

pub fn run_room() {
    let room = json!({ "parameters": { "layout": "ambi3", "doppler": 100, "room": 50 } });
    compare(
        "Doppler and a room, mono to order 3",
        16,
        vec![
            ("Gyre", gyre((1, 16), room, &ORBIT)),
            ("IEM RoomEncoder and FdnReverb", chain([iem::room_encoder(), iem::reverb()])),
        ],
    );
}

/// (azimuth, elevation) in degrees: half of them at the ears' height, a third at 30°, the rest at 60°.
fn dome(speakers: usize) -> Vec<(f64, f64)> {
    let rings = [speakers / 2, speakers / 3, speakers - speakers / 2 - speakers / 3];
    let ring = |(count, elevation): (usize, f64)| {
        (0..count).map(move |at| ((at as f64 + 0.5) * 360.0 / count as f64 - 180.0, elevation))
    };
    rings.into_iter().zip([0.0, 30.0, 60.0]).flat_map(ring).collect()
}

pub fn dome_layout(speakers: usize) -> Value {
    let speaker = |(channel, (azimuth, elevation)): (u8, (f64, f64))| json!({ "channel": channel, "azimuth": azimuth, "elevation": elevation });
    json!({ "speakers": (1..).zip(dome(speakers)).map(speaker).collect::<Value>() })
}

/// Each track's time for a frame of noise at `level`.
pub fn race_tracks(tracks: &mut [Track], level: f32) -> Vec<f64> {
    let rivals = tracks.chunks_mut(1).map(|track| {
        let mut buffers = Buffers::new(MOST_FRAMES, level);
        buffers.play_for(2.0, track);
        move || buffers.play(track)
    });
    median_ns(MOST_FRAMES, &mut rivals.collect::<Vec<_>>())
}

fn compare(title: &str, channels: usize, rivals: Vec<(&str, Track)>) {
    let (names, mut tracks): (Vec<_>, Vec<_>) = rivals.into_iter().unzip();
    tracks.push(reference::null(channels));
    let times_ns = race_tracks(&mut tracks, 0.5);
    println!("\n| {title} | ns a frame | Times Gyre | Worst sideband, dB |\n|---|---|---|---|");
    for ((name, track), time_ns) in names.iter().zip(tracks.chunks_mut(1)).zip(&times_ns) {
        let sideband_db = sideband_db(track, channels);
        println!("| {name} | {time_ns:.1} | {:.2} | {sideband_db:.0} |", time_ns / times_ns[0]);
    }
    println!("| {NULL} | {:.1} | | |", times_ns[names.len()]);
}

/// The strongest line far from a tone in any channel, under the strongest of all.
fn sideband_db(track: &mut [Track], channels: usize) -> f64 {
    let (lead_in, length) = (4 * RATE_HZ, 4 * RATE_HZ);
    let (mut buffers, mut heard) = (Buffers::new(MOST_FRAMES, 0.0), vec![Vec::new(); channels]);
    while buffers.song_frame < lead_in + length {
        for (sample, frame) in buffers.inputs[0].0.iter_mut().zip(buffers.song_frame..) {
            *sample = (0.5 * (TAU * TONE_HZ * frame as f64 / RATE_HZ as f64).sin()) as f32;
        }
        buffers.inputs[1] = buffers.inputs[0].clone();
        buffers.play(track);
        heard.iter_mut().zip(&buffers.outputs).for_each(|(all, block)| all.extend(block.0));
    }
    assert!(buffers.is_sounding(), "a rival is silent");
    let transform = RealFftPlanner::<f64>::new().plan_fft_forward(length);
    let (mut bins, mut strongest, mut worst) = (transform.make_output_vec(), 0.0_f64, 0.0_f64);
    // Hann's window squared, whose skirt is far below 32-bit rounding at that distance.
    let window = |frame: usize| (0.5 * TAU * frame as f64 / length as f64).sin().powi(4);
    for samples in heard {
        let windowed = samples[lead_in..].iter().enumerate();
        let mut windowed: Vec<_> = windowed.map(|(at, own)| f64::from(*own) * window(at)).collect();
        transform.process(&mut windowed, &mut bins).expect("the lengths are its own");
        for (index, bin) in bins.iter().enumerate() {
            strongest = strongest.max(bin.norm_sqr());
            if ((index * RATE_HZ) as f64 / length as f64 - TONE_HZ).abs() > NEAREST_SIDEBAND_HZ {
                worst = worst.max(bin.norm_sqr());
            }
        }
    }
    10.0 * (worst / strongest).log10()
}
