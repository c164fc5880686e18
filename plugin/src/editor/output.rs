//! What the output channels feed just now, and the menu that changes it.

use super::action::Action;
use super::files::{Files, Job};
use super::session::Session;
use super::widgets::help::Explain;
use super::widgets::{menu, selector, text};
use egui::{Popup, Rect, Ui};
use gyre_dsp::Choice;
use gyre_dsp::engine::{Layout, Loudspeaker, Param, SpeakerLayout};

const RINGS: [usize; 11] = [3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32];

pub(super) enum Output {
    Mono,
    Standard(Layout),
    Speakers(SpeakerLayout),
}

impl Output {
    /// What the user has asked for. Auto with no speakers asks for nothing.
    fn chosen(session: &Session) -> Option<Self> {
        match session.settings.choice(Param::Layout) {
            Layout::Auto => session.document.shapes.speakers.clone().map(Self::Speakers),
            layout => Some(Self::Standard(layout)),
        }
    }

    pub fn playing(session: &Session) -> Self {
        let (bus, chosen) = (session.bus, session.settings.choice(Param::Layout));
        if bus.is_mono() {
            return Self::Mono;
        }
        let playing = bus.playing(chosen);
        let speakers = bus.speakers(session.document.shapes.speakers.as_ref());
        speakers.filter(|_| playing != chosen).map_or(Self::Standard(playing), Self::Speakers)
    }

    pub fn name(&self) -> String {
        match self {
            Self::Mono => "Mono".into(),
            Self::Standard(layout) => text::option(layout.id()),
            Self::Speakers(layout) if layout.name().is_empty() => "Speakers".into(),
            Self::Speakers(layout) => layout.name().replace("ring-", "Ring of "),
        }
    }

    pub fn channels(&self) -> usize {
        match self {
            Self::Mono => 1,
            Self::Standard(layout) => layout.channels(),
            Self::Speakers(layout) => layout.channels(),
        }
    }

    /// Mono, headphones and ambisonics have none.
    pub fn speakers(&self) -> Vec<Loudspeaker> {
        let layout = match self {
            Self::Mono => return Vec::new(),
            Self::Speakers(layout) => return layout.speakers().into(),
            Self::Standard(layout) => layout,
        };
        let placed = (1..).zip(layout.speakers()).map(|(channel, standard)| {
            let mut speaker = Loudspeaker::new(channel, standard.direction().unwrap_or_default());
            (speaker.name, speaker.subwoofer) =
                (standard.label.into(), standard.direction().is_none());
            speaker
        });
        placed.collect()
    }
}

/// Why the chosen layout is not the one that plays, if it is not.
pub(super) fn fallback(session: &Session) -> Option<String> {
    let outputs = session.bus.outputs;
    let chosen = Output::chosen(session).filter(|chosen| chosen.channels() > outputs)?;
    let (name, needs, instead) =
        (chosen.name(), chosen.channels(), Output::playing(session).name());
    Some(format!(
        "{name} needs {needs} channels and this track has {outputs}, so {instead} plays instead."
    ))
}

/// The list in the header. True when the user asks for the page of speakers.
pub(super) fn list(ui: &Ui, session: &mut Session, files: &mut Files, rect: Rect) -> bool {
    let playing = Output::playing(session).name();
    let shown = match Output::chosen(session).map(|chosen| chosen.name()) {
        None => format!("Auto: {playing}"),
        Some(chosen) if chosen == playing => playing,
        Some(chosen) => format!("{chosen} → {playing}").replace("Ambisonics", "Ambi"),
    };
    let face = selector::face(ui, session, rect, Param::Layout, &shown);
    let opened = Popup::menu(&face).gap(4.0).show(|ui| {
        ui.set_min_width(rect.width());
        rows(ui, session);
        ui.separator();
        if menu::item(
            ui,
            "Open a layout…",
            "Opens speakers from IEM, SPARTA or SpatGRIS, or from a table.",
        ) {
            files.ask(Job::Speakers);
        }
        menu::item(ui, "Edit speakers…", "Moves, trims and tests each speaker.")
    });
    opened.is_some_and(|menu| menu.inner)
}

fn rows(ui: &mut Ui, session: &mut Session) {
    let chosen = Output::chosen(session).map(|chosen| chosen.name());
    let auto = menu::option(ui, "Auto", chosen.is_none());
    if auto.explain("Goes by this track's channels.").clicked() {
        session.act(Action::Speakers(None));
        session.choose(Param::Layout, Layout::Auto);
    }
    let own = session.document.shapes.speakers.clone().map(Output::Speakers);
    let mut row = |ui: &mut Ui, output: Output| {
        let (name, channels, outputs) = (output.name(), output.channels(), session.bus.outputs);
        let help = match output {
            Output::Standard(Layout::Binaural) => {
                "For headphones: 2 channels, with sound above and behind.".into()
            }
            _ if channels > outputs => {
                format!("{channels} channels. This track has only {outputs}.")
            }
            _ => format!("{channels} channels."),
        };
        if menu::option(ui, &name, chosen.as_ref() == Some(&name)).explain(&help).clicked() {
            match output {
                Output::Mono => {}
                Output::Standard(layout) => session.choose(Param::Layout, layout),
                Output::Speakers(layout) => session.play_on(layout),
            }
        }
    };
    let named = |name: &str| SpeakerLayout::named(name).map(Output::Speakers);
    let standard =
        |test: fn(&Layout) -> bool| Layout::ALL.iter().copied().filter(test).map(Output::Standard);
    [Layout::Stereo, Layout::Binaural]
        .into_iter()
        .for_each(|layout| row(ui, Output::Standard(layout)));
    menu::branch(ui, "Surround", "The standard layouts, from quad to 22.2.", |ui| {
        let mut all: Vec<_> = standard(|layout| layout.speakers().len() > 2).collect();
        all.extend(SpeakerLayout::NAMES.iter().filter_map(|name| named(name)));
        all.sort_by_key(Output::channels);
        all.into_iter().for_each(|output| row(ui, output));
    });
    menu::branch(ui, "Rings", "Evenly spaced speakers, clockwise from the front.", |ui| {
        RINGS
            .iter()
            .filter_map(|count| named(&format!("ring-{count}")))
            .for_each(|ring| row(ui, ring));
    });
    menu::branch(ui, "Ambisonics", "AmbiX, for a decoder further down the chain.", |ui| {
        standard(|layout| layout.ambisonic_order().is_some()).for_each(|output| row(ui, output));
    });
    own.into_iter().for_each(|own| row(ui, own));
}
