//! The menu under a right click in the view from above.

use super::projection::{Place, Pose};
use super::{Sphere, field_id, figures, gauge, heard_node, input};
use crate::editor::action::{Action, PathAction};
use crate::editor::session::Session;
use crate::editor::widgets::menu::{branch, item, item_if};
use crate::editor::widgets::{field, text};
use egui::Ui;
use gyre_dsp::Direction;
use gyre_dsp::engine::{Param, PathClosure, PathShape, PathSpace};

/// Paths to start from, as azimuth and elevation.
#[rustfmt::skip]
const STARTERS: [(&str, &[(f64, f64)]); 4] = [
    ("Ring", &[(0.0, 0.0), (90.0, 0.0), (180.0, 0.0), (270.0, 0.0)]),
    ("Figure of eight", &[(0.0, 90.0), (-50.0, 40.0), (-90.0, 10.0), (-130.0, 40.0), (0.0, 90.0), (50.0, 40.0), (90.0, 10.0), (130.0, 40.0)]),
    ("Arch", &[(-140.0, 0.0), (-75.0, 50.0), (30.0, 0.0)]),
    ("Spiral", &[(0.0, 0.0), (90.0, 10.0), (180.0, 20.0), (270.0, 30.0), (0.0, 40.0), (90.0, 50.0), (180.0, 60.0), (270.0, 70.0), (0.0, 80.0)]),
];
/// In metres to the front, the left and the top.
const FLY_BY: [[f64; 3]; 2] = [[3.0, 40.0, 0.0], [3.0, -40.0, 0.0]];

pub fn show(ui: &mut Ui, sphere: &mut Sphere, session: &mut Session) {
    ui.set_min_width(170.0);
    let has_path = session.settings.path_form().is_some();
    let node = sphere.node.and_then(|index| heard_node(session, index));
    let angles = figures(node.unwrap_or_else(|| Pose::of(&session.settings).target()));
    if let Some(index) = sphere.node {
        for (axis, (name, unit)) in
            [("azimuth", "°"), ("elevation", "°"), ("distance", " m")].into_iter().enumerate()
        {
            if item(ui, &format!("Type its {name}…"), "As it is heard.") {
                field::open(
                    ui.ctx(),
                    field_id(axis),
                    format!("{}{unit}", text::trimmed(angles[axis], 1)),
                );
            }
        }
        if item(ui, "Delete node", "A double click on a node does the same.") {
            input::delete_node(sphere, session, index);
        }
    } else {
        if item_if(has_path, ui, "Add a node here", "A double click does the same.") {
            input::add_node(sphere, session, sphere.menu_place);
        }
        if item(ui, "Back to the front", "Sets Azimuth, Elevation and Turns to 0.") {
            [Param::Azimuth, Param::Elevation, Param::Turns]
                .into_iter()
                .for_each(|param| session.set(param, 0.0));
        }
    }
    let name =
        if angles[1] < 0.0 { "Mirror above the horizon" } else { "Mirror below the horizon" };
    if item_if(angles[1].abs() > 0.05, ui, name, "What is below the horizon is drawn hollow.") {
        gauge::raise(session, sphere.node, -angles[1]);
    }
    if sphere.scale.reach_m().is_some()
        && item(ui, "Zoom to fit", "Shows all the way that the source goes.")
    {
        sphere.scale.fit();
    }
    ui.separator();
    if item_if(has_path, ui, "Reverse the path", "Travels the nodes the other way.") {
        session.act(Action::Path(PathAction::Reverse));
    }
    branch(ui, "Start a path from", "Ready paths, whose nodes you can then drag.", |ui| {
        if item(
            ui,
            "Fly-by",
            "Replaces the path by a straight line past the listener, with Doppler.",
        ) {
            let nodes = FLY_BY.map(Place::of_point).map(|place| (place.direction, place.metres));
            session.act(Action::Path(PathAction::Replace(nodes.into())));
            session.choose(Param::Path, PathShape::Linear);
            session.choose(Param::PathSpace, PathSpace::Room);
            session.choose(Param::PathEnds, PathClosure::Open);
            for (param, value) in
                [(Param::Distance, 1.0), (Param::Doppler, 100.0), (Param::PathTime, 4000.0)]
            {
                session.set(param, value);
            }
            sphere.node = None;
        }
        for (name, nodes) in STARTERS {
            if item(ui, name, "Replaces the path, and switches it on.") {
                let nodes = nodes
                    .iter()
                    .map(|&(azimuth, elevation)| (Direction::degrees(azimuth, elevation), 1.0));
                session.act(Action::Path(PathAction::Replace(nodes.collect())));
                session.choose(Param::PathSpace, PathSpace::Sphere);
                if !has_path {
                    session.choose(Param::Path, PathShape::Centripetal);
                }
                sphere.node = None;
            }
        }
    });
}
