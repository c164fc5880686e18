//! The curve editor's menus. Between them they reach everything that a key does.

use super::scene::Scene;
use super::{Plot, clipboard, drag, selection, trace};
use crate::editor::action::{CurveAction, Starter, bounds};
use crate::editor::session::Session;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::menu::{self, branch, item, item_if, option};
use crate::editor::widgets::text;
use egui::{Atom, Ui, vec2};
use gyre_dsp::engine::CurveId;
use gyre_dsp::{Choice, Gradient};

/// The menu under a right click, or under the Edit button.
pub fn all(ui: &mut Ui, plot: &mut Plot, session: &mut Session, scene: &Scene) {
    ui.set_min_width(170.0);
    of_points(ui, plot, session, scene);
    ui.separator();
    if item(ui, "Copy", "Copies the selected points, or the whole curve, for any tab of any Gyre.")
    {
        clipboard::copy(ui.ctx(), scene.id, scene.drawing(), &plot.chosen);
    }
    let copied = clipboard::copied();
    if item_if(
        copied.is_some(),
        ui,
        "Paste",
        "A whole curve replaces this one; some points start where you clicked.",
    ) {
        let x = plot.menu_place.map(|[x, _]| x);
        let pasted = copied.and_then(|text| clipboard::paste(&text, scene.id, x));
        pasted.into_iter().for_each(|action| plot.act(session, action));
    }
    ui.separator();
    for (name, help, action) in [
        (
            "Flip",
            "Turns the selected points, or the whole curve, upside down.",
            CurveAction::Flip(plot.chosen.clone()),
        ),
        (
            "Reverse",
            "Turns the selected points, or the whole curve, back to front.",
            CurveAction::Reverse(plot.chosen.clone()),
        ),
        ("Double", "Fits the curve in twice.", CurveAction::Double),
        ("Halve", "Stretches the first half of the curve over the whole.", CurveAction::Halve),
    ] {
        if item(ui, name, help) {
            plot.act(session, action);
        }
    }
    branch(ui, "Start from", "Ready shapes, which replace the curve.", |ui| {
        starters(ui, plot, session)
    });
    ui.separator();
    branch(ui, "Interpolation", "How the line runs between the points.", |ui| {
        interpolation(ui, plot, session, scene)
    });
    let linked = scene.drawing().linked_ends;
    let help = "Keeps the first and last points level, for a seamless loop.";
    if scene.id != CurveId::Eq && option(ui, "Link the ends", linked).explain(help).clicked() {
        plot.act(session, CurveAction::LinkEnds(!linked));
    }
    branch(ui, "Move points", "Holds a drag to one axis.", |ui| {
        for (name, lock) in
            [("Freely", None), ("Only sideways", Some(0)), ("Only up and down", Some(1))]
        {
            if option(ui, name, plot.lock == lock).clicked() {
                plot.lock = lock;
            }
        }
    });
    branch(ui, "Zoom", "Shows less or more of the curve.", |ui| zoom(ui, plot, scene));
}

