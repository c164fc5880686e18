//! A mix of moving stereo tracks in third order. Of each ten, two have an EQ and one has a room.

use crate::clap::gyre;
use crate::iem::{self, Panning, chain};
use crate::loading::{gentle_eq, resident_mb, status};
use crate::race::median_ns;
use crate::reference;
use crate::sources::{LAPS, ORBIT};
use crate::track::{Buffers, RATE_HZ, Track};
use serde_json::json;

const FRAMES: usize = 128;

fn of_gyre(tracks: usize) -> Vec<Track> {
    let track = |index: usize| match index % 10 {
        0 => gyre((2, 16), json!({ "parameters": { "doppler": 100, "room": 50 } }), &ORBIT),
        1 | 2 => gyre((2, 16), json!({ "curves": gentle_eq() }), &[LAPS]),
        _ => gyre((2, 16), json!({}), &[LAPS]),
    };
    (0..tracks).map(track).collect()
}

/// Its rooms are mono, and share one reverb, as a user of IEM's would have it.
fn of_iem(tracks: usize) -> Vec<Track> {
    let encoder = || iem::encoder(3, Panning::BlockWise);
    let track = |index: usize| match index % 10 {
        0 => chain([iem::room_encoder()]),
        1 | 2 => chain([iem::equaliser(), encoder()]),
        _ => chain([encoder()]),
    };
    (0..tracks).map(track).chain([iem::reverb()]).collect()
}

fn of_nothing(tracks: usize) -> Vec<Track> {
    (0..tracks).map(|_| reference::null(16)).collect()
}

pub fn run() {
    let (mut rows, mut rivals) = (Vec::new(), Vec::new());
    let makers = [of_gyre, of_iem, of_nothing];
    for (name, make) in ["Gyre", "IEM", "A plugin that does nothing"].into_iter().zip(makers) {
        let before_threads = status("Threads:");
        for count in [10, 100] {
            let (before_mb, mut buffers) = (resident_mb(), Buffers::new(FRAMES, 0.5));
            let mut tracks = make(count);
            buffers.play_for(2.0, &mut tracks);
            rows.push((
                name,
                count,
                resident_mb() - before_mb,
                status("Threads:") - before_threads,
            ));
            rivals.push(move || buffers.play(&mut tracks));
        }
    }
    println!("\n| Mix | Tracks | % of one core | MB | Threads added |\n|---|---|---|---|---|");
    for ((name, count, mb, threads), time_ns) in rows.iter().zip(median_ns(FRAMES, &mut rivals)) {
        let load_percent = time_ns * RATE_HZ as f64 / 1e7;
        println!("| {name} | {count} | {load_percent:.2} | {mb:.0} | {threads} |");
    }
}
