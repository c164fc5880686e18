//! The top of the window: presets, undo, the layout, bypass and the meters.

use super::action::Action;
use super::files::{self, Files, Job};
use super::live::Live;
use super::presets::Presets;
use super::session::Session;
use super::theme;
use super::widgets::button::Button;
use super::widgets::help::Explain;
use super::widgets::icon::Icon;
use super::widgets::knob::arc;
use super::widgets::strip::{Strip, band};
use super::widgets::{menu, selector, text};
use egui::{Align2, Key, Modifiers, Painter, Popup, Rect, Stroke, Ui, vec2};
use gyre_dsp::Choice;
use gyre_dsp::engine::{Layout, Param, Scope};

pub(super) fn show(
    ui: &Ui,
    session: &mut Session,
    presets: &mut Presets,
    files: &mut Files,
    live: &Live,
    rect: Rect,
) {
    let mut place = Strip::new(band(rect, 28.0), theme::GAP);
    logo(
        ui.painter(),
        place.left(if session.scope == Scope::Synth { 142.0 } else { 96.0 }),
        session.scope,
    );
    let playing = session.bus.playing(chosen_layout(session));
    live.meters.show(ui, place.right(128.0), playing.channels().min(session.bus.outputs));
    let bypass = Button::icon("Bypass", Icon::Power);
    selector::switch(ui, session, place.right(30.0), Param::Bypass, bypass, theme::WARNING);
    layout(ui, session, place.right(146.0), playing);
    let sofa = session.document.sofa.as_deref().map(files::file_name);
    let slot = place.right(150.0);
    if (playing == Layout::Binaural || sofa.is_some())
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

fn chosen_layout(session: &Session) -> Layout {
    session.settings.choice(Param::Layout)
}

fn layout_name(layout: Layout) -> String {
    text::option(layout.id())
}

fn layout(ui: &Ui, session: &mut Session, rect: Rect, playing: Layout) {
    let chosen = chosen_layout(session);
    let shown = match chosen {
        _ if chosen == playing => layout_name(chosen),
        Layout::Auto => format!("Auto: {}", layout_name(playing)),
        _ => format!("{} → {}", layout_name(chosen), layout_name(playing))
            .replace("Ambisonics", "Ambi"),
    };
    let list = selector::face(ui, session, rect, Param::Layout, &shown);
    Popup::menu(&list).gap(4.0).show(|ui| {
        ui.set_min_width(rect.width());
        let fits = |layout: &Layout| layout.channels() <= session.bus.outputs.max(2);
        let (fitting, too_wide): (Vec<Layout>, Vec<Layout>) =
            Layout::ALL.iter().copied().partition(fits);
        for &layout in fitting.iter().chain(&too_wide) {
            if too_wide.first() == Some(&layout) {
                menu::heading(ui, "Need a wider track");
            }
            let help = match layout {
                Layout::Auto => "Goes by the number of channels on this track.".to_owned(),
                Layout::Binaural => {
                    "For headphones: 2 channels, with sound above and behind.".to_owned()
                }
                _ => format!("{} channels.", layout.channels()),
            };
            if menu::option(ui, &layout_name(layout), layout == chosen).explain(&help).clicked() {
                session.choose(Param::Layout, layout);
            }
        }
    });
}

/// Why the chosen layout is not the one that plays, if it is not.
pub(super) fn fallback(session: &Session) -> Option<String> {
    let (chosen, outputs) = (chosen_layout(session), session.bus.outputs);
    let playing = session.bus.playing(chosen);
    (chosen != Layout::Auto && chosen != playing).then(|| {
        let (name, needs, instead) = (layout_name(chosen), chosen.channels(), layout_name(playing));
        format!("{name} needs {needs} channels and this track has {outputs}, so {instead} plays instead.")
    })
}
