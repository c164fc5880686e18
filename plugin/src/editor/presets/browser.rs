//! Every preset at once, in columns, grouped by use.

use super::{Listing, Presets};
use crate::editor::files::{Files, Job};
use crate::editor::session::Session;
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::menu;
use egui::{Align, Layout, ScrollArea, TextWrapMode, Ui};

const COLUMN_WIDTH: f32 = 176.0;
/// A column takes whole groups until it has this many rows.
const COLUMN_ROWS: usize = 14;

pub fn show(ui: &mut Ui, presets: &mut Presets, session: &mut Session, files: &mut Files) {
    let current = presets.place_of_current(session).map(|place| &presets.listings[place]);
    let yours = presets.listings.partition_point(|listing| !matches!(listing, Listing::User(_)));
    let (built_in, yours) = presets.listings.split_at(yours);
    let mut columns: Vec<Vec<&[Listing]>> = Vec::new();
    for group in built_in.chunk_by(|a, b| a.group() == b.group()) {
        let rows =
            |column: &[&[Listing]]| column.iter().map(|group| group.len() + 1).sum::<usize>();
        match columns.last_mut() {
            Some(column) if rows(column) + group.len() < COLUMN_ROWS => column.push(group),
            _ => columns.push(vec![group]),
        }
    }
    let mut picked = None;
    let mut rows = |ui: &mut Ui, group: &[Listing]| {
        for listing in group {
            let help = match listing {
                Listing::Default => "Every control at its default, and every curve flat.",
                Listing::Factory(entry) => &entry.description,
                Listing::User(name) => name,
            };
            if menu::option(ui, listing.name(), current == Some(listing)).explain(help).clicked() {
                picked = Some(listing.clone());
            }
        }
    };
    ui.horizontal_top(|ui| {
        for groups in columns {
            column(ui, |ui| {
                for group in groups {
                    menu::heading(ui, group[0].group());
                    rows(ui, group);
                }
            });
        }
        column(ui, |ui| {
            menu::heading(ui, "Yours");
            if menu::item(ui, "Open a file…", "Loads a .gyre file from anywhere.") {
                files.ask(Job::Preset);
                ui.close();
            }
            let height = 23.0 * yours.len().min(COLUMN_ROWS - 2) as f32;
            ScrollArea::vertical()
                .min_scrolled_height(height)
                .max_height(height)
                .show(ui, |ui| rows(ui, yours));
        });
    });
    if let Some(listing) = picked {
        presets.pick(session, listing);
    }
}

fn column(ui: &mut Ui, rows: impl FnOnce(&mut Ui)) {
    ui.allocate_ui_with_layout(
        egui::vec2(COLUMN_WIDTH, 0.0),
        Layout::top_down_justified(Align::Min),
        |ui| {
            ui.set_width(COLUMN_WIDTH);
            ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
            rows(ui);
        },
    );
}
