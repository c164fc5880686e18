//! Every published figure, each beside its peer.

use crate::python;
use crate::shell::{self, cargo};
use anyhow::Result;

pub fn run(hosts: bool) -> Result<()> {
    shell::build_release()?;
    shell::run(
        cargo("bench --locked --workspace --bench *").env("GYRE_CLAP", shell::bundled("Gyre.clap")),
    )?;
    if hosts {
        python::prepare()?;
        shell::run(python::module("bench").current_dir("hosts"))?;
    }
    Ok(())
}
