//! The panel: listening, sending, and the head.

use super::entry::{self, Entry};
use crate::editor::session::Session;
use crate::editor::widgets::button::{self, Button};
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::strip::{Strip, band};
use crate::editor::widgets::{knob, selector, text};
use crate::editor::{Activity, OscOptions, RemoteCommand, RemoteStatus, theme};
use egui::{Align2, Color32, Sense, Ui, vec2};
use gyre_dsp::engine::{Param, Unit};
use gyre_formats::osc::RANGES_M;

/// Messages ask for no repaint of their own, so that a flood costs the window nothing.
const REFRESH_S: f32 = 0.1;

struct Panel<'a> {
    ui: &'a mut Ui,
    session: &'a mut Session,
    status: &'a RemoteStatus,
    place: Strip,
    /// Whether the instance has OSC on.
    is_on: bool,
}

pub(super) fn show(ui: &mut Ui, session: &mut Session, status: &RemoteStatus) {
    let (rect, _) = ui.allocate_exact_size(vec2(470.0, 308.0), Sense::hover());
    let is_on = status.listening != Activity::Off;
    if is_on {
        ui.ctx().request_repaint_after_secs(REFRESH_S);
    }
    let place = Strip::new(rect.shrink2(vec2(8.0, 0.0)), 5.0);
    let mut panel = Panel { ui, session, status, place, is_on };
    panel.listening();
    panel.sending();
    panel.head();
}

