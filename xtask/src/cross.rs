//! Cargo for another system.

use crate::shell::{self, command, output};
use anyhow::{Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;

/// Where Debian's `rust-web-src` puts the standard library.
const DEBIAN_LIBRARY: &str = "/usr/lib/rustlib/src/rust/library";

/// A system to build for.
pub struct Cross {
    pub triple: String,
    /// Otherwise Debian's Rust builds the standard library from source.
    installed: bool,
}

/// The triple of the system that builds.
pub fn host() -> Result<String> {
    Ok(output(&mut command("rustc --print host-tuple"))?.trim().into())
}

/// Apart from the usual folder, so that these long builds never lock it.
pub fn folder() -> PathBuf {
    shell::target().join("cross")
}

impl Cross {
    pub fn new(triple: &str) -> Result<Self> {
        let library = output(command("rustc --print target-libdir --target").arg(triple))?;
        let installed = Path::new(library.trim()).is_dir();
        ensure!(
            installed || Path::new(DEBIAN_LIBRARY).is_dir(),
            "Rust's library for {triple} is missing: run `rustup target add {triple}`, \
             or install Debian's rustc-web, cargo-web, rust-web-src and rust-web-clippy"
        );
        Ok(Self { triple: triple.into(), installed })
    }

    /// A file that was built with the profile `debug` or `release`.
    pub fn built(&self, profile: &str, name: &str) -> PathBuf {
        folder().join(&self.triple).join(profile).join(name)
    }

    /// The environment variable for one of cargo's settings for this target, such as `RUNNER`.
    pub fn setting(&self, name: &str) -> String {
        format!("CARGO_TARGET_{}_{name}", self.triple.to_uppercase().replace('-', "_"))
    }

    /// Cargo with arguments that hold no spaces.
    pub fn cargo(&self, arguments: &str) -> Command {
        let mut cargo = match self.installed {
            true => shell::cargo(arguments),
            false => debian_cargo(arguments),
        };
        cargo.env("CARGO_BUILD_TARGET", &self.triple).env("CARGO_INCREMENTAL", "0");
        cargo.envs(["CARGO_TARGET_DIR", "CARGO_BUILD_BUILD_DIR"].map(|name| (name, folder())));
        if self.triple.ends_with("msvc") {
            // Windows does not come with Visual C++'s runtime.
            cargo.env(self.setting("RUSTFLAGS"), "-C target-feature=+crt-static");
        }
        if self.triple == "aarch64-unknown-linux-gnu" && !cfg!(target_arch = "aarch64") {
            cargo.env(self.setting("LINKER"), "aarch64-linux-gnu-gcc");
        }
        cargo
    }
}

fn debian_cargo(arguments: &str) -> Command {
    let mut cargo = command(&format!("/usr/bin/cargo {arguments}"));
    let path = format!("/usr/bin:{}", std::env::var("PATH").unwrap_or_default());
    cargo.env("PATH", path).env_remove("CARGO").env_remove("LD_LIBRARY_PATH");
    cargo.env("RUSTC_BOOTSTRAP", "1").env("CARGO_UNSTABLE_BUILD_STD", "std,panic_abort");
    cargo
}
