//! The log in the user's folder.

use crate::host::*;
use crate::strict::OnThread;
use clack_host::prelude::PluginAudioConfiguration;
use gyre_formats::library::UserFolder;
use std::process::Command;

const NAME: &str = "log::a_refusal_is_logged_once_with_its_reason_and_a_good_run_is_not";
const IS_OWN_PROCESS: &str = "GYRE_LOG_TEST";

/// The user's folder belongs to the process, so the test starts itself again with an empty one.
#[test]
fn a_refusal_is_logged_once_with_its_reason_and_a_good_run_is_not() {
    if std::env::var_os(IS_OWN_PROCESS).is_none() {
        let home = tempfile::tempdir().unwrap();
        let mut test = Command::new(std::env::current_exe().unwrap());
        test.envs(
            ["HOME", "XDG_DATA_HOME", "APPDATA", IS_OWN_PROCESS].map(|name| (name, home.path())),
        );
        let said =
            String::from_utf8(test.args([NAME, "--exact"]).output().unwrap().stdout).unwrap();
        return assert!(said.contains("1 passed"), "{said}");
    }
    let log = UserFolder::usual().unwrap().path().with_file_name("Log.txt");
    let activates_at = |sample_rate| {
        let config =
            PluginAudioConfiguration { sample_rate, min_frames_count: 1, max_frames_count: 64 };
        let mut plugin = Plugin::new(EFFECT);
        let audio = plugin.instance.activate(|shared, _| OnThread(shared), config);
        audio.map(|audio| plugin.instance.deactivate(audio)).is_ok()
    };
    assert!(activates_at(48_000.0) && !log.exists());
    assert!(!activates_at(7.0) && !activates_at(7.0));
    let text = std::fs::read_to_string(log).unwrap();
    assert!(text.lines().count() == 1 && text.contains("the host asked for 7 Hz"), "{text}");
}
