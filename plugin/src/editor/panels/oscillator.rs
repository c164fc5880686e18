//! The effect's oscillator, and the picture of the wave as a point on its circle.

use super::section::Section;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::strip::Strip;
use crate::editor::widgets::text;
use egui::{Align2, Rect, Sense, Stroke, Ui, vec2};
use gyre_dsp::Rotation;
use gyre_dsp::engine::{CurveId, OscillatorMode, Param};

pub fn show(ui: &mut Ui, session: &mut Session, rect: Rect) {
    let mut section = Section::titled(ui, rect, "OSCILLATOR");
    section.mode(session, Param::Oscillator);
    if session.settings.choice::<OscillatorMode>(Param::Oscillator) == OscillatorMode::Off {
        let options = [
            ["tone", "Tone", "Adds a pure tone to the input."],
            ["ring", "Ring", "Multiplies the input by the wave: bells and robots."],
            ["shift", "Shift", "Moves every frequency up or down by the same number of hertz."],
        ];
        return section.invitation(
            session,
            Param::Oscillator,
            "Put the circular wave to work.",
            &options,
        );
    }
    wave(&mut section, session);
    let knobs = [(Param::Frequency, "Frequency"), (Param::OscillatorMix, "Mix")];
    section.knobs(session, &knobs, theme::curve_colour(CurveId::Pitch));
}

/// The point, its last few steps, and the chord from (-1, 0) whose slope is its rational phase.
pub fn wave(section: &mut Section, session: &Session) {
    let rect = section.body.right((section.body.rest.width() / 3.0).clamp(86.0, 120.0));
    let ui = &section.ui;
    ui.interact(rect, ui.make_persistent_id("wave"), Sense::hover())
        .explain("The wave is a point on a circle. Each sample turns it by the rotation r, the tangent of half the angle.");
    let (painter, colour) = (ui.painter(), theme::curve_colour(CurveId::Pitch));
    painter.rect_filled(rect, 6, theme::WELL);
    let mut place = Strip::new(rect.shrink2(vec2(2.0, 3.0)), 0.0);
    let rotation = session.readout.wave_rotation;
    let figure = match rotation.r() {
        r if r.abs() < 10.0 => format!("r = {r:.4}"),
        r if r.abs() < 1e4 => format!("r = {r:.1}"),
        _ => "r = ∞".to_owned(),
    };
    text::label(
        ui,
        place.bottom(16.0),
        Align2::CENTER_CENTER,
        &figure,
        theme::small(),
        theme::TEXT,
    );
    let (middle, radius) = (place.rest.center(), place.rest.size().min_elem() / 2.0 - 6.0);
    let axis = Stroke::new(1.0, theme::EDGE);
    painter.hline(middle.x - radius..=middle.x + radius, middle.y, axis);
    painter.vline(middle.x, middle.y - radius..=middle.y + radius, axis);
    painter.circle_stroke(middle, radius, Stroke::new(1.3, theme::STRONG_LINE));
    let Some(mut phase) = session.readout.wave_phase else { return };
    let screen = |phase: Rotation| {
        let (x, y) = phase.point();
        middle + radius * vec2(x as f32, -y as f32)
    };
    let head = screen(phase);
    painter.line_segment(
        [middle - vec2(radius, 0.0), head],
        Stroke::new(1.0, colour.gamma_multiply(0.6)),
    );
    for age in 1..16_u8 {
        phase = phase.then(Rotation::new(-rotation.r()));
        painter.circle_filled(
            screen(phase),
            1.6,
            colour.gamma_multiply(1.0 - f32::from(age) / 16.0),
        );
    }
    painter.circle_filled(head, 3.8, colour);
}
