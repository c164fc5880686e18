use crate::assert_refused;
use gyre_formats::UserSettings;
use serde_json::{Value, json};
use std::fs;

#[test]
fn a_setting_is_kept_beside_those_of_a_later_gyre() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("Gyre/Settings.json");
    let settings = UserSettings::at(&path);
    assert_eq!(settings.get("zoom"), Value::Null);
    settings.set("zoom", json!(1.5)).unwrap();
    assert_eq!(UserSettings::at(&path).get("zoom"), 1.5);

    fs::write(&path, r#"{"later": {"a": [1, 2]}, "zoom": 1}"#).unwrap();
    settings.set("zoom", json!(2)).unwrap();
    let written: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    assert_eq!(written, json!({"later": {"a": [1, 2]}, "zoom": 2}));
}

#[test]
fn a_damaged_file_gives_no_setting_and_is_not_overwritten() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) = (folder.path().join("Settings.json"), r#"{"zoom": 2,"#);
    fs::write(&path, text).unwrap();
    let settings = UserSettings::at(&path);
    assert_eq!(settings.get("zoom"), Value::Null);
    assert_refused(settings.set("zoom", json!(1)), &["Settings.json", "not valid JSON"]);
    assert_eq!(fs::read_to_string(&path).unwrap(), text);
}