fn of_points(ui: &mut Ui, plot: &mut Plot, session: &mut Session, scene: &Scene) {
    let chosen = plot.chosen.clone();
    let single = if let [index] = chosen[..] { scene.points().get(index) } else { None };
    if let Some(place) = plot.menu_place.filter(|_| chosen.is_empty()) {
        if item(ui, "Add a point here", "A double click does the same.") {
            drag::add_point(plot, session, place);
        }
        if item(ui, "Type a value here…", "Adds a point here, at the height that you type.") {
            drag::add_point(plot, session, place);
            selection::start_typing(ui.ctx(), 1, scene.units.y_text(place[1]));
        }
    }
    if let Some(point) = single {
        if item(ui, "Type its position…", "In beats, seconds, hertz or as a note's name.") {
            selection::start_typing(ui.ctx(), 0, scene.units.x_text(point.x));
        }
        if item(ui, "Type its value…", "In the unit at the left of the graph.") {
            selection::start_typing(ui.ctx(), 1, scene.units.y_text(point.y));
        }
    }
    if !chosen.is_empty() {
        let name =
            if selection::all_corners(scene, &chosen) { "Make smooth" } else { "Make a corner" };
        if item(ui, name, selection::CORNER_HELP) {
            plot.act(session, CurveAction::ToggleCorners(chosen.clone()));
        }
        if item(ui, "Delete", "A double click on a point does the same.") {
            plot.act(session, CurveAction::Delete(chosen));
        }
    }
    let x = single.map(|point| point.x).or(plot.menu_place.map(|[x, _]| x));
    if item_if(scene.sustains && x.is_some(), ui, "Sustain here", "A held note waits here.") {
        plot.act(session, CurveAction::Sustain(x));
    }
    if item(ui, "Select all", "Then drag them together, or stretch them by their frame.") {
        plot.choose(session, (0..scene.points().len()).collect());
    }
}

pub fn starters(ui: &mut Ui, plot: &mut Plot, session: &mut Session) {
    for starter in Starter::all(plot.tab) {
        let curve = starter.curve(plot.tab);
        let room = Atom { size: Some(vec2(56.0, 22.0)), ..Atom::default() };
        let row = ui.add(menu::row(starter.name).right_text(room));
        let picture = row.rect.with_min_x(row.rect.right() - 50.0).shrink(5.0);
        trace::thumbnail(ui.painter(), picture, plot.tab, &curve, 1.0);
        if row.explain("Replaces the curve with this shape.").clicked() {
            plot.act(session, CurveAction::Replace(curve));
            plot.chosen.clear();
            *plot.zoom() = None;
        }
    }
}

fn interpolation(ui: &mut Ui, plot: &Plot, session: &mut Session, scene: &Scene) {
    let curve = &scene.drawing().curve;
    let help = "The curve never overshoots its points. Switched off, it is a plain spline.";
    if option(ui, "Monotonic", curve.is_monotonic()).explain(help).clicked() {
        plot.act(session, CurveAction::Monotonic(!curve.is_monotonic()));
    }
    menu::heading(ui, "Gradient rule");
    for &rule in Gradient::ALL {
        let help = match rule {
            Gradient::Quadratic => "Points on a parabola give that parabola.",
            Gradient::Average => "A point's slope is the mean of the slopes on either side.",
            _ => "A point's slope leans to the side that rises or falls less.",
        };
        if option(ui, &text::option(rule.id()), curve.gradient() == rule).explain(help).clicked() {
            plot.act(session, CurveAction::Gradient(rule));
        }
    }
}

fn zoom(ui: &mut Ui, plot: &mut Plot, scene: &Scene) {
    let view = scene.mapping.view;
    let about = plot.menu_place.unwrap_or(view.0.map(|[low, high]| low.midpoint(high)));
    for (name, axis, factor) in
        [("In", 0, 2.0), ("Out", 0, 0.5), ("Taller", 1, 2.0), ("Flatter", 1, 0.5)]
    {
        if item(ui, name, "The wheel zooms too: across, or with Ctrl or Cmd up and down.") {
            *plot.zoom() = Some(view.zoomed(scene.id, axis, about[axis], factor));
        }
    }
    if let Some([[low, _], [high, _]]) = bounds(scene.points(), &plot.chosen)
        && item(ui, "To the selection", "Fills the width with the selected points.")
    {
        let zoomed = view.zoomed(scene.id, 0, low, view.size(0) / (1.2 * (high - low)).max(1e-9));
        let middle = zoomed.0[0][0].midpoint(zoomed.0[0][1]);
        *plot.zoom() = Some(zoomed.panned(scene.id, 0, low.midpoint(high) - middle));
    }
    if item(ui, "Show everything", "A double click on a ruler does the same.") {
        *plot.zoom() = None;
    }
}
