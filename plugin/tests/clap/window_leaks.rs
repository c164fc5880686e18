//! What opening the editor leaves behind, as glibc and Linux count it.
#![expect(unsafe_code, reason = "the heap is counted by a C function")]

use crate::desktop::Desktop;
use crate::host::*;
use crate::window::{close, open};
use gyre_formats::Preset;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

/// Kilobytes of heap in use, threads and open files. Resident memory would count what the C
/// library keeps for later, in a new arena for each window's thread.
fn holdings() -> [usize; 3] {
    #[repr(C)]
    struct Mallinfo([usize; 10]);
    unsafe extern "C" {
        safe fn mallinfo2() -> Mallinfo;
    }
    let Mallinfo([_, _, _, _, mapped_bytes, _, _, used_bytes, ..]) = mallinfo2();
    let count = |folder| std::fs::read_dir(folder).unwrap().count();
    [(mapped_bytes + used_bytes) / 1000, count("/proc/self/task"), count("/proc/self/fd")]
}

struct SetOnDrop<'a>(&'a AtomicBool);

impl Drop for SetOnDrop<'_> {
    fn drop(&mut self) {
        self.0.store(true, SeqCst);
    }
}

#[test]
#[ignore = "needs a display"]
fn two_editors_open_and_close_50_times_over_running_audio_and_nothing_grows() {
    let preset = Preset::from_json(
        r#"{"format": 1, "parameters": {"walk": "sphere", "oscillator": "tone"}}"#,
    )
    .unwrap();
    let (desktop, done, mut plugins) = (
        Desktop::new(),
        AtomicBool::new(false),
        [EFFECT, SYNTH].map(|id| Plugin::with(id, &preset)),
    );
    let mut audio = [plugins[0].start_live((2, 2)), plugins[1].start_live((0, 2))];
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !done.load(SeqCst) {
                audio.iter_mut().for_each(|audio| audio.block(256, None));
                std::thread::sleep(Duration::from_millis(5));
            }
        });
        let _stop_audio = SetOnDrop(&done);
        let round = |_| {
            let parents =
                [open(&desktop, &mut plugins[0], 0), open(&desktop, &mut plugins[1], 1200)];
            plugins
                .iter_mut()
                .zip(parents)
                .for_each(|(plugin, parent)| close(&desktop, plugin, parent));
            holdings()
        };
        let rounds: Vec<_> = (0..50).map(round).collect();
        let least = |rounds: &[[usize; 3]]| {
            [0, 1, 2].map(|kind| rounds.iter().map(|round| round[kind]).min().unwrap())
        };
        let (early, late) = (least(&rounds[10..20]), least(&rounds[40..]));
        println!("kB, threads, files: {early:?} after 10 rounds, {late:?} after 40");
        // One window's pixels alone are 3 MB, and there were 60 windows between the two.
        assert!(late[0] < early[0] + 10_000 && late[1..] <= early[1..]);
    });
}
