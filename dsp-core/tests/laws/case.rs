//! A song that puts the laws to the test, and how it reads when it breaks one.

use gyre_dsp::engine::*;
use gyre_dsp::{Curve, Direction, Point};
use std::fmt;

#[derive(Clone)]
pub struct Case {
    pub source: Source,
    pub outputs: usize,
    pub rate_hz: f64,
    pub block: usize,
    pub start_s: f64,
    /// What differs from the defaults at the start.
    pub first: Vec<Edit>,
    pub moments: Vec<Moment>,
}

/// All that happens on one frame.
#[derive(Clone)]
pub struct Moment {
    /// Since the moment before, or the start.
    pub after_s: f64,
    /// Whether nothing was played in that time.
    pub after_rest: bool,
    /// Whether the edits are a preset, which starts from the defaults.
    pub is_preset: bool,
    pub edits: Vec<Edit>,
    pub song: Option<SongMove>,
    pub events: Vec<Event>,
}

#[derive(Clone)]
pub enum Edit {
    Set(Param, f32),
    Draw(CurveId, Vec<Point>),
    Path(Vec<Place>),
    Speakers(Vec<Place>),
}

#[derive(Clone, Copy)]
pub struct Place {
    pub azimuth: f64,
    pub elevation: f64,
    pub metres: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SongMove {
    Stop,
    /// It plays from so many seconds.
    Seek(f64),
    /// It goes back so many seconds. The host says so only by its loop points.
    Loop(f64),
    Tempo(f64),
}

#[derive(Clone, Default, PartialEq)]
pub struct Patch {
    pub settings: Settings,
    pub shapes: Shapes,
}

impl Patch {
    fn edited(mut self, edits: &[Edit]) -> Self {
        let direction = |place: &Place| Direction::degrees(place.azimuth, place.elevation);
        for edit in edits {
            match edit {
                Edit::Set(param, value) => self.settings.set(*param, *value),
                Edit::Draw(id, points) => {
                    self.shapes[*id].curve = Curve::new(points.iter().copied()).unwrap()
                }
                Edit::Path(nodes) => {
                    self.shapes.set_nodes(nodes.iter().map(|node| (direction(node), node.metres)))
                }
                Edit::Speakers(places) => {
                    let speakers = places.iter().zip(1..).map(|(place, channel)| {
                        let mut speaker = Loudspeaker::new(channel, direction(place));
                        speaker.distance_m = Some(place.metres);
                        speaker
                    });
                    self.shapes.speakers = SpeakerLayout::new("own", speakers.collect()).ok();
                }
            }
        }
        self
    }

    pub fn draws(&self, id: CurveId) -> bool {
        self.shapes[id] != Drawing::flat(id)
    }
}

impl Case {
    /// The patch at the start, and after each moment.
    pub fn patches(&self) -> Vec<Patch> {
        let mut patches = vec![Patch::default().edited(&self.first)];
        for moment in &self.moments {
            let last = patches.last().filter(|_| !moment.is_preset).cloned();
            patches.push(last.unwrap_or_default().edited(&moment.edits));
        }
        patches
    }

    pub fn frames(&self, seconds: f64) -> usize {
        (seconds * self.rate_hz).round() as usize
    }

    /// The frame of the start, and of each moment.
    pub fn moment_frames(&self) -> Vec<usize> {
        let mut frames = vec![0];
        for moment in &self.moments {
            frames.push(frames[frames.len() - 1] + self.frames(moment.after_s));
        }
        frames
    }
}

impl fmt::Display for Case {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { source, outputs, rate_hz, block, start_s, .. } = self;
        writeln!(out, "{source:?} to {outputs} channels at {rate_hz} Hz, in blocks of {block}")?;
        write!(out, "from {start_s} s:")?;
        self.first.iter().try_for_each(|edit| write!(out, " {edit}"))?;
        for moment in &self.moments {
            let rest = if moment.after_rest { " of rest" } else { "" };
            let preset = if moment.is_preset { " preset" } else { "" };
            write!(out, "\nafter {} s{rest}:{preset}", moment.after_s)?;
            moment.edits.iter().try_for_each(|edit| write!(out, " {edit}"))?;
            moment.song.iter().try_for_each(|song| write!(out, " {song:?}"))?;
            moment.events.iter().try_for_each(|event| write!(out, " {event:?}"))?;
        }
        Ok(())
    }
}

impl fmt::Display for Edit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = |places: &[Place]| {
            let text = |own: &Place| format!("{}°/{}°/{}m", own.azimuth, own.elevation, own.metres);
            places.iter().map(text).collect::<Vec<_>>().join(", ")
        };
        match self {
            Self::Set(param, value) => match param.info().kind {
                Kind::Choice(ids) => write!(out, "{}={}", param.info().id, ids[*value as usize]),
                _ => write!(out, "{}={value}", param.info().id),
            },
            Self::Draw(id, points) => {
                let text = |point: &Point| {
                    format!("{:.3} {:.2}{}", point.x, point.y, if point.corner { "^" } else { "" })
                };
                write!(out, "{id:?}[{}]", points.iter().map(text).collect::<Vec<_>>().join(", "))
            }
            Self::Path(nodes) => write!(out, "Path[{}]", places(nodes)),
            Self::Speakers(speakers) => write!(out, "Speakers[{}]", places(speakers)),
        }
    }
}
