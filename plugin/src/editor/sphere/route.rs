//! The path and its nodes, as they are drawn.

use super::projection::{Place, Pose, View, is_below};
use crate::editor::session::Session;
use crate::editor::theme;
use egui::{Align2, Painter, Pos2, Shape, Stroke};
use gyre_dsp::engine::CurveId;
use gyre_dsp::{Direction, Path, PathEnds, PathKind, RoomPath};

/// With more nodes than this, their numbers would hide the path.
const MOST_NUMBERED: usize = 40;
/// The pieces of a line through the room.
const ROOM_STEPS: u16 = 1500;

/// Building a path costs too much to do in every frame, so its line is kept.
#[derive(Default)]
pub struct Route {
    /// With whether it runs through the room.
    form: Option<(PathKind, PathEnds, bool)>,
    nodes: Vec<(Direction, f64)>,
    line: Vec<(Direction, f64)>,
}

impl Route {
    pub fn update(&mut self, session: &Session) {
        let (settings, shapes) = (&session.settings, &session.document.shapes);
        let form = settings.path_form().map(|(kind, ends)| (kind, ends, settings.has_room_path()));
        if self.form == form && shapes.nodes().eq(self.nodes.iter().copied()) {
            return;
        }
        (self.form, self.nodes) = (form, shapes.nodes().collect());
        self.line = match form {
            None => Vec::new(),
            Some((kind, ends, false)) => {
                let path = Path::new(&shapes.path, kind, ends);
                let steps = (path.length().as_degrees() / 2.0).clamp(1.0, 3000.0).round();
                (0..=steps as u16)
                    .map(|step| (path.direction_at(f64::from(step) / steps), 1.0))
                    .collect()
            }
            Some((kind, ends, true)) => {
                let points =
                    shapes.nodes().map(|(direction, metres)| Place { direction, metres }.point());
                let path = RoomPath::new(&points.collect::<Vec<_>>(), kind, ends);
                let places = (0..=ROOM_STEPS)
                    .map(|step| path.point_at(f64::from(step) / f64::from(ROOM_STEPS)));
                places.map(Place::of_point).map(|place| (place.direction, place.metres)).collect()
            }
        };
    }

    pub fn paint(
        &self,
        painter: &Painter,
        view: View,
        pose: Pose,
        chosen: Option<usize>,
        hot: Option<usize>,
    ) {
        if self.form.is_none() {
            return;
        }
        let colour = theme::curve_colour(CurveId::Elevation);
        let heard: Vec<Place> = self.line.iter().map(|&place| pose.heard(place)).collect();
        let kind = |place: &Place| (view.reaches(*place), is_below(place.direction));
        for stretch in heard.chunk_by(|a, b| kind(a) == kind(b)) {
            let line: Vec<Pos2> = stretch.iter().map(|&place| view.screen(place)).collect();
            match kind(&stretch[0]) {
                (false, _) => {}
                (true, true) => {
                    painter.extend(Shape::dashed_line(&line, Stroke::new(1.4, colour), 3.0, 4.0))
                }
                (true, false) => _ = painter.line(line, Stroke::new(1.6, colour)),
            }
        }
        for (index, &node) in self.nodes.iter().enumerate() {
            let place = pose.heard(node);
            let (at, marked) = (view.screen(place), chosen == Some(index));
            let numbered = self.nodes.len() <= MOST_NUMBERED || marked;
            if hot == Some(index) || marked {
                painter.circle_filled(at, 13.0, colour.gamma_multiply(0.25));
            }
            let edge = if marked { theme::TEXT } else { colour };
            let (fill, ink) =
                if is_below(place.direction) { (theme::WELL, edge) } else { (edge, theme::GROUND) };
            painter.circle(at, if numbered { 7.0 } else { 2.0 }, fill, Stroke::new(1.4, edge));
            if numbered {
                painter.text(at, Align2::CENTER_CENTER, index + 1, theme::bold(10.0), ink);
            }
        }
    }
}
