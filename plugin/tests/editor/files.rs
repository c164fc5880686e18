//! EQ, Scala and SOFA files, through a dialog that the test answers.

use crate::user::User;
use gyre_dsp::engine::{CurveId, Param};
use gyre_plugin::editor::{Host, Picked};
use std::path::PathBuf;

const TABLE: &str = "frequency,gain\n100,0\n1000,6\n10000,0\n";

pub fn file(user: &User, name: &str, contents: &str) -> PathBuf {
    let path = user.folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    path
}

/// Lets the file's thread finish. The limit only keeps a fault from hanging the test.
#[track_caller]
fn wait_until(user: &mut User, done: impl Fn(&User) -> bool) {
    for _ in 0..6000 {
        user.look();
        if done(user) {
            return user.look();
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    panic!("it never happened; the window reads {:?}", user.texts());
}

#[track_caller]
pub fn pick(user: &mut User, clicks: &[&str], path: PathBuf, outcome: &str) {
    user.click_through(clicks);
    user.dialog.send(Picked::File(path)).unwrap();
    wait_until(user, |user| user.reads(outcome));
}

fn db_at_1_khz(user: &User) -> f64 {
    user.host.document().shapes[CurveId::Eq].curve.value_at(1000_f64.log2())
}

#[test]
fn the_editor_works_on_while_a_dialog_is_open_and_then_imports_the_eq() {
    let mut user = User::of_effect();
    user.click_through(&["EQ curve", "Import…", "Bypass"]);
    assert_eq!(user.text(Param::Bypass), "on");
    user.dialog.send(Picked::File(file(&user, "bump.csv", TABLE))).unwrap();
    wait_until(&mut user, |user| user.reads("Imported bump.csv"));
    assert!((db_at_1_khz(&user) - 6.0).abs() < 0.2);
    user.click("Undo");
    assert_eq!((db_at_1_khz(&user), user.text(Param::Bypass).as_str()), (0.0, "on"));
}

#[test]
fn a_bad_eq_file_is_named_and_the_curve_stays() {
    let mut user = User::of_effect();
    user.give(CurveId::Eq, &[(10.0, 3.0)]);
    let path = file(&user, "letter.txt", "Dear all,\nthis is no EQ.\n");
    pick(&mut user, &["EQ curve", "Import…"], path, "letter.txt");
    user.assert_points(CurveId::Eq, &[(10.0, 3.0)]);
}

#[test]
fn each_export_holds_the_drawn_curve() {
    let mut user = User::of_effect();
    user.click_through(&["EQ curve", "Shapes", "Tilt"]);
    for (row, name, start) in [("GraphicEQ…", "a.txt", "GraphicEQ"), ("CSV…", "b.csv", "frequency")]
    {
        let path = user.folder.path().join(name);
        pick(&mut user, &["Export", row], path.clone(), &format!("Exported {name}"));
        assert!(std::fs::read_to_string(&path).unwrap().starts_with(start));
        let read = gyre_formats::eq::read(&path).unwrap().curve.value_at(1000_f64.log2());
        assert!((read - db_at_1_khz(&user)).abs() < 0.25);
    }
}

#[test]
fn with_no_dialog_the_window_says_so_and_takes_a_typed_path() {
    let mut user = User::of_effect();
    user.click_through(&["EQ curve", "Import…"]);
    user.dialog.send(Picked::Unavailable).unwrap();
    wait_until(&mut user, |user| user.reads("No file dialog could open"));
    let path = file(&user, "bump.csv", TABLE);
    user.enter(path.to_str().unwrap());
    wait_until(&mut user, |user| db_at_1_khz(user) > 5.0);
}

#[test]
fn a_scale_and_a_key_map_are_loaded_named_and_cleared() {
    let mut user = User::of_synth();
    let scale = file(&user, "a.scl", "Bare fifths\n2\n3/2\n2/1\n");
    pick(&mut user, &["Tuning page", "Load a Scala scale"], scale, "Bare fifths");
    assert_eq!(user.text(Param::Tuning), "scala");
    let keymap = file(&user, "low-a.kbm", "0\n0\n127\n60\n69\n432\n0\n");
    pick(&mut user, &["Load a Scala key map"], keymap, "low-a");
    assert_eq!(user.host.document().shapes.keymap.as_ref().unwrap().reference_hz, 432.0);
    user.click_through(&["Clear the scale", "Clear the key map"]);
    assert_eq!(user.host.document().shapes, Default::default());
}

#[test]
fn a_sofa_file_is_offered_for_headphones_named_and_cleared() {
    let mut user = User::of_effect();
    assert!(!user.sees("Load a SOFA file"));
    let path = user.folder.path().join("ears.sofa");
    pick(&mut user, &["Layout", "Binaural", "Load a SOFA file"], path.clone(), "ears.sofa");
    assert_eq!(user.host.document().sofa, Some(path));
    user.click("Clear the SOFA file");
    assert_eq!(user.host.document().sofa, None);
}

#[test]
fn a_preset_file_opens_under_the_name_of_the_file() {
    let mut user = User::of_effect();
    let path = file(&user, "Gift.gyre", r#"{"format": 1, "parameters": {"width": 10}}"#);
    pick(&mut user, &["Presets", "Open a file…"], path, "Gift");
    assert_eq!(user.value(Param::Width), 10.0);
}
