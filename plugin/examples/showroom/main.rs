//! The editor over the real engine, playing a short loop of its own with no DAW and no sound card.
//! `cargo xtask pictures` photographs it.
//!
//! `showroom effect|synth PRESET OUTPUTS [id=value]...`, where the preset is a name or a file.

mod music;
mod studio;

use egui_baseview::baseview::dpi::LogicalSize;
use egui_baseview::{App, EguiWindow, EguiWindowSettings, Frame, GraphicsConfig};
use gyre_dsp::engine::Scope;
use gyre_formats::{Preset, library, value};
use gyre_plugin::editor::{DEFAULT_SIZE, Editor};
use std::error::Error;
use std::path::Path;

struct Showroom(Editor);

impl App for Showroom {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut Frame) {
        self.0.ui(ui);
        // The loop never stops, so there is always something new to draw.
        ui.ctx().request_repaint();
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [plugin, preset, outputs, settings @ ..] = arguments.as_slice() else {
        return Err("usage: showroom effect|synth PRESET OUTPUTS [id=value]...".into());
    };
    let mut preset = match preset.as_str() {
        "default" => Preset::default(),
        file if Path::new(file).is_file() => Preset::read(Path::new(file))?,
        name => library::find(name, None)?,
    };
    for setting in settings {
        let (id, text) = setting.split_once('=').ok_or("a setting is written id=value")?;
        let param = value::parameter(id)?;
        preset.settings.set(param, value::parse(param, text)?);
    }
    let scope = if plugin == "synth" { Scope::Synth } else { Scope::Effect };
    let host = studio::Studio::start(scope, preset, outputs.parse()?);
    let window = EguiWindowSettings::new()
        .with_title("Gyre")
        .with_size(LogicalSize::new(DEFAULT_SIZE.0, DEFAULT_SIZE.1))
        // Dithering is noise that would triple the size of each picture.
        .with_graphics_config(GraphicsConfig { dithering: false, ..GraphicsConfig::default() });
    let window = EguiWindow::create(window, Showroom(Editor::new(Box::new(host))))?;
    window.show()?;
    window.run_until_closed()?;
    Ok(())
}
