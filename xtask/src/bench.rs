//! Every published figure, each beside its peer.

use crate::python;
use crate::shell::{self, cargo};
use anyhow::Result;

/// Where Debian's `iem-plugin-suite-vst` puts them.
const IEM_FOLDER: &str = "/usr/lib/lxvst/iem.at";

pub fn run(hosts: bool) -> Result<()> {
    shell::build_release()?;
    let mut bench = cargo("bench --locked --package gyre-plugin --package gyre-dsp --bench *");
    bench.env("GYRE_CLAP", shell::bundled("Gyre.clap"));
    shell::run(bench.envs(hosts.then_some(("GYRE_IEM", IEM_FOLDER))))?;
    if hosts {
        python::prepare()?;
        shell::run(python::module("bench").current_dir("hosts"))?;
    }
    Ok(())
}
