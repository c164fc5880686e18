//! Choosing, editing, testing and saving speakers.

use crate::files::{file, pick};
use crate::user::User;
use gyre_dsp::Direction;
use gyre_dsp::engine::{Loudspeaker, Param};
use gyre_plugin::editor::Host;

fn on_ring_of_four() -> User {
    let mut user = User::of_effect();
    user.host.plugin().bus.outputs = 8;
    user.automate(Param::Layout, "binaural");
    user.click_through(&["Layout", "Rings", "Ring of 4", "Layout", "Edit speakers…"]);
    user
}

fn speakers(user: &User) -> Vec<Loudspeaker> {
    user.host.document().shapes.speakers.as_ref().unwrap().speakers().into()
}

#[test]
fn a_named_layout_plays_outlasts_a_preset_and_says_when_the_track_is_too_narrow() {
    let mut user = on_ring_of_four();
    assert_eq!((speakers(&user).len(), user.text(Param::Layout).as_str()), (4, "auto"));
    user.click_through(&["Done", "Next preset"]);
    assert_eq!(speakers(&user).len(), 4);
    user.click_through(&["Layout", "Surround", "22.2"]);
    assert!(user.reads("22.2 needs 24 channels and this track has 8, so 7.1 plays instead."));
}

#[test]
fn on_a_mono_track_it_says_that_mono_plays() {
    let mut user = User::of_effect();
    user.host.plugin().bus.outputs = 1;
    user.click_through(&["Layout", "Binaural"]);
    assert!(user.reads("Binaural needs 2 channels and this track has 1, so Mono plays instead."));
}

#[test]
fn a_speaker_is_dragged_typed_added_and_removed() {
    let mut user = on_ring_of_four();
    let [front, right] = ["Speaker 1", "Speaker 2"].map(|name| user.rect(name).center());
    let middle = egui::pos2(front.x, right.y);
    user.drag(&[right, right.lerp(front, 0.1), middle + (front - middle) + (right - middle)]);
    assert_eq!(speakers(&user)[1].direction, Direction::degrees(45.0, 0.0));
    for (cell, text) in [("Distance of speaker 3", "2,5 m"), ("Trim of speaker 3", "-3")] {
        user.click(cell);
        user.enter(text);
    }
    assert_eq!((speakers(&user)[2].distance_m, speakers(&user)[2].gain_db), (Some(2.5), -3.0));
    user.click_through(&["Removal of speaker 4", "Mirror", "Add a speaker"]);
    let places: Vec<_> =
        speakers(&user).iter().map(|own| own.direction.azimuth().as_degrees()).collect();
    assert_eq!(places, [0.0, 315.0, 180.0, 90.0]);
}

#[test]
fn a_bad_edit_or_file_is_named_and_the_old_layout_plays_on() {
    let mut user = on_ring_of_four();
    let before = speakers(&user);
    user.click("Channel of speaker 2");
    user.enter("1");
    assert!(user.reads("speaker 1 has that channel too"));
    let twice = file(&user, "twice.csv", "azimuth\n10\n370");
    pick(&mut user, &["Open layout"], twice, "same direction as speaker 1");
    assert_eq!(speakers(&user), before);
}

#[test]
fn a_table_opens_with_its_assumption_and_is_saved_for_iem() {
    let mut user = on_ring_of_four();
    let pair = file(&user, "pair.csv", "azimuth\n-20\n20");
    pick(&mut user, &["Open layout"], pair, "taken as clockwise");
    let saved = user.folder.path().join("pair.json");
    pick(&mut user, &["Save layout"], saved.clone(), "Saved pair.json");
    let back = gyre_formats::speakers::read(&saved).unwrap().layout;
    assert_eq!(back.speakers()[0].direction, Direction::degrees(-20.0, 0.0));
}

#[test]
fn the_test_noise_goes_to_each_speaker_in_turn_and_stops_with_the_page() {
    let mut user = on_ring_of_four();
    user.click("Test all");
    let mut visited = Vec::new();
    for _ in 0..10 {
        visited.push(user.host.plugin().speaker_test.unwrap().channel);
        user.pause();
    }
    visited.dedup();
    assert_eq!(visited, [1, 2, 3, 4, 1]);
    user.click("Done");
    assert_eq!(user.host.plugin().speaker_test, None);
}
