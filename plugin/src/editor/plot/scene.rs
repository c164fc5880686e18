//! Where everything in the curve editor lies in one frame, and what is under the pointer.

use super::grid::Grid;
use super::units::Units;
use super::viewport::{Mapping, Viewport};
use super::{Plot, Tool};
use crate::editor::Document;
use crate::editor::action::bounds;
use crate::editor::session::Session;
use crate::editor::theme;
use egui::{Color32, Pos2, Rect, vec2};
use gyre_dsp::engine::{CurveId, Drawing, Scope};
use gyre_dsp::{Choice, Point};
use std::sync::Arc;

/// How near the pointer must come to take hold of something.
const REACH: f32 = 9.0;
/// How near a free point must come to an edge or the neutral line to settle on it.
const PULL: f64 = 4.0;
/// Between the selected points and the frame that stretches them.
const FRAME_MARGIN: f32 = 12.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    Point(usize),
    /// A grip of the selection's frame: -1, 0 or 1 along x and along y.
    Grip([i8; 2]),
    /// Inside that frame.
    Selection,
    Sustain,
    Line,
    /// The numbers along one axis.
    Ruler(usize),
    Nothing,
}

pub struct Scene {
    pub id: CurveId,
    pub colour: Color32,
    pub well: Rect,
    pub mapping: Mapping,
    pub units: Units,
    pub grid: Grid,
    pub document: Arc<Document>,
    /// Whether this curve can have a sustain point.
    pub sustains: bool,
}

impl Scene {
    pub fn new(plot: &Plot, session: &Session, well: Rect) -> Self {
        let id = plot.tab;
        // The view must hold still under a drag, though the curve outgrows it.
        let framed = plot.drag.as_ref().map_or(&session.document, |drag| &drag.origin);
        let fitting = || Viewport::fitting(id, &framed.shapes[id].curve);
        let rect = Rect { min: well.min + vec2(54.0, 24.0), max: well.max - vec2(18.0, 30.0) };
        let mapping = Mapping { view: plot.zooms[id.index()].unwrap_or_else(fitting), rect };
        let units = Units::of(id, session);
        Self {
            id,
            colour: theme::curve_colour(id),
            well,
            mapping,
            units,
            grid: Grid::new(&units, &mapping, plot.spacing),
            document: session.document.clone(),
            sustains: session.scope == Scope::Synth && id != CurveId::Eq,
        }
    }

    pub fn drawing(&self) -> &Drawing {
        &self.document.shapes[self.id]
    }

    pub fn points(&self) -> &[Point] {
        self.drawing().curve.points()
    }

    /// The curve as it is heard, clipped to its range.
    pub fn value_at(&self, x: f64) -> f64 {
        self.limited([x, self.drawing().curve.value_at(x)])[1]
    }

    pub fn limited(&self, place: [f64; 2]) -> [f64; 2] {
        let limits = Viewport::limits(self.id).0;
        [0, 1].map(|axis| place[axis].clamp(limits[axis][0], limits[axis][1]))
    }

    /// Where a point that is put at `place` settles: on the grid, or else on a landmark nearby.
    pub fn settled(&self, place: [f64; 2], snap: bool) -> [f64; 2] {
        let limits = Viewport::limits(self.id).0;
        let free = self.limited(place);
        let snapped =
            if snap { [self.grid.snap_x(free[0]), self.grid.snap_y(free[1])] } else { free };
        let landmarks = [
            [limits[0][0], limits[0][1], limits[0][1]],
            [limits[1][0], limits[1][1], self.id.neutral()],
        ];
        self.limited([0, 1].map(|axis| {
            let near =
                |mark: &f64| (mark - free[axis]).abs() < PULL * self.mapping.per_point()[axis];
            landmarks[axis].into_iter().find(near).unwrap_or(snapped[axis])
        }))
    }

    /// The frame round the chosen points, if there are several.
    pub fn selection_frame(&self, chosen: &[usize]) -> Option<Rect> {
        let [low, high] = bounds(self.points(), chosen)?.map(|place| self.mapping.screen(place));
        Some(Rect::from_two_pos(low, high).expand(FRAME_MARGIN))
    }

    /// The grips that can stretch a frame: none along an axis on which the points do not differ.
    pub fn grips(frame: Rect) -> impl Iterator<Item = ([i8; 2], Pos2)> {
        let sides = [[-1, -1], [0, -1], [1, -1], [-1, 0], [1, 0], [-1, 1], [0, 1], [1, 1]];
        let spread = move |axis: usize| frame.size()[axis] > 2.0 * FRAME_MARGIN + 1.0;
        let useful = move |side: &[i8; 2]| (0..2).all(|axis| side[axis] == 0 || spread(axis));
        sides.into_iter().filter(useful).map(move |side| {
            (side, frame.center() + frame.size() / 2.0 * vec2(side[0].into(), -f32::from(side[1])))
        })
    }

    pub fn sustain_flag(&self) -> Option<Rect> {
        let x = self.mapping.screen_x(self.drawing().sustain.filter(|_| self.sustains)?);
        let middle = egui::pos2(x, self.mapping.rect.bottom() - 16.0);
        let flag = Rect::from_center_size(middle, vec2(56.0, 17.0));
        let inward = (self.well.right() - 2.0 - flag.right()).min(0.0);
        self.mapping
            .rect
            .expand(1.0)
            .x_range()
            .contains(x)
            .then(|| flag.translate(vec2(inward, 0.0)))
    }

    pub fn target(&self, plot: &Plot, at: Pos2) -> Target {
        let graph = self.mapping.rect.expand(REACH);
        let frame = self.selection_frame(&plot.chosen);
        let grip =
            frame.and_then(|frame| Self::grips(frame).find(|grip| grip.1.distance(at) < 6.0));
        let point = self.point_near(at).filter(|_| graph.contains(at));
        match (grip, point) {
            (Some((side, _)), _) if plot.tool == Tool::Select => Target::Grip(side),
            (_, Some(index)) => Target::Point(index),
            _ if self.sustain_flag().is_some_and(|flag| flag.contains(at)) => Target::Sustain,
            _ if at.y > graph.bottom() => Target::Ruler(0),
            _ if at.x < graph.left() => Target::Ruler(1),
            _ if frame.is_some_and(|frame| frame.contains(at)) => Target::Selection,
            _ if self.is_on_line(at) => Target::Line,
            _ => Target::Nothing,
        }
    }

    fn point_near(&self, at: Pos2) -> Option<usize> {
        let distances = self.points().iter().map(|point| self.mapping.of_point(point).distance(at));
        let near = distances.enumerate().filter(|&(_, distance)| distance < REACH);
        near.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
    }

    fn is_on_line(&self, at: Pos2) -> bool {
        let height =
            |x: f32| self.mapping.screen_y(self.value_at(self.mapping.place(at + vec2(x, 0.0))[0]));
        egui::Rangef::new(height(-3.0), height(3.0)).as_positive().expand(5.0).contains(at.y)
    }
}
