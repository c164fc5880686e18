//! What a drag in the curve editor does, from its start to its end.

use super::scene::{Scene, Target};
use super::{Plot, Tool};
use crate::editor::Document;
use crate::editor::action::{Action, CurveAction, bounds};
use crate::editor::session::Session;
use crate::editor::widgets::pointer::Travel;
use egui::{Pos2, Rect, Ui, Vec2};
use gyre_dsp::Point;
use std::collections::BTreeMap;
use std::sync::Arc;

/// How far, in points of the screen, the fitted curve may stray from a pencil stroke.
const PENCIL_TOLERANCE: f64 = 3.0;
/// The hand's tremor is averaged over this many points to each side.
const PENCIL_STEADYING: usize = 4;

enum Kind {
    Move {
        grabbed: usize,
    },
    Stretch {
        side: [i8; 2],
    },
    /// With the points that were chosen before, and stay so.
    Lasso {
        kept: Vec<usize>,
    },
    /// The stroke's height in each column of the screen. Going back draws over it.
    Pencil {
        heights: BTreeMap<i32, f32>,
    },
    Steps,
    Sustain,
    Pan,
}

pub struct Drag {
    /// The document as the drag found it.
    pub origin: Arc<Document>,
    kind: Kind,
    start: Pos2,
    travel: Travel,
}

impl Drag {
    pub fn begin(
        ui: &Ui,
        plot: &mut Plot,
        session: &mut Session,
        scene: &Scene,
        start: Pos2,
    ) -> Self {
        let (primary, adding) =
            ui.input(|input| (input.pointer.primary_down(), input.modifiers.shift));
        let limits = super::Viewport::limits(scene.id);
        let can_pan = |axis| scene.mapping.view.size(axis) < limits.size(axis) * 0.999;
        let kind = match (plot.tool, scene.target(plot, start)) {
            _ if !primary => Kind::Pan,
            (_, Target::Ruler(axis)) if can_pan(axis) => Kind::Pan,
            (_, Target::Sustain) => Kind::Sustain,
            (Tool::Pencil, _) => Kind::Pencil { heights: BTreeMap::new() },
            (Tool::Steps, _) => Kind::Steps,
            (_, Target::Grip(side)) => Kind::Stretch { side },
            (_, Target::Point(grabbed)) => {
                if !plot.chosen.contains(&grabbed) {
                    plot.choose(session, vec![grabbed]);
                }
                Kind::Move { grabbed }
            }
            (_, Target::Selection) => {
                Kind::Move { grabbed: plot.chosen.first().copied().unwrap_or(0) }
            }
            (_, Target::Line) => {
                let x = scene.limited(scene.mapping.place(start))[0];
                match add_point(plot, session, [x, scene.value_at(x)]) {
                    Some(grabbed) => Kind::Move { grabbed },
                    None => Kind::Lasso { kept: Vec::new() },
                }
            }
            _ => Kind::Lasso { kept: if adding { plot.chosen.clone() } else { Vec::new() } },
        };
        Self { origin: session.document.clone(), kind, start, travel: Travel::new(start) }
    }

    /// The box that is being pulled over points.
    pub fn lasso(&self, pointer: Option<Pos2>) -> Option<Rect> {
        let pointer = pointer.filter(|_| matches!(self.kind, Kind::Lasso { .. }))?;
        Some(Rect::from_two_pos(self.start, pointer))
    }

    pub fn grabbed(&self) -> Option<usize> {
        if let Kind::Move { grabbed } = self.kind { Some(grabbed) } else { None }
    }

