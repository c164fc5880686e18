//! The top of the window: presets, undo, the layout, bypass and the meters.

use super::action::Action;
use super::files::{self, Files, Job};
use super::live::Live;
use super::output::{self, Output};
use super::presets::Presets;
use super::session::Session;
use super::speakers::SpeakerPage;
use super::theme;
use super::widgets::button::Button;
use super::widgets::help::Explain;
use super::widgets::icon::Icon;
use super::widgets::knob::arc;
use super::widgets::selector;
use super::widgets::strip::{Strip, band};
use egui::{Align2, Key, Modifiers, Painter, Rect, Stroke, Ui, vec2};
use gyre_dsp::engine::{Layout, Param, Scope};

pub(super) fn show(
    ui: &Ui,
    session: &mut Session,
    presets: &mut Presets,
    files: &mut Files,
    live: &Live,
    speakers: &mut SpeakerPage,
    rect: Rect,
) {
    let mut place = Strip::new(band(rect, 28.0), theme::GAP);
    logo(
        ui.painter(),
        place.left(if session.scope == Scope::Synth { 142.0 } else { 96.0 }),
        session.scope,
    );
    let playing = Output::playing(session);
    live.meters.show(ui, place.right(128.0), playing.channels().min(session.bus.outputs));
    let bypass = Button::icon("Bypass", Icon::Power);
    selector::switch(ui, session, place.right(30.0), Param::Bypass, bypass, theme::WARNING);
    speakers.open |= output::list(ui, session, files, place.right(146.0));
    let sofa = session.document.sofa.as_deref().map(files::file_name);
    let slot = place.right(150.0);
    if (matches!(playing, Output::Standard(Layout::Binaural)) || sofa.is_some())
        && files::slot(ui, files, slot, Job::Sofa, sofa.as_deref())
    {
        session.act(Action::Sofa(None));
    }
    presets.show(ui, session, files, place.left((place.rest.width() - 76.0).min(360.0)));
    place.gap = 2.0;
    undo_and_redo(ui, session, [place.left(30.0), place.left(30.0)]);
}

fn logo(painter: &Painter, rect: Rect, scope: Scope) {
    let middle = rect.left_center() + vec2(16.0, 0.0);
    for (radius, from, to, opacity) in [(10.5, 1.5, 6.6, 1.0), (5.5, -1.9, 2.6, 0.6)] {
        painter.line(
            arc(middle, radius, from, to),
            Stroke::new(2.2, theme::ACCENT.gamma_multiply(opacity)),
        );
    }
    painter.circle_filled(middle + 10.5 * egui::Vec2::angled(-0.68), 2.8, theme::TEXT);
    let name = painter.text(
        middle + vec2(19.0, 0.0),
        Align2::LEFT_CENTER,
        "Gyre",
        theme::bold(19.0),
        theme::TEXT,
    );
    if scope == Scope::Synth {
        let at = name.right_center() + vec2(5.0, 0.0);
        painter.text(
            at,
            Align2::LEFT_CENTER,
            "Synth",
            egui::FontId::proportional(19.0),
            theme::DIM_TEXT,
        );
    }
}

fn undo_and_redo(ui: &Ui, session: &mut Session, [undo, redo]: [Rect; 2]) {
    let keys_are_free =
        !ui.ctx().text_edit_focused() && !ui.input(|input| input.pointer.any_down());
    let pressed =
        |modifiers, key| keys_are_free && ui.input_mut(|input| input.consume_key(modifiers, key));
    let clicked = |name: &str, icon, rect, step: Option<&str>| {
        let help = step.map_or(format!("There is nothing to {}.", name.to_lowercase()), |step| {
            format!("{name}: {step}.")
        });
        Button::icon(name, icon).enabled(step.is_some()).show(ui, rect).explain(&help).clicked()
    };
    // Redo is asked first, since Undo's keys match with Shift held too.
    let redo_keys = pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z)
        || pressed(Modifiers::COMMAND, Key::Y);
    if clicked("Undo", Icon::Undo, undo, session.history.next_undo())
        || pressed(Modifiers::COMMAND, Key::Z)
    {
        session.undo();
    }
    if clicked("Redo", Icon::Redo, redo, session.history.next_redo()) || redo_keys {
        session.redo();
    }
}
