//! What the window shows once the editor has panicked.

use crate::fault;
use egui::{Rect, Ui, UiBuilder, vec2};

#[derive(Default)]
pub(super) struct Shield {
    message: Option<String>,
}

impl Shield {
    /// Shows `content` until it panics. From then on it says what happened, and returns none.
    pub fn show<T>(&mut self, ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> Option<T> {
        if let Some(message) = &self.message {
            let place = Rect::from_center_size(ui.max_rect().center(), vec2(560.0, 160.0));
            ui.scope_builder(UiBuilder::new().max_rect(place), |ui| ui.label(message));
            return None;
        }
        let shown = fault::guard("the editor", || content(ui));
        if shown.is_none() {
            self.message = Some(format!(
                "Gyre's editor hit a fault. The sound goes on, and your settings are safe: close \
                 this window and open it again.\n\nThe fault was: {}. {}",
                fault::last_panic(),
                fault::where_to_look()
            ));
            ui.ctx().request_repaint();
        }
        shown
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    #[test]
    fn after_a_panic_the_window_says_why_and_the_content_is_left_alone() {
        let (mut shield, mut frames) = (Shield::default(), 0);
        let mut harness = Harness::new_ui(|ui| {
            shield.show(ui, |ui| {
                frames += 1;
                egui::Area::new(egui::Id::unique("menu")).show(ui.ctx(), |ui| {
                    ui.horizontal(|_| panic!("a test's own panic"));
                });
            });
        });
        harness.run();
        harness.get_by_label_contains("The fault was: a test's own panic");
        drop(harness);
        assert_eq!(frames, 1);
    }
}
