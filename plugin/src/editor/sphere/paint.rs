//! Paints what moves in the view from above. Higher is larger, and below the horizon is hollow.

use super::projection::{Place, View, is_below, outward};
use super::room::glow;
use crate::editor::live::Trail;
use crate::editor::session::Session;
use crate::editor::theme;
use egui::{Align2, Color32, Painter, Stroke};
use gyre_dsp::engine::{Param, Scope};
use gyre_dsp::{Angle, Direction, Sense};
use std::f64::consts::{FRAC_PI_2, PI};

pub fn target(painter: &Painter, view: View, target: Place, hot: bool) {
    let at = view.screen(target);
    let stroke = Stroke::new(1.3, if hot { theme::TEXT } else { theme::DIM_TEXT });
    painter.circle_stroke(at, 14.0, stroke);
    for quarter in 0..4 {
        let toward = outward(Angle::degrees(45.0 + 90.0 * f64::from(quarter)));
        painter.line_segment([at + toward * 14.0, at + toward * 18.0], stroke);
    }
}

/// The place `share` of the way between two, round the listener.
fn between(from: Place, to: Place, share: f64) -> Place {
    let direction = from.direction.toward(to.direction, share, Sense::default());
    Place { direction, metres: from.metres + (to.metres - from.metres) * share }
}

fn trail(painter: &Painter, view: View, trail: &Trail) {
    let marks =
        || trail.marks().map(|((direction, metres), fresh)| (Place { direction, metres }, fresh));
    for ((from, _), (to, freshness)) in marks().zip(marks().skip(1)) {
        let arc = from.direction.distance_to(to.direction).as_degrees();
        // Further than this in one repaint, nobody can say which way it went.
        if arc < 100.0 && view.reaches(from) && view.reaches(to) {
            let steps = (arc / 4.0).ceil().max(1.0);
            let at = |step: u8| view.screen(between(from, to, f64::from(step) / steps));
            let stroke =
                Stroke::new(1.0 + 5.0 * freshness, theme::ACCENT.gamma_multiply(0.55 * freshness));
            painter.line((0..=steps as u8).map(at).collect(), stroke);
        }
    }
}

/// The effect's trail and its two sides. The synth's position leaps from voice to voice.
pub fn wake(painter: &Painter, view: View, session: &Session, marks: &Trail) {
    if session.scope == Scope::Synth {
        return;
    }
    trail(painter, view, marks);
    let middle = super::source(session);
    let at = view.screen(middle);
    painter.line_segment(
        [view.disc.middle.lerp(at, 0.2), at],
        Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.3)),
    );
    for (direction, name) in session.readout.sides.into_iter().flatten().zip(["L", "R"]) {
        let side = Place { direction, ..middle };
        let way = |step: u8| view.screen(between(middle, side, f64::from(step) / 24.0));
        painter
            .line((0..=24).map(way).collect(), Stroke::new(2.0, theme::ACCENT.gamma_multiply(0.4)));
        let end = view.screen(side);
        if end.distance(at) > 18.0 {
            painter.circle(end, 7.5, theme::PANEL, Stroke::new(1.3, theme::ACCENT));
            painter.text(end, Align2::CENTER_CENTER, name, theme::bold(10.0), theme::ACCENT);
        }
    }
}

pub fn source(painter: &Painter, view: View, session: &Session) {
    let size = f64::from(session.settings.get(Param::Size)) / 100.0;
    if session.scope != Scope::Synth {
        cloud(painter, view, super::source(session), size, 240);
        return puck(painter, view, super::source(session), 8.0);
    }
    for (voice, metres) in session.readout.voices.iter().zip(session.readout.voice_distances_m) {
        let Some((vector, gain)) = voice else { continue };
        let place = Place {
            direction: Direction::from_vector(vector.map(f64::from)),
            metres: metres.into(),
        };
        cloud(painter, view, place, size, 32);
        puck(painter, view, place, 2.5 + 6.0 * gain.clamp(0.0, 1.0).sqrt());
    }
}

/// A source's size, as dots on a spiral over the part of the sphere that it fills.
fn cloud(painter: &Painter, view: View, place: Place, size: f64, dots: u16) {
    const GOLDEN_RADIANS: f64 = 2.399_963;
    // Inside 1 m it widens too. The cosine of half its angle is cos(size · 90°) · sin(metres · 90°).
    let narrowness = (size * FRAC_PI_2).cos() * (place.metres.min(1.0) * FRAC_PI_2).sin();
    let half_radians = narrowness.acos();
    let dots = (f64::from(dots) * (2.0 * half_radians / PI).sqrt()).round();
    let [azimuth, elevation] = [place.direction.azimuth(), place.direction.elevation()];
    let up = Direction::new(azimuth, elevation + Angle::degrees(90.0)).to_vector();
    let right = Direction::new(azimuth + Angle::degrees(90.0), Angle::ZERO).to_vector();
    for dot in (0..dots as u16).map(f64::from) {
        // Each dot has an equal area.
        let share = (dot + 0.5) / dots;
        let (out, along) = (2.0 * (share.sqrt() * half_radians.sin()).asin()).sin_cos();
        let ((sine, cosine), middle) =
            ((dot * GOLDEN_RADIANS).sin_cos(), place.direction.to_vector());
        let vector = [0, 1, 2]
            .map(|axis| middle[axis] * along + (up[axis] * sine + right[axis] * cosine) * out);
        let at = view.screen(Place {
            direction: Direction::from_vector(vector),
            metres: place.metres.max(1.0),
        });
        painter.circle_filled(
            at,
            1.8,
            theme::ACCENT.gamma_multiply((0.6 - 0.45 * share * narrowness) as f32),
        );
    }
}

fn puck(painter: &Painter, view: View, place: Place, radius: f32) {
    let (at, direction) = (view.screen(place), place.direction);
    let radius = radius * (1.0 + 0.4 * direction.elevation().as_degrees() as f32 / 90.0);
    painter.add(glow(at, radius * 3.6, theme::ACCENT.gamma_multiply(0.4), Color32::TRANSPARENT));
    if is_below(direction) {
        painter.circle(at, radius - 1.0, theme::WELL, Stroke::new(2.0, theme::ACCENT));
    } else {
        painter.circle_filled(at, radius, theme::ACCENT);
        painter.circle_filled(at, radius * 0.45, Color32::WHITE.lerp_to_gamma(theme::ACCENT, 0.2));
    }
}
