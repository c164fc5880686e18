//! A question in the middle of the window, whose answer is a line of text.

use super::theme;
use super::widgets::button::Button;
use super::widgets::field;
use super::widgets::help::Explain;
use super::widgets::strip::Strip;
use egui::{Context, Frame, Id, Key, Margin, Modal, RichText, Sense, Stroke, TextEdit, vec2};

pub(super) enum Answer {
    Pending,
    Accepted,
    Cancelled,
}

pub(super) struct Dialog {
    pub text: String,
    /// Something to know before answering.
    pub warning: Option<String>,
    focused: bool,
}

impl Dialog {
    pub fn new(text: String, warning: Option<String>) -> Self {
        Self { text, warning, focused: false }
    }

    /// `field` names the line of text, and `verb` the button that accepts it.
    pub fn show(&mut self, ctx: &Context, title: &str, field: &str, verb: &str) -> Answer {
        let id = Id::unique(("dialog", title));
        let edge = Stroke::new(1.0, theme::STRONG_LINE);
        let frame = Frame::new().fill(theme::PANEL).stroke(edge).corner_radius(10).inner_margin(18);
        let modal = Modal::new(id)
            .frame(frame)
            .backdrop_color(egui::Color32::from_black_alpha(150))
            .show(ctx, |ui| {
                ui.set_width(380.0);
                ui.spacing_mut().item_spacing.y = 12.0;
                ui.heading(title);
                if !ui.is_sizing_pass() && !std::mem::replace(&mut self.focused, true) {
                    field::select_all(ctx, id.with("text"), &self.text);
                }
                let edit = TextEdit::singleline(&mut self.text)
                    .id(id.with("text"))
                    .margin(Margin::same(6));
                let edit = ui
                    .add(edit.hint_text(field.to_owned()).desired_width(f32::INFINITY))
                    .accessible_name(field)
                    .explain("Type here, then press Enter.");
                if let Some(warning) = &self.warning {
                    ui.label(RichText::new(warning).color(theme::WARNING));
                }
                let (row, _) =
                    ui.allocate_exact_size(vec2(ui.available_width(), 28.0), Sense::hover());
                let mut row = Strip::new(row, 8.0);
                let accepted = Button::new(verb)
                    .lit(true, theme::ACCENT)
                    .show(ui, row.right(92.0))
                    .explain("Enter does the same.")
                    .clicked();
                if accepted
                    || (edit.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)))
                {
                    Answer::Accepted
                } else if Button::new("Cancel")
                    .show(ui, row.right(92.0))
                    .explain("Changes nothing. Escape does the same.")
                    .clicked()
                {
                    Answer::Cancelled
                } else {
                    Answer::Pending
                }
            });
        if modal.should_close() { Answer::Cancelled } else { modal.inner }
    }
}
