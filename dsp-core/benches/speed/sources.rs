//! What the effect costs at rest, in motion, and on silence and denormals.

use crate::player::{Player, drawn_eq};
use crate::race::race;
use gyre_dsp::engine::{Param, Shapes, Source};
use std::hint::black_box;

const FRAMES: usize = 256;

fn playing(settings: &str, shapes: &Shapes, input_gain: f32) -> impl FnMut() + use<> {
    let mut player =
        Player::new(Source::Stereo, settings, shapes, FRAMES).with_input_gain(input_gain);
    move || player.block()
}

/// One lap a second, in one step for each block.
fn automated(settings: &str) -> impl FnMut() + use<> {
    let mut player = Player::new(Source::Stereo, settings, &Shapes::default(), FRAMES);
    move || {
        player.settings.set(Param::Azimuth, (player.song_frame % 48_000) as f32 * 0.0075 - 180.0);
        player.engine.set(&player.settings);
        player.block()
    }
}

pub fn run() {
    let (flat, drawn) = (&Shapes::default(), &drawn_eq(5.0));
    let Player { input, mut audio, .. } = Player::new(Source::Stereo, "", flat, FRAMES);
    let mut gain_loop = || {
        for channel in &mut audio {
            channel.copy_from_slice(&input);
            let gain = black_box(0.9);
            black_box(channel).iter_mut().for_each(|sample| *sample *= gain);
        }
    };
    race(
        "The engine on a stereo input",
        FRAMES,
        &mut [
            ("A gain loop", &mut gain_loop),
            ("Defaults", &mut playing("", flat, 1.0)),
            ("Panned and still", &mut playing("azimuth=40 gain=-3", flat, 1.0)),
            ("Spinning in stereo", &mut playing("spin=1", flat, 1.0)),
            ("Automated in stereo", &mut automated("")),
            ("Automated in third order", &mut automated("layout=ambi3")),
            ("Spinning in 7.1.4", &mut playing("spin=1 layout=7.1.4", flat, 1.0)),
            ("Spinning in third order", &mut playing("spin=1 layout=ambi3", flat, 1.0)),
            ("Spinning in seventh order", &mut playing("spin=1 layout=ambi7", flat, 1.0)),
            ("Spinning on headphones", &mut playing("spin=1 layout=binaural", flat, 1.0)),
            ("Still on headphones", &mut playing("layout=binaural", flat, 1.0)),
        ],
    );
    let busy = "spin=1 oscillator=shift layout=binaural";
    race(
        "Shift, EQ and headphones",
        FRAMES,
        &mut [
            ("On sound", &mut playing(busy, drawn, 1.0)),
            ("On denormals", &mut playing(busy, drawn, 1e-39)),
            ("On sound at -260 dB", &mut playing(busy, drawn, 1e-13)),
            ("On silence", &mut playing(busy, drawn, 0.0)),
        ],
    );
}
