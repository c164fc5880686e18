//! The toolbar's right end: the selected points, and their numbers.

use super::Plot;
use super::scene::Scene;
use crate::editor::action::CurveAction;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::strip::Strip;
use crate::editor::widgets::{field, text};
use egui::{Align2, Context, Id, Ui};

pub const CORNER_HELP: &str = "The curve bends sharply at a corner, and is straight between two.";

pub fn all_corners(scene: &Scene, chosen: &[usize]) -> bool {
    chosen.iter().filter_map(|&index| scene.points().get(index)).all(|point| point.corner)
}

fn field_id(axis: usize) -> Id {
    Id::unique(("point", axis))
}

pub fn start_typing(ctx: &Context, axis: usize, text: String) {
    field::open(ctx, field_id(axis), text);
}

pub fn show(ui: &mut Ui, plot: &Plot, session: &mut Session, scene: &Scene, mut place: Strip) {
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
