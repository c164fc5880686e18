//! The knob: drag it, with Shift for fine steps; turn the wheel; double-click to reset; click the
//! value to type one.

use super::help::Explain;
use super::pointer::{self, Travel};
use super::strip::{Strip, band};
use super::{field, menu, text};
use crate::editor::session::Session;
use crate::editor::theme;
use crate::song::taper;
use egui::{
    Align2, Color32, CursorIcon, Painter, Pos2, Rect, Response, Role, Sense, Shape, Stroke, Ui,
    Vec2, WidgetInfo, vec2,
};
use gyre_dsp::engine::{Kind, Param, Unit};
use gyre_formats::value;
use std::f32::consts::{PI, TAU};

/// The drag that covers a knob's whole travel, or one lap of an angle.
const FULL_DRAG_POINTS: f32 = 240.0;
const NOTCHES_IN_FULL_TRAVEL: f32 = 72.0;
/// From one stop to the other.
const SWEEP_RADIANS: f32 = 1.5 * PI;

/// A knob whose name and value are above and below it in a tall place, and beside it in a wide one.
pub fn show(
    ui: &mut Ui,
    session: &mut Session,
    rect: Rect,
    param: Param,
    name: &str,
    colour: Color32,
) {
    let mut place = Strip::new(rect, 1.0);
    let (dial, name_rect, value_rect, align) = if rect.width() > 2.0 * rect.height() {
        let dial = place.left(rect.height());
        place.left(4.0);
        (dial, place.top(rect.height() / 2.0 - 1.0), place.rest, Align2::LEFT_CENTER)
    } else {
        let (name_rect, value_rect) = (place.top(15.0), place.bottom(19.0));
        place.top(2.0);
        (place.rest, name_rect, value_rect, Align2::CENTER_CENTER)
    };
    let info = param.info();
    let id = ui.make_persistent_id(param);
    let response = ui.interact(dial.union(name_rect), id, Sense::click_and_drag());
    let response = response.explain(info.help).on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
    turn(ui, session, &response, param);

    let number = ui.interact(value_rect, id.with("value"), Sense::click());
    let number = number.on_hover_cursor(CursorIcon::Text).explain("Click to type a value.");
    let mut typing = number.clicked();
    response.context_menu(|ui| {
        typing |= menu::item(ui, "Type a value…", &format!("From {}.", value::range(param)));
        if menu::item(ui, "Reset", "A double click on the knob does the same.") {
            session.set(param, info.default);
        }
    });

    let now = session.settings.get(param);
    let shown = value::display(param, now);
    response.widget_info(|| WidgetInfo::slider(true, now.into(), info.name));
    number.widget_info(|| WidgetInfo {
        current_text_value: Some(shown.clone()),
        ..WidgetInfo::labeled(Role::Button, true, format!("{} value", info.name))
    });
    let active = response.hovered() || response.dragged() || response.has_focus();
    paint(ui.painter(), dial, param, now, colour, active);
    text::line(ui.painter(), name_rect, align, name, theme::small(), theme::DIM_TEXT);
    let ink = if active || number.hovered() { colour } else { theme::TEXT };
    text::line(ui.painter(), value_rect, align, &shown, theme::body(), ink);

    if typing {
        field::open(ui.ctx(), id, shown);
    } else if let Some(typed) = field::show(ui, id, band(value_rect, 20.0), info.name) {
        match value::parse(param, &typed) {
            Ok(typed) => session.set(param, typed),
            Err(error) => session.notices.warn(format!("{}: {error}.", info.name)),
        }
    }
}

fn is_endless(param: Param) -> bool {
    matches!(param.info().kind, Kind::Number { unit: Unit::Bearing, .. })
}

