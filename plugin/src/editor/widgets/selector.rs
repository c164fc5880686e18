//! Controls for the parameters that are choices or switches.

use super::button::Button;
use super::help::Explain;
use super::{menu, pointer, text};
use crate::editor::session::Session;
use egui::{Color32, Popup, Rect, Response, Ui};
use gyre_dsp::engine::{Kind, Param};

/// A drop-down list. The wheel steps through it.
pub fn list(ui: &Ui, session: &mut Session, rect: Rect, param: Param) {
    let Kind::Choice(ids) = param.info().kind else { return };
    list_showing(
        ui,
        session,
        rect,
        param,
        &text::option(ids[session.settings.get(param) as usize]),
    );
}

/// A list that says `shown` while it is closed.
pub fn list_showing(ui: &Ui, session: &mut Session, rect: Rect, param: Param, shown: &str) {
    let Kind::Choice(ids) = param.info().kind else { return };
    let chosen = session.settings.get(param) as usize;
    let response = face(ui, session, rect, param, shown);
    Popup::menu(&response).gap(4.0).show(|ui| {
        ui.set_min_width(rect.width() - 12.0);
        ui.horizontal_top(|ui| {
            for column in columns(ids) {
                ui.with_layout(egui::Layout::top_down_justified(egui::Align::Min), |ui| {
                    let longest = column.iter().map(|&index| ids[index].len()).max().unwrap_or(0);
                    ui.set_width((48.0 + 6.5 * longest as f32).max(rect.width() - 12.0));
                    for index in column {
                        let name = text::option(ids[index]);
                        let row = menu::option(ui, &name, index == chosen);
                        if row.explain(param.info().help).clicked() {
                            session.set(param, index as f32);
                        }
                    }
                });
            }
        });
    });
}

/// The closed list, for a caller that fills in its own menu.
pub fn face(ui: &Ui, session: &mut Session, rect: Rect, param: Param, shown: &str) -> Response {
    let button = Button::new(param.info().name).showing(shown).opening_list();
    let response = button.show(ui, rect).explain(param.info().help);
    if let Some(steps) = pointer::whole_turn(&response) {
        session.wheel_over(&response);
        session.set(param, session.settings.get(param) - steps);
    }
    response
}

/// The indices of the options, column by column. Note values are too many for one.
fn columns(ids: &[&str]) -> Vec<Vec<usize>> {
    let column_of = |id: &str| {
        let ends = ["bar", "dotted", "triplet"].iter().position(|word| id.contains(word));
        ends.map_or(0, |place| place + 1)
    };
    let column = |which| (0..ids.len()).filter(|&index| column_of(ids[index]) == which).collect();
    (0..4).map(column).filter(|column: &Vec<usize>| !column.is_empty()).collect()
}

pub fn switch(
    ui: &Ui,
    session: &mut Session,
    rect: Rect,
    param: Param,
    button: Button,
    colour: Color32,
) {
    let on = session.settings.is_on(param);
    if button.lit(on, colour).show(ui, rect).explain(param.info().help).clicked() {
        session.set(param, f32::from(!on));
    }
}
