//! The rows under the graph: the parameters that play the open curve.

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
use egui::{Align2, Color32, Popup, Rect, Ui};
use gyre_dsp::engine::{
    Band, CurveId, Division, EnvelopeParams, EqMode, Kind, OscillatorMode, Param, Scope, Trigger,
};

const KNOB_WIDTH: f32 = 104.0;
const ROW_HEIGHT: f32 = 40.0;

/// Takes its one or two rows from the foot of `panel`.
pub fn show(
    ui: &mut Ui,
    plot: &mut Plot,
    session: &mut Session,
    files: &mut Files,
    panel: &mut Strip,
) {
    let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt("curve controls"));
    let mut row = || Strip::new(panel.bottom(ROW_HEIGHT), 8.0);
    let Some(params) = plot.tab.envelope() else { return eq(ui, session, files, row()) };
    let extras = extras(plot.tab, params, session);
    // The lower row, so that More stays under the pointer.
    let mut place = row();
    if plot.more {
        second_row(ui, session, &extras, theme::curve_colour(plot.tab), row());
    }
    let in_use =
        extras.iter().any(|(param, _)| session.settings.get(*param) != param.info().default);
    let names: Vec<&str> = extras.iter().map(|(_, name)| *name).collect();
    let rect = captioned(ui, place.right(54.0), "");
    let more = Button::new("More").lit(plot.more, theme::DIM_TEXT).show(ui, rect);
    plot.more ^= more.explain(&format!("Shows or hides {}.", names.join(", "))).clicked();
    if in_use {
        ui.painter().circle_filled(rect.right_top(), 3.0, theme::curve_colour(plot.tab));
    }
    envelope(ui, plot, session, params, place);
}

/// What most curves can do without, as far as it applies to this one just now.
fn extras(id: CurveId, params: EnvelopeParams, session: &Session) -> Vec<(Param, &'static str)> {
    let (settings, is_effect) = (&session.settings, session.scope == Scope::Effect);
    let trigger =
        params.trigger.filter(|_| is_effect).map(|param| settings.choice::<Trigger>(param));
    let has_bands = is_effect && id == CurveId::Volume;
    let all = [
        (params.phase, "Phase", true),
        (Param::Clock, "Clock", trigger == Some(Trigger::Song)),
        (Param::Threshold, "Threshold", trigger == Some(Trigger::Transient)),
        (
            Param::LookAhead,
            "Look-ahead",
            is_effect && (trigger != Some(Trigger::Song) || settings.get(Param::LookAhead) > 0.0),
        ),
        (
            Param::TriggerVelocity,
            "Velocity",
            trigger != Some(Trigger::Song) && (is_effect || id != CurveId::Volume),
        ),
        (Param::VolumeBand, "Band", has_bands),
        (
            Param::Crossover,
            "Crossover",
            has_bands && settings.choice::<Band>(Param::VolumeBand) != Band::Full,
        ),
    ];
    all.into_iter().filter(|own| own.2).map(|(param, name, _)| (param, name)).collect()
}

fn second_row(
    ui: &mut Ui,
    session: &mut Session,
    extras: &[(Param, &str)],
    colour: Color32,
    mut place: Strip,
) {
    for &(param, name) in extras {
        match param.info().kind {
            _ if param == Param::LookAhead => {
                look_ahead(ui, session, captioned(ui, place.left(74.0), name))
            }
            Kind::Choice(_) => {
                selector::list(ui, session, captioned(ui, place.left(68.0), name), param)
            }
            _ => knob::show(ui, session, place.left(KNOB_WIDTH), param, name, colour),
        }
    }
}

/// A list, as each new value makes the host line its tracks up again.
fn look_ahead(ui: &Ui, session: &mut Session, rect: Rect) {
    let name = |ms: f32| {
        if ms == 0.0 { "Off".into() } else { format!("{} ms", text::trimmed(ms.into(), 1)) }
    };
    let chosen = session.settings.get(Param::LookAhead);
    let face = selector::face(ui, session, rect, Param::LookAhead, &name(chosen));
    Popup::menu(&face).gap(4.0).show(|ui| {
        for ms in [0.0, 2.0, 5.0, 10.0, 20.0] {
            if menu::option(ui, &name(ms), ms == chosen)
                .explain(Param::LookAhead.info().help)
                .clicked()
            {
                session.set(Param::LookAhead, ms);
            }
        }
    });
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
        let length = captioned(ui, place.left(KNOB_WIDTH), "Time");
        let words = synced_length(session, params.sync);
        text::line(
            ui.painter(),
            length,
            Align2::LEFT_CENTER,
            &words,
            theme::small(),
            theme::DIM_TEXT,
        );
    }
    match params.trigger.filter(|_| session.scope == Scope::Effect) {
        Some(trigger) => {
            selector::list(ui, session, captioned(ui, place.left(94.0), "Trigger"), trigger);
            if session.settings.choice::<Trigger>(trigger) == Trigger::Transient {
                let rect = captioned(ui, place.left(96.0), "From");
                selector::list(ui, session, rect, Param::TriggerSource);
            }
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
            if button.show(ui, captioned(ui, place.left(104.0), "")).explain(help).clicked() {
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
    if session.settings.choice::<EqMode>(Param::Eq) == EqMode::LinearPhase {
        selector::list(ui, session, captioned(ui, place.left(90.0), "Latency"), Param::EqLatency);
    }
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