impl Panel<'_> {
    fn listening(&mut self) {
        let RemoteStatus { options, preferences, listening, last_message, .. } = self.status;
        self.heading("ADM-OSC IN");
        let mut row = Strip::new(self.place.top(38.0), theme::GAP);
        for (param, name) in [(Param::OscObject, "Object"), (Param::OscPort, "Port")] {
            knob::show(self.ui, self.session, row.left(110.0), param, name, theme::ACCENT);
        }
        let mute = band(row.right(64.0), button::HEIGHT);
        selector::switch(
            self.ui,
            self.session,
            mute,
            Param::Mute,
            Button::new("Mute"),
            theme::WARNING,
        );

        let mut row = self.row();
        let help = "The metres at a distance of 1. A dmax message sets it too.";
        let shown = format!("{} m", text::trimmed(options.range_m, 2));
        if let Some(typed) =
            (Entry { name: "Range", shown, width: 70.0, help }).show(self.ui, &mut row)
        {
            let range_m = entry::number(&typed, Unit::Metres, RANGES_M);
            self.change(range_m.map(|range_m| OscOptions { range_m, ..*options }));
        }
        let help = "The port at which a device gets the reply to its query.";
        let shown = options.reply_port.to_string();
        if let Some(typed) =
            (Entry { name: "Reply port", shown, width: 62.0, help }).show(self.ui, &mut row)
        {
            let port = entry::number(&typed, Unit::Plain, OscOptions::REPLY_PORTS);
            self.change(port.map(|port| OscOptions { reply_port: port as u16, ..*options }));
        }
        let help = "Lets anyone on your network steer every Gyre that has OSC on, in every song.";
        if self.switch("Allow other devices", preferences.other_devices, row.right(146.0), help) {
            let mut changed = preferences.clone();
            changed.other_devices ^= true;
            self.command(RemoteCommand::SetPreferences(changed));
        }

        let port = self.session.settings.get(Param::OscPort);
        let reach = if preferences.other_devices { "the network" } else { "this computer only" };
        let off = "Off. Choose an object, or turn Head Tracking on.";
        self.activity(listening, off, &format!("Listening on port {port}, to {reach}."));
        let waiting = if *listening == Activity::On { "No message yet." } else { "" };
        self.line(last_message.as_deref().unwrap_or(waiting), theme::DIM_TEXT);
    }

    fn sending(&mut self) {
        let RemoteStatus { options, preferences, sending, .. } = self.status;
        self.heading("ADM-OSC OUT");
        let mut row = self.row();
        let help = "The renderer's IP address and port. Clear it to stop sending.";
        let shown = options.destination.map_or("Off".into(), |address| address.to_string());
        if let Some(typed) =
            (Entry { name: "Send to", shown, width: 156.0, help }).show(self.ui, &mut row)
        {
            let destination = entry::destination(&typed);
            self.change(destination.map(|destination| OscOptions { destination, ..*options }));
        }
        let (shown, help) = (format!("{} Hz", options.rate_hz), "Messages a second.");
        if let Some(typed) =
            (Entry { name: "Rate", shown, width: 62.0, help }).show(self.ui, &mut row)
        {
            let rate_hz = entry::number(&typed, Unit::Hertz, OscOptions::RATES_HZ);
            self.change(rate_hz.map(|rate_hz| OscOptions { rate_hz, ..*options }));
        }
        if let Some(ip) = options.destination.map(|to| to.ip()).filter(|ip| !ip.is_loopback()) {
            let (allowed, help) = (preferences.allows(ip), format!("Lets any song send to {ip}."));
            if self.switch("Allow address", allowed, row.right(110.0), &help) {
                let mut changed = preferences.clone();
                changed.destinations.retain(|listed| *listed != ip);
                changed.destinations.extend((!allowed).then_some(ip));
                self.command(RemoteCommand::SetPreferences(changed));
            }
        }
        let off = match options.destination {
            Some(_) => "Choose an object to send as.",
            None => "Gyre's motion can drive another renderer.",
        };
        let object = self.session.settings.get(Param::OscObject);
        self.activity(sending, off, &format!("Sending the final position as object {object}."));
    }

    fn head(&mut self) {
        let RemoteStatus { preferences, head_degrees, .. } = self.status;
        self.heading("HEAD");
        let mut row = self.row();
        let (param, rect) = (Param::HeadTracking, row.left(112.0));
        let button = Button::new(param.info().name);
        selector::switch(self.ui, self.session, rect, param, button, theme::ACCENT);
        let recentre = Button::new("Recentre").enabled(head_degrees.is_some());
        let help = "Makes the way that you face now the front, for every Gyre.";
        if recentre.show(self.ui, row.left(80.0)).explain(help).clicked() {
            self.command(RemoteCommand::Recentre);
        }
        row.gap = 4.0;
        for (axis, name) in ["Flip yaw", "Flip pitch", "Flip roll"].into_iter().enumerate().rev() {
            let help = "For a tracker that turns the scene the wrong way round this axis.";
            if self.switch(name, preferences.flips[axis], row.right(74.0), help) {
                let mut changed = preferences.clone();
                changed.flips[axis] ^= true;
                self.command(RemoteCommand::SetPreferences(changed));
            }
        }
        match head_degrees.filter(|_| self.session.settings.is_on(param)) {
            Some([yaw, pitch, roll]) => {
                let angles =
                    [(yaw, "left", "right"), (pitch, "up", "down"), (roll, "right", "left")];
                let [yaw, pitch, roll] = angles.map(|(degrees, positive, negative)| {
                    format!(
                        "{:.0}° {}",
                        degrees.abs(),
                        if degrees > -0.5 { positive } else { negative }
                    )
                });
                self.line(&format!("Turned {yaw}, looking {pitch}, leaning {roll}."), theme::TEXT);
            }
            None => {
                self.line("Send a tracker to this port, and the scene stays put.", theme::DIM_TEXT)
            }
        }
    }

    fn heading(&mut self, title: &str) {
        let (rect, align) = (self.place.top(22.0), Align2::LEFT_BOTTOM);
        text::line(self.ui.painter(), rect, align, title, theme::bold(10.5), theme::DIM_TEXT);
    }

    fn row(&mut self) -> Strip {
        Strip::new(self.place.top(button::HEIGHT), theme::GAP)
    }

    fn line(&mut self, words: &str, ink: Color32) {
        text::label(self.ui, self.place.top(18.0), Align2::LEFT_CENTER, words, theme::body(), ink);
    }

    fn activity(&mut self, activity: &Activity, off: &str, on: &str) {
        match activity {
            Activity::Off => self.line(off, theme::DIM_TEXT),
            Activity::On => self.line(on, theme::TEXT),
            Activity::Failed(cause) => self.line(cause, theme::WARNING),
        }
    }

    /// One of the user's preferences. True when it is clicked.
    fn switch(&self, name: &str, on: bool, rect: egui::Rect, help: &str) -> bool {
        let button = Button::new(name).lit(on, theme::ACCENT).enabled(self.is_on);
        button.show(self.ui, rect).explain(help).clicked()
    }

    fn change(&mut self, options: Result<OscOptions, String>) {
        match options {
            Ok(options) => self.command(RemoteCommand::SetOptions(options)),
            Err(refusal) => self.session.notices.warn(refusal),
        }
    }

    fn command(&mut self, command: RemoteCommand) {
        if let Err(error) = self.session.host.command_remote(command) {
            self.session.notices.refuse(&error);
        }
        self.ui.ctx().request_repaint();
    }
}
