//! The row above the graph: tools, snap and menus.

use super::grid::{INTERVALS, NOTE_VALUES};
use super::scene::Scene;
use super::units::Across;
use super::{Plot, Tool, commands, selection};
use crate::editor::session::Session;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::menu;
use crate::editor::widgets::strip::Strip;
use egui::{Popup, Rect, Ui};

pub fn show(ui: &mut Ui, plot: &mut Plot, session: &mut Session, scene: &Scene, rect: Rect) {
    let mut place = Strip::new(rect, 3.0);
    for (tool, name, icon, help) in [
        (Tool::Select, "Select", Icon::Arrow, "Select: add, move and stretch points."),
        (
            Tool::Pencil,
            "Pencil",
            Icon::Pencil,
            "Pencil: draw freehand, and get a few points that follow the stroke.",
        ),
        (
            Tool::Steps,
            "Step brush",
            Icon::Steps,
            "Step brush: paint level steps on the grid, for gates and sequences.",
        ),
    ] {
        let button = Button::icon(name, icon).lit(plot.tool == tool, scene.colour);
        if button.show(ui, place.left(28.0)).explain(help).clicked() {
            plot.tool = tool;
            plot.chosen.clear();
        }
    }
    place.left(4.0);
    let snap = Button::new("Snap").with_icon(Icon::Magnet).lit(plot.snap, scene.colour);
    let help = "Points land on the grid: beats or octaves across; dB, degrees or semitones up.";
    plot.snap ^= snap.show(ui, place.left(66.0)).explain(help).clicked();
    spacing(ui, plot, scene, &mut place);
    place.left(4.0);
    let shapes = Button::new("Shapes").opening_list().show(ui, place.left(72.0));
    Popup::menu(&shapes.explain("Start from a ready shape."))
        .gap(4.0)
        .show(|ui| commands::starters(ui, plot, session));
    let edit = Button::new("Edit").opening_list().show(ui, place.left(52.0));
    if edit.clicked() {
        plot.menu_place = None;
    }
    let edit = edit
        .explain("Copy, flip, double and more. A right click on the graph opens the same menu.");
    Popup::menu(&edit).gap(4.0).show(|ui| commands::all(ui, plot, session, scene));
    selection::show(ui, plot, session, scene, place);
}

fn spacing(ui: &Ui, plot: &mut Plot, scene: &Scene, place: &mut Strip) {
    let spacing = &mut plot.spacing;
    let (names, chosen): (Vec<&str>, _) = match scene.units.across {
        Across::Milliseconds { .. } => return,
        Across::Frequency => (INTERVALS.map(|interval| interval.0).into(), spacing.interval),
        Across::Beats { .. } => (
            ["Auto grid"].into_iter().chain(NOTE_VALUES.map(|value| value.0)).collect(),
            spacing.note_value.map_or(0, |index| index + 1),
        ),
    };
    let shown = names[chosen].replace(" triplet", " T");
    let list = Button::new("Grid").showing(&shown).opening_list().show(ui, place.left(86.0));
    Popup::menu(&list.explain("The step that points snap to, and the width of the step brush."))
        .gap(4.0)
        .show(|ui| {
            for (index, name) in names.iter().enumerate() {
                match (menu::option(ui, name, index == chosen).clicked(), scene.units.across) {
                    (true, Across::Frequency) => spacing.interval = index,
                    (true, _) => spacing.note_value = index.checked_sub(1),
                    _ => {}
                }
            }
        });
}
