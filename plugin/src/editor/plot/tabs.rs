//! A tab for each curve, with a small picture of it.

use super::{Plot, is_flat, trace};
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::strip::{Strip, band};
use crate::editor::widgets::text;
use egui::{Align2, Rect, Role, Sense, Ui, WidgetInfo, vec2};
use gyre_dsp::Choice;
use gyre_dsp::engine::{CurveId, Scope};

fn name_and_help(id: CurveId, scope: Scope) -> (&'static str, &'static str) {
    match id {
        CurveId::Volume => ("Volume", "Draw the level over time."),
        CurveId::Azimuth => ("Azimuth", "Draw how the source turns over time. Up is clockwise."),
        CurveId::Elevation => ("Elevation", "Draw how the source rises and falls over time."),
        CurveId::Distance => ("Distance", "Draw how much further away the source is over time."),
        CurveId::Pitch if scope == Scope::Synth => ("Pitch", "Draw how each note bends over time."),
        CurveId::Pitch => ("Pitch", "Draw how the oscillator's frequency moves over time."),
        CurveId::Fm => ("FM", "Draw how bright each note is over time."),
        _ => ("EQ", "Draw the gain at each frequency."),
    }
}

pub fn show(ui: &Ui, plot: &mut Plot, session: &Session, rect: Rect) {
    let mut ids: Vec<CurveId> =
        CurveId::EVERY.iter().copied().filter(|id| id.scope().includes(session.scope)).collect();
    // Distance stands with the other two that place the source.
    ids.sort_by_key(
        |&id| if id == CurveId::Distance { CurveId::Elevation.index() } else { id.index() },
    );
    let (painter, font) = (ui.painter(), theme::bold(12.5));
    let mut place = Strip::new(rect, 4.0);
    let name_width =
        |id: CurveId| text::width(painter, name_and_help(id, session.scope).0, font.clone());
    let names: f32 = ids.iter().copied().map(name_width).sum();
    let spare = (rect.width() + place.gap - names) / ids.len() as f32 - place.gap;
    for &id in &ids {
        let (name, help) = name_and_help(id, session.scope);
        let tab = place.left(name_width(id) + spare);
        let response = ui.interact(tab, ui.make_persistent_id(id), Sense::click()).explain(help);
        if response.clicked() {
            plot.open_tab(id);
        }
        let (open, colour) = (plot.tab == id, theme::curve_colour(id));
        response
            .widget_info(|| WidgetInfo::selected(Role::Tab, true, open, format!("{name} curve")));
        let lit = open || response.hovered() || response.has_focus();
        painter.rect_filled(tab, 6, if lit { theme::RAISED } else { theme::WELL });
        if open {
            painter.rect_filled(
                tab.with_min_y(tab.bottom() - 2.0).shrink2(vec2(6.0, 0.0)),
                1,
                colour,
            );
        }
        let mut face = Strip::new(tab.shrink2(vec2(11.0, 0.0)), 9.0);
        let ink = if open { colour } else { theme::DIM_TEXT };
        text::line(
            painter,
            face.left(name_width(id) + 1.0),
            Align2::LEFT_CENTER,
            name,
            font.clone(),
            ink,
        );
        let curve = &session.document.shapes[id].curve;
        let idle = is_flat(&session.document, id);
        trace::thumbnail(painter, band(face.rest, 14.0), id, curve, if idle { 0.3 } else { 1.0 });
    }
}
