//! Paints what stands still in the view from above: rings, the listener and the speakers.

use super::projection::{Disc, outward};
use crate::editor::live::Meters;
use crate::editor::theme;
use crate::editor::widgets::knob::arc;
use egui::{Align2, Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, Vec2, vec2};
use gyre_dsp::engine::Loudspeaker;
use gyre_dsp::{Angle, Direction};
use std::f32::consts::{PI, TAU};

pub fn paint_ground(painter: &Painter, Disc { middle, radius }: Disc) {
    painter.add(glow(middle, radius, theme::RAISED, theme::PANEL.lerp_to_gamma(theme::WELL, 0.5)));
    for step in 0..72 {
        let toward = outward(Angle::degrees(f64::from(step) * 5.0));
        let at = |distance: f32| middle + toward * distance;
        if step % 6 == 0 {
            painter.line_segment(
                [at(radius / 3.0), at(radius)],
                Stroke::new(1.0, theme::EDGE.gamma_multiply(0.8)),
            );
        }
        let length = if step % 6 == 0 { 7.0 } else { 3.5 };
        painter
            .line_segment([at(radius - length), at(radius)], Stroke::new(1.0, theme::STRONG_LINE));
    }
}

/// The ground, with rings 30° and 60° from the horizon.
pub fn paint_dome(painter: &Painter, disc: Disc) {
    paint_ground(painter, disc);
    for third in [1.0, 2.0] {
        painter.circle_stroke(
            disc.middle,
            disc.radius * third / 3.0,
            Stroke::new(1.0, theme::HOVERED),
        );
    }
}

/// The rim, the listener and the speakers.
pub fn paint(
    painter: &Painter,
    disc: Disc,
    speakers: &[Loudspeaker],
    headphones: bool,
    meters: &Meters,
) {
    let Disc { middle, radius } = disc;
    painter.circle_stroke(middle, radius, Stroke::new(1.5, theme::STRONG_LINE));
    listener(painter, middle, headphones);

    let placed = speakers.iter().filter(|own| !own.subwoofer);
    for Loudspeaker { channel, name, direction, .. } in placed.clone() {
        let (toward, at) = (outward(direction.azimuth()), speaker_place(disc, *direction));
        speaker(painter, at, toward, meters.height(channel - 1));
        let is_short = (1..=5).contains(&name.chars().count());
        let label = if is_short { name.clone() } else { channel.to_string() };
        // At the sides there is no room further out.
        let aside = if is_level(*direction) && toward.x.abs() > 0.9 {
            vec2(toward.x * 5.0, 18.0)
        } else {
            toward * 18.0
        };
        painter.text(at + aside, Align2::CENTER_CENTER, label, theme::small(), theme::DIM_TEXT);
    }
    for (degrees, name) in [(0.0, "Front"), (90.0, "90°"), (180.0, "Back"), (270.0, "-90°")] {
        let azimuth = Angle::degrees(degrees);
        if !placed.clone().any(|own| {
            own.direction.distance_to(Direction::new(azimuth, Angle::ZERO)).as_degrees() < 14.0
        }) {
            let at = middle
                + outward(azimuth) * (radius + if degrees % 180.0 == 0.0 { 26.0 } else { 22.0 });
            painter.text(at, Align2::CENTER_CENTER, name, theme::small(), theme::DIM_TEXT);
        }
    }
}

/// Those on the horizon stand outside the rim, clear of the source.
pub fn speaker_place(disc: Disc, direction: Direction) -> Pos2 {
    disc.screen(direction)
        + outward(direction.azimuth()) * if is_level(direction) { 13.0 } else { 0.0 }
}

fn is_level(direction: Direction) -> bool {
    direction.elevation().as_degrees().abs() < 0.5
}

/// A disc that shades from one colour at its middle to another at its rim.
pub fn glow(middle: Pos2, radius: f32, inner: Color32, outer: Color32) -> Shape {
    let mut mesh = Mesh::default();
    mesh.colored_vertex(middle, inner);
    for (index, at) in (1..).zip(arc(middle, radius, 0.0, TAU)) {
        mesh.colored_vertex(at, outer);
        if index > 1 {
            mesh.add_triangle(0, index - 1, index);
        }
    }
    Shape::mesh(mesh)
}

fn listener(painter: &Painter, middle: Pos2, wears_headphones: bool) {
    let skin = theme::STRONG_LINE;
    let nose = [vec2(-4.0, -10.0), vec2(0.0, -17.0), vec2(4.0, -10.0)];
    painter.add(Shape::convex_polygon(nose.map(|tip| middle + tip).into(), skin, Stroke::NONE));
    painter.add(Shape::ellipse_filled(middle, vec2(10.5, 12.5), skin));
    for side in [-1.0, 1.0] {
        let ear = middle + vec2(side * 11.5, 0.0);
        if wears_headphones {
            let cup = Rect::from_center_size(ear, vec2(5.0, 12.0));
            painter.rect_filled(cup, 2, skin.lerp_to_gamma(theme::ACCENT, 0.55));
        } else {
            painter.add(Shape::ellipse_filled(ear, vec2(2.2, 4.0), skin));
        }
    }
    if wears_headphones {
        let band = arc(middle, 13.5, 0.5 * PI + 0.4, 1.5 * PI - 0.4);
        painter.line(band, Stroke::new(1.8, skin.lerp_to_gamma(theme::ACCENT, 0.55)));
    }
}

/// It lights with its channel's level.
fn speaker(painter: &Painter, at: Pos2, outward: Vec2, level: f32) {
    let corner = |(across, back): (f32, f32)| at + outward.rot90() * across + outward * back;
    let outline = [(-8.0, -5.0), (8.0, -5.0), (5.0, 6.0), (-5.0, 6.0)].map(corner);
    let fill = theme::RAISED.lerp_to_gamma(theme::ACCENT, level * level);
    painter.add(Shape::convex_polygon(
        outline.into(),
        fill,
        Stroke::new(1.0, theme::DIM_TEXT.gamma_multiply(0.7)),
    ));
}
