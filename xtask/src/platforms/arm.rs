//! ARM's vector instructions and floating point, which every new Mac has, under QEMU.

use super::{PRODUCT, renders};
use crate::cross::Cross;
use crate::shell::{self, command};
use anyhow::Result;

pub const TRIPLE: &str = "aarch64-unknown-linux-gnu";
const QEMU: &str = "qemu-aarch64 -L /usr/aarch64-linux-gnu";
/// The engine's tests, and the unit tests of every crate: the plugin's flush denormals.
const TESTS: &str = "--lib --test engine --test library --test released";
/// Sweeps that QEMU takes many minutes over. Shorter tests run the same kernels.
const TOO_LONG: [&str; 4] = [
    "every_layout_and_eq_mode_plays_at_the_furthest_sample_rates",
    "no_parameter_clicks",
    "hits_start_the_curve_once_and_within_a_millisecond",
    "the_size_of_blocks_cannot_be_heard_far_off_or_in_the_room",
];

pub fn run() -> Result<()> {
    let cross = Cross::new(TRIPLE)?;
    shell::run(&mut cross.cargo(&format!("build {PRODUCT} --bin gyre --test library")))?;
    renders::compare("ARM", || {
        let mut gyre = command(QEMU);
        gyre.arg(cross.built("debug", "gyre"));
        gyre
    })?;
    let mut test = cross.cargo(&format!("test {PRODUCT} {TESTS} --no-fail-fast --"));
    test.args(TOO_LONG.into_iter().flat_map(|name| ["--skip", name]));
    shell::run(test.env(cross.setting("RUNNER"), QEMU))
}
