//! Whether the view shows angles or metres, and how many of those.

use super::projection::Pose;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::strip::Strip;
use egui::{Rect, Ui};
use gyre_dsp::engine::{CurveId, Param};

/// The metres to the rim at each step of zoom.
const REACHES_M: [f64; 8] = [2.0, 5.0, 10.0, 20.0, 50.0, 100.0, 200.0, 400.0];

#[derive(Default)]
pub struct Scale {
    in_metres: bool,
    /// A place in [`REACHES_M`].
    zoom: usize,
    /// Until the user zooms, it widens to whatever it must show.
    zoomed: bool,
    /// The preset's name, and whether distance played a part, when it last looked.
    seen: (String, bool),
}

impl Scale {
    pub fn reach_m(&self) -> Option<f64> {
        self.in_metres.then_some(REACHES_M[self.zoom])
    }

    /// Turns to metres when distance first plays a part. Only a preset turns it back.
    pub fn follow(&mut self, session: &Session) {
        let (furthest_m, document) = (furthest_m(session), &session.document);
        let has_distance = furthest_m != 1.0 || session.settings.has_room_path();
        if self.seen.0 != document.name {
            *self = Self { seen: (document.name.clone(), false), ..Self::default() };
        }
        self.in_metres |= has_distance && !self.seen.1;
        self.seen.1 |= has_distance;
        if !self.zoomed {
            let fitting = REACHES_M.partition_point(|reach_m| *reach_m < furthest_m);
            self.zoom = self.zoom.max(fitting).min(REACHES_M.len() - 1);
        }
    }

    pub fn zoom_in(&mut self, steps: isize) {
        self.zoom = self.zoom.saturating_add_signed(-steps).min(REACHES_M.len() - 1);
        self.zoomed = true;
    }

    pub fn fit(&mut self) {
        (self.zoom, self.zoomed) = (0, false);
    }

    /// The buttons for the way of showing, from the left of `title`, and for zoom, down `side`.
    pub fn show(&mut self, ui: &Ui, title: &mut Strip, side: Rect) {
        for (name, in_metres, help) in [
            ("Angles", false, "Shows direction alone. Inward is higher."),
            ("Metres", true, "Shows a plan of the ground. Inward is nearer."),
        ] {
            let button = Button::new(name).lit(self.in_metres == in_metres, theme::DIM_TEXT);
            if button.show(ui, title.left(58.0)).explain(help).clicked() {
                self.in_metres = in_metres;
            }
        }
        if !self.in_metres {
            return;
        }
        let mut side = Strip::new(side, 2.0);
        for (name, shown, steps) in [("Zoom in", "+", 1), ("Zoom out", "−", -1)] {
            let response = Button::new(name).showing(shown).show(ui, side.left(24.0));
            if response.explain("Zooms the plan, as the wheel does with Ctrl or Cmd.").clicked() {
                self.zoom_in(steps);
            }
        }
    }
}

/// How far the parameters, the path's nodes and the distance curve can take the source.
fn furthest_m(session: &Session) -> f64 {
    let (settings, shapes, pose) =
        (&session.settings, &session.document.shapes, Pose::of(&session.settings));
    let nodes = shapes.nodes().map(|node| pose.heard(node).metres);
    let top =
        shapes[CurveId::Distance].curve.points().iter().fold(0.0, |top, point| point.y.max(top));
    nodes.reduce(f64::max).unwrap_or(pose.target().metres)
        + top * f64::from(settings.get(Param::DistanceDepth))
}
