//! The pages for spin, walk, path and glide.

use super::section::Section;
use crate::editor::Document;
use crate::editor::session::Session;
use crate::editor::theme;
use egui::{Rect, Ui};
use gyre_dsp::engine::{CurveId, Division, Param, PathMode, WalkMode};
use gyre_dsp::{Direction, Route};

#[derive(Default)]
pub struct Pages {
    open: usize,
    /// The name of the preset that the page was last chosen for.
    preset: String,
    /// The path in the last frame.
    nodes: Vec<Direction>,
}

impl Pages {
    pub fn show(&mut self, ui: &mut Ui, session: &mut Session, rect: Rect) {
        let settings = session.settings;
        let synced = |param| settings.choice::<Division>(param) != Division::Off;
        let at_work = [
            settings.get(Param::Spin) != 0.0 || synced(Param::SpinSync),
            settings.choice::<WalkMode>(Param::Walk) != WalkMode::Off,
            settings.path_form().is_some(),
        ];
        // A preset or a new path opens its page. Automation must not turn pages under the hand.
        let Document { name, shapes, .. } = &*session.document;
        if self.preset != *name || self.nodes != shapes.path {
            (self.preset, self.nodes) = (name.clone(), shapes.path.clone());
            self.open = at_work.iter().rposition(|&on| on).unwrap_or(self.open);
        }
        let glides = [Param::Glide, Param::MaxSpeed, Param::Travel, Param::Route, Param::Tie]
            .iter()
            .any(|param| settings.get(*param) != param.info().default);
        let tabs = [
            ("Spin", at_work[0], "Turns the source round and round."),
            ("Walk", at_work[1], "Lets the source wander."),
            ("Path", at_work[2], "Sends the source through nodes that you place."),
            ("Glide", glides, "How the source gets to a new position."),
        ];
        let colour = theme::ACCENT;
        let mut section = Section::tabbed(ui, rect, &tabs, &mut self.open, colour);
        match self.open {
            0 => {
                section.lists(
                    session,
                    &[(Param::SpinSync, "Sync"), (Param::Clock, "Clock")],
                    112.0,
                );
                let name = if synced(Param::SpinSync) { "Direction" } else { "Speed" };
                section.knobs(session, &[(Param::Spin, name)], colour);
            }
            1 if at_work[1] => {
                section.mode(session, Param::Walk);
                let knobs = [
                    (Param::WalkMin, "Shortest"),
                    (Param::WalkMax, "Longest"),
                    (Param::WalkRange, "Range"),
                    (Param::WalkSeed, "Seed"),
                ];
                section.knobs(session, &knobs, colour);
            }
            1 => {
                section.mode(session, Param::Walk);
                let options = [
                    ["circle", "Circle", "Wanders round the listener at one height."],
                    ["sphere", "Sphere", "Wanders everywhere, above and below too."],
                ];
                section.invitation(
                    session,
                    Param::Walk,
                    "Wander at random, alike on every play.",
                    &options,
                );
            }
            2 if at_work[2] => {
                section.mode(session, Param::Path);
                let manual = settings.choice::<PathMode>(Param::PathMode) == PathMode::Manual;
                let lists = [
                    (Param::PathMode, "Mode"),
                    (Param::PathEnds, "Ends"),
                    (Param::PathSync, "Sync"),
                ];
                section.lists(session, &lists[..if manual { 2 } else { 3 }], 104.0);
                let colour = theme::curve_colour(CurveId::Elevation);
                let knobs: &[_] = if manual {
                    &[(Param::PathPosition, "Position"), (Param::PathPhase, "Phase")]
                } else if synced(Param::PathSync) {
                    &[(Param::PathPhase, "Phase")]
                } else {
                    &[(Param::PathTime, "Time"), (Param::PathPhase, "Phase")]
                };
                section.knobs(session, knobs, colour);
            }
            2 => {
                section.mode(session, Param::Path);
                let options = [
                    ["centripetal", "Smooth", "A smooth curve through the nodes."],
                    ["linear", "Straight", "The shortest arc from each node to the next."],
                ];
                section.invitation(
                    session,
                    Param::Path,
                    "Follow nodes that you place in the view.",
                    &options,
                );
            }
            _ => {
                let lists =
                    [(Param::Travel, "Travel"), (Param::Route, "Route"), (Param::Tie, "Tie")];
                let has_ties = settings.choice::<Route>(Param::Route) == Route::Shortest
                    || settings.get(Param::Travel) != 0.0;
                section.lists(session, &lists[..if has_ties { 3 } else { 2 }], 142.0);
                section.knobs(
                    session,
                    &[(Param::Glide, "Glide"), (Param::MaxSpeed, "Max Speed")],
                    colour,
                );
            }
        }
    }
}