fn turn(ui: &Ui, session: &mut Session, response: &Response, param: Param) {
    let travel_at = |value: f32| taper::fraction(param, value) as f32;
    let value_at = |travel: f32| taper::value(param, travel.into());
    let onward = |travel: f32, step: f32| {
        if is_endless(param) {
            (travel + step).rem_euclid(1.0)
        } else {
            (travel + step).clamp(0.0, 1.0)
        }
    };
    let fine = ui.input(|input| input.modifiers.shift);
    let now = session.settings.get(param);
    if response.is_pointer_button_down_on() && ui.input(|input| input.pointer.primary_down()) {
        session.hold(param);
    }
    let started = pointer::drag_start(response).map(|at| (Travel::new(at), travel_at(now)));
    let drag = started.or_else(|| ui.data(|data| data.get_temp(response.id)));
    if let Some((mut drag, mut travel)) =
        drag.filter(|_| response.dragged() || response.drag_stopped())
    {
        let step = drag.advance(ui);
        if step != Vec2::ZERO {
            travel = onward(travel, (step.x - step.y) / FULL_DRAG_POINTS);
            session.set(param, rounded(param, value_at(travel), fine));
        }
        ui.data_mut(|data| data.insert_temp(response.id, (drag, travel)));
    } else if response.double_clicked() {
        session.set(param, param.info().default);
    } else if let Kind::Count { .. } | Kind::Port = param.info().kind {
        if let Some(steps) = pointer::whole_turn(response) {
            session.wheel_over(response);
            session.set(param, now + steps);
        }
    } else if let Some(notches) = pointer::turn(response) {
        session.wheel_over(response);
        let step = notches / NOTCHES_IN_FULL_TRAVEL * if fine { 0.1 } else { 1.0 };
        let after = |steps: u8| onward(travel_at(now), step * f32::from(steps));
        // Near the fine end of a taper, one step is lost in rounding. A notch must still count.
        let mut values = (1..=100).map(|steps| rounded(param, value_at(after(steps)), fine));
        let moved =
            |value: &f32| *value != now && (is_endless(param) || (*value > now) == (step > 0.0));
        session.set(param, values.find(moved).unwrap_or(now));
    }
}

/// To a figure that a person would choose: 45°, not 44.83°.
fn rounded(param: Param, value: f32, fine: bool) -> f32 {
    let Kind::Number { unit, .. } = param.info().kind else { return value };
    let most_decimals = match unit {
        Unit::Hertz => 3,
        Unit::Plain | Unit::Turns | Unit::Metres => 2,
        Unit::Decibels | Unit::Semitones | Unit::Octaves | Unit::Milliseconds => 1,
        _ => 0,
    };
    let three_figures = 2 - value.abs().max(1e-9).log10().floor() as i32;
    let scale = 10_f64.powi(three_figures.min(most_decimals) + i32::from(fine));
    ((f64::from(value) * scale).round() / scale) as f32 + 0.0
}

/// Angles are clockwise from the top.
pub fn arc(middle: Pos2, radius: f32, from: f32, to: f32) -> Vec<Pos2> {
    let steps = ((to - from).abs() / TAU * 48.0).ceil().max(1.0);
    let at = |step: u16| from + (to - from) * f32::from(step) / steps - PI / 2.0;
    (0..=steps as u16).map(|step| middle + radius * Vec2::angled(at(step))).collect()
}

fn paint(painter: &Painter, rect: Rect, param: Param, value: f32, colour: Color32, active: bool) {
    let (middle, radius) = (rect.center(), rect.size().min_elem() / 2.0 - 2.0);
    let sweep = if is_endless(param) { TAU } else { SWEEP_RADIANS };
    let angle = |value: f32| (taper::fraction(param, value) as f32 - 0.5) * sweep;
    let (rest, now) = (angle(0.0), angle(value));
    let track = arc(middle, radius, -sweep / 2.0, sweep / 2.0);
    painter.add(Shape::line(track, Stroke::new(3.0, theme::HOVERED)));
    if (now - rest).abs() > 0.01 {
        painter.add(Shape::line(arc(middle, radius, rest, now), Stroke::new(3.0, colour)));
    }
    let toward = |angle: f32| Vec2::angled(angle - PI / 2.0);
    painter.circle_filled(middle + radius * toward(rest), 1.5, colour);
    painter.circle_filled(middle + radius * toward(now), 1.5, colour);

    let cap = radius - 5.0;
    let face = if active { theme::STRONG_LINE } else { theme::HOVERED };
    painter.circle_filled(middle + vec2(0.0, 1.5), cap + 0.8, Color32::from_black_alpha(110));
    painter.circle_filled(middle, cap, face.lerp_to_gamma(Color32::WHITE, 0.12));
    painter.circle_filled(middle + vec2(0.0, 0.6), cap - 0.6, face);
    let mark = [0.35, 0.9].map(|part| middle + cap * part * toward(now));
    painter.line_segment(mark, Stroke::new(2.0, theme::TEXT));
}
