//! Paints the graph. Nothing here changes anything.

use super::scene::{Scene, Target};
use super::viewport::Viewport;
use super::{Plot, Tool, controls, is_flat, trace};
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::text;
use egui::{
    Align2, Color32, Mesh, Painter, Pos2, Rect, Response, Shape, Stroke, StrokeKind, pos2, vec2,
};
use gyre_dsp::engine::{CurveId, Param};

/// The filter's own response is shown once it strays this far from the drawing.
const STRAY_DB: f64 = 0.5;

pub fn ground(painter: &Painter, scene: &Scene) {
    let (mapping, rect) = (&scene.mapping, scene.mapping.rect);
    painter.rect_filled(scene.well, 6, theme::WELL);
    let stroke =
        |strong: bool| Stroke::new(1.0, if strong { theme::EDGE } else { theme::FAINT_LINE });
    let label = |at: Pos2, align: Align2, words: &str| {
        painter.text(at, align, words, theme::small(), theme::DIM_TEXT);
    };
    for strong in [false, true] {
        for line in scene.grid.lines[0].iter().filter(|line| line.label.is_some() == strong) {
            let x = mapping.screen_x(line.at);
            painter.vline(x, rect.y_range(), stroke(strong));
            let align = if x > rect.right() - 6.0 { Align2::RIGHT_TOP } else { Align2::CENTER_TOP };
            let at =
                pos2(if align == Align2::RIGHT_TOP { x + 8.0 } else { x }, rect.bottom() + 9.0);
            line.label.iter().for_each(|words| label(at, align, words));
        }
        for line in scene.grid.lines[1].iter().filter(|line| line.label.is_some() == strong) {
            let y = mapping.screen_y(line.at);
            let zero = Stroke::new(1.0, theme::STRONG_LINE);
            painter.hline(rect.x_range(), y, if line.at == 0.0 { zero } else { stroke(strong) });
            line.label
                .iter()
                .for_each(|words| label(pos2(rect.left() - 9.0, y), Align2::RIGHT_CENTER, words));
        }
    }
    let (limits, view) = (Viewport::limits(scene.id), mapping.view);
    if view.size(0) < limits.size(0) * 0.999 {
        let [left, right] = view.0[0]
            .map(|x| rect.lerp_inside([((x - limits.0[0][0]) / limits.size(0)) as f32, 0.0]).x);
        let bar = Rect::from_x_y_ranges(
            left..=right.max(left + 6.0),
            scene.well.bottom() - 5.0..=scene.well.bottom() - 2.0,
        );
        painter.rect_filled(bar, 2, theme::DIM_TEXT.gamma_multiply(0.6));
    }
}

/// The curve, with what is heard of it.
pub fn drawing(painter: &Painter, scene: &Scene, plot: &Plot, session: &Session) {
    let (mapping, rect, colour) = (&scene.mapping, scene.mapping.rect, scene.colour);
    let line = trace::outline(&scene.drawing().curve, scene.id, mapping);
    let base = rect.y_range().clamp(mapping.screen_y(0.0));
    let reach = (base - rect.top()).max(rect.bottom() - base);
    let shade = |y: f32| colour.gamma_multiply(0.01 + 0.15 * ((y - base).abs() / reach).min(1.0));
    painter.add(trace::shading(&line, base, shade));
    if scene.id == CurveId::Eq {
        heard_response(painter, scene, plot, session);
    }
    if scene.points().len() < 200 {
        painter.add(Shape::line(line.clone(), Stroke::new(6.0, colour.gamma_multiply(0.1))));
    }
    painter.add(Shape::line(line, Stroke::new(2.0, colour)));
    if let Some(x) = session.readout.playhead(scene.id).filter(|x| x.is_finite()) {
        let at = mapping.screen([x, scene.value_at(x)]);
        painter.vline(at.x, rect.y_range(), Stroke::new(1.0, theme::TEXT.gamma_multiply(0.45)));
        painter.circle_filled(at, 7.0, theme::TEXT.gamma_multiply(0.16));
        painter.circle_filled(at, 3.0, theme::TEXT);
    }
}

