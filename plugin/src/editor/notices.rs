//! What went wrong, in plain words, until it is put right or waved away.

use super::theme;
use super::widgets::button::Button;
use super::widgets::help::Explain;
use super::widgets::icon::Icon;
use egui::{Align2, Area, Context, Frame, Id, Order, Rect, Sense, Stroke, vec2};

#[derive(Default)]
pub(super) struct Notices {
    /// The outcome of the last thing that the user did, and whether it is a warning.
    latest: Option<(String, bool)>,
    /// Lasting problems that the user has read.
    dismissed: Vec<String>,
}

impl Notices {
    pub fn refuse(&mut self, error: &impl std::fmt::Display) {
        let cause = error.to_string();
        let stop = if cause.ends_with('?') { "" } else { "." };
        self.warn(format!("{cause}{stop} Nothing was changed."));
    }

    pub fn warn(&mut self, text: impl Into<String>) {
        self.latest = Some((text.into(), true));
    }

    pub fn inform(&mut self, text: impl Into<String>) {
        self.latest = Some((text.into(), false));
    }

    /// The outcome of one action stays until the next begins.
    pub fn forget_on_press(&mut self, ctx: &Context) {
        let pressed =
            ctx.input(|input| input.pointer.press_origin().filter(|_| input.pointer.any_pressed()));
        if pressed.is_some_and(|at| ctx.layer_id_at(at).is_none_or(|layer| layer.id != id())) {
            self.latest = None;
        }
    }

    /// Shows the latest outcome and the lasting `problems` at the foot of `over`. True if the user
    /// discards the song's `unreadable` state, which cannot be waved away.
    pub fn show(
        &mut self,
        ctx: &Context,
        over: Rect,
        problems: Vec<String>,
        unreadable: Option<String>,
    ) -> bool {
        self.dismissed.retain(|read| problems.contains(read));
        let unread = problems.into_iter().filter(|problem| !self.dismissed.contains(problem));
        let all: Vec<_> = unread.map(|text| (text, true)).chain(self.latest.clone()).collect();
        if all.is_empty() && unreadable.is_none() {
            return false;
        }
        let area = Area::new(id()).order(Order::Middle).pivot(Align2::LEFT_BOTTOM);
        let shown = area.fixed_pos(over.left_bottom()).show(ctx, |ui| {
            ui.spacing_mut().item_spacing.y = 6.0;
            ui.set_width(over.width());
            for (text, warning) in all {
                if ui.push_id(&text, |ui| card(ui, &text, warning, None)).inner {
                    self.latest.take_if(|latest| latest.0 == text);
                    self.dismissed.push(text);
                }
            }
            unreadable.is_some_and(|cause| {
                let text = format!(
                    "The song's settings could not be read: {cause}. They are saved back untouched, \
                     and nothing that you do here is saved until you discard them."
                );
                card(ui, &text, true, Some("Discard them"))
            })
        });
        shown.inner
    }
}

fn id() -> Id {
    Id::unique("notices")
}

/// True when its button is pressed: the one named `action`, or else a cross.
fn card(ui: &mut egui::Ui, text: &str, warning: bool, action: Option<&str>) -> bool {
    let (icon, colour) =
        if warning { (Icon::Warning, theme::WARNING) } else { (Icon::Tick, theme::ACCENT) };
    let frame = Frame::new().fill(theme::RAISED).stroke(Stroke::new(1.0, colour)).corner_radius(6);
    let card = frame.inner_margin(8).show(ui, |ui| {
        ui.horizontal_top(|ui| {
            let (mark, _) = ui.allocate_exact_size(vec2(16.0, 16.0), Sense::hover());
            icon.paint(ui.painter(), mark.center(), colour);
            let pressed = ui.vertical(|ui| {
                ui.set_width(ui.available_width() - 28.0);
                ui.add(egui::Label::new(text).wrap());
                action.map(|action| {
                    let (rect, _) = ui.allocate_exact_size(vec2(110.0, 24.0), Sense::hover());
                    Button::new(action)
                        .show(ui, rect)
                        .explain("What could not be read is lost at the next save.")
                        .clicked()
                })
            });
            let (cross, _) = ui.allocate_exact_size(vec2(18.0, 18.0), Sense::hover());
            pressed.inner.unwrap_or_else(|| {
                Button::icon("Dismiss", Icon::Cross)
                    .show(ui, cross)
                    .explain("Hides this message.")
                    .clicked()
            })
        })
    });
    card.inner.inner
}
