//! The rows of menus.

use super::help::Explain;
use super::icon::Icon;
use crate::editor::theme;
use egui::{Atom, Button, Response, Role, Ui, WidgetInfo, vec2};

/// A row with room at its left for a tick, so that all rows line up.
pub fn row(name: &str) -> Button<'_> {
    Button::new((Atom { size: Some(vec2(13.0, 0.0)), ..Atom::default() }, name, Atom::grow()))
}

/// A command. True when it is chosen.
pub fn item(ui: &mut Ui, name: &str, help: &str) -> bool {
    ui.add(row(name)).explain(help).clicked()
}

/// A command that is listed only while it `applies`.
pub fn item_if(applies: bool, ui: &mut Ui, name: &str, help: &str) -> bool {
    applies && item(ui, name, help)
}

/// An option, with a tick if it is `on`.
pub fn option(ui: &mut Ui, name: &str, on: bool) -> Response {
    let response = ui.add(row(name));
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, on, name));
    if on {
        let place = response.rect.left_center() + vec2(9.0, 0.0);
        Icon::Tick.paint(ui.painter(), place, theme::ACCENT);
    }
    response
}

/// A row that opens a further menu.
pub fn branch(ui: &mut Ui, name: &str, help: &str, rows: impl FnOnce(&mut Ui)) {
    let button = row(name).right_text(Atom { size: Some(vec2(12.0, 0.0)), ..Atom::default() });
    let (response, _) = egui::containers::menu::SubMenuButton::from_button(button).ui(ui, rows);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    Icon::Next.paint(ui.painter(), response.rect.right_center() - vec2(8.0, 0.0), theme::DIM_TEXT);
    response.explain(help);
}

/// A heading over some rows.
pub fn heading(ui: &mut Ui, name: &str) {
    ui.add_space(4.0);
    ui.horizontal(|ui| {
        ui.add_space(4.0);
        ui.label(egui::RichText::new(name.to_uppercase()).font(theme::bold(10.5)).weak());
    });
}
