//! Undo and redo.

use crate::user::User;
use egui::{Key, Modifiers, vec2};
use gyre_dsp::engine::{CurveId, Param, Settings};
use gyre_plugin::editor::{Document, Editor, Host};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use std::sync::Arc;

type Place = (f32, f32);

#[derive(Clone, Debug)]
enum Gesture {
    Clicks(&'static [&'static str]),
    DoubleClick(&'static str, Place),
    Drag(&'static str, Place, Place),
    Wheel(&'static str, i8),
}

fn gestures() -> impl Strategy<Value = Gesture> {
    const CLICKS: &[&[&str]] = &[
        &["Volume curve"],
        &["Azimuth curve"],
        &["EQ curve"],
        &["Select"],
        &["Pencil"],
        &["Step brush"],
        &["Snap"],
        &["Edit", "Flip"],
        &["Edit", "Reverse"],
        &["Edit", "Double"],
        &["Edit", "Halve"],
        &["Edit", "Select all"],
        &["Shapes", "Flat"],
        &["Next preset"],
        &["Previous preset"],
        &["Bypass"],
    ];
    let place = || (0.0..1.0_f32, 0.0..1.0_f32);
    let canvas = || select(["Curve", "Curve", "View from above"].as_slice());
    let knob = || select(["Azimuth", "Width", "Gain", "Height"].as_slice());
    prop_oneof![
        3 => select(CLICKS).prop_map(Gesture::Clicks),
        2 => (canvas(), place()).prop_map(|(label, at)| Gesture::DoubleClick(label, at)),
        3 => (canvas(), place(), (-0.2..1.2_f32, -0.2..1.2_f32)).prop_map(|(label, from, to)| Gesture::Drag(label, from, to)),
        1 => (knob(), (0.0..1.0_f32, -3.0..2.0_f32)).prop_map(|(label, to)| Gesture::Drag(label, (0.5, 0.5), to)),
        1 => (knob(), -3..=3_i8).prop_map(|(label, notches)| Gesture::Wheel(label, notches)),
    ]
}

fn perform(user: &mut User, gesture: &Gesture) {
    match *gesture {
        Gesture::Clicks(labels) => user.click_through(labels),
        Gesture::DoubleClick(label, at) => user.double_click_at(user.rect(label).lerp_inside(at)),
        Gesture::Drag(label, from, to) => {
            let [from, to] = [from, to].map(|at| user.rect(label).lerp_inside(at));
            user.drag(&[from, from.lerp(to, 0.5), to]);
        }
        Gesture::Wheel(label, notches) => user.wheel_at(user.rect(label).center(), notches),
    }
}

fn state(user: &User) -> (Settings, Arc<Document>) {
    (user.host.settings(), user.host.document())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(6),
        failure_persistence: None,
        max_shrink_iters: 40,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_run_of_edits_is_undone_and_redone_one_gesture_at_a_time(
        run in prop::collection::vec(gestures(), 6..20),
    ) {
        let mut user = User::of_effect();
        user.automate(Param::Path, "centripetal");
        let mut states = vec![state(&user)];
        for gesture in &run {
            perform(&mut user, gesture);
            states.push(state(&user));
            prop_assert!(user.host.plugin().held.is_empty());
            for &id in CurveId::EVERY {
                let in_range = |x, y| id.x_range().contains(&x) && id.y_range().contains(&y);
                prop_assert!(user.points(id).iter().all(|point| in_range(point.x, point.y)));
            }
        }
        states.dedup();
        for earlier in states.iter().rev().skip(1) {
            user.press(Modifiers::COMMAND, Key::Z);
            prop_assert!(state(&user) == *earlier);
        }
        for later in &states[1..] {
            user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
            prop_assert!(state(&user) == *later);
        }
    }
}

#[test]
fn host_automation_never_enters_the_history() {
    let mut user = User::of_effect();
    user.automate(Param::Azimuth, "10");
    user.pull(&[user.graph(0.5, 1.0), user.graph(0.5, 0.5)]);
    user.automate(Param::Azimuth, "20");
    user.button(user.graph(0.5, 0.5), egui::PointerButton::Primary, false);
    user.automate(Param::Azimuth, "30");
    user.click_through(&["Undo", "Undo"]);
    assert_eq!((user.points(CurveId::Volume).len(), user.value(Param::Azimuth)), (2, 30.0));
    user.click("Redo");
    assert_eq!((user.points(CurveId::Volume).len(), user.value(Param::Azimuth)), (3, 30.0));
}

#[test]
fn undo_does_not_reach_back_past_state_that_the_host_loaded() {
    let mut user = User::of_effect();
    user.click_through(&["Shapes", "Saw"]);
    user.give(CurveId::Volume, &[(0.5, 0.5)]);
    user.click("Undo");
    user.assert_points(CurveId::Volume, &[(0.5, 0.5)]);
}

#[test]
fn closing_the_window_ends_an_open_gesture_and_keeps_the_history() {
    let mut user = User::of_effect();
    let knob = user.rect("Width").center();
    user.pull(&[knob, knob - vec2(0.0, 60.0)]);
    assert_eq!(user.host.plugin().held, [Param::Width]);
    let open = |user: &User| Editor::new(Box::new(user.host.clone()));
    let blank = open(&user);
    let memory = std::mem::replace(user.harness.state_mut(), blank).close();
    assert_eq!(user.host.plugin().held, []);
    user.button(knob - vec2(0.0, 60.0), egui::PointerButton::Primary, false);
    *user.harness.state_mut() = open(&user).with_memory(memory);
    assert_eq!(user.value(Param::Width), 150.0);
    user.click("Undo");
    assert_eq!(user.value(Param::Width), 60.0);
}
