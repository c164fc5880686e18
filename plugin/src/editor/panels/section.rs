//! One panel: a heading or tabs, and under it knobs and lists.

use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::button::{self, Button};
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::strip::{Strip, band};
use crate::editor::widgets::{knob, selector, text};
use egui::{Align2, Color32, Rect, Role, Sense, Ui, UiBuilder, WidgetInfo, vec2};
use gyre_dsp::engine::{Kind, Param};

/// A page's name, whether what it controls is at work, and its line of help.
pub type Tab = (&'static str, bool, &'static str);

pub struct Section {
    pub ui: Ui,
    pub head: Strip,
    pub body: Strip,
}

impl Section {
    fn new(ui: &mut Ui, rect: Rect, name: &str) -> Self {
        theme::panel(ui.painter(), rect);
        let mut place = Strip::new(rect.shrink(8.0), 6.0);
        let head = Strip::new(place.top(button::HEIGHT), 2.0);
        let ui = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect));
        Self { ui, head, body: Strip::new(place.rest, 6.0) }
    }

    pub fn titled(ui: &mut Ui, rect: Rect, title: &str) -> Self {
        let section = Self::new(ui, rect, title);
        let place = section.head.rest.shrink2(vec2(6.0, 0.0));
        text::line(
            ui.painter(),
            place,
            Align2::LEFT_CENTER,
            title,
            theme::bold(10.5),
            theme::DIM_TEXT,
        );
        section
    }

    pub fn tabbed(
        ui: &mut Ui,
        rect: Rect,
        tabs: &[Tab],
        open: &mut usize,
        colour: Color32,
    ) -> Self {
        let mut section = Self::new(ui, rect, tabs[0].0);
        let (painter, font) = (ui.painter(), theme::bold(10.5));
        for (page, &(name, at_work, help)) in tabs.iter().enumerate() {
            let shown = name.to_uppercase();
            let tab = section.head.left(text::width(painter, &shown, font.clone()) + 16.0);
            let response = ui
                .interact(tab, ui.make_persistent_id((name, "page")), Sense::click())
                .explain(help);
            if response.clicked() {
                *open = page;
            }
            response.widget_info(|| {
                WidgetInfo::selected(Role::Tab, true, *open == page, format!("{name} page"))
            });
            if *open == page || response.hovered() || response.has_focus() {
                painter.rect_filled(
                    tab,
                    5,
                    if *open == page { theme::HOVERED } else { theme::RAISED },
                );
            }
            let ink = if *open == page { theme::TEXT } else { theme::DIM_TEXT };
            text::line(painter, tab, Align2::CENTER_CENTER, &shown, font.clone(), ink);
            if at_work {
                painter.circle_filled(tab.right_top() + vec2(-4.5, 5.0), 2.3, colour);
            }
        }
        section
    }

    /// The list that picks the section's mode, at the right of its heading.
    pub fn mode(&mut self, session: &mut Session, param: Param) {
        let rect = self.head.right(self.head.rest.width().min(104.0));
        selector::list(&self.ui, session, rect, param);
    }

    /// Spreads knobs over what is left of the body.
    pub fn knobs(&mut self, session: &mut Session, knobs: &[(Param, &str)], colour: Color32) {
        let mut place = Strip::new(self.body.rest, 0.0);
        let width = place.rest.width() / knobs.len() as f32;
        for &(param, name) in knobs {
            let cell = place.left(width);
            let cell =
                Rect::from_center_size(cell.center(), vec2(width.min(84.0), cell.height() - 2.0));
            knob::show(&mut self.ui, session, cell, param, name, colour);
        }
    }

    /// Places at the right of the body for up to three controls, each after its caption.
    pub fn rows(&mut self, captions: &[&str], width: f32) -> Vec<Rect> {
        let height = captions.len() as f32 * (button::HEIGHT + 5.0) - 5.0;
        let mut rows = Strip::new(band(self.body.right(width + 42.0), height), 5.0);
        let row = |caption: &&str| {
            let mut row = Strip::new(rows.top(button::HEIGHT), 6.0);
            text::line(
                self.ui.painter(),
                row.left(36.0),
                Align2::RIGHT_CENTER,
                caption,
                theme::small(),
                theme::DIM_TEXT,
            );
            row.rest
        };
        captions.iter().map(row).collect()
    }

    pub fn lists(&mut self, session: &mut Session, lists: &[(Param, &str)], width: f32) {
        let captions: Vec<&str> = lists.iter().map(|list| list.1).collect();
        for (rect, &(param, _)) in self.rows(&captions, width).into_iter().zip(lists) {
            selector::list(&self.ui, session, rect, param);
        }
    }

    /// In place of the controls of something that is off: what it does, and a button for each of
    /// `options`, which are its modes' ids with their names and help.
    pub fn invitation(
        &mut self,
        session: &mut Session,
        param: Param,
        words: &str,
        options: &[[&str; 3]],
    ) {
        let Kind::Choice(ids) = param.info().kind else { return };
        let mut place = Strip::new(band(self.body.rest, 58.0).translate(vec2(0.0, -4.0)), 8.0);
        let row = place.bottom(26.0);
        text::line(
            self.ui.painter(),
            place.rest,
            Align2::CENTER_CENTER,
            words,
            theme::body(),
            theme::DIM_TEXT,
        );
        let width = (row.width() / options.len() as f32).min(92.0);
        let all = Rect::from_center_size(
            row.center(),
            vec2(width * options.len() as f32 - 6.0, row.height()),
        );
        let mut row = Strip::new(all, 6.0);
        for [id, name, help] in options {
            let chosen =
                Button::new(name).show(&self.ui, row.left(width - 6.0)).explain(help).clicked();
            if let Some(index) = ids.iter().position(|known| known == id).filter(|_| chosen) {
                session.set(param, index as f32);
            }
        }
    }
}
