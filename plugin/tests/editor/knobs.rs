//! Knobs and lists, and the gestures that they send the host.

use crate::user::User;
use egui::{Key, Modifiers, vec2};
use gyre_dsp::engine::{Kind, Param, Scope};
use gyre_plugin::editor::MIN_SIZE;

fn turn(user: &mut User, label: &str, upward: f32) {
    let at = user.rect(label).center();
    user.drag(&[at, at - vec2(0.0, upward / 2.0), at - vec2(0.0, upward)]);
}

#[test]
fn a_drag_is_one_gesture_and_shift_makes_it_fine() {
    let mut user = User::of_effect();
    turn(&mut user, "Width", 60.0);
    assert_eq!(user.value(Param::Width), 150.0);
    assert_eq!(user.host.plugin().gestures, [Param::Width]);
    user.hold_keys(Modifiers::SHIFT);
    turn(&mut user, "Width", 30.0);
    assert_eq!(user.value(Param::Width), 154.5);
}

#[test]
fn an_angle_turns_through_the_seam_without_end() {
    let mut user = User::of_effect();
    user.automate(Param::Azimuth, "170");
    turn(&mut user, "Azimuth", 260.0);
    assert_eq!(user.value(Param::Azimuth), -160.0);
}

#[test]
fn a_spin_of_the_wheel_is_one_gesture_and_one_step_of_undo() {
    let mut user = User::of_effect();
    user.wheel_at(user.rect("Azimuth").center(), 3);
    assert_eq!(user.value(Param::Azimuth), 15.0);
    assert_eq!(user.host.plugin().gestures, [Param::Azimuth]);
    user.click("Undo");
    assert_eq!(user.value(Param::Azimuth), 0.0);
}

#[test]
fn a_double_click_or_the_menu_resets_a_knob() {
    let mut user = User::of_effect();
    user.automate(Param::Width, "200");
    user.double_click_at(user.rect("Width").center());
    assert_eq!(user.value(Param::Width), 60.0);
    user.automate(Param::Width, "200");
    user.menu_at(user.rect("Width").center(), &["Reset"]);
    assert_eq!(user.value(Param::Width), 60.0);
}

#[test]
fn a_typed_value_takes_a_unit_and_a_bad_one_is_explained() {
    let mut user = User::of_effect();
    user.click("Azimuth value");
    user.enter("0,25 turn");
    assert_eq!(user.value(Param::Azimuth), 90.0);
    user.click("Azimuth value");
    user.type_text("12");
    user.press(Modifiers::NONE, Key::Escape);
    assert_eq!(user.value(Param::Azimuth), 90.0);
    user.click("Gain value");
    user.enter("99");
    assert!(user.reads("Gain: 99 dB is outside the range"));
    assert_eq!(user.value(Param::Gain), 0.0);
}

#[test]
fn a_knob_adds_up_two_drags_and_then_follows_automation() {
    let mut user = User::of_effect();
    turn(&mut user, "Width", 60.0);
    turn(&mut user, "Width", 20.0);
    assert!(user.reads("180°"));
    user.automate(Param::Width, "33");
    assert!(user.reads("33°"));
}

#[test]
fn the_help_line_explains_what_is_under_the_pointer() {
    let mut user = User::of_effect();
    user.point_at(user.rect("Turns").center());
    user.look();
    assert!(user.sees(Param::Turns.info().help));
}

#[test]
fn a_list_sets_its_choice_and_hides_what_no_longer_applies() {
    let mut user = User::of_effect();
    assert!(user.sees("Volume Time") && !user.sees("Threshold line"));
    user.click_through(&["Volume Sync", "1/8 dotted", "Volume Trigger", "Transient"]);
    assert_eq!(user.text(Param::VolumeSync), "1/8-dotted");
    assert!(!user.sees("Volume Time") && user.sees("Threshold line"));
}

#[test]
fn every_parameter_of_a_plugin_and_no_other_can_be_changed_in_the_smallest_window() {
    use Param::*;
    let modes = [
        [(Walk, "circle"), (Path, "linear"), (Oscillator, "ring"), (Tuning, "polynomial")],
        [(Path, "linear"), (PathMode, "manual"), (VolumeTrigger, "transient"), (Tuning, "equal")],
    ];
    let pages = [
        "Volume curve",
        "Azimuth curve",
        "Elevation curve",
        "Distance curve",
        "Pitch curve",
        "FM curve",
        "EQ curve",
        "Space page",
        "Room page",
        "Position page",
        "Glide page",
        "Spin page",
        "Walk page",
        "Path page",
        "Tone page",
        "Play page",
        "Spread page",
        "Tuning page",
        "OSC",
    ];
    for scope in [Scope::Effect, Scope::Synth] {
        let mut user = User::new(scope, MIN_SIZE);
        let mut unseen = Param::ALL.to_vec();
        user.automate(VolumeBand, "low");
        user.automate(Eq, "linear-phase");
        user.click("More");
        for (mode, page) in modes.iter().flat_map(|mode| pages.map(|page| (mode, page))) {
            mode.iter().for_each(|(param, text)| user.automate(*param, text));
            if user.sees(page) {
                user.click(page);
            }
            let shown: Vec<Param> =
                unseen.extract_if(.., |param| user.sees(param.info().name)).collect();
            for param in shown {
                let (settings, at) =
                    (user.host.plugin().settings, user.rect(param.info().name).center());
                let at_top = settings.get(param) == param.range().1;
                match param.info().kind {
                    Kind::Switch => user.click_at(at),
                    Kind::Choice(_) => user.wheel_at(at, -1),
                    _ if param == LookAhead => user.wheel_at(at, -1),
                    _ => user.wheel_at(at, if at_top { -1 } else { 1 }),
                }
                assert_ne!(user.value(param), settings.get(param), "{param:?}");
                user.host.plugin().settings = settings;
                user.look();
            }
        }
        let foreign =
            Param::ALL.iter().copied().filter(|param| !param.info().scope.includes(scope));
        assert_eq!(unseen, foreign.collect::<Vec<_>>());
    }
}

#[test]
fn the_graph_says_when_no_sidechain_sounds_and_its_line_sets_the_threshold() {
    let mut user = User::with_volume(&[(0.0, 0.0), (1.0, 1.0)]);
    user.click_through(&["Volume Trigger", "Transient", "Trigger Source", "Sidechain"]);
    assert!(user.reads("Nothing reaches the sidechain"));
    user.host.plugin().sidechain = vec![0.5; 480];
    user.look();
    assert!(!user.reads("Nothing reaches the sidechain"));
    let handle = user.rect("Threshold line").center();
    user.drag(&[handle, user.graph(0.9, 0.6), user.graph(0.9, 0.8)]);
    assert_eq!(
        (user.value(Param::Threshold), user.points(gyre_dsp::engine::CurveId::Volume).len()),
        (-12.0, 2)
    );
}
