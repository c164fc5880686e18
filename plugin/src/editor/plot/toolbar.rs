//! The row above the graph: tools, snap, menus, and the selected point's numbers.

use super::grid::{INTERVALS, NOTE_VALUES};
use super::scene::Scene;
use super::units::Across;
use super::{Plot, Tool, commands};
use crate::editor::action::CurveAction;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::strip::Strip;
use crate::editor::widgets::{field, menu, text};
use egui::{Align2, Context, Id, Popup, Rect, Ui};

pub const CORNER_HELP: &str = "The curve bends sharply at a corner, and is straight between two.";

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
    selection(ui, plot, session, scene, place);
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

pub fn all_corners(scene: &Scene, chosen: &[usize]) -> bool {
    chosen.iter().filter_map(|&index| scene.points().get(index)).all(|point| point.corner)
}

fn field_id(axis: usize) -> Id {
    Id::unique(("point", axis))
}

pub fn start_typing(ctx: &Context, axis: usize, text: String) {
    field::open(ctx, field_id(axis), text);
}

fn selection(ui: &mut Ui, plot: &Plot, session: &mut Session, scene: &Scene, mut place: Strip) {
    let count = |place: Strip, words: String| {
        text::label(
            ui,
            place.rest.shrink(4.0),
            Align2::RIGHT_CENTER,
            &words,
            theme::small(),
            theme::DIM_TEXT,
        );
    };
    if plot.chosen.is_empty() {
        let points = scene.points().len();
        return count(place, format!("{points} point{}", if points == 1 { "" } else { "s" }));
    }
    let corner_rect = place.right(28.0);
    match plot.chosen[..] {
        [index] => numbers(ui, plot, session, scene, index, place),
        _ => count(place, format!("{} selected", plot.chosen.len())),
    }
    let corner =
        Button::icon("Corner", Icon::Corner).lit(all_corners(scene, &plot.chosen), scene.colour);
    if corner.show(ui, corner_rect).explain(CORNER_HELP).clicked() {
        plot.act(session, CurveAction::ToggleCorners(plot.chosen.clone()));
    }
}

fn numbers(
    ui: &mut Ui,
    plot: &Plot,
    session: &mut Session,
    scene: &Scene,
    index: usize,
    mut place: Strip,
) {
    let Some(point) = scene.points().get(index) else { return };
    let units = &scene.units;
    for (axis, name, shown, width) in [
        (1, "Point value", units.y_text(point.y), 72.0),
        (0, "Point position", units.x_text(point.x), 84.0),
    ] {
        let rect = place.right(width);
        let number = Button::new(name).showing(&shown).show(ui, rect);
        if number.explain("The selected point. Click to type.").clicked() {
            start_typing(ui.ctx(), axis, shown);
        } else if let Some(typed) = field::show(ui, field_id(axis), rect, name) {
            let mut to = [point.x, point.y];
            match if axis == 0 { units.parse_x(&typed) } else { units.parse_y(&typed) } {
                Some(number) => {
                    to[axis] = number;
                    let to = scene.limited(to);
                    plot.act(
                        session,
                        CurveAction::Move { chosen: vec![index], grabbed: index, to },
                    );
                }
                None => session
                    .notices
                    .warn(format!("“{typed}” cannot be read. Type something like {shown}.")),
            }
        }
    }
}
