//! The view from above: the listener, the speakers, the source and its path.

mod gauge;
mod input;
mod menu;
mod paint;
mod plan;
mod projection;
pub(super) mod room;
mod route;
mod scale;

use super::action::{Action, PathAction};
use super::live::Live;
use super::output::Output;
use super::session::Session;
use super::theme;
use super::widgets::strip::Strip;
use super::widgets::{field, selector, text};
use egui::{Align2, Id, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use gyre_dsp::Direction;
use gyre_dsp::engine::{Layout, Param, PathSpace, Unit};
use gyre_formats::value::parse_number;
pub(super) use projection::Disc;
use projection::{Place, Pose, View};

/// Outside the rim, for the speakers and their names.
const SURROUND: f32 = 36.0;

#[derive(Default)]
pub(super) struct Sphere {
    /// The selected node of the path.
    node: Option<usize>,
    drag: Option<input::Drag>,
    /// Where the open menu was asked for.
    menu_place: Place,
    route: route::Route,
    scale: scale::Scale,
}

impl Sphere {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, live: &Live, rect: Rect) {
        theme::panel(ui.painter(), rect);
        let well = rect.shrink(8.0);
        ui.painter().rect_filled(well, 6, theme::WELL);
        let mut place = Strip::new(well, 0.0);
        let (title, caption) =
            (place.top(32.0).shrink2(vec2(12.0, 0.0)), place.bottom(32.0).shrink2(vec2(12.0, 0.0)));
        let gauge = place.right(34.0);
        let ground = place.rest;
        let radius = (ground.size().min_elem() / 2.0 - SURROUND).max(20.0);
        let disc = Disc { middle: ground.center() + vec2(3.0, 0.0), radius };
        self.forget_stale_node(session);
        // The ground must not move under a drag.
        if self.drag.is_none() {
            self.scale.follow(session);
        }

        // First, so that what was typed goes to its own node, though a click chooses another.
        self.caption(ui, session, caption);

        let response =
            ui.interact(ground, ui.make_persistent_id("sphere"), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Group, true, "Ground"));
        let horizon = Rect::from_center_size(disc.middle, vec2(radius, radius) * 2.0);
        let labelled = ui.interact(horizon, response.id.with("horizon"), Sense::hover());
        labelled.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "View from above"));
        let mut buttons = Strip::new(title.expand2(vec2(6.0, -5.0)).translate(vec2(0.0, 1.0)), 2.0);
        let zoom = buttons.rest.translate(vec2(0.0, 26.0));
        self.scale.show(ui, &mut buttons, zoom);
        if session.settings.path_form().is_some() {
            buttons.left(8.0);
            let shown =
                if session.settings.has_room_path() { "Path in room" } else { "Path on sphere" };
            selector::list_showing(ui, session, buttons.left(120.0), Param::PathSpace, shown);
        }
        let view = View { disc, reach_m: self.scale.reach_m() };
        let hot = input::respond(ui, self, session, view, &response);
        response.context_menu(|ui| menu::show(ui, self, session));
        self.forget_stale_node(session);
        gauge::show(
            ui,
            self.node,
            session,
            Rect::from_x_y_ranges(gauge.x_range(), horizon.y_range()),
        );

        let painter = ui.painter_at(well);
        let headphones = session.readout.layout == Layout::Binaural;
        let mut speakers = Output::playing(session).speakers().to_vec();
        if view.reach_m.is_some() {
            // Inward is no longer higher, so those off the horizon have no place.
            speakers.retain(|speaker| speaker.direction.elevation().as_degrees().abs() < 15.0);
            plan::paint(&painter, view, &session.settings);
        } else {
            room::paint_dome(&painter, disc);
        }
        room::paint(&painter, disc, &speakers, headphones, &live.meters);
        let pose = Pose::of(&session.settings);
        if !session.settings.has_room_path() {
            paint::target(&painter, view, pose.target(), hot == Some(input::Hold::Target));
        }
        self.route.update(session);
        paint::wake(&painter, view, session, &live.trail);
        let hot_node = if let Some(input::Hold::Node(index)) = hot { Some(index) } else { None };
        self.route.paint(&painter, view, pose, self.node, hot_node);
        paint::source(&painter, view, session);
        text::line(
            &painter,
            title.translate(vec2(4.0, 0.0)),
            Align2::RIGHT_CENTER,
            "HEIGHT",
            theme::bold(10.5),
            theme::DIM_TEXT,
        );
    }

    pub fn has_selection(&self) -> bool {
        self.node.is_some()
    }

    fn forget_stale_node(&mut self, session: &Session) {
        let shown = if session.settings.path_form().is_some() {
            session.document.shapes.path.len()
        } else {
            0
        };
        self.node.take_if(|index| *index >= shown);
    }

    /// The source's place in figures, or the selected node's, which can be typed.
    fn caption(&self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        let node = self.node.and_then(|index| Some((index, heard_node(session, index)?)));
        let (name, place) = match node {
            Some((index, place)) => (format!("Node {}", index + 1), place),
            None => ("Source".to_owned(), source(session)),
        };
        text::line(ui.painter(), rect, Align2::LEFT_CENTER, &name, theme::small(), theme::DIM_TEXT);
        let [azimuth, elevation] = degrees(place.direction).map(f64::round);
        let side = match azimuth.abs() {
            0.0 => "front".to_owned(),
            180.0 => "behind".to_owned(),
            size => format!("{size}° {}", if azimuth < 0.0 { "left" } else { "right" }),
        };
        let height = match elevation.abs() {
            0.0 => "level".to_owned(),
            size => format!("{size}° {}", if elevation < 0.0 { "down" } else { "up" }),
        };
        let far = match text::trimmed(place.metres, if place.metres < 10.0 { 2 } else { 1 }) {
            metres if metres == "1" && self.scale.reach_m().is_none() => String::new(),
            metres => format!(", {metres} m"),
        };
        text::label(
            ui,
            rect,
            Align2::RIGHT_CENTER,
            &format!("{side}, {height}{far}"),
            theme::body(),
            theme::TEXT,
        );
        let Some((index, _)) = node else { return };
        for (axis, name) in
            ["node azimuth", "node elevation", "node distance"].into_iter().enumerate()
        {
            let place_rect = rect.with_min_x(rect.right() - 170.0).shrink2(vec2(0.0, 5.0));
            let Some(typed) = field::show(ui, field_id(axis), place_rect, name) else { continue };
            let (unit, kind, example) = if axis < 2 {
                (Unit::Bearing, "an angle", "45°")
            } else {
                (Unit::Metres, "a distance", "12 m")
            };
            let mut numbers = figures(place);
            match parse_number(unit, &typed) {
                Some(number) => {
                    numbers[axis] = number;
                    let [azimuth, elevation, metres] = numbers;
                    move_node(
                        session,
                        index,
                        Place { direction: Direction::degrees(azimuth, elevation), metres },
                    );
                }
                None => session
                    .notices
                    .warn(format!("“{typed}” is not {kind}. Type something like {example}.")),
            }
        }
    }
}

