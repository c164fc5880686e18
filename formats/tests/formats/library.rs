use crate::{assert_refused, seeded};
use gyre_dsp::engine::{Param, Scope};
use gyre_formats::Preset;
use gyre_formats::library::{self, Overwrite, Saved, UserFolder, factory};
use proptest::prelude::*;
use std::fs;

fn named(name: &str, gain_db: f32) -> Preset {
    let mut preset = Preset { name: name.into(), ..Preset::default() };
    preset.settings.set(Param::Gain, gain_db);
    preset
}

#[test]
fn every_file_in_the_assets_is_built_in() {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../assets/presets")).unwrap();
    let presets: Vec<_> = files.map(|file| Preset::read(&file.unwrap().path()).unwrap()).collect();
    assert!(presets.len() == factory().len() && presets.len() >= 24);
    assert!(presets.iter().all(|preset| library::find(&preset.name, None).as_ref() == Ok(preset)));
}

#[test]
fn a_factory_preset_sets_only_what_its_plugin_has_and_never_the_layout() {
    for entry in factory() {
        for &param in Param::ALL {
            let applies = param.info().scope.includes(entry.scope) && param != Param::Layout;
            assert!(
                applies || entry.preset.settings.get(param) == param.info().default,
                "{}",
                entry.name
            );
        }
    }
    assert!(factory().iter().any(|entry| entry.scope == Scope::Synth));
}

#[test]
fn a_preset_is_overwritten_only_when_asked() {
    let root = tempfile::tempdir().unwrap();
    let folder = UserFolder::at(root.path().join("Gyre/Presets"));
    assert!(folder.list().is_empty());
    assert_eq!(folder.save(&named("Mine", 1.0), Overwrite::Refuse), Ok(Saved::Written));
    assert_eq!(folder.save(&named("Mine", 2.0), Overwrite::Refuse), Ok(Saved::AlreadyExists));
    assert_eq!(folder.load("Mine"), Ok(named("Mine", 1.0)));
    assert_eq!(folder.save(&named("Mine", 3.0), Overwrite::Replace), Ok(Saved::Written));
    assert_eq!(library::find("mine", Some(&folder)), Ok(named("Mine", 3.0)));
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    assert_refused(folder.save(&named(" ", 0.0), Overwrite::Refuse), &["needs a name"]);
    assert_refused(library::find("slow orbot", Some(&folder)), &["mean \"Slow Orbit\""]);
}

#[test]
fn names_that_differ_only_in_case_are_one_preset_on_every_system() {
    let root = tempfile::tempdir().unwrap();
    let folder = UserFolder::at(root.path());
    assert_eq!(folder.save(&named("Écho", 1.0), Overwrite::Refuse), Ok(Saved::Written));
    assert_eq!(folder.save(&named("écho", 2.0), Overwrite::Refuse), Ok(Saved::AlreadyExists));
    assert_eq!(folder.save(&named("écho", 3.0), Overwrite::Replace), Ok(Saved::Written));
    assert_eq!(folder.list(), ["Écho"]);
    assert_eq!(folder.load("écho"), Ok(named("écho", 3.0)));
}

#[test]
fn a_file_gets_a_name_that_windows_allows() {
    for (name, file) in [
        ("aux", "%61ux.gyre"),
        ("Nul .old", "%4Eul .old.gyre"),
        ("COM²", "%43OM².gyre"),
        ("CONIN$", "%43ONIN$.gyre"),
        ("Comet", "Comet.gyre"),
        ("Où? 3:4 渦...", "Où%3F 3%3A4 渦....gyre"),
    ] {
        let root = tempfile::tempdir().unwrap();
        let folder = UserFolder::at(root.path());
        assert_eq!(folder.save(&named(name, 1.0), Overwrite::Refuse), Ok(Saved::Written));
        assert!(root.path().join(file).is_file() && folder.list() == [name], "{name}");
    }
}

#[cfg(windows)]
#[test]
fn the_users_folder_is_in_the_roaming_application_data() {
    let data = dirs::data_dir().unwrap();
    assert_eq!(UserFolder::usual().unwrap().path(), data.join(r"Gyre\Presets"));
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn any_name_stays_a_name_inside_the_folder(name in r"(\.\./|/|\\|%2F|%|\.|CON|:|é|a b){1,5}") {
        let root = tempfile::tempdir().unwrap();
        let folder = UserFolder::at(root.path().join("a/b/c/d/e/f"));
        prop_assert_eq!(folder.save(&named(&name, 1.0), Overwrite::Refuse), Ok(Saved::Written));
        prop_assert_eq!(folder.load(&name), Ok(named(&name, 1.0)));
        prop_assert_eq!(folder.list(), [name]);
    }
}
