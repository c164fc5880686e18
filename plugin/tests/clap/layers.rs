#[path = "../../../dsp-core/tests/layers/import_order.rs"]
mod import_order;

#[test]
fn no_import_runs_against_the_order() {
    let src = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let order = ["lock", "fault", "song", "audio", "design", "remote", "editor", "host"];
    assert_eq!(import_order::faults(&src, &order), [""; 0]);
}