fn field_id(axis: usize) -> Id {
    Id::unique(("node", axis))
}

/// The signed azimuth and the elevation.
fn degrees(direction: Direction) -> [f64; 2] {
    [direction.azimuth().signed().as_degrees(), direction.elevation().as_degrees()]
}

/// Those, and the metres.
fn figures(place: Place) -> [f64; 3] {
    let [azimuth, elevation] = degrees(place.direction);
    [azimuth, elevation, place.metres]
}

fn source(session: &Session) -> Place {
    Place { direction: session.readout.position, metres: session.readout.distance_m }
}

fn heard_node(session: &Session, index: usize) -> Option<Place> {
    session.document.shapes.nodes().nth(index).map(|node| Pose::of(&session.settings).heard(node))
}

/// Puts a node where it is heard at `place`. A new distance takes the path into the room.
fn move_node(session: &mut Session, index: usize, place: Place) {
    let Some((_, old_m)) = session.document.shapes.nodes().nth(index) else { return };
    let node = node_at(session, place, old_m);
    session.act(Action::Path(PathAction::Move(index, node)));
}

fn node_at(session: &mut Session, place: Place, old_m: f64) -> (Direction, f64) {
    if place.metres != Pose::of(&session.settings).target().metres {
        session.choose(Param::PathSpace, PathSpace::Room);
    }
    Pose::of(&session.settings).node(place, old_m)
}
