use crate::console::*;
use crate::host::*;
use gyre_dsp::engine::Param::*;
use serde_json::json;

#[test]
fn instances_come_and_go_in_any_order_and_the_last_frees_the_port() {
    let console = Console::new();
    let new = |object| (object, console.plugin(EFFECT, json!({"osc_object": object}), json!({})));
    for order in [[0, 0, 0, 0], [2, 2, 1, 0], [1, 0, 1, 0]] {
        let mut all: Vec<_> = (1..=3).map(new).collect();
        for (step, place) in order.into_iter().enumerate() {
            for (object, _) in &all {
                assert_eq!(console.ask(&format!("/adm/obj/{object}/gain")), [1.0]);
            }
            all.remove(place);
            all.extend((step == 0).then(|| new(4)));
            assert_eq!(is_free(console.port), all.is_empty());
        }
    }
}

#[test]
fn a_host_turns_it_on_moves_it_and_turns_it_off_from_the_audio_thread() {
    let console = Console::new();
    let (plugin, mut audio) = console.source(json!({}));
    let mut set = |param, value: u16| {
        audio.events.push(&plugin.event(0, param, value.into()));
        audio.block(64, None);
    };
    // Binding the port to see if it is free could take it from the plugin, which then tries again.
    set(OscObject, 3);
    eventually(|| !is_free(console.port));
    assert_eq!(console.ask("/adm/obj/3/azim"), [0.0]);
    let other = open_port().1;
    set(OscPort, other);
    eventually(|| is_free(console.port) && !is_free(other));
    set(OscObject, 0);
    eventually(|| is_free(other));
}

#[test]
fn a_port_that_is_taken_is_tried_again() {
    let mut console = Console::new();
    let taken;
    (taken, console.port) = open_port();
    let _plugin = console.plugin(EFFECT, json!({"osc_object": 1}), json!({}));
    drop(taken);
    eventually(|| !is_free(console.port));
    assert_eq!(console.ask("/adm/obj/1/gain"), [1.0]);
}

#[test]
fn a_program_that_has_the_port_on_all_addresses_keeps_its_packets() {
    let console = Console::new();
    let other = std::net::UdpSocket::bind(("0.0.0.0", console.port)).unwrap();
    other.set_read_timeout(console.socket.read_timeout().unwrap()).unwrap();
    let _plugin = console.plugin(EFFECT, json!({"osc_object": 1}), json!({}));
    console.socket.send_to(&packet("/theirs", &[]), ("127.0.0.1", console.port)).unwrap();
    assert_eq!(receive(&other).unwrap().0, "/theirs");
    drop(other);
    eventually(|| !is_free(console.port));
    assert_eq!(console.ask("/adm/obj/1/gain"), [1.0]);
}

#[cfg(target_os = "linux")]
mod linux {
    use super::*;
    use std::fs;

    /// OSC's threads, and the process's sockets.
    fn in_use() -> [usize; 2] {
        let listed = |folder| fs::read_dir(folder).unwrap().flatten().map(|entry| entry.path());
        let names =
            listed("/proc/self/task").flat_map(|task| fs::read_to_string(task.join("comm")));
        let files = listed("/proc/self/fd").flat_map(fs::read_link);
        [
            names.filter(|name| name.starts_with("gyre-osc")).count(),
            files.filter(|file| file.to_string_lossy().starts_with("socket:")).count(),
        ]
    }

    #[test]
    fn with_osc_off_there_is_no_thread_and_no_socket() {
        let console = Console::new();
        eventually(|| in_use()[0] == 0);
        let sockets = in_use()[1];
        let own = json!({"send": console.socket.local_addr().unwrap()});
        let mut off = console.plugin(SPATIAL, json!({"spin": 1}), own);
        heard(&mut off.start_live((1, 4)));
        assert_eq!(in_use(), [0, sockets]);

        let on: Vec<_> = (1..=8)
            .map(|object| console.plugin(EFFECT, json!({"osc_object": object}), json!({})))
            .collect();
        eventually(|| in_use() == [2, sockets + 1]);
        drop(on);
        eventually(|| in_use() == [0, sockets]);
    }

    #[test]
    fn only_the_users_settings_open_the_port_to_other_devices() {
        let console = Console::new();
        // A socket that listens on every address has this one too.
        let is_open = || std::net::UdpSocket::bind(("127.0.0.2", console.port)).is_err();
        let _plugin =
            console.plugin(EFFECT, json!({"osc_object": 1}), json!({"other_devices": true}));
        assert!(!is_free(console.port) && !is_open());
        prefer(json!({"other_devices": true}));
        eventually(is_open);
        assert_eq!(console.ask("/adm/obj/1/gain"), [1.0]);
        prefer(json!({}));
        eventually(|| !is_open() && !is_free(console.port));
    }
}
