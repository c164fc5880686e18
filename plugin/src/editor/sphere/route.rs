//! The path and its nodes, as they are drawn.

use super::projection::{Disc, Pose, is_below};
use crate::editor::session::Session;
use crate::editor::theme;
use egui::{Align2, Painter, Pos2, Shape, Stroke};
use gyre_dsp::engine::CurveId;
use gyre_dsp::{Direction, Path, PathEnds, PathKind};

/// With more nodes than this, their numbers would hide the path.
const MOST_NUMBERED: usize = 40;

/// Building a path costs too much to do in every frame, so its line is kept.
#[derive(Default)]
pub struct Route {
    form: Option<(PathKind, PathEnds)>,
    nodes: Vec<Direction>,
    line: Vec<Direction>,
}

impl Route {
    pub fn update(&mut self, session: &Session) {
        let (form, nodes) = (session.settings.path_form(), &session.document.shapes.path);
        if self.form == form && self.nodes == *nodes {
            return;
        }
        (self.form, self.nodes) = (form, nodes.clone());
        self.line = form.map_or_else(Vec::new, |(kind, ends)| {
            let path = Path::new(nodes, kind, ends);
            let steps = (path.length().as_degrees() / 2.0).clamp(1.0, 3000.0).round();
            (0..=steps as u16).map(|step| path.direction_at(f64::from(step) / steps)).collect()
        });
    }

    pub fn paint(
        &self,
        painter: &Painter,
        disc: Disc,
        pose: Pose,
        chosen: Option<usize>,
        hot: Option<usize>,
    ) {
        if self.form.is_none() {
            return;
        }
        let colour = theme::curve_colour(CurveId::Elevation);
        let heard: Vec<Direction> = self.line.iter().map(|&place| pose.heard(place)).collect();
        for stretch in heard.chunk_by(|a, b| is_below(*a) == is_below(*b)) {
            let line: Vec<Pos2> = stretch.iter().map(|&place| disc.screen(place)).collect();
            if is_below(stretch[0]) {
                painter.extend(Shape::dashed_line(&line, Stroke::new(1.4, colour), 3.0, 4.0));
            } else {
                painter.line(line, Stroke::new(1.6, colour));
            }
        }
        for (index, &node) in self.nodes.iter().enumerate() {
            let place = pose.heard(node);
            let (at, marked) = (disc.screen(place), chosen == Some(index));
            let numbered = self.nodes.len() <= MOST_NUMBERED || marked;
            if hot == Some(index) || marked {
                painter.circle_filled(at, 13.0, colour.gamma_multiply(0.25));
            }
            let edge = if marked { theme::TEXT } else { colour };
            let (fill, ink) =
                if is_below(place) { (theme::WELL, edge) } else { (edge, theme::GROUND) };
            painter.circle(at, if numbered { 7.0 } else { 2.0 }, fill, Stroke::new(1.4, edge));
            if numbered {
                painter.text(at, Align2::CENTER_CENTER, index + 1, theme::bold(10.0), ink);
            }
        }
    }
}
