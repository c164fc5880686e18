//! The synth's pages: its tone, how it is played, where its voices stand, and its tuning.

use super::oscillator;
use super::section::Section;
use crate::editor::action::Action;
use crate::editor::files::{self, Files, Job};
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::button::Button;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::selector;
use egui::{Rect, Sense, Stroke, Ui, pos2};
use gyre_dsp::engine::{CurveId, Param, TuningMode};
use gyre_dsp::{PolynomialTuning, equal_tempered_hz};

pub fn show(ui: &mut Ui, session: &mut Session, files: &mut Files, rect: Rect, page: &mut usize) {
    let (settings, colour) = (session.settings, theme::curve_colour(CurveId::Fm));
    let tuning: TuningMode = settings.choice(Param::Tuning);
    let tabs = [
        (
            "Tone",
            settings.get(Param::FmDepth) > 0.0,
            "A second wave bends each voice's rotation, which makes its overtones.",
        ),
        ("Play", false, "How the keys and wheels act."),
        ("Spread", settings.get(Param::Spread) > 0.0, "Gives each voice a place of its own."),
        ("Tuning", tuning != TuningMode::Equal, "The pitch of each key."),
    ];
    let mut section = Section::tabbed(ui, rect, &tabs, page, colour);
    match *page {
        0 => {
            oscillator::wave(&mut section, session);
            section.knobs(
                session,
                &[
                    (Param::FmRatio, "FM Ratio"),
                    (Param::FmDepth, "FM Depth"),
                    (Param::Release, "Release"),
                ],
                colour,
            );
        }
        1 => {
            let rect = section.head.right(56.0);
            selector::switch(&section.ui, session, rect, Param::Mpe, Button::new("MPE"), colour);
            section.knobs(
                session,
                &[(Param::Velocity, "Velocity"), (Param::BendRange, "Bend Range")],
                colour,
            );
        }
        2 => {
            section.lists(session, &[(Param::SpreadBy, "By")], 104.0);
            section.knobs(session, &[(Param::Spread, "Spread")], colour);
        }
        _ => {
            section.mode(session, Param::Tuning);
            let knobs = [
                (Param::ReferencePitch, "A4"),
                (Param::FitBase, "Fit Base"),
                (Param::FitSpan, "Fit Span"),
            ];
            if tuning == TuningMode::Polynomial {
                deviation(&mut section, session);
                return section.knobs(session, &knobs, colour);
            }
            scala_files(&mut section, session, files);
            if tuning == TuningMode::Equal || session.document.shapes.keymap.is_none() {
                section.knobs(session, &knobs[..1], colour);
            }
        }
    }
}

fn scala_files(section: &mut Section, session: &mut Session, files: &mut Files) {
    let document = session.document.clone();
    let (scale, keymap) = (document.shapes.scale.as_ref(), document.shapes.keymap.as_ref());
    let rows = section.rows(&["Scale", "Keys"], section.body.rest.width() - 130.0);
    for (rect, (job, name, clear)) in rows.into_iter().zip([
        (Job::Scale, scale.map(|scale| scale.name.as_str()), Action::Scale(None)),
        (Job::Keymap, keymap.map(|keymap| keymap.name.as_str()), Action::Keymap(None)),
    ]) {
        if files::slot(&section.ui, files, rect, job, name) {
            session.act(clear);
        }
    }
}

/// A bar for every second key of the piano: how far the polynomial bends its pitch.
fn deviation(section: &mut Section, session: &Session) {
    let rect = section.body.right(section.body.rest.width() / 3.0);
    let value = |param| f64::from(session.settings.get(param));
    let pitches =
        [0.0, 0.5, 1.0].map(|part| value(Param::FitBase) * (part * value(Param::FitSpan)).exp2());
    let tuning = PolynomialTuning::fit(pitches);
    let cents_off = |key: u8| {
        let hz = equal_tempered_hz(key.into(), value(Param::ReferencePitch));
        tuning
            .map(|tuning| tuning.cents_off(hz) as f32)
            .filter(|cents| cents.is_finite())
            .unwrap_or(0.0)
    };
    let cents: Vec<f32> = (21..=108).step_by(2).map(cents_off).collect();
    let most = cents.iter().fold(0.0, |most: f32, cents| most.max(cents.abs()));
    let ui = &section.ui;
    ui.interact(rect, ui.make_persistent_id("deviation"), Sense::hover())
        .explain(&format!("How sharp or flat each key of the piano is: at most {most:.1} cents."));
    ui.painter().rect_filled(rect, 6, theme::WELL);
    let graph = rect.shrink(7.0);
    ui.painter().hline(graph.x_range(), graph.center().y, Stroke::new(1.0, theme::STRONG_LINE));
    for (index, off) in cents.iter().enumerate() {
        let x = graph.left() + graph.width() * index as f32 / (cents.len() - 1) as f32;
        let tip = pos2(x, graph.center().y - off / most.max(5.0) * graph.height() / 2.0);
        ui.painter().line_segment(
            [pos2(x, graph.center().y), tip],
            Stroke::new(1.3, theme::curve_colour(CurveId::Fm)),
        );
    }
}
