//! Behind a curve that hits start: the sound that they are found in, each hit, and the threshold.

use super::scene::Scene;
use super::trace;
use crate::editor::live::Live;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::text;
use egui::{
    Align2, CursorIcon, Painter, Pos2, Rect, Sense, Shape, Stroke, Ui, WidgetInfo, pos2, vec2,
};
use gyre_dsp::engine::{CurveId, Param, Scope, Trigger, TriggerSource};
use gyre_formats::value;

const COLUMNS: usize = 256;
/// A sidechain that has been silent for this long is probably not connected.
const PATIENCE_S: f64 = 4.0;
/// A sweep that a hit started stays on show for this long, if no other hit comes.
const HOLD_S: f64 = 2.0;
const COLOUR: egui::Color32 = theme::OVERLOAD;

/// Whose hits start this curve, if any do.
pub fn source(id: CurveId, session: &Session) -> Option<TriggerSource> {
    let trigger = id.envelope()?.trigger.filter(|_| session.scope == Scope::Effect)?;
    let waits = session.settings.choice::<Trigger>(trigger) == Trigger::Transient;
    waits.then(|| session.settings.choice(Param::TriggerSource))
}

/// A sweep at the curve's pace, which each hit sends back to the start. If no hit comes it goes
/// round by itself, so that there is something to set the threshold by.
#[derive(Default)]
pub struct Hits {
    /// The peak in each column, and whether a hit came there.
    columns: Vec<(f32, bool)>,
    /// In passes.
    sweep: f64,
    began_at_hit: bool,
    count: Option<u32>,
    /// When the sidechain last had sound.
    heard_s: Option<f64>,
}

impl Hits {
    pub fn follow(
        &mut self,
        scene: &Scene,
        session: &Session,
        live: &Live,
        source: TriggerSource,
        now_s: f64,
    ) {
        let step = (scene.units.pass_seconds * session.bus.sample_rate_hz).recip();
        let key: Vec<f32> = match source {
            TriggerSource::Sidechain => live.sidechain().into(),
            _ => live.audio().iter().map(|[before, _]| before.abs()).collect(),
        };
        if key.iter().any(|level| *level > 0.0) {
            self.heard_s = Some(now_s);
        }
        let hits = session.readout.hits;
        let struck = self.count.replace(hits).is_some_and(|count| count != hits);
        let since_hit = session.readout.playhead(scene.id).filter(|_| struck).map(|x| {
            let phase =
                scene.id.envelope().map_or(0.0, |params| session.settings.get(params.phase));
            ((x - f64::from(phase) / 100.0) / step).max(0.0) as usize
        });
        let hit_frame = since_hit.map(|frames| key.len().saturating_sub(frames + 1));
        self.columns.resize(COLUMNS, (0.0, false));
        let column = |sweep: f64| (sweep.fract() * COLUMNS as f64) as usize % COLUMNS;
        for (frame, level) in key.into_iter().enumerate() {
            let last = column(self.sweep);
            self.sweep += step;
            let is_held = self.began_at_hit && self.sweep >= 1.0;
            if hit_frame == Some(frame) {
                if !is_held {
                    self.columns[last].1 = true;
                    self.columns[last + 1..].fill((0.0, false));
                }
                (self.sweep, self.began_at_hit, self.columns[0]) = (0.0, true, (0.0, true));
            } else if is_held {
                self.began_at_hit = (self.sweep - 1.0) * scene.units.pass_seconds < HOLD_S;
                continue;
            } else if column(self.sweep) != last {
                self.columns[column(self.sweep)] = (0.0, false);
            }
            let peak = &mut self.columns[column(self.sweep)].0;
            *peak = peak.max(level);
        }
    }

    pub fn sounds(&self, now_s: f64) -> bool {
        self.heard_s.is_some_and(|then| now_s - then < PATIENCE_S)
    }

    pub fn paint(&self, painter: &Painter, rect: Rect, opacity: f32) {
        let x = |column: usize| rect.left() + rect.width() * column as f32 / (COLUMNS - 1) as f32;
        let at = |column: usize| {
            // A column may be shorter than one cycle of a kick.
            let around = self.columns.iter().take(column + 4).skip(column.saturating_sub(3));
            let peak = around.fold(0.0, |peak: f32, own| peak.max(own.0));
            pos2(x(column), height(rect, 20.0 * peak.log10()))
        };
        let line: Vec<Pos2> = (0..self.columns.len()).map(at).collect();
        painter
            .add(trace::shading(&line, rect.bottom(), |_| COLOUR.gamma_multiply(0.06 * opacity)));
        painter.add(Shape::line(line, Stroke::new(1.0, COLOUR.gamma_multiply(0.45 * opacity))));
        for (column, _) in self.columns.iter().enumerate().filter(|(_, own)| own.1) {
            let tip = pos2(x(column), rect.top() - 6.0);
            let mark = vec![tip, tip + vec2(-5.0, -8.0), tip + vec2(5.0, -8.0)];
            painter.add(Shape::convex_polygon(mark, COLOUR.gamma_multiply(opacity), Stroke::NONE));
        }
    }
}

/// The threshold's range fills the graph.
fn height(rect: Rect, db: f32) -> f32 {
    let (least, most) = Param::Threshold.range();
    egui::remap_clamp(db, least..=most, rect.bottom()..=rect.top())
}

/// A line across the graph, with a handle at its right.
pub fn threshold(ui: &Ui, painter: &Painter, session: &mut Session, rect: Rect) {
    let db = session.settings.get(Param::Threshold);
    let y = height(rect, db);
    let handle = Rect::from_center_size(pos2(rect.right() - 76.0, y), vec2(116.0, 19.0));
    let response = ui.interact(handle, ui.make_persistent_id("threshold line"), Sense::drag());
    response.widget_info(|| WidgetInfo::slider(true, db.into(), "Threshold line"));
    let response = response.explain("A hit must rise above this line. Drag it up or down.");
    let response = response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
    if let Some(at) = response.interact_pointer_pos().filter(|_| response.drag_delta().y != 0.0) {
        let (least, most) = Param::Threshold.range();
        session.set(
            Param::Threshold,
            egui::remap(at.y, rect.bottom()..=rect.top(), least..=most).round(),
        );
    }
    let ends = [pos2(rect.left(), y), pos2(rect.right(), y)];
    painter.extend(Shape::dashed_line(
        &ends,
        Stroke::new(1.0, COLOUR.gamma_multiply(0.7)),
        4.0,
        4.0,
    ));
    painter.rect(handle, 4, theme::RAISED, Stroke::new(1.0, COLOUR), egui::StrokeKind::Inside);
    let words = format!("Threshold {}", value::display(Param::Threshold, db));
    text::line(painter, handle, Align2::CENTER_CENTER, &words, theme::small(), theme::TEXT);
}
