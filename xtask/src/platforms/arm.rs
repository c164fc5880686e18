//! ARM's vector instructions and floating point, which every new Mac has, under QEMU.

use super::{PRODUCT, renders};
use crate::cross::Cross;
use crate::shell::{self, command};
use anyhow::Result;

pub const TRIPLE: &str = "aarch64-unknown-linux-gnu";
const QEMU: &str = "qemu-aarch64 -L /usr/aarch64-linux-gnu";
/// The engine's tests, and the unit tests of every crate: the plugin's flush denormals.
const TESTS: &str = "--lib --test engine --test library --test released";

pub fn run() -> Result<()> {
    let cross = Cross::new(TRIPLE)?;
    shell::run(&mut cross.cargo(&format!("build {PRODUCT} --bin gyre --test library")))?;
    renders::compare("ARM", || {
        let mut gyre = command(QEMU);
        gyre.arg(cross.built("debug", "gyre"));
        gyre
    })?;
    let mut test = cross.cargo(&format!("test {PRODUCT} {TESTS} --no-fail-fast"));
    shell::run(test.env(cross.setting("RUNNER"), QEMU))
}
