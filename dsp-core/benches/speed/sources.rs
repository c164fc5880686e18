//! What the engine alone costs, at rest and in motion.

use crate::player::Player;
use crate::race::race;
use gyre_dsp::engine::{Param, Shapes, Source};
use std::hint::black_box;

const FRAMES: usize = 256;

fn playing(settings: &str) -> impl FnMut() + use<> {
    let mut player = Player::new(Source::Stereo, settings, &Shapes::default(), FRAMES);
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
    let Player { input, mut audio, .. } =
        Player::new(Source::Stereo, "", &Shapes::default(), FRAMES);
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
            ("Defaults", &mut playing("")),
            ("Panned and still", &mut playing("azimuth=40 gain=-3")),
            ("Spinning in stereo", &mut playing("spin=1")),
            ("Automated in stereo", &mut automated("")),
            ("Automated in third order", &mut automated("layout=ambi3")),
            ("Spinning in 7.1.4", &mut playing("spin=1 layout=7.1.4")),
            ("Spinning in third order", &mut playing("spin=1 layout=ambi3")),
            ("Spinning in seventh order", &mut playing("spin=1 layout=ambi7")),
            ("Spinning on headphones", &mut playing("spin=1 layout=binaural")),
            ("Still on headphones", &mut playing("layout=binaural")),
        ],
    );
}
