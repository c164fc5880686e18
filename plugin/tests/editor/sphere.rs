//! The view from above.

use crate::user::User;
use egui::{Modifiers, Pos2, vec2};
use gyre_dsp::Direction;
use gyre_dsp::engine::{Designer, Engine, EqMode, Param, Setup, Source, Transport};
use gyre_plugin::editor::Host;

/// Where a direction is drawn.
fn place(user: &User, azimuth: f32, elevation: f32) -> Pos2 {
    let (horizon, (right, front)) = (user.rect("View from above"), azimuth.to_radians().sin_cos());
    horizon.center() + vec2(right, -front) * horizon.width() / 2.0 * (1.0 - elevation.abs() / 90.0)
}

fn drag(user: &mut User, way: &[(f32, f32)]) {
    let way: Vec<Pos2> =
        way.iter().map(|&(azimuth, elevation)| place(user, azimuth, elevation)).collect();
    user.drag(&way);
}

fn angles(user: &User) -> (f32, f32) {
    (user.value(Param::Azimuth), user.value(Param::Elevation))
}

fn nodes(user: &User) -> Vec<(f64, f64)> {
    let rounded = |node: &Direction| {
        (node.azimuth().as_degrees().round(), node.elevation().as_degrees().round())
    };
    user.host.document().shapes.path.iter().map(rounded).collect()
}

#[test]
fn the_source_drags_through_the_seam_in_one_gesture() {
    let mut user = User::of_effect();
    drag(&mut user, &[(0.0, 0.0), (90.0, 0.0), (175.0, 0.0), (-175.0, 0.0), (-150.0, 30.0)]);
    assert_eq!(angles(&user), (-150.0, 30.0));
    assert_eq!(user.host.plugin().gestures, [Param::Azimuth, Param::Elevation]);
    user.click("Undo");
    assert_eq!(angles(&user), (0.0, 0.0));
}

#[test]
fn a_drag_allows_for_turns_and_keeps_to_its_half_of_the_sphere() {
    let mut user = User::of_effect();
    user.automate(Param::Turns, "1.25");
    user.automate(Param::Elevation, "-20");
    drag(&mut user, &[(90.0, 20.0), (120.0, 45.0)]);
    assert_eq!(angles(&user), (30.0, -45.0));
    user.hold_keys(Modifiers::COMMAND);
    drag(&mut user, &[(120.0, 45.0), (150.0, 0.0)]);
    assert_eq!(angles(&user), (60.0, -45.0));
}

#[test]
fn a_source_that_went_over_the_pole_is_dragged_without_a_leap_in_its_parameters() {
    let mut user = User::of_effect();
    user.automate(Param::Elevation, "150");
    drag(&mut user, &[(180.0, 30.0), (-170.0, 40.0)]);
    assert_eq!(angles(&user), (10.0, 140.0));
}

#[test]
fn a_click_places_the_source_and_the_gauge_takes_it_below_the_horizon() {
    let mut user = User::of_effect();
    user.click_at(place(&user, -60.0, 0.0));
    let horizon = user.rect("View from above");
    user.click_at(user.rect("Height").center() + vec2(0.0, horizon.height() / 4.0));
    assert_eq!(angles(&user), (-60.0, -45.0));
}

#[test]
fn nodes_are_added_in_their_span_dragged_typed_and_deleted() {
    let mut user = User::of_effect();
    user.click_through(&["Path page", "Smooth"]);
    user.double_click_at(place(&user, 135.0, 20.0));
    assert_eq!(
        nodes(&user),
        [(0.0, 0.0), (90.0, 30.0), (135.0, 20.0), (180.0, 0.0), (270.0, 30.0)]
    );
    drag(&mut user, &[(90.0, 30.0), (60.0, 50.0)]);
    user.double_click_at(place(&user, 180.0, 0.0));
    user.menu_at(place(&user, 270.0, 30.0), &["Type its elevation…"]);
    user.enter("-15");
    assert_eq!(nodes(&user), [(0.0, 0.0), (60.0, 50.0), (135.0, 20.0), (270.0, -15.0)]);
    assert_eq!(angles(&user), (0.0, 0.0));
}

