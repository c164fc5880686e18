//! The view from above: the listener, the speakers, the source and its path.

mod gauge;
mod input;
mod menu;
mod paint;
mod projection;
pub(super) mod room;
mod route;

use super::action::{Action, PathAction};
use super::live::Live;
use super::output::Output;
use super::session::Session;
use super::theme;
use super::widgets::strip::Strip;
use super::widgets::{field, text};
use egui::{Align2, Id, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use gyre_dsp::Direction;
use gyre_dsp::engine::{Layout, Unit};
use gyre_formats::value::parse_number;
pub(super) use projection::Disc;
use projection::Pose;

/// Outside the rim, for the speakers and their names.
const SURROUND: f32 = 36.0;

#[derive(Default)]
pub(super) struct Sphere {
    /// The selected node of the path.
    node: Option<usize>,
    drag: Option<input::Drag>,
    /// Where the open menu was asked for.
    menu_place: Direction,
    route: route::Route,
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
        let view = place.rest;
        let radius = (view.size().min_elem() / 2.0 - SURROUND).max(20.0);
        let disc = Disc { middle: view.center() + vec2(3.0, 0.0), radius };
        self.forget_stale_node(session);

        // First, so that what was typed goes to its own node, though a click chooses another.
        self.caption(ui, session, caption);

        let response = ui.interact(view, ui.make_persistent_id("sphere"), Sense::click_and_drag());
        let horizon = Rect::from_center_size(disc.middle, vec2(radius, radius) * 2.0);
        let labelled = ui.interact(horizon, response.id.with("horizon"), Sense::hover());
        labelled.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "View from above"));
        let hot = input::respond(ui, self, session, disc, &response);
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
        room::paint(&painter, disc, &Output::playing(session).speakers(), headphones, &live.meters);
        let pose = Pose::of(&session.settings);
        paint::target(&painter, disc, pose.target(), hot == Some(input::Hold::Target));
        self.route.update(session);
        paint::wake(&painter, disc, session, &live.trail);
        let hot_node = if let Some(input::Hold::Node(index)) = hot { Some(index) } else { None };
        self.route.paint(&painter, disc, pose, self.node, hot_node);
        paint::source(&painter, disc, session);
        text::line(
            &painter,
            title,
            Align2::LEFT_CENTER,
            "FROM ABOVE",
            theme::bold(10.5),
            theme::DIM_TEXT,
        );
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
            None => ("Source".to_owned(), session.readout.position),
        };
        text::line(ui.painter(), rect, Align2::LEFT_CENTER, &name, theme::small(), theme::DIM_TEXT);
        let [azimuth, elevation] = degrees(place).map(f64::round);
        let side = match azimuth.abs() {
            0.0 => "front".to_owned(),
            180.0 => "behind".to_owned(),
            size => format!("{size}° {}", if azimuth < 0.0 { "left" } else { "right" }),
        };
        let height = match elevation.abs() {
            0.0 => "level".to_owned(),
            size => format!("{size}° {}", if elevation < 0.0 { "down" } else { "up" }),
        };
        text::label(
            ui,
            rect,
            Align2::RIGHT_CENTER,
            &format!("{side}, {height}"),
            theme::body(),
            theme::TEXT,
        );
        let Some((index, _)) = node else { return };
        for (axis, name) in ["node azimuth", "node elevation"].into_iter().enumerate() {
            let place_rect = rect.with_min_x(rect.right() - 130.0).shrink2(vec2(0.0, 5.0));
            let Some(typed) = field::show(ui, field_id(axis), place_rect, name) else { continue };
            let mut angles = degrees(place);
            match parse_number(Unit::Bearing, &typed) {
                Some(number) => {
                    angles[axis] = number;
                    move_node(session, index, angles);
                }
                None => session
                    .notices
                    .warn(format!("“{typed}” is not an angle. Type something like 45°.")),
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

fn heard_node(session: &Session, index: usize) -> Option<Direction> {
    session.document.shapes.path.get(index).map(|&node| Pose::of(&session.settings).heard(node))
}

/// Puts a node where it is heard at these angles.
fn move_node(session: &mut Session, index: usize, [azimuth, elevation]: [f64; 2]) {
    let node = Pose::of(&session.settings).node(Direction::degrees(azimuth, elevation));
    session.act(Action::Path(PathAction::Move(index, node)));
}
