//! The height gauge, which shows what a view from above cannot: up from down.

use super::projection::{Place, Pose};
use super::{degrees, heard_node, move_node};
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::pointer;
use egui::{CursorIcon, Rect, Response, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2};
use gyre_dsp::Direction;
use gyre_dsp::engine::Param;

/// The elevation in degrees of a node, or with none of the target.
fn elevation(session: &Session, node: Option<usize>) -> f64 {
    let node = node.and_then(|index| heard_node(session, index));
    degrees(node.unwrap_or_else(|| Pose::of(&session.settings).target()).direction)[1]
}

/// Sets that elevation, within ±90°.
pub fn raise(session: &mut Session, node: Option<usize>, elevation: f64) {
    let elevation = elevation.clamp(-90.0, 90.0) + 0.0;
    match node.and_then(|index| Some((index, heard_node(session, index)?))) {
        Some((index, place)) => {
            let direction = Direction::degrees(degrees(place.direction)[0], elevation);
            move_node(session, index, Place { direction, ..place });
        }
        None if session.settings.get(Param::Elevation).abs() > 90.0 => {
            session.set(Param::Elevation, (180_f64.copysign(elevation) - elevation) as f32);
        }
        None => session.set(Param::Elevation, elevation as f32),
    }
}

pub fn wheel(session: &mut Session, response: &Response, node: Option<usize>) {
    if let Some(notches) = pointer::whole_turn(response) {
        let step = if response.ctx.input(|input| input.modifiers.shift) { 1.0 } else { 5.0 };
        session.wheel_over(response);
        raise(session, node, elevation(session, node).round() + step * f64::from(notches));
    }
}

pub fn show(ui: &Ui, node: Option<usize>, session: &mut Session, rect: Rect) {
    let response = ui.interact(
        rect.expand2(vec2(0.0, 8.0)),
        ui.make_persistent_id("height"),
        Sense::click_and_drag(),
    );
    let help = match node {
        Some(_) => "The selected node's height. Drag to set it; the middle is the horizon.",
        None => "The source's height. Drag to set it; the middle is the horizon.",
    };
    let response = response.explain(help).on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
    let screen_y =
        |degrees: f64| egui::remap(degrees as f32, -90.0..=90.0, rect.bottom()..=rect.top());
    let pressed = response.clicked() || response.dragged_by(egui::PointerButton::Primary);
    if let Some(at) = response.interact_pointer_pos().filter(|_| pressed) {
        let degrees = egui::remap(at.y, rect.bottom()..=rect.top(), -90.0..=90.0).round();
        raise(
            session,
            node,
            if (at.y - rect.center().y).abs() < 3.0 { 0.0 } else { degrees.into() },
        );
    }
    wheel(session, &response, node);
    let set = elevation(session, node);
    response.widget_info(|| WidgetInfo::slider(true, set, "Height"));

    let (painter, x) = (ui.painter(), rect.center().x - 2.0);
    painter.rect_filled(Rect::from_x_y_ranges(x - 1.5..=x + 1.5, rect.y_range()), 1, theme::EDGE);
    for step in -3..=3 {
        let reach = if step == 0 { 9.0 } else { 4.0 };
        painter.hline(
            x - reach..=x + reach,
            screen_y(f64::from(step) * 30.0),
            Stroke::new(1.0, theme::STRONG_LINE),
        );
    }
    let now = pos2(x, screen_y(degrees(session.readout.position)[1]));
    painter.line_segment(
        [pos2(x, rect.center().y), now],
        Stroke::new(3.0, theme::ACCENT.gamma_multiply(0.55)),
    );
    painter.circle_filled(now, 4.0, theme::ACCENT);
    let ink = if response.hovered() || response.dragged() || node.is_some() {
        theme::TEXT
    } else {
        theme::DIM_TEXT
    };
    let handle = Rect::from_center_size(pos2(x, screen_y(set)), vec2(19.0, 13.0));
    painter.rect_stroke(handle, 6, Stroke::new(1.3, ink), StrokeKind::Middle);
}
