//! The page of speakers: the room from above, a row for each speaker, and the test noise.

mod plan;
mod table;

use super::files::{Files, Job};
use super::live::Live;
use super::output::Output;
use super::session::Session;
use super::widgets::button::{self, Button};
use super::widgets::help::Explain;
use super::widgets::strip::Strip;
use super::widgets::text;
use super::{SpeakerTest, theme};
use egui::{Align2, Rect, Ui};
use gyre_dsp::Direction;
use gyre_dsp::engine::{Layout, Loudspeaker, SpeakerLayout};

/// How long the test noise stays on each speaker as it goes round.
const TEST_STEP_S: f64 = 1.2;

#[derive(Clone, Copy, PartialEq)]
enum Test {
    /// The speaker at this place in the list.
    One(usize),
    /// Each in turn, from this time on.
    Round(f64),
}

#[derive(Default)]
pub(super) struct SpeakerPage {
    pub open: bool,
    selected: Option<usize>,
    test: Option<Test>,
    sent: Option<SpeakerTest>,
}

/// The speakers on the page, which any edit makes the song's own.
struct Draft {
    name: String,
    speakers: Vec<Loudspeaker>,
}

impl Draft {
    /// The song's own, even if the bus is too narrow for them, or else those that play.
    fn of(session: &Session) -> Self {
        let output = match (Output::playing(session), &session.document.shapes.speakers) {
            (_, Some(own)) if own.channels() > session.bus.outputs => Output::Speakers(own.clone()),
            (Output::Standard(_), Some(own)) => Output::Speakers(own.clone()),
            (playing, _) if playing.speakers().is_empty() => Output::Standard(Layout::Stereo),
            (playing, _) => playing,
        };
        Self { name: output.name(), speakers: output.speakers() }
    }

    fn layout(&self) -> Option<SpeakerLayout> {
        SpeakerLayout::new(&self.name, self.speakers.clone()).ok()
    }

    /// A layout that cannot be played is refused, and the old one plays on.
    fn edit(&self, session: &mut Session, change: impl FnOnce(&mut Vec<Loudspeaker>)) {
        let mut speakers = self.speakers.clone();
        change(&mut speakers);
        let name = format!("{} (edited)", self.name.trim_end_matches(" (edited)"));
        match SpeakerLayout::new(name, speakers) {
            Ok(layout) => session.play_on(layout),
            Err(error) => session.notices.refuse(&error),
        }
    }

    /// On the first free channel, in the middle of the widest gap on the horizon.
    fn newcomer(&self) -> Loudspeaker {
        let is_free = |channel: &usize| self.speakers.iter().all(|own| own.channel != *channel);
        let clearance = |place: &Direction| {
            let distances = self.speakers.iter().map(|own| own.direction.distance_to(*place));
            distances.map(|angle| angle.as_degrees()).fold(180.0, f64::min)
        };
        let places = (0..360).map(|degrees| Direction::degrees(degrees.into(), 0.0));
        let place = places.max_by(|one, other| clearance(one).total_cmp(&clearance(other)));
        Loudspeaker::new((1..).find(is_free).unwrap_or(1), place.unwrap_or_default())
    }

    /// At the level that the panner gives it: its trim, and less if it is nearer than the rest.
    fn test_of(&self, index: usize) -> Option<SpeakerTest> {
        let speaker = self.speakers.get(index)?;
        let furthest_m = self.speakers.iter().filter_map(|own| own.distance_m).fold(0.0, f64::max);
        let nearness = speaker.distance_m.map_or(1.0, |distance_m| distance_m / furthest_m);
        let gain = (10_f64.powf(speaker.gain_db / 20.0) * nearness) as f32;
        Some(SpeakerTest { channel: speaker.channel, gain })
    }
}

impl SpeakerPage {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        session: &mut Session,
        live: &Live,
        files: &mut Files,
        [view, rest]: [Rect; 2],
    ) {
        let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt("speakers"));
        let (draft, now) = (Draft::of(session), ui.input(|input| input.time));
        let sounding = self.test.map(|test| match test {
            Test::One(index) => index,
            Test::Round(since) => ((now - since) / TEST_STEP_S) as usize % draft.speakers.len(),
        });
        if sounding.is_some() {
            self.selected = sounding;
            ui.ctx().request_repaint_after_secs(0.1);
        }
        plan::show(ui, self, session, &draft, live, view);
        theme::panel(ui.painter(), rest);
        let mut place = Strip::new(rest.shrink(8.0), 8.0);
        self.toolbar(ui, session, files, &draft, place.top(button::HEIGHT + 4.0));
        table::show(ui, self, session, &draft, live, place.rest);
        let sounding = sounding.filter(|_| self.open && self.test.is_some());
        self.send(session, sounding.and_then(|index| draft.test_of(index)));
    }

    pub fn close(&mut self, session: &Session) {
        (self.open, self.test) = (false, None);
        self.send(session, None);
    }

    fn send(&mut self, session: &Session, test: Option<SpeakerTest>) {
        if std::mem::replace(&mut self.sent, test) != test {
            session.host.test_speaker(test);
        }
    }

    fn toolbar(
        &mut self,
        ui: &Ui,
        session: &mut Session,
        files: &mut Files,
        draft: &Draft,
        rect: Rect,
    ) {
        let mut place = Strip::new(rect, 6.0);
        let mut pressed = |button: Button, width: f32, help: &str| {
            button.show(ui, place.right(width)).explain(help).clicked()
        };
        if pressed(
            Button::new("Done").lit(true, theme::ACCENT),
            60.0,
            "Goes back to the source and the curves.",
        ) {
            self.close(session);
        }
        let going_round = matches!(self.test, Some(Test::Round(_)));
        let test = Button::new("Test all").lit(going_round, theme::WARNING);
        if pressed(test, 68.0, "Sends pink noise to each speaker in turn.") {
            self.test = (!going_round).then(|| Test::Round(ui.input(|input| input.time)));
        }
        if pressed(
            Button::new("Save layout").showing("Save…"),
            58.0,
            "Writes the layout as IEM's JSON.",
        ) {
            draft.layout().into_iter().for_each(|layout| files.ask(Job::SaveSpeakers(layout)));
        }
        if pressed(
            Button::new("Open layout").showing("Open…"),
            62.0,
            "Opens speakers from IEM, SPARTA or SpatGRIS, or from a table.",
        ) {
            files.ask(Job::Speakers);
        }
        if pressed(
            Button::new("Mirror"),
            58.0,
            "Swaps left and right, for a table that counts the other way.",
        ) {
            draft
                .layout()
                .iter()
                .for_each(|layout| session.play_on(gyre_formats::speakers::mirrored(layout)));
        }
        if pressed(
            Button::new("Add a speaker").showing("Add"),
            48.0,
            "Puts a speaker in the widest gap.",
        ) {
            draft.edit(session, |speakers| speakers.push(draft.newcomer()));
            self.selected = Some(draft.speakers.len());
        }
        let title = place.rest.shrink2(egui::vec2(6.0, 0.0));
        text::label(ui, title, Align2::LEFT_CENTER, &draft.name, theme::bold(13.0), theme::TEXT);
    }
}
