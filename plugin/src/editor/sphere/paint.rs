//! Paints what moves in the view from above. Higher is larger, and below the horizon is hollow.

use super::projection::{Disc, is_below, outward};
use super::room::glow;
use crate::editor::live::Trail;
use crate::editor::session::Session;
use crate::editor::theme;
use egui::{Align2, Color32, Painter, Stroke};
use gyre_dsp::engine::Scope;
use gyre_dsp::{Angle, Direction, Sense};

pub fn target(painter: &Painter, disc: Disc, target: Direction, hot: bool) {
    let at = disc.screen(target);
    let stroke = Stroke::new(1.3, if hot { theme::TEXT } else { theme::DIM_TEXT });
    painter.circle_stroke(at, 14.0, stroke);
    for quarter in 0..4 {
        let toward = outward(Angle::degrees(45.0 + 90.0 * f64::from(quarter)));
        painter.line_segment([at + toward * 14.0, at + toward * 18.0], stroke);
    }
}

fn trail(painter: &Painter, disc: Disc, trail: &Trail) {
    for ((from, _), (to, freshness)) in trail.marks().zip(trail.marks().skip(1)) {
        let arc = from.distance_to(to).as_degrees();
        // Further than this in one repaint, nobody can say which way it went.
        if arc < 100.0 {
            let steps = (arc / 4.0).ceil().max(1.0);
            let at =
                |step: u8| disc.screen(from.toward(to, f64::from(step) / steps, Sense::default()));
            let stroke =
                Stroke::new(1.0 + 5.0 * freshness, theme::ACCENT.gamma_multiply(0.55 * freshness));
            painter.line((0..=steps as u8).map(at).collect(), stroke);
        }
    }
}

/// The effect's trail and its two sides. The synth's position leaps from voice to voice.
pub fn wake(painter: &Painter, disc: Disc, session: &Session, marks: &Trail) {
    if session.scope == Scope::Synth {
        return;
    }
    trail(painter, disc, marks);
    let (readout, at) = (&session.readout, disc.screen(session.readout.position));
    painter.line_segment(
        [disc.middle.lerp(at, 0.2), at],
        Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.3)),
    );
    for (side, name) in readout.sides.into_iter().flatten().zip(["L", "R"]) {
        let way = |step: u8| {
            disc.screen(readout.position.toward(side, f64::from(step) / 24.0, Sense::default()))
        };
        painter
            .line((0..=24).map(way).collect(), Stroke::new(2.0, theme::ACCENT.gamma_multiply(0.4)));
        let end = disc.screen(side);
        if end.distance(at) > 18.0 {
            painter.circle(end, 7.5, theme::PANEL, Stroke::new(1.3, theme::ACCENT));
            painter.text(end, Align2::CENTER_CENTER, name, theme::bold(10.0), theme::ACCENT);
        }
    }
}

pub fn source(painter: &Painter, disc: Disc, session: &Session) {
    if session.scope != Scope::Synth {
        return puck(painter, disc, session.readout.position, 8.0);
    }
    for &(vector, gain) in session.readout.voices.iter().flatten() {
        let direction = Direction::from_vector(vector.map(f64::from));
        puck(painter, disc, direction, 2.5 + 6.0 * gain.clamp(0.0, 1.0).sqrt());
    }
}

fn puck(painter: &Painter, disc: Disc, direction: Direction, radius: f32) {
    let at = disc.screen(direction);
    let radius = radius * (1.0 + 0.4 * direction.elevation().as_degrees() as f32 / 90.0);
    painter.add(glow(at, radius * 3.6, theme::ACCENT.gamma_multiply(0.4), Color32::TRANSPARENT));
    if is_below(direction) {
        painter.circle(at, radius - 1.0, theme::WELL, Stroke::new(2.0, theme::ACCENT));
    } else {
        painter.circle_filled(at, radius, theme::ACCENT);
        painter.circle_filled(at, radius * 0.45, Color32::WHITE.lerp_to_gamma(theme::ACCENT, 0.2));
    }
}
