//! The row under the graph: the parameters that play the open curve.

use super::Plot;
use crate::editor::action::CurveAction;
use crate::editor::files::{Files, Job};
use crate::editor::session::Session;
use crate::editor::tempo::synced_length;
use crate::editor::theme;
use crate::editor::widgets::button::{self, Button};
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::strip::{Strip, band};
use crate::editor::widgets::{knob, menu, selector, text};
use egui::{Align2, Popup, Rect, Ui};
use gyre_dsp::engine::{
    CurveId, Division, EnvelopeParams, EqMode, OscillatorMode, Param, Scope, Trigger,
};

const KNOB_WIDTH: f32 = 108.0;

pub fn show(ui: &mut Ui, plot: &Plot, session: &mut Session, files: &mut Files, rect: Rect) {
    let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt("curve controls"));
    let place = Strip::new(rect, 10.0);
    match plot.tab.envelope() {
        Some(params) => envelope(ui, plot, session, params, place),
        None => eq(ui, session, files, place),
    }
}

/// Why the open curve is not heard, if it is not.
pub fn silence(id: CurveId, session: &Session) -> Option<&'static str> {
    let settings = &session.settings;
    let no_wave = session.scope == Scope::Effect
        && settings.choice::<OscillatorMode>(Param::Oscillator) == OscillatorMode::Off;
    match id.envelope() {
        Some(_) if id == CurveId::Pitch && no_wave => {
            Some("This curve moves the oscillator, which is off.")
        }
        Some(params) if settings.get(params.depth) == 0.0 => {
            Some("Turn Depth up to hear this curve.")
        }
        None if settings.choice::<EqMode>(Param::Eq) == EqMode::Off => Some("The EQ is off."),
        _ => None,
    }
}

/// Writes a caption, and returns the place under it.
fn captioned(ui: &Ui, rect: Rect, caption: &str) -> Rect {
    let mut place = Strip::new(rect, 2.0);
    let control = place.bottom(button::HEIGHT);
    text::line(
        ui.painter(),
        place.rest,
        Align2::LEFT_CENTER,
        caption,
        theme::small(),
        theme::DIM_TEXT,
    );
    control
}

fn envelope(
    ui: &mut Ui,
    plot: &Plot,
    session: &mut Session,
    params: EnvelopeParams,
    mut place: Strip,
) {
    let colour = theme::curve_colour(plot.tab);
    knob::show(ui, session, place.left(KNOB_WIDTH), params.depth, "Depth", colour);
    selector::list(ui, session, captioned(ui, place.left(102.0), "Sync"), params.sync);
    if session.settings.choice::<Division>(params.sync) == Division::Off {
        knob::show(ui, session, place.left(KNOB_WIDTH), params.time, "Time", colour);
    } else {
        let length = captioned(ui, place.left(KNOB_WIDTH + 10.0), "Time");
        let words = synced_length(session, params.sync);
        text::line(
            ui.painter(),
            length,
            Align2::LEFT_CENTER,
            &words,
            theme::body(),
            theme::DIM_TEXT,
        );
    }
    match params.trigger.filter(|_| session.scope == Scope::Effect) {
        Some(trigger) => {
            let starts: Trigger = session.settings.choice(trigger);
            if starts == Trigger::Transient {
                knob::show(
                    ui,
                    session,
                    place.right(KNOB_WIDTH),
                    Param::Threshold,
                    "Threshold",
                    colour,
                );
            } else if starts == Trigger::Song {
                selector::list(
                    ui,
                    session,
                    captioned(ui, place.right(KNOB_WIDTH), "Clock"),
                    Param::Clock,
                );
            } else {
                place.right(KNOB_WIDTH);
            }
            selector::list(ui, session, captioned(ui, place.right(96.0), "Trigger"), trigger);
        }
        None => {
            let drawing = &session.document.shapes[plot.tab];
            let on = drawing.sustain.is_some();
            // The last point before the end is where most drawings begin their release.
            let inner = drawing
                .curve
                .points()
                .iter()
                .rev()
                .map(|point| point.x)
                .find(|x| (0.01..0.99).contains(x));
            let button = Button::new("Sustain point").lit(on, colour);
            let help =
                "A held note waits at the sustain point; the rest of the curve is its release.";
            if button.show(ui, band(place.right(104.0), button::HEIGHT)).explain(help).clicked() {
                plot.act(session, CurveAction::Sustain((!on).then(|| inner.unwrap_or(0.5))));
            }
        }
    }
}

fn eq(ui: &mut Ui, session: &mut Session, files: &mut Files, mut place: Strip) {
    knob::show(
        ui,
        session,
        place.left(KNOB_WIDTH),
        Param::EqAmount,
        "Amount",
        theme::curve_colour(CurveId::Eq),
    );
    selector::list(ui, session, captioned(ui, place.left(130.0), "Filter"), Param::Eq);
    let export =
        Button::new("Export").opening_list().show(ui, band(place.right(76.0), button::HEIGHT));
    Popup::menu(&export.explain("Writes the curve for another equaliser.")).gap(4.0).show(|ui| {
        if menu::item(ui, "GraphicEQ…", "For Equalizer APO, Wavelet and JamesDSP.") {
            files.ask(Job::ExportGraphicEq);
        }
        if menu::item(ui, "CSV…", "A table of frequency and gain.") {
            files.ask(Job::ExportCsv);
        }
    });
    let import = Button::new("Import…").show(ui, band(place.right(76.0), button::HEIGHT));
    let help =
        "Opens a curve from AutoEq, Equalizer APO, REW or Audacity, or any table of Hz and dB.";
    if import.explain(help).clicked() {
        files.ask(Job::ImportEq);
    }
}
