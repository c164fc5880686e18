//! Remakes the pictures in the README and the guide, from the real editor over the real engine.
//!
//! Each is a preset, played by the `showroom` example on a virtual display.

use crate::shell;
use anyhow::{Context, Result, ensure};
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

const NEEDS: &str = "the pictures need the packages xvfb, xdotool and imagemagick, and Mesa";

struct Picture {
    name: &'static str,
    /// In `assets`.
    preset: &'static str,
    plugin: &'static str,
    outputs: &'static str,
    /// What `xdotool` does once the window is open, in the window's pixels.
    mouse: &'static str,
    /// How long the sound plays before the picture is taken.
    seconds: f64,
}

#[rustfmt::skip]
const PICTURES: [Picture; 6] = [
    Picture { name: "editor", preset: "pictures/editor", plugin: "effect", outputs: "8", mouse: "mousemove 745 269", seconds: 3.2 },
    Picture { name: "duck", preset: "presets/kick-duck", plugin: "effect", outputs: "2", mouse: "mousemove 1156 523 sleep 0.3 click 1", seconds: 3.0 },
    Picture { name: "fly-by", preset: "pictures/fly-by", plugin: "effect", outputs: "2", mouse: "mousemove 500 636", seconds: 2.5 },
    Picture { name: "ring", preset: "pictures/ring", plugin: "effect", outputs: "8", mouse: "mousemove 945 24 sleep 0.3 click 1 sleep 0.5 mousemove 945 254 sleep 0.3 click 1", seconds: 2.0 },
    Picture { name: "headphones", preset: "presets/headphone-correction", plugin: "effect", outputs: "2", mouse: "mousemove 1064 523", seconds: 3.0 },
    Picture { name: "synth", preset: "pictures/synth", plugin: "synth", outputs: "16", mouse: "mousemove 240 250", seconds: 5.0 },
];

/// A program that ends when this is dropped, however the task ends.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Asked politely, the display server removes its lock and its socket.
        if Command::new("kill").arg(self.0.id().to_string()).status().is_err() {
            self.0.kill().ok();
        }
        self.0.wait().ok();
    }
}

pub fn run() -> Result<()> {
    shell::run(&mut shell::cargo("build --locked --workspace --example showroom"))?;
    let (_server, display) = start_display()?;
    let on_display = |program: &dyn AsRef<std::ffi::OsStr>, arguments: &str| {
        let mut command = Command::new(program);
        command.env("DISPLAY", &display).args(arguments.split_whitespace());
        command
    };
    for Picture { name, preset, plugin, outputs, mouse, seconds } in PICTURES {
        let program = shell::target().join("debug/examples/showroom");
        let arguments = format!("{plugin} assets/{preset}.gyre {outputs}");
        let _showroom = Running(on_display(&program, &arguments).spawn()?);
        let search = "30 xdotool search --sync --onlyvisible --name ^Gyre$";
        let found = on_display(&"timeout", search).output().context(NEEDS)?;
        let window = String::from_utf8_lossy(&found.stdout).trim().to_owned();
        ensure!(!window.is_empty(), "the editor did not open for {name}; {NEEDS}");
        shell::run(&mut on_display(
            &"xdotool",
            &format!("windowmove {window} 0 0 sleep 1 {mouse}"),
        ))?;
        std::thread::sleep(Duration::from_secs_f64(seconds));
        let file = format!("assets/pictures/{name}.png");
        let capture = format!("-window {window} -strip -quality 95 PNG24:{file}");
        shell::run(&mut on_display(&"import", &capture)).context(NEEDS)?;
        println!("{file}");
    }
    Ok(())
}

/// The server, and its name for `DISPLAY`. `GYRE_DISPLAY` picks one; otherwise it takes a free one.
fn start_display() -> Result<(Running, String)> {
    let mut xvfb = Command::new("Xvfb");
    xvfb.args(std::env::var_os("GYRE_DISPLAY"));
    xvfb.args("-displayfd 1 -screen 0 1600x1000x24 -nolisten tcp -noreset".split(' '));
    let mut server = Running(xvfb.stdout(Stdio::piped()).spawn().context(NEEDS)?);
    let mut number = String::new();
    BufReader::new(server.0.stdout.take().context(NEEDS)?).read_line(&mut number)?;
    ensure!(!number.trim().is_empty(), "Xvfb did not start");
    Ok((server, format!(":{}", number.trim())))
}
