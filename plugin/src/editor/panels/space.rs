//! The pages for where the source is, how far away, and in what room.

use super::section::Section;
use crate::editor::session::Session;
use crate::editor::theme;
use egui::{Rect, Ui};
use gyre_dsp::engine::{CurveId, Param};

const PAGES: [&[(Param, &str)]; 3] = {
    use Param::*;
    [
        &[(Azimuth, "Azimuth"), (Elevation, "Elevation"), (Turns, "Turns"), (Width, "Width")],
        &[(Distance, "Distance"), (Size, "Size"), (Doppler, "Doppler"), (Rolloff, "Rolloff")],
        &[(Room, "Room"), (RoomSize, "Length"), (RoomDecay, "Decay"), (Air, "Air")],
    ]
};

pub fn show(ui: &mut Ui, session: &mut Session, rect: Rect, open: &mut usize) {
    let is_set = |&(param, _): &(Param, &str)| session.settings.get(param) != param.info().default;
    let tabs = [
        ("Position", false, "Where the source is."),
        ("Space", PAGES[1].iter().any(is_set), "How far away it is, and how large."),
        ("Room", is_set(&PAGES[2][0]), "The room round the listener, and its air."),
    ];
    let mut section = Section::tabbed(ui, rect, &tabs, open, theme::ACCENT);
    let own = PAGES[*open].iter().filter(|(param, _)| param.info().scope.includes(session.scope));
    let colour = if *open == 0 { theme::ACCENT } else { theme::curve_colour(CurveId::Distance) };
    section.knobs(session, &own.copied().collect::<Vec<_>>(), colour);
}
