//! The knobs along the foot of the window.

mod motion;
mod oscillator;
mod section;
mod space;
mod voice;

use super::files::Files;
use super::session::Session;
use super::theme;
use super::widgets::strip::Strip;
use egui::{Rect, Ui};
use gyre_dsp::engine::{Param, Scope};
use section::Section;

pub(super) const HEIGHT: f32 = 140.0;

/// The open page of each section that has several.
#[derive(Default)]
pub(super) struct Panels {
    motion: motion::Pages,
    space_page: usize,
    voice_page: usize,
}

impl Panels {
    /// The Position section is as wide as the view above it, where there is room for that.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        files: &mut Files,
        rect: Rect,
        view_width: f32,
    ) {
        let mut place = Strip::new(rect, theme::GAP);
        let synth = session.scope == Scope::Synth;
        let (position_least, motion_least, sound_least) =
            if synth { (200.0, 330.0, 344.0) } else { (272.0, 330.0, 260.0) };

        let mut output = Section::titled(ui, place.right(84.0), "OUTPUT");
        output.knobs(session, &[(Param::Gain, "Gain")], theme::TEXT);

        let room = place.rest.width() - 2.0 * theme::GAP;
        let position_width = view_width.min(room - motion_least - sound_least).max(position_least);
        space::show(ui, session, place.left(position_width), &mut self.space_page);

        let spare = room - position_width - motion_least - sound_least;
        self.motion.show(ui, session, place.left(motion_least + spare / 2.0));
        if synth {
            voice::show(ui, session, files, place.rest, &mut self.voice_page);
        } else {
            oscillator::show(ui, session, place.rest);
        }
    }
}
