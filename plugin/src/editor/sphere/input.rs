//! Clicks and drags in the view from above.

use super::projection::{Disc, Pose, is_below};
use super::{Sphere, degrees, gauge, heard_node, move_node};
use crate::editor::action::{Action, PathAction};
use crate::editor::session::Session;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::pointer::{self, Travel};
use egui::{CursorIcon, Key, Modifiers, Pos2, Response, Ui, Vec2};
use gyre_dsp::Direction;
use gyre_dsp::engine::Param;

/// What the pointer has, or would have if it were pressed.
#[derive(Clone, Copy, PartialEq)]
pub enum Hold {
    Target,
    Node(usize),
    /// The whole path, to turn it.
    Path,
}

pub struct Drag {
    hold: Hold,
    /// Where the thing held was drawn when the drag began.
    start: Pos2,
    start_azimuth: f32,
    /// The disc shows both halves of the sphere, so a drag keeps to the one it began in.
    below: bool,
    travel: Travel,
}

/// Returns what is held or pointed at.
pub fn respond(
    ui: &Ui,
    sphere: &mut Sphere,
    session: &mut Session,
    disc: Disc,
    response: &Response,
) -> Option<Hold> {
    if let Some(at) =
        pointer::drag_start(response).filter(|_| ui.input(|input| input.pointer.primary_down()))
    {
        sphere.drag = Some(begin(sphere, session, disc, at));
    }
    let mut hold = response
        .interact_pointer_pos()
        .or(response.hover_pos())
        .map(|at| hold_at(session, disc, at));
    if let Some(mut drag) = sphere.drag.take() {
        hold = Some(drag.hold);
        follow(ui, &mut drag, session, disc);
        sphere.drag = response.dragged().then_some(drag);
    } else if let (Some(hold), Some(at)) = (hold, response.interact_pointer_pos()) {
        click(sphere, session, disc, response, hold, at);
    }
    let node = if let Some(Hold::Node(index)) = hold { Some(index) } else { None };
    gauge::wheel(session, response, node);
    if let Some(index) = sphere.node.filter(|_| response.hovered() && !ui.ctx().text_edit_focused())
        && ui.input_mut(|input| {
            [Key::Delete, Key::Backspace].iter().any(|&key| input.consume_key(Modifiers::NONE, key))
        })
    {
        delete_node(sphere, session, index);
    }
    let (help, cursor) = match hold? {
        Hold::Target => (
            "Drag the source round the listener; inward is higher. Ctrl or Cmd keeps its height, and the wheel changes it.",
            CursorIcon::Crosshair,
        ),
        Hold::Node(_) => (
            "Drag to move this node; the wheel sets its height. Double-click deletes it.",
            CursorIcon::Grab,
        ),
        Hold::Path => (
            "Double-click adds a node. Drag to turn the whole path, or right-click for more.",
            CursorIcon::Default,
        ),
    };
    response.clone().explain(help).on_hover_and_drag_cursor(cursor);
    hold
}

fn is_on_target(session: &Session, disc: Disc, at: Pos2) -> bool {
    disc.screen(Pose::of(&session.settings).target()).distance(at) < 18.0
}

fn hold_at(session: &Session, disc: Disc, at: Pos2) -> Hold {
    if session.settings.path_form().is_none() {
        return Hold::Target;
    }
    let distance = |index| Some((index, disc.screen(heard_node(session, index)?).distance(at)));
    let near =
        (0..session.document.shapes.path.len()).filter_map(distance).filter(|near| near.1 < 10.0);
    match near.min_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((index, _)) => Hold::Node(index),
        None if is_on_target(session, disc, at) => Hold::Target,
        None => Hold::Path,
    }
}

fn begin(sphere: &mut Sphere, session: &mut Session, disc: Disc, at: Pos2) -> Drag {
    let hold = hold_at(session, disc, at);
    sphere.node = if let Hold::Node(index) = hold { Some(index) } else { None };
    let target = Pose::of(&session.settings).target();
    let held = sphere.node.and_then(|index| heard_node(session, index)).unwrap_or(target);
    let taken_up = sphere.node.is_some() || is_on_target(session, disc, at);
    if sphere.node.is_none() {
        session.hold(Param::Azimuth);
    }
    Drag {
        hold,
        start: if taken_up { disc.screen(held) } else { at },
        start_azimuth: session.settings.get(Param::Azimuth),
        below: is_below(held),
        travel: Travel::new(at),
    }
}

fn follow(ui: &Ui, drag: &mut Drag, session: &mut Session, disc: Disc) {
    if drag.travel.advance(ui) == Vec2::ZERO {
        return;
    }
    let (at, modifiers) = (drag.start + drag.travel.offset, ui.input(|input| input.modifiers));
    let step = if modifiers.shift { 0.1 } else { 1.0 };
    let tidy = |degrees: f64| (degrees / step).round() * step;
    let azimuth = tidy(disc.azimuth(at));
    let elevation =
        (!modifiers.command).then(|| tidy(disc.height(at)) * if drag.below { -1.0 } else { 1.0 });
    match drag.hold {
        Hold::Target => aim(session, azimuth, elevation),
        Hold::Node(index) => {
            let kept = heard_node(session, index).map_or(0.0, |node| degrees(node)[1]);
            move_node(session, index, [azimuth, elevation.unwrap_or(kept)]);
        }
        Hold::Path => {
            session.set(
                Param::Azimuth,
                drag.start_azimuth + tidy(azimuth - disc.azimuth(drag.start)) as f32,
            );
        }
    }
}

/// Sets the parameters so that the target is at these angles.
pub fn aim(session: &mut Session, azimuth: f64, elevation: Option<f64>) {
    // A source that went over the pole stays written that way, or it would glide right round.
    let over_pole = session.settings.get(Param::Elevation).abs() > 90.0;
    let turns = f64::from(session.settings.get(Param::Turns)) + if over_pole { 0.5 } else { 0.0 };
    session.set(Param::Azimuth, gyre_dsp::cycle(azimuth - 360.0 * turns, -180.0, 180.0) as f32);
    elevation.into_iter().for_each(|elevation| gauge::raise(session, None, elevation));
}

fn click(
    sphere: &mut Sphere,
    session: &mut Session,
    disc: Disc,
    response: &Response,
    hold: Hold,
    at: Pos2,
) {
    if !(response.clicked() || response.secondary_clicked()) {
        return;
    }
    let place = Direction::degrees(disc.azimuth(at).round(), disc.height(at).round());
    sphere.menu_place = place;
    sphere.node = if let Hold::Node(index) = hold { Some(index) } else { None };
    match hold {
        _ if response.secondary_clicked() => {}
        Hold::Node(index) if response.double_clicked() => delete_node(sphere, session, index),
        Hold::Path if response.double_clicked() => add_node(sphere, session, place),
        Hold::Target if !is_on_target(session, disc, at) => {
            let [azimuth, height] = degrees(place);
            let below = is_below(Pose::of(&session.settings).target());
            aim(session, azimuth, Some(if below { -height } else { height }));
        }
        _ => {}
    }
}

pub fn add_node(sphere: &mut Sphere, session: &mut Session, heard_at: Direction) {
    let Some((_, ends)) = session.settings.path_form() else { return };
    let node = Pose::of(&session.settings).node(heard_at);
    session.act(Action::Path(PathAction::Add(node, ends)));
    sphere.node = session.document.shapes.path.iter().position(|&known| known == node);
}

pub fn delete_node(sphere: &mut Sphere, session: &mut Session, index: usize) {
    session.act(Action::Path(PathAction::Delete(index)));
    sphere.node = None;
}
