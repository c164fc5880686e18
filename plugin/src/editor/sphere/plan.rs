//! Paints the ground of the view in metres: its rings, and the room's walls.

use super::projection::{View, outward};
use super::room::paint_ground;
use crate::editor::theme;
use crate::editor::widgets::text::trimmed;
use egui::{Align2, Painter, Stroke, vec2};
use gyre_dsp::Angle;
use gyre_dsp::engine::{CurveId, Param, Settings};

pub fn paint(painter: &Painter, View { disc, reach_m }: View, settings: &Settings) {
    let Some(reach_m) = reach_m else { return };
    paint_ground(painter, disc);
    let points_per_metre = disc.radius / reach_m as f32;
    // Either count gives round numbers.
    let rings = if [2.0, 20.0, 200.0, 400.0].contains(&reach_m) { 4 } else { 5 };
    for metres in (1..=rings).map(|ring| reach_m * f64::from(ring) / f64::from(rings)) {
        let radius = metres as f32 * points_per_metre;
        painter.circle_stroke(disc.middle, radius, Stroke::new(1.0, theme::HOVERED));
        let at = disc.middle + outward(Angle::degrees(165.0)) * (radius - 1.0);
        let name = format!("{} m", trimmed(metres, 1));
        painter.text(at, Align2::LEFT_BOTTOM, name, theme::small(), theme::DIM_TEXT);
    }
    if settings.get(Param::Room) == 0.0 {
        return;
    }
    let [front, back, left, right, ..] =
        settings.room_walls_m().map(|metres| -metres as f32 * points_per_metre);
    let stroke = Stroke::new(2.0, theme::curve_colour(CurveId::Distance).gamma_multiply(0.45));
    for (across, [from, to], upright) in [
        (front, [left, right], false),
        (back, [left, right], false),
        (left, [front, back], true),
        (right, [front, back], true),
    ] {
        // As much of it as is inside the rim.
        let half_squared = disc.radius * disc.radius - across * across;
        if half_squared > 0.0 {
            let ends = [from.max(-half_squared.sqrt()), to.min(half_squared.sqrt())];
            let at = |along| {
                disc.middle + if upright { vec2(across, along) } else { vec2(along, across) }
            };
            painter.line_segment(ends.map(at), stroke);
        }
    }
}
