//! OSC and head tracking: a button at the foot of the window that shows their state, and its panel.

mod entry;
mod panel;

use super::session::Session;
use super::widgets::button::Button;
use super::widgets::help::Explain;
use super::widgets::strip::{Strip, band};
use super::widgets::text;
use super::{Activity, RemoteStatus, theme};
use egui::{Popup, PopupCloseBehavior, RectAlign, Ui};
use gyre_dsp::engine::{Param, Settings};

/// Takes its place from the right of `place`.
pub(super) fn show(ui: &Ui, session: &mut Session, place: &mut Strip) {
    let status = session.host.remote();
    let (summary, needs_a_look) = summary(&session.settings, &status);
    let rect = band(place.right(text::width(ui.painter(), &summary, theme::body()) + 20.0), 20.0);
    let colour = if needs_a_look { theme::WARNING } else { theme::ACCENT };
    let button = Button::new("OSC").showing(&summary).lit(summary != "OSC", colour).show(ui, rect);
    let button = button.explain("Consoles, tablets and head trackers.");
    Popup::menu(&button)
        .close_behavior(PopupCloseBehavior::CloseOnClickOutside)
        .align(RectAlign::TOP_END)
        .frame(egui::Frame::menu(ui.style()).fill(theme::PANEL))
        .gap(6.0)
        .show(|ui| panel::show(ui, session, &status));
}

/// The button's words, and whether they explain something that is not heard.
fn summary(settings: &Settings, status: &RemoteStatus) -> (String, bool) {
    let failed = |activity: &Activity| matches!(activity, Activity::Failed(_));
    let object = settings.get(Param::OscObject);
    let name = if object == 0.0 { "OSC".into() } else { format!("OSC {object}") };
    let uses = [
        (settings.is_on(Param::HeadTracking), "Head"),
        (status.sending == Activity::On, "Sending"),
    ];
    let troubles = [
        (settings.is_on(Param::Mute), "Muted"),
        (failed(&status.listening), "Not listening"),
        (failed(&status.sending), "Not sending"),
    ];
    let words = uses.iter().chain(&troubles).filter(|word| word.0);
    (words.fold(name, |all, word| all + " · " + word.1), troubles.iter().any(|word| word.0))
}
