//! What Gyre costs when it has nothing to do.

use crate::clap::gyre;
use crate::loading::gentle_eq;
use crate::reference;
use crate::sources::race_tracks;
use crate::track::Track;
use serde_json::json;

pub fn run() {
    print(
        "At its defaults",
        0.5,
        vec![
            ("A gain loop", reference::gain(2)),
            ("Gyre", gyre((2, 2), json!({}), &[])),
            ("The host, with a plugin that does nothing", reference::null(2)),
        ],
    );
    let on_headphones = |spin_hz: u8| {
        let parameters = json!({
            "layout": "binaural", "spin": spin_hz, "distance": 3, "doppler": 100, "room": 50
        });
        gyre((2, 2), json!({ "parameters": parameters, "curves": gentle_eq() }), &[])
    };
    for (title, level) in [("On sound", 0.5), ("On silence", 0.0), ("On denormals", 1e-39)] {
        print(
            title,
            level,
            vec![
                ("A gain loop", reference::gain(2)),
                ("Panned", gyre((2, 2), json!({ "parameters": { "azimuth": 40 } }), &[])),
                ("EQ, Doppler, room and headphones", on_headphones(0)),
                ("The same, spinning", on_headphones(1)),
            ],
        );
    }
}

fn print(title: &str, level: f32, rivals: Vec<(&str, Track)>) {
    let (names, mut tracks): (Vec<_>, Vec<_>) = rivals.into_iter().unzip();
    crate::race::print(title, &names, &race_tracks(&mut tracks, level));
}
