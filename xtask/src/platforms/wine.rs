//! A Wine of the tests' own, on a virtual display.

use crate::cross;
use crate::shell::{self, command, output};
use anyhow::{Context, Result};
use std::io::{BufRead, BufReader};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

/// Rust's library takes its random numbers from a function that Wine 8.0 lacks.
const PROCESS_PRNG: &str = "
    unsigned char SystemFunction036(void *, unsigned long);
    __declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long count) {
        return SystemFunction036(bytes, count);
    }";

pub struct Wine {
    prefix: PathBuf,
    display: String,
    server: Child,
}

impl Wine {
    /// `dpi` is the display's scale: 96 is 100 %.
    pub fn start(dpi: u32) -> Result<Self> {
        let prefix = cross::folder().join("wine");
        std::fs::create_dir_all(&prefix)?;
        let mut server = command("Xvfb -displayfd 1 -screen 0 2600x1500x24 -nolisten tcp -noreset");
        server.args(std::env::var_os("GYRE_DISPLAY"));
        let server = server.stdout(Stdio::piped()).spawn().context("could not start Xvfb")?;
        let mut wine = Self { prefix, display: ":".into(), server };
        let announcement = wine.server.stdout.take().context("Xvfb named no display")?;
        BufReader::new(announcement).read_line(&mut wine.display)?;
        wine.display.pop();

        // Without the second, Wine makes every program per-monitor aware, whatever it asks for.
        for (name, value) in [("LogPixels", dpi), ("DpiScalingVer", 0x1000)] {
            let mut set = wine.command("wine reg add");
            set.args([r"HKCU\Control Panel\Desktop", "/v", name, "/t", "REG_DWORD"]);
            output(set.args(["/f", "/d", &value.to_string()]))?;
        }
        // Wine reads those as it starts.
        shell::run(&mut wine.command("wineserver --wait"))?;
        wine.supply_random_numbers()?;
        Ok(wine)
    }

    fn supply_random_numbers(&self) -> Result<()> {
        let library = self.prefix.join("drive_c/windows/system32/bcryptprimitives.dll");
        if library.exists() {
            return Ok(());
        }
        let source = self.prefix.join("process_prng.c");
        std::fs::write(&source, PROCESS_PRNG)?;
        shell::run(command("x86_64-w64-mingw32-gcc -shared -o").args([library, source]))
    }

    /// Lets `command` start Windows programs here.
    pub fn admit<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("WINEPREFIX", &self.prefix).env("DISPLAY", &self.display);
        // No offer to download .NET or a browser, and no entry in the desktop's menus.
        command.env("WINEDLLOVERRIDES", "mscoree,mshtml,winemenubuilder.exe=");
        command.env("WINEDEBUG", "-all").env("LC_ALL", "C.UTF-8")
    }

    pub fn command(&self, line: &str) -> Command {
        let mut command = command(line);
        self.admit(&mut command);
        command
    }

    /// Where Windows programs find `%APPDATA%`.
    pub fn application_data(&self) -> Result<PathBuf> {
        let folder = output(&mut self.command("wine cmd /c echo %APPDATA%"))?;
        Ok(output(self.command("wine winepath --unix").arg(folder.trim()))?.trim().into())
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        self.command("wineserver --kill").status().ok();
        self.server.kill().ok();
        self.server.wait().ok();
    }
}
