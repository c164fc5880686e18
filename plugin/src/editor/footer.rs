//! The foot of the window: the line of help, the latency, the zoom, and the grip that resizes it.

use super::session::Session;
use super::widgets::button::Button;
use super::widgets::help::{self, Explain};
use super::widgets::strip::Strip;
use super::widgets::{menu, text};
use super::{MIN_SIZE, ZOOMS, theme};
use egui::{Align2, CursorIcon, Popup, Rect, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};
use gyre_dsp::engine::Param;

/// What the user asks of the window round the editor.
#[derive(Clone, Copy)]
pub(crate) enum WindowWish {
    Zoom(f32),
    /// Before the zoom.
    Size(Vec2),
}

pub(super) struct Footer {
    pub zoom: f32,
    pub wish: Option<WindowWish>,
}

impl Default for Footer {
    fn default() -> Self {
        Self { zoom: 1.0, wish: None }
    }
}

impl Footer {
    pub fn show(&mut self, ui: &Ui, session: &mut Session, rect: Rect, window: Rect) {
        let size = grip(ui, window);
        let mut place = Strip::new(rect.shrink2(vec2(6.0, 0.0)), 16.0);
        place.rest.max.x -= 10.0;
        let zoom = zoom_list(ui, place.right(68.0).shrink2(vec2(0.0, 3.0)), self.zoom);
        self.wish = size.map(WindowWish::Size).or(zoom.map(WindowWish::Zoom));
        status_and_help(ui, session, place);
    }
}

fn status_and_help(ui: &Ui, session: &mut Session, mut place: Strip) {
    super::remote::show(ui, session, &mut place);
    let bus = session.bus;
    let latency = match session.host.latency_frames() {
        0 => "No latency".to_owned(),
        frames => {
            format!("Latency {} ms", text::trimmed(frames as f64 / bus.sample_rate_hz * 1000.0, 1))
        }
    };
    let bypassed = session.settings.is_on(Param::Bypass);
    let (status, ink) = if bypassed {
        (format!("Bypassed · {latency}"), theme::WARNING)
    } else {
        (latency, theme::DIM_TEXT)
    };
    let status_rect = place.right(text::width(ui.painter(), &status, theme::small()) + 2.0);
    text::label(ui, status_rect, Align2::RIGHT_CENTER, &status, theme::small(), ink);
    ui.interact(status_rect, ui.make_persistent_id("latency"), Sense::hover()).explain(&format!(
        "{} samples at {} kHz. Only the linear-phase EQ and Look-ahead add any, and the host makes up for it.",
        session.host.latency_frames(),
        text::trimmed(bus.sample_rate_hz / 1000.0, 1),
    ));
    let (help, ink) = match help::take(ui.ctx()) {
        Some(help) => (help, theme::TEXT),
        None => ("Point at anything to read what it does.".to_owned(), theme::DIM_TEXT),
    };
    text::label(ui, place.rest, Align2::LEFT_CENTER, &help, egui::FontId::proportional(12.0), ink);
}

/// Returns the zoom that is chosen.
fn zoom_list(ui: &Ui, rect: Rect, now: f32) -> Option<f32> {
    const HELP: &str = "Makes everything larger. New instances open at this zoom and size.";
    let name = |zoom: f32| format!("{} %", zoom * 100.0);
    let list = Button::new("Window zoom").showing(&name(now)).opening_list().show(ui, rect);
    let mut chosen = None;
    Popup::menu(&list.explain(HELP)).gap(4.0).show(|ui| {
        for zoom in ZOOMS {
            if menu::option(ui, &name(zoom), zoom == now).explain(HELP).clicked() {
                chosen = Some(zoom);
            }
        }
    });
    chosen
}

/// Some hosts give a plugin's window no border to drag. Returns the size that it is dragged to.
fn grip(ui: &Ui, window: Rect) -> Option<Vec2> {
    let rect = Rect::from_min_max(window.max - Vec2::splat(18.0), window.max);
    let response = ui.interact(rect, ui.make_persistent_id("grip"), Sense::drag());
    let response = response
        .explain("Drag to resize the window.")
        .on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
    response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, "Resize"));
    for reach in [4.0, 8.0] {
        let corner = window.max - Vec2::splat(4.0);
        let ends = [corner - vec2(reach, 0.0), corner - vec2(0.0, reach)];
        ui.painter().line_segment(ends, Stroke::new(1.2, theme::DIM_TEXT.gamma_multiply(0.6)));
    }
    let at = response.interact_pointer_pos().filter(|_| response.drag_delta() != Vec2::ZERO)?;
    Some((at - window.min + rect.size() / 2.0).max(MIN_SIZE.into()).round())
}
