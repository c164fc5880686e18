//! Clicks and drags in the view from above.

use super::projection::{Place, Pose, View};
use super::{Sphere, degrees, gauge, heard_node, move_node, node_at};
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
    /// Where it was. A drag keeps what the view cannot show of that.
    origin: Place,
    travel: Travel,
}

/// Returns what is held or pointed at.
pub fn respond(
    ui: &Ui,
    sphere: &mut Sphere,
    session: &mut Session,
    view: View,
    response: &Response,
) -> Option<Hold> {
    if let Some(at) =
        pointer::drag_start(response).filter(|_| ui.input(|input| input.pointer.primary_down()))
    {
        sphere.drag = Some(begin(sphere, session, view, at));
    }
    let mut hold = response
        .interact_pointer_pos()
        .or(response.hover_pos())
        .map(|at| hold_at(session, view, at));
    if let Some(mut drag) = sphere.drag.take() {
        hold = Some(drag.hold);
        follow(ui, &mut drag, session, view);
        sphere.drag = response.dragged().then_some(drag);
    } else if let (Some(hold), Some(at)) = (hold, response.interact_pointer_pos()) {
        click(sphere, session, view, response, hold, at);
    }
    let node = if let Some(Hold::Node(index)) = hold { Some(index) } else { None };
    if view.reach_m.is_some() && ui.input(|input| input.modifiers.command) {
        pointer::whole_turn(response).inspect(|notches| sphere.scale.zoom_in(*notches as isize));
    } else {
        gauge::wheel(session, response, node);
    }
    if let Some(index) = sphere.node.filter(|_| response.hovered() && !ui.ctx().text_edit_focused())
        && ui.input_mut(|input| {
            [Key::Delete, Key::Backspace].iter().any(|&key| input.consume_key(Modifiers::NONE, key))
        })
    {
        delete_node(sphere, session, index);
    }
    let (help, cursor) = match hold? {
        Hold::Target if view.reach_m.is_some() => (
            "Drag the source over the ground. Ctrl or Cmd keeps its distance, and the wheel changes its height.",
            CursorIcon::Crosshair,
        ),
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

fn is_on_target(session: &Session, view: View, at: Pos2) -> bool {
    let target = view.screen(Pose::of(&session.settings).target());
    !session.settings.has_room_path() && target.distance(at) < 18.0
}

fn hold_at(session: &Session, view: View, at: Pos2) -> Hold {
    if session.settings.path_form().is_none() {
        return Hold::Target;
    }
    let pose = Pose::of(&session.settings);
    let distances =
        session.document.shapes.nodes().map(|node| view.screen(pose.heard(node)).distance(at));
    let near = distances.enumerate().filter(|near| near.1 < 10.0);
    match near.min_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((index, _)) => Hold::Node(index),
        None if is_on_target(session, view, at) => Hold::Target,
        None => Hold::Path,
    }
}

fn begin(sphere: &mut Sphere, session: &mut Session, view: View, at: Pos2) -> Drag {
    let hold = hold_at(session, view, at);
    sphere.node = if let Hold::Node(index) = hold { Some(index) } else { None };
    let target = Pose::of(&session.settings).target();
    let held = sphere.node.and_then(|index| heard_node(session, index)).unwrap_or(target);
    let taken_up = sphere.node.is_some() || is_on_target(session, view, at);
    if sphere.node.is_none() {
        session.hold(Param::Azimuth);
    }
    Drag {
        hold,
        start: if taken_up { view.screen(held) } else { at },
        start_azimuth: session.settings.get(Param::Azimuth),
        origin: held,
        travel: Travel::new(at),
    }
}

fn follow(ui: &Ui, drag: &mut Drag, session: &mut Session, view: View) {
    if drag.travel.advance(ui) == Vec2::ZERO {
        return;
    }
    let (at, modifiers) = (drag.start + drag.travel.offset, ui.input(|input| input.modifiers));
    let step = if modifiers.shift { 0.1 } else { 1.0 };
    let mut place = view.moved(drag.origin, at, step);
    let [azimuth, elevation] = degrees(place.direction);
    if modifiers.command {
        let direction = Direction::degrees(azimuth, degrees(drag.origin.direction)[1]);
        place = Place { direction, ..drag.origin };
    }
    match drag.hold {
        Hold::Target => {
            aim(session, azimuth, (!modifiers.command).then_some((elevation, place.metres)))
        }
        Hold::Node(index) => move_node(session, index, place),
        Hold::Path => {
            let turn = ((azimuth - view.disc.azimuth(drag.start)) / step).round() * step;
            session.set(Param::Azimuth, drag.start_azimuth + turn as f32);
        }
    }
}

/// Sets the parameters so that the target is at this azimuth, and at an elevation and a distance.
fn aim(session: &mut Session, azimuth: f64, rest: Option<(f64, f64)>) {
    // A source that went over the pole stays written that way, or it would glide right round.
    let over_pole = session.settings.get(Param::Elevation).abs() > 90.0;
    let turns = f64::from(session.settings.get(Param::Turns)) + if over_pole { 0.5 } else { 0.0 };
    session.set(Param::Azimuth, gyre_dsp::cycle(azimuth - 360.0 * turns, -180.0, 180.0) as f32);
    if let Some((elevation, metres)) = rest {
        gauge::raise(session, None, elevation);
        session.set(Param::Distance, metres as f32);
    }
}

fn click(
    sphere: &mut Sphere,
    session: &mut Session,
    view: View,
    response: &Response,
    hold: Hold,
    at: Pos2,
) {
    if !(response.clicked() || response.secondary_clicked()) {
        return;
    }
    let target = Pose::of(&session.settings).target();
    let place = view.moved(Place { direction: Direction::FRONT, ..target }, at, 1.0);
    sphere.menu_place = place;
    sphere.node = if let Hold::Node(index) = hold { Some(index) } else { None };
    match hold {
        _ if response.secondary_clicked() => {}
        Hold::Node(index) if response.double_clicked() => delete_node(sphere, session, index),
        Hold::Path if response.double_clicked() => add_node(sphere, session, place),
        Hold::Target if !is_on_target(session, view, at) => {
            let [azimuth, elevation, metres] = super::figures(view.moved(target, at, 1.0));
            aim(session, azimuth, Some((elevation, metres)));
        }
        _ => {}
    }
}

pub fn add_node(sphere: &mut Sphere, session: &mut Session, heard_at: Place) {
    let Some((_, ends)) = session.settings.path_form() else { return };
    let node = node_at(session, heard_at, 1.0);
    session.act(Action::Path(PathAction::Add(
        node,
        ends,
        session.settings.choice(Param::PathSpace),
    )));
    sphere.node = session.document.shapes.nodes().position(|known| known == node);
}

pub fn delete_node(sphere: &mut Sphere, session: &mut Session, index: usize) {
    session.act(Action::Path(PathAction::Delete(index)));
    sphere.node = None;
}
