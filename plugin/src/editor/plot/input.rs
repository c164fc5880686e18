//! Clicks, the wheel and keys in the curve editor.

use super::drag::{self, Drag};
use super::scene::{Scene, Target};
use super::{Plot, Tool, clipboard, commands};
use crate::editor::action::CurveAction;
use crate::editor::session::Session;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::pointer;
use egui::{CursorIcon, Event, Key, Modifiers, Pos2, Response, Ui};

pub fn respond(
    ui: &Ui,
    plot: &mut Plot,
    session: &mut Session,
    scene: &Scene,
    response: &Response,
) {
    if let Some(start) = pointer::drag_start(response) {
        plot.drag = Some(Drag::begin(ui, plot, session, scene, start));
    }
    if let Some(mut drag) = plot.drag.take() {
        drag.follow(ui, plot, session, scene);
        plot.drag = response.dragged().then_some(drag);
    } else if let Some(at) = response.interact_pointer_pos().or(response.hover_pos()) {
        let target = scene.target(plot, at);
        click(plot, session, scene, response, at, target);
        wheel(plot, scene, response, at, target);
    }
    let target = response.hover_pos().map_or(Target::Nothing, |at| scene.target(plot, at));
    let (help, cursor) = guidance(plot, target);
    response.clone().explain(help).on_hover_and_drag_cursor(cursor);
    response.context_menu(|ui| commands::all(ui, plot, session, scene));
    if plot.drag.is_none() && !ui.ctx().text_edit_focused() {
        keys(ui, plot, session, scene, response.hover_pos());
    }
}

fn click(
    plot: &mut Plot,
    session: &mut Session,
    scene: &Scene,
    response: &Response,
    at: Pos2,
    target: Target,
) {
    let modifiers = response.ctx.input(|input| input.modifiers);
    let snap = plot.snap != modifiers.alt;
    let place = scene.settled(scene.mapping.place(at), snap);
    let chosen = plot.chosen.clone();
    let with_chosen = |index| if chosen.contains(&index) { chosen.clone() } else { vec![index] };
    if response.secondary_clicked() {
        plot.menu_place = Some(place);
        match target {
            Target::Point(index) => plot.choose(session, with_chosen(index)),
            Target::Selection | Target::Grip(_) => {}
            _ => plot.chosen.clear(),
        }
    }
    if !response.clicked() {
        return;
    }
    match target {
        Target::Ruler(_) if response.double_clicked() => *plot.zoom() = None,
        Target::Sustain if response.double_clicked() => {
            plot.act(session, CurveAction::Sustain(None))
        }
        Target::Ruler(_) | Target::Sustain => {}
        _ if plot.tool == Tool::Steps => drag::paint_steps(plot, session, scene, [at; 2], snap),
        Target::Point(index) if modifiers.command || modifiers.alt => {
            plot.act(session, CurveAction::ToggleCorners(with_chosen(index)));
        }
        Target::Point(index) if modifiers.shift => match plot.chosen.binary_search(&index) {
            Ok(place) => drop(plot.chosen.remove(place)),
            Err(place) => plot.chosen.insert(place, index),
        },
        Target::Point(index) if response.double_clicked() => {
            plot.act(session, CurveAction::Delete(vec![index]));
        }
        Target::Point(index) => plot.choose(session, vec![index]),
        _ if response.double_clicked() => drop(drag::add_point(plot, session, place)),
        _ => plot.chosen.clear(),
    }
}

fn wheel(plot: &mut Plot, scene: &Scene, response: &Response, at: Pos2, target: Target) {
    let Some(notches) = pointer::notches(response) else { return };
    let (modifiers, view) = (response.ctx.input(|input| input.modifiers), scene.mapping.view);
    *plot.zoom() = Some(if modifiers.shift || notches.x.abs() > notches.y.abs() {
        view.panned(scene.id, 0, -f64::from(notches.x + notches.y) * view.size(0) / 10.0)
    } else {
        let axis = usize::from(modifiers.command || target == Target::Ruler(1));
        let about = scene.mapping.place(scene.mapping.rect.clamp(at))[axis];
        view.zoomed(scene.id, axis, about, 1.25_f64.powf(notches.y.clamp(-50.0, 50.0).into()))
    });
}

fn keys(ui: &Ui, plot: &mut Plot, session: &mut Session, scene: &Scene, pointer: Option<Pos2>) {
    let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
    let mut delete =
        pressed(Modifiers::NONE, Key::Delete) || pressed(Modifiers::NONE, Key::Backspace);
    if pressed(Modifiers::COMMAND, Key::A) {
        plot.choose(session, (0..scene.points().len()).collect());
    }
    for event in ui.input(|input| input.events.clone()) {
        match event {
            Event::Copy | Event::Cut => {
                clipboard::copy(ui.ctx(), scene.id, scene.drawing(), &plot.chosen);
                delete |= event == Event::Cut;
            }
            // The window hands over the system's clipboard as typed text.
            Event::Paste(text) | Event::Text(text) => {
                let x = pointer.map(|at| scene.settled(scene.mapping.place(at), plot.snap)[0]);
                clipboard::paste(&text, scene.id, x)
                    .into_iter()
                    .for_each(|action| plot.act(session, action));
            }
            _ => {}
        }
    }
    if delete && plot.has_selection() {
        plot.act(session, CurveAction::Delete(plot.chosen.clone()));
    }
}

fn guidance(plot: &Plot, target: Target) -> (&'static str, CursorIcon) {
    const MOVING: &str = "Shift moves finely, Ctrl or Cmd holds one axis, and Alt turns Snap over.";
    match (plot.tool, target) {
        _ if plot.drag.as_ref().is_some_and(|drag| drag.grabbed().is_some()) => {
            (MOVING, CursorIcon::Grabbing)
        }
        (_, Target::Ruler(_)) => (
            "The wheel zooms this axis, a drag pans it, and a double click shows everything.",
            CursorIcon::Default,
        ),
        (_, Target::Sustain) => (
            "A held note waits here; the rest is its release. Drag to move it, double-click to remove it.",
            CursorIcon::ResizeHorizontal,
        ),
        (Tool::Pencil, _) => (
            "Draw freehand. The stroke becomes a few points that you can edit.",
            CursorIcon::Crosshair,
        ),
        (Tool::Steps, _) => (
            "Click or drag to paint a level step in each column of the grid.",
            CursorIcon::Crosshair,
        ),
        (_, Target::Point(_)) => (
            "Drag to move. Double-click deletes, Ctrl- or Cmd-click makes a corner, Shift-click adds to the selection.",
            CursorIcon::Grab,
        ),
        (_, Target::Grip(side)) => (
            "Drag to stretch the selected points.",
            match side {
                [0, _] => CursorIcon::ResizeVertical,
                [_, 0] => CursorIcon::ResizeHorizontal,
                [x, y] if x == y => CursorIcon::ResizeNeSw,
                _ => CursorIcon::ResizeNwSe,
            },
        ),
        (_, Target::Selection) => {
            ("Drag to move the selected points. Right-click for more.", CursorIcon::Move)
        }
        (_, Target::Line) => ("Drag the line to pull a new point out of it.", CursorIcon::Grab),
        (_, Target::Nothing) => (
            "Double-click adds a point. Drag to select several, turn the wheel to zoom, right-click for more.",
            CursorIcon::Default,
        ),
    }
}