    pub fn follow(&mut self, ui: &Ui, plot: &mut Plot, session: &mut Session, scene: &Scene) {
        let step = self.travel.advance(ui);
        let (modifiers, pointer) = ui.input(|input| (input.modifiers, input.pointer.latest_pos()));
        let (mapping, offset) = (&scene.mapping, self.travel.offset);
        let (before, now) = (self.start + offset - step, self.start + offset);
        let snap = plot.snap != modifiers.alt;
        let wider = usize::from(offset.y.abs() > offset.x.abs());
        let lock = plot.lock.or(modifiers.command.then_some(wider));
        // Where something that began at `from` has been dragged to.
        let carried = |from: [f64; 2]| {
            let [across, upward] = mapping.per_point();
            let free =
                [from[0] + f64::from(offset.x) * across, from[1] - f64::from(offset.y) * upward];
            let to = if modifiers.shift { scene.limited(free) } else { scene.settled(free, snap) };
            [0, 1].map(
                |axis| if lock.is_none_or(|free| free == axis) { to[axis] } else { from[axis] },
            )
        };
        let lasso = self.lasso(pointer);
        let points = self.origin.shapes[scene.id].curve.points();
        let action = match &mut self.kind {
            _ if step == Vec2::ZERO => None,
            Kind::Move { grabbed } => points.get(*grabbed).map(|from| CurveAction::Move {
                chosen: plot.chosen.clone(),
                grabbed: *grabbed,
                to: carried([from.x, from.y]),
            }),
            Kind::Stretch { side } => bounds(points, &plot.chosen).map(|[low, high]| {
                let end = |sign: i8| {
                    [0, 1].map(|axis| if side[axis] == sign { high[axis] } else { low[axis] })
                };
                let (held, anchor) = (end(1), end(-1));
                let to = carried(held);
                let factor = [0, 1].map(|axis| match held[axis] - anchor[axis] {
                    0.0 => 1.0,
                    size => (to[axis] - anchor[axis]) / size,
                });
                CurveAction::Stretch { chosen: plot.chosen.clone(), anchor, factor }
            }),
            Kind::Lasso { kept } => {
                let caught = |point| {
                    lasso.is_some_and(|lasso| lasso.expand(3.0).contains(mapping.of_point(point)))
                };
                let wanted =
                    |&index: &usize| kept.binary_search(&index).is_ok() || caught(&points[index]);
                plot.choose(session, (0..points.len()).filter(wanted).collect());
                None
            }
            Kind::Pencil { heights } => Some(pencil(scene, heights, before, now)),
            Kind::Steps => {
                paint_steps(plot, session, scene, [before, now], snap);
                None
            }
            Kind::Sustain => self.origin.shapes[scene.id].sustain.map(|from| {
                let x = carried([from, 0.0])[0];
                let near =
                    points.iter().find(|point| (point.x - x).abs() < 6.0 * mapping.per_point()[0]);
                CurveAction::Sustain(Some(near.map_or(x, |point| point.x)))
            }),
            Kind::Pan => {
                let [across, upward] = mapping.per_point();
                let view = mapping.view.panned(scene.id, 0, -f64::from(step.x) * across);
                *plot.zoom() = Some(view.panned(scene.id, 1, f64::from(step.y) * upward));
                None
            }
        };
        if let Some(action) = action {
            session.act_on(&self.origin, Action::Curve(scene.id, action));
        }
    }
}

/// Adds a point and selects it. None if the curve is full.
pub fn add_point(plot: &mut Plot, session: &mut Session, [x, y]: [f64; 2]) -> Option<usize> {
    let count = |session: &Session| session.document.shapes[plot.tab].curve.points().len();
    let before = count(session);
    let index =
        session.document.shapes[plot.tab].curve.points().partition_point(|point| point.x <= x);
    plot.act(session, CurveAction::Add(Point::smooth(x, y)));
    (count(session) > before).then(|| {
        plot.choose(session, vec![index]);
        index
    })
}

/// Levels every column of the grid that the pointer crossed, at the height where it is now.
pub fn paint_steps(plot: &Plot, session: &mut Session, scene: &Scene, way: [Pos2; 2], snap: bool) {
    let [from, to] =
        way.map(|at| scene.mapping.place(scene.mapping.rect.shrink2(Vec2::X * 0.5).clamp(at)));
    let [first, last] = [from[0].min(to[0]), from[0].max(to[0])].map(|x| scene.grid.column(x));
    let [start, end] =
        [first, last + 1].map(|column| scene.limited([scene.grid.column_start(column), 0.0])[0]);
    plot.act(session, CurveAction::Step { span: start..=end, y: scene.settled(to, snap)[1] });
}

fn pencil(scene: &Scene, heights: &mut BTreeMap<i32, f32>, from: Pos2, to: Pos2) -> CurveAction {
    let rect = scene.mapping.rect;
    let column = |at: Pos2| (rect.clamp(at).x - rect.left()).round() as i32;
    let (first, last) = (column(from), column(to));
    for column in first.min(last)..=first.max(last) {
        let part =
            if first == last { 1.0 } else { (column - first) as f32 / (last - first) as f32 };
        heights.insert(column, rect.y_range().clamp(egui::lerp(from.y..=to.y, part)));
    }
    let raw: Vec<f32> = heights.values().copied().collect();
    let sample = |(index, &column): (usize, &i32)| {
        let reach = PENCIL_STEADYING.min(index).min(raw.len() - 1 - index);
        let around = &raw[index - reach..=index + reach];
        let y = around.iter().sum::<f32>() / around.len() as f32;
        // The last column is the right edge itself, though the width is not a whole number.
        let x = if column as f32 > rect.width() - 1.0 {
            rect.right() + 1e-3
        } else {
            rect.left() + column as f32
        };
        scene.limited(scene.mapping.place(egui::pos2(x, y))).into()
    };
    let samples = heights.keys().enumerate().map(sample).collect();
    CurveAction::Pencil {
        samples,
        slack: scene.mapping.per_point().map(|size| size * PENCIL_TOLERANCE),
    }
}