#[test]
fn on_a_turned_and_tilted_path_the_engine_plays_a_node_where_it_was_dropped() {
    let mut user = User::of_effect();
    for (param, text) in [
        (Param::Path, "linear"),
        (Param::PathMode, "manual"),
        (Param::Azimuth, "40"),
        (Param::Turns, "0.125"),
        (Param::Elevation, "25"),
    ] {
        user.automate(param, text);
    }
    drag(&mut user, &[(85.0, 25.0), (-20.0, 50.0)]);
    let material = Designer::new(48_000.0).design(&user.host.document().shapes, EqMode::Off, None);
    let mut engine =
        Engine::new(Setup::new(48_000.0, Source::Mono, 2), &user.host.settings(), material);
    engine.process(&mut [&mut [0.0; 64], &mut [0.0; 64]], &Transport::rolling(0.0, 120.0), []);
    let miss = engine.readout().position.distance_to(Direction::degrees(-20.0, 50.0));
    assert!(miss.as_degrees() < 0.01, "{miss:?}");
}

#[test]
fn the_true_position_is_given_in_words() {
    let mut user = User::of_effect();
    user.host.plugin().readout.position = Direction::degrees(-35.0, -12.0);
    user.look();
    assert!(user.sees("35° left, 12° down"));
}

/// Where a place on the ground is drawn, in a view that reaches `reach_m`.
fn ground(user: &User, reach_m: f32, right_m: f32, front_m: f32) -> Pos2 {
    let horizon = user.rect("View from above");
    horizon.center() + vec2(right_m, -front_m) * horizon.width() / 2.0 / reach_m
}

#[test]
fn distance_turns_the_view_to_metres_where_a_drag_keeps_the_height_above_the_ground() {
    let mut user = User::of_effect();
    user.automate(Param::Elevation, "30");
    user.automate(Param::Distance, "6");
    user.drag(&[(0.0, 5.196), (2.0, 3.0), (4.0, 0.0)].map(|(x, y)| ground(&user, 10.0, x, y)));
    assert_eq!((angles(&user), user.value(Param::Distance)), ((90.0, 37.0), 5.0));
    user.hold_keys(Modifiers::COMMAND);
    user.drag(&[(4.0, 0.0), (0.0, -9.0)].map(|(x, y)| ground(&user, 10.0, x, y)));
    assert_eq!((angles(&user).0.abs(), user.value(Param::Distance)), (180.0, 5.0));
    user.hold_keys(Modifiers::NONE);
    user.click("Angles");
    drag(&mut user, &[(180.0, 37.0), (-90.0, 0.0)]);
    assert_eq!((angles(&user), user.value(Param::Distance)), ((-90.0, 0.0), 5.0));
}

#[test]
fn the_plan_zooms_by_its_buttons_and_the_wheel() {
    let mut user = User::of_effect();
    user.click_through(&["Metres", "Zoom out"]);
    user.click_at(ground(&user, 5.0, -3.0, 0.0));
    assert_eq!(user.value(Param::Distance), 3.0);
    user.hold_keys(Modifiers::COMMAND);
    user.wheel_at(ground(&user, 5.0, 2.0, 2.0), -3);
    user.hold_keys(Modifiers::NONE);
    user.click_at(ground(&user, 50.0, 30.0, 0.0));
    assert_eq!((angles(&user), user.value(Param::Distance)), ((90.0, 0.0), 30.0));
}

#[test]
fn a_fly_by_is_two_nodes_in_the_room_that_are_dragged_added_to_and_typed() {
    let mut user = User::of_effect();
    user.menu_at(place(&user, 120.0, 30.0), &["Start a path from", "Fly-by"]);
    assert!(user.host.settings().has_room_path() && user.value(Param::Doppler) == 100.0);
    user.drag(&[(40.0, 3.0), (30.0, 10.0), (0.0, -30.0)].map(|(x, y)| ground(&user, 50.0, x, y)));
    user.double_click_at(ground(&user, 50.0, -10.0, -10.0));
    user.menu_at(ground(&user, 50.0, -40.0, 3.0), &["Type its distance…"]);
    user.enter("25 m");
    assert_eq!(nodes(&user), [(274.0, 0.0), (225.0, 0.0), (180.0, 0.0)]);
    let metres: Vec<f64> = user.host.document().shapes.nodes().map(|node| node.1).collect();
    assert_eq!(metres, [25.0, 14.0, 30.0]);
}

#[test]
fn a_node_that_is_dragged_further_off_takes_its_path_into_the_room_in_one_step() {
    let mut user = User::of_effect();
    user.click_through(&["Path page", "Smooth", "Metres"]);
    user.drag(&[(0.0, -1.0), (0.0, -1.4), (0.0, -1.8)].map(|(x, y)| ground(&user, 2.0, x, y)));
    assert!(user.host.settings().has_room_path());
    assert!((user.host.document().shapes.nodes().nth(2).unwrap().1 - 1.8).abs() < 1e-9);
    user.click("Undo");
    assert!(!user.host.settings().has_room_path());
}
