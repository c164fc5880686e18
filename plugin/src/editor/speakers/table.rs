//! A row for each speaker, whose cells can be typed.

use super::{Draft, SpeakerPage, Test};
use crate::editor::live::Live;
use crate::editor::session::Session;
use crate::editor::theme;
use crate::editor::widgets::button::{self, Button};
use crate::editor::widgets::help::Explain;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::strip::{Strip, band};
use crate::editor::widgets::{field, text};
use egui::{Align2, Rect, ScrollArea, Sense, Ui, UiBuilder, vec2};
use gyre_dsp::Direction;
use gyre_dsp::engine::{Loudspeaker, Unit};
use gyre_formats::value::parse_number;

struct Column {
    name: &'static str,
    width: f32,
    help: &'static str,
    shown: fn(&Loudspeaker) -> String,
    /// None if the text is not a value.
    set: fn(&mut Loudspeaker, &str) -> Option<()>,
}

const COLUMNS: [Column; 6] = [
    Column {
        name: "Channel",
        width: 52.0,
        help: "The output that feeds it.",
        shown: |speaker| speaker.channel.to_string(),
        set: |speaker, text| text.trim().parse().ok().map(|channel| speaker.channel = channel),
    },
    Column {
        name: "Name",
        width: 96.0,
        help: "What you call it.",
        shown: |speaker| speaker.name.clone(),
        set: |speaker, text| {
            speaker.name = text.trim().into();
            Some(())
        },
    },
    Column {
        name: "Azimuth",
        width: 62.0,
        help: "Clockwise from the front: 90° is right.",
        shown: |speaker| with_unit(speaker.direction.azimuth().signed().as_degrees(), "°"),
        set: |speaker, text| {
            let elevation = speaker.direction.elevation().as_degrees();
            parse_number(Unit::Bearing, text)
                .map(|azimuth| speaker.direction = Direction::degrees(azimuth, elevation))
        },
    },
    Column {
        name: "Elevation",
        width: 62.0,
        help: "Up from the listener's ears.",
        shown: |speaker| with_unit(speaker.direction.elevation().as_degrees(), "°"),
        set: |speaker, text| {
            let azimuth = speaker.direction.azimuth().as_degrees();
            parse_number(Unit::Degrees, text)
                .map(|elevation| speaker.direction = Direction::degrees(azimuth, elevation))
        },
    },
    Column {
        name: "Distance",
        width: 66.0,
        help: "Nearer speakers are turned down and delayed to match the furthest. Leave it empty if they are alike.",
        shown: |speaker| speaker.distance_m.map_or(String::new(), |metres| with_unit(metres, " m")),
        set: |speaker, text| {
            speaker.distance_m =
                if text.trim().is_empty() { None } else { Some(parse_number(Unit::Metres, text)?) };
            Some(())
        },
    },
    Column {
        name: "Trim",
        width: 66.0,
        help: "Its own gain.",
        shown: |speaker| with_unit(speaker.gain_db, " dB"),
        set: |speaker, text| parse_number(Unit::Decibels, text).map(|db| speaker.gain_db = db),
    },
];

const GAP: f32 = 4.0;

fn with_unit(value: f64, unit: &str) -> String {
    format!("{}{unit}", text::trimmed(value, if unit == "°" { 1 } else { 2 }))
}

pub fn show(
    ui: &mut Ui,
    page: &mut SpeakerPage,
    session: &mut Session,
    draft: &Draft,
    live: &Live,
    rect: Rect,
) {
    let mut place = Strip::new(rect, 2.0);
    let mut heading = Strip::new(place.top(16.0).translate(vec2(GAP, 0.0)), GAP);
    for Column { name, width, .. } in COLUMNS {
        text::line(
            ui.painter(),
            heading.left(width),
            Align2::CENTER_CENTER,
            name,
            theme::small(),
            theme::DIM_TEXT,
        );
    }
    let mut rows = ui.new_child(UiBuilder::new().max_rect(place.rest));
    ScrollArea::vertical().auto_shrink(false).show(&mut rows, |ui| {
        for index in 0..draft.speakers.len() {
            let size = vec2(ui.available_width(), button::HEIGHT + 4.0);
            let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
            if page.selected == Some(index) {
                ui.painter().rect_filled(rect, 6, theme::STRONG_LINE);
            }
            if ui.is_rect_visible(rect) {
                row(ui, page, session, draft, index, live, rect.shrink2(vec2(GAP, 2.0)));
            }
        }
    });
}

fn row(
    ui: &mut Ui,
    page: &mut SpeakerPage,
    session: &mut Session,
    draft: &Draft,
    index: usize,
    live: &Live,
    rect: Rect,
) {
    let (speaker, mut place) = (&draft.speakers[index], Strip::new(rect, GAP));
    let named = |part: &str| format!("{part} of speaker {}", index + 1);
    for column in COLUMNS {
        let (cell, name, shown) =
            (place.left(column.width), named(column.name), (column.shown)(speaker));
        let response = Button::new(&name).showing(&shown).show(ui, cell).explain(column.help);
        if response.clicked() {
            page.selected = Some(index);
            field::open(ui.ctx(), response.id.with("field"), shown);
        } else if let Some(typed) = field::show(ui, response.id.with("field"), cell, &name) {
            let mut changed = speaker.clone();
            match (column.set)(&mut changed, &typed) {
                Some(()) => draft.edit(session, |speakers| speakers[index] = changed),
                None => session.notices.warn(format!("{name}: “{typed}” is not a number.")),
            }
        }
    }
    let sub = Button::new(&named("Subwoofer role"))
        .showing("Sub")
        .lit(speaker.subwoofer, theme::ACCENT)
        .show(ui, place.left(42.0));
    if sub.explain("A subwoofer keeps its channel, and gets no panned sound.").clicked() {
        draft.edit(session, |speakers| speakers[index].subwoofer ^= true);
    }
    let removal = Button::icon(&named("Removal"), Icon::Cross).show(ui, place.right(24.0));
    if removal.explain("Takes the speaker away.").clicked() {
        draft.edit(session, |speakers| drop(speakers.remove(index)));
        (page.selected, page.test) = (None, None);
    }
    let tested = page.test == Some(Test::One(index));
    let test = Button::new(&named("Test"))
        .showing("Test")
        .lit(tested, theme::WARNING)
        .show(ui, place.right(44.0));
    if test.explain("Sends pink noise to this speaker alone.").clicked() {
        page.test = (!tested).then_some(Test::One(index));
    }
    let meter = band(place.rest, 6.0);
    ui.painter().rect_filled(meter, 2, theme::WELL);
    let level = live.meters.height(speaker.channel - 1);
    ui.painter().rect_filled(
        meter.with_max_x(meter.left() + level * meter.width()),
        2,
        theme::ACCENT,
    );
}
