//! Values that are typed, and are no parameters.

use crate::editor::theme;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::strip::Strip;
use crate::editor::widgets::{field, text};
use egui::{Align2, Ui};
use gyre_dsp::engine::Unit;
use gyre_formats::value;
use std::net::{IpAddr, SocketAddr};
use std::ops::RangeInclusive;

const USUAL_PORT: u16 = 4001;

pub(super) struct Entry<'a> {
    pub name: &'a str,
    pub shown: String,
    pub width: f32,
    pub help: &'a str,
}

impl Entry<'_> {
    /// Its name and its value, from the left of `row`. Returns what was typed, once that is over.
    pub fn show(self, ui: &mut Ui, row: &mut Strip) -> Option<String> {
        let caption = row.left(text::width(ui.painter(), self.name, theme::small()) + 2.0);
        let (align, font) = (Align2::LEFT_CENTER, theme::small());
        text::line(ui.painter(), caption, align, self.name, font, theme::DIM_TEXT);
        let (rect, id) = (row.left(self.width), ui.make_persistent_id((self.name, "typed")));
        if Button::new(self.name).showing(&self.shown).show(ui, rect).explain(self.help).clicked() {
            field::open(ui.ctx(), id, self.shown);
            return None;
        }
        field::show(ui, id, rect, self.name)
    }
}

pub(super) fn number(typed: &str, unit: Unit, range: RangeInclusive<f64>) -> Result<f64, String> {
    let (least, most, symbol) = (range.start(), range.end(), value::symbol(unit));
    (value::parse_number(unit, typed).filter(|number| range.contains(number))).ok_or_else(|| {
        format!("Type a number from {least} to {}.", format!("{most} {symbol}").trim())
    })
}

/// None for nothing, or for `off`.
pub(super) fn destination(typed: &str) -> Result<Option<SocketAddr>, String> {
    let typed = typed.trim().to_lowercase().replace("localhost", "127.0.0.1");
    if typed.is_empty() || typed == "off" {
        return Ok(None);
    }
    let with_usual_port = |_| typed.parse::<IpAddr>().map(|ip| SocketAddr::new(ip, USUAL_PORT));
    let address = typed.parse().or_else(with_usual_port).ok();
    (address.filter(|address| address.port() != 0 && !address.ip().is_unspecified()).map(Some))
        .ok_or_else(|| "Type an IP address and a port, such as 192.168.1.20:4001.".into())
}
