//! Builds, tests, measures and installs Gyre.

mod bench;
mod cross;
mod demo;
mod dist;
mod install;
mod macos;
mod nih_plug;
mod open;
mod pictures;
mod platforms;
mod python;
mod shell;
mod test;

use anyhow::{Result, ensure};
use clap::Parser;
use std::path::PathBuf;

/// Builds, tests, measures and installs Gyre.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build and bundle everything, and render a short moving sound to target/demo.wav.
    Demo,
    /// Format, lint and every test.
    Test {
        /// Also run the built plugins in outside hosts (Linux; .ci/run lists the packages).
        #[arg(long)]
        hosts: bool,
        /// Also check other systems from Linux: every part, or those named. See docs/testing.md.
        #[arg(long, num_args = 0.., value_delimiter = ',', value_name = "PART")]
        platforms: Option<Vec<platforms::Part>>,
        /// Run only what --hosts and --platforms add.
        #[arg(long)]
        only: bool,
    },
    /// Make target/bundled/Gyre.clap and Gyre.vst3: `bundle gyre-plugin --release`.
    Bundle {
        /// The package, then arguments for `cargo build`.
        #[arg(trailing_var_arg = true, allow_hyphen_values = true, required = true)]
        arguments: Vec<String>,
    },
    /// Make target/nih-plug/Gyre.clap and Gyre.vst3, the same plugins on the nih-plug framework.
    NihPlug,
    /// Copy both plugins into your plugin folders.
    Install,
    /// Open the editor with no DAW: `open [effect|spatial|synth] [--backend jack] ...`.
    Open {
        /// The plugin, then options for the audio and MIDI devices. `open -- --help` lists those.
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        arguments: Vec<String>,
    },
    /// Remake the pictures in the README and the guide (Linux, with Xvfb).
    Pictures,
    /// Pack the plugins, the command and the licence notices into an archive in target/dist.
    Dist {
        /// Build for another system, such as x86_64-pc-windows-gnu.
        #[arg(long, value_name = "TRIPLE")]
        target: Option<String>,
        #[command(flatten)]
        signing: macos::Signing,
    },
    /// Measure every published figure beside its peer.
    Bench {
        /// Leave out the rows that need Python and IEM's plugins.
        #[arg(long)]
        no_hosts: bool,
    },
    /// Drive the three plugins with random blocks, events and state for a long time.
    Stress {
        /// How many seeded runs each plugin gets.
        #[arg(default_value_t = 500)]
        runs: u32,
    },
    /// Remake the built-in head's table from MIT_KEMAR_normal_pinna.sofa.
    Head {
        /// That file, as Debian's libmysofa1 ships it.
        sofa: PathBuf,
    },
}

fn main() -> Result<()> {
    let (task, called_from) = (Task::parse(), std::env::current_dir()?);
    std::env::set_current_dir(shell::root())?;
    match task {
        Task::Demo => demo::run(),
        Task::Test { hosts, platforms, only } => {
            ensure!(!only || hosts || platforms.is_some(), "--only needs --hosts or --platforms");
            if !only {
                test::own()?;
            }
            if hosts {
                test::hosts()?;
            }
            platforms.map_or(Ok(()), |parts| platforms::run(&parts))
        }
        Task::Bundle { arguments } => {
            let arguments = ["bundle".into()].into_iter().chain(arguments);
            nice_plug_xtask::main_with_args("cargo xtask", arguments)?;
            macos::finish_own_bundles()
        }
        Task::NihPlug => nih_plug::run(),
        Task::Install => install::run(),
        Task::Open { arguments } => open::run(&arguments),
        Task::Pictures => pictures::run(),
        Task::Dist { target, signing } => dist::run(target.as_deref(), &signing).map(drop),
        Task::Bench { no_hosts } => bench::run(!no_hosts),
        Task::Stress { runs } => test::stress(runs),
        Task::Head { sofa } => {
            let mut make = shell::cargo("run --package gyre-formats --example make_head --");
            shell::run(make.arg(called_from.join(sofa)).arg("assets/head/kemar.bin"))
        }
    }
}
