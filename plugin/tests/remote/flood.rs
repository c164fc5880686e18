use crate::console::*;
use crate::measure::*;
use serde_json::json;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

/// Packets that must change nothing.
fn rubbish() -> Vec<Vec<u8>> {
    let good = packet("/adm/obj/1/aed", &[10.0, 20.0, 0.5]);
    let nested = |depth| (0..depth).fold(packet("/other", &[]), |inner, _| bundle(&[inner]));
    let arrays = [b"/adm/obj/1/azim\0,".to_vec(), vec![b'['; 4000], vec![b']'; 4000], vec![0; 3]];
    let mut all = vec![
        packet("/adm/obj/1/azim", &[f32::NAN]),
        packet("/adm/obj/1/xyz", &[0.5, f32::INFINITY, 0.0]),
        packet("/adm/obj/1/gain", &[0.5, 0.5]),
        packet("/adm/lis/ypr", &[f32::NAN, 0.0, 0.0]),
        packet("/SceneRotator/quaternions", &[0.0; 4]),
        packet(&format!("/adm/obj/{}x/azim", "*?{1,}".repeat(150)), &[1.0]),
        // macOS sends no packet over 9 KiB.
        nested(if cfg!(target_os = "macos") { 400 } else { 3000 }),
        arrays.concat(),
        (0..2000).map(|at| (noise(0, at) * 512.0) as i32 as u8).collect(),
    ];
    all.extend((0..good.len()).map(|length| good[..length].to_vec()));
    all
}

#[test]
fn broken_packets_change_nothing() {
    let console = Console::new();
    let (mut plugin, mut audio) = console.source(json!({"osc_object": 1, "head_tracking": true}));
    let before = (plugin.save(), gains(&mut audio));
    rubbish().iter().for_each(|packet| console.deliver(packet));
    assert_eq!((plugin.save(), gains(&mut audio)), before);
}

/// The host fails the test if a block allocates.
#[test]
fn a_flood_leaves_the_sound_alone_and_the_next_message_is_heard() {
    let console = Console::new();
    let (_plugin, mut audio) = console.source(json!({"osc_object": 1, "azimuth": 30}));
    let expected = audio.render(0.2, noise);
    let (_other, mut other) = console.source(json!({"osc_object": 2}));
    let moves: Vec<_> = (0..100_u8).map(|at| packet("/adm/obj/2/azim", &[at.into()])).collect();
    let (rubbish, over) = (rubbish(), AtomicBool::new(false));
    let (socket, to) = (&console.socket, ("127.0.0.1", console.port));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let all = moves.iter().cycle().take(100_000).chain(rubbish.iter().cycle().take(2000));
            all.for_each(|packet| _ = socket.send_to(packet, to));
            over.store(true, SeqCst);
        });
        loop {
            assert_eq!(audio.render(0.2, noise), expected);
            assert!(peak(&other.render(0.05, noise).concat()) < 0.501);
            if over.load(SeqCst) {
                break;
            }
        }
    });
    // The system drops what does not fit, which may be this too.
    socket.set_read_timeout(Some(Duration::from_millis(50))).unwrap();
    let last = bundle(&[packet("/adm/obj/2/azim", &[-120.0]), packet("/adm/obj/2/azim", &[])]);
    eventually(|| {
        console.post(&last);
        receive(socket).is_ok()
    });
    below(degrees_off(heard(&mut other), 120.0, 0.0), 0.001, "after the flood");
}