fn heard_response(painter: &Painter, scene: &Scene, plot: &Plot, session: &Session) {
    let amount = f64::from(session.settings.get(Param::EqAmount)) / 100.0;
    let response = session.host.eq_response();
    // Under a drag the filter is a moment behind, which is no news.
    let heard: Vec<[f64; 2]> = if response.is_empty() || plot.drag.is_some() {
        let xs = (0..=400).map(|step| {
            scene.mapping.view.0[0][0] + scene.mapping.view.size(0) * f64::from(step) / 400.0
        });
        xs.map(|x| [x, scene.value_at(x) * amount]).collect()
    } else {
        response.iter().map(|&(hz, db)| [f64::from(hz).log2(), f64::from(db) * amount]).collect()
    };
    let [low, high] = scene.mapping.view.0[0];
    let in_view = |&[x, db]: &[f64; 2]| (low..=high).contains(&x) && db.is_finite();
    let heard: Vec<[f64; 2]> = heard.into_iter().filter(in_view).collect();
    let strays = heard.iter().any(|&[x, db]| (db - scene.value_at(x)).abs() > STRAY_DB);
    if !strays || controls::silence(scene.id, session).is_some() {
        return;
    }
    let rect = scene.mapping.rect;
    let line: Vec<Pos2> = heard
        .into_iter()
        .map(|place| rect.expand(20.0).clamp(scene.mapping.screen(place)))
        .collect();
    let stroke = Stroke::new(1.3, theme::TEXT);
    painter.extend(Shape::dashed_line(&line, stroke, 5.0, 4.0));
    let key = chip(
        painter,
        rect.right_top() + vec2(-8.0, 8.0),
        Align2::RIGHT_TOP,
        "         What you hear",
        rect,
    );
    let sample = [8.0, 31.0].map(|x| key.left_center() + vec2(x, 0.0));
    painter.extend(Shape::dashed_line(&sample, stroke, 5.0, 4.0));
}

/// Everything that can be taken hold of, and the numbers by the pointer.
pub fn handles(
    painter: &Painter,
    scene: &Scene,
    plot: &Plot,
    session: &Session,
    response: &Response,
    unconnected: bool,
) {
    let (mapping, rect, colour) = (&scene.mapping, scene.mapping.rect, scene.colour);
    let pointer = response.interact_pointer_pos().or(response.hover_pos());
    let target = match plot.drag.as_ref() {
        Some(drag) => drag.grabbed().map_or(Target::Nothing, Target::Point),
        None if plot.tool == Tool::Select => {
            pointer.map_or(Target::Nothing, |at| scene.target(plot, at))
        }
        None => Target::Nothing,
    };
    sustain(painter, scene);
    points(painter, scene, plot, target);
    let lasso = plot.drag.as_ref().and_then(|drag| drag.lasso(pointer));
    if let Some(frame) = lasso.or_else(|| scene.selection_frame(&plot.chosen)) {
        let edge = Stroke::new(1.0, theme::TEXT.gamma_multiply(0.45));
        painter.rect(frame, 2, Color32::from_white_alpha(4), edge, StrokeKind::Middle);
        for (side, at) in Scene::grips(frame).filter(|_| lasso.is_none()) {
            let size = if target == Target::Grip(side) { 9.0 } else { 6.0 };
            painter.rect_filled(Rect::from_center_size(at, vec2(size, size)), 1, theme::TEXT);
        }
    }
    let untouched = scene.points().len() <= 2 && is_flat(&scene.document, scene.id);
    let invitation =
        untouched.then_some("Double-click to add a point, take the pencil, or start from Shapes.");
    let advice = unconnected
        .then_some("Nothing reaches the sidechain. In your DAW, send a track to it, and play.");
    if let Some(words) = controls::silence(scene.id, session).or(invitation).or(advice) {
        chip(painter, rect.lerp_inside([0.5, 0.72]), Align2::CENTER_CENTER, words, rect);
    }
    let Some(pointer) = pointer.filter(|&at| plot.drag.is_some() || rect.expand(9.0).contains(at))
    else {
        return;
    };
    let free = scene.limited(mapping.place(pointer));
    let place = match target {
        _ if lasso.is_some() || response.context_menu_opened() => return,
        Target::Point(index) => scene.points().get(index).map_or(free, |point| [point.x, point.y]),
        Target::Line => [free[0], scene.value_at(free[0])],
        Target::Nothing => scene.settled(free, plot.snap),
        _ => return,
    };
    let at = mapping.screen(place);
    if target == Target::Line
        || (target == Target::Nothing && plot.snap && plot.tool == Tool::Select)
    {
        painter.circle_stroke(at, 4.5, Stroke::new(1.2, colour));
    }
    if target == Target::Nothing && plot.drag.is_none() {
        // Over empty ground, numbers that followed the pointer would hide what it is heading for.
        let corner = rect.right_top() - vec2(8.0, 6.0);
        painter.text(
            corner,
            Align2::RIGHT_BOTTOM,
            scene.units.place_text(place),
            theme::small(),
            theme::TEXT,
        );
        return;
    }
    let (lift, align) = if at.y < rect.top() + 30.0 {
        (24.0, Align2::CENTER_TOP)
    } else {
        (-15.0, Align2::CENTER_BOTTOM)
    };
    chip(
        painter,
        at + vec2(0.0, lift),
        align,
        &scene.units.place_text(place),
        scene.well.shrink(3.0),
    );
}

