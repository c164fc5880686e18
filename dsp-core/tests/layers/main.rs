//! Imports point one way.

mod import_order;

use std::path::Path;

const ORDER: &str = "choice simd signal angle wave curve song midi envelope oscillator motion eq spatial parameter engine";

fn faults(order: &str) -> Vec<String> {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    import_order::faults(&src, &order.split(' ').collect::<Vec<_>>())
}

#[test]
fn no_import_runs_against_the_order() {
    assert_eq!(faults(ORDER), [""; 0]);
}

#[test]
fn the_check_sees_paths_groups_re_exports_and_new_folders() {
    let found = faults(&format!(
        "{} angle signal",
        ORDER.replace("signal angle ", "").replace("midi ", "")
    ));
    for fault in [
        "song/cycle.rs imports signal",
        "motion/glide.rs imports Route",
        "midi/mod.rs has no place in the order",
    ] {
        assert!(found.iter().any(|found| found == fault), "{fault}");
    }
}