fn sustain(painter: &Painter, scene: &Scene) {
    let (Some(flag), Some(x)) = (scene.sustain_flag(), scene.drawing().sustain) else { return };
    let release = scene.mapping.rect.with_min_x(scene.mapping.screen_x(x));
    painter.rect_filled(release, 0, Color32::from_black_alpha(50));
    let ends = [release.left_top(), release.left_bottom()];
    painter.extend(Shape::dashed_line(&ends, Stroke::new(1.0, scene.colour), 4.0, 4.0));
    painter.rect_filled(flag, 4, scene.colour);
    text::line(painter, flag, Align2::CENTER_CENTER, "Sustain", theme::bold(11.0), theme::GROUND);
}

/// Smooth points are round and corners are diamonds. Selected ones are filled.
fn points(painter: &Painter, scene: &Scene, plot: &Plot, target: Target) {
    let room = scene.mapping.rect.expand(1.0);
    let placed = scene.points().iter().map(|point| (scene.mapping.of_point(point), point.corner));
    let visible: Vec<_> = placed.enumerate().filter(|(_, (at, _))| room.contains(*at)).collect();
    let crowded = visible.len() as f32 > room.width() / 4.0;
    let mut specks = Mesh::default();
    for (index, (at, corner)) in visible {
        let (chosen, hot) =
            (plot.chosen.binary_search(&index).is_ok(), target == Target::Point(index));
        if crowded && !hot {
            let ink = if chosen { theme::TEXT } else { scene.colour };
            let size = if chosen { 4.5 } else { 3.0 };
            specks.add_colored_rect(Rect::from_center_size(at, vec2(size, size)), ink);
            continue;
        }
        if hot {
            painter.circle_filled(at, 12.0, scene.colour.gamma_multiply(0.2));
        }
        let fill = if chosen { theme::TEXT } else { theme::WELL };
        let stroke = Stroke::new(1.8, scene.colour);
        if corner {
            let tips = [vec2(0.0, -5.8), vec2(5.8, 0.0), vec2(0.0, 5.8), vec2(-5.8, 0.0)];
            painter.add(Shape::convex_polygon(tips.map(|tip| at + tip).into(), fill, stroke));
        } else {
            painter.circle(at, 3.8, fill, stroke);
        }
    }
    painter.add(specks);
}

/// Words on a plate of their own, kept `within` a rectangle.
fn chip(painter: &Painter, at: Pos2, align: Align2, words: &str, within: Rect) -> Rect {
    let size = vec2(text::width(painter, words, theme::small()) + 16.0, 21.0);
    let corner = align.anchor_size(at, size).min.min(within.max - size).max(within.min);
    let plate = Rect::from_min_size(corner, size);
    painter.rect(plate, 5, theme::RAISED, Stroke::new(1.0, theme::STRONG_LINE), StrokeKind::Inside);
    text::line(painter, plate, Align2::CENTER_CENTER, words, theme::small(), theme::TEXT);
    plate
}
