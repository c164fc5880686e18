use crate::Direction;
use std::fmt;

/// One speaker of a [`SpeakerLayout`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loudspeaker {
    /// The output channel that feeds it, from 1.
    pub channel: usize,
    /// Where it stands, seen from the listener.
    pub direction: Direction,
    /// What the user calls it. It may be empty.
    pub name: String,
    /// Nearer speakers are turned down and delayed to match the furthest. One with no distance
    /// counts as the furthest.
    pub distance_m: Option<f64>,
    /// A trim.
    pub gain_db: f64,
    /// A subwoofer keeps its channel, and gets no panned sound.
    pub subwoofer: bool,
}

impl Loudspeaker {
    /// The distances that a speaker may have.
    pub const DISTANCES_M: std::ops::RangeInclusive<f64> = 0.1..=80.0;
    /// The trims that a speaker may have.
    pub const GAINS_DB: std::ops::RangeInclusive<f64> = -60.0..=24.0;

    /// A plain speaker, with no name, distance or trim.
    pub fn new(channel: usize, direction: Direction) -> Self {
        let name = String::new();
        Self { channel, direction, name, distance_m: None, gain_db: 0.0, subwoofer: false }
    }

    fn fault(&self, earlier: &[Self]) -> Option<String> {
        /// Closer than this, a source would cross from one to the other in no time.
        const SAME_PLACE_DEGREES: f64 = 0.1;
        let beside = |other: &Self| {
            let apart = self.direction.distance_to(other.direction).as_degrees();
            !self.subwoofer && !other.subwoofer && apart < SAME_PLACE_DEGREES
        };
        Some(if !(1..=SpeakerLayout::MOST_CHANNELS).contains(&self.channel) {
            format!("its channel is not from 1 to {}", SpeakerLayout::MOST_CHANNELS)
        } else if !self.direction.vector().is_finite() {
            "its direction is not a number".into()
        } else if self.distance_m.is_some_and(|metres| !Self::DISTANCES_M.contains(&metres)) {
            let (least, most) = Self::DISTANCES_M.into_inner();
            format!("its distance is not from {least} to {most} m")
        } else if !Self::GAINS_DB.contains(&self.gain_db) {
            let (least, most) = Self::GAINS_DB.into_inner();
            format!("its gain is not from {least} to {most} dB")
        } else if let Some(other) = earlier.iter().position(|other| other.channel == self.channel) {
            format!("speaker {} has that channel too", other + 1)
        } else {
            let other = earlier.iter().position(beside)?;
            format!("it stands in the same direction as {}", earlier[other].title(other))
        })
    }

    fn title(&self, index: usize) -> String {
        let name: String = self.name.chars().filter(|c| !c.is_control()).take(48).collect();
        let name = if name.is_empty() { name } else { format!("\"{name}\", ") };
        format!("speaker {} ({name}channel {})", index + 1, self.channel)
    }
}

/// Why speakers do not make a layout. It displays as the speaker and the cause, ready for a user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SpeakerLayoutError(String);

impl fmt::Display for SpeakerLayoutError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for SpeakerLayoutError {}

/// A room of speakers that stand anywhere.
///
/// ```
/// # use gyre_dsp::engine::SpeakerLayout;
/// assert_eq!(SpeakerLayout::named("ring-8").unwrap().channels(), 8);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SpeakerLayout {
    name: String,
    speakers: Vec<Loudspeaker>,
}

impl SpeakerLayout {
    /// The most speakers, and the highest channel.
    pub const MOST_CHANNELS: usize = 64;

    /// From two or more speakers and any subwoofers, each with a channel and a direction of its own.
    pub fn new(
        name: impl Into<String>,
        speakers: Vec<Loudspeaker>,
    ) -> Result<Self, SpeakerLayoutError> {
        let refuse = |cause: String| Err(SpeakerLayoutError(cause));
        if speakers.len() > Self::MOST_CHANNELS {
            let (count, most) = (speakers.len(), Self::MOST_CHANNELS);
            return refuse(format!("it has {count} speakers, and {most} is the limit"));
        }
        for (index, speaker) in speakers.iter().enumerate() {
            if let Some(cause) = speaker.fault(&speakers[..index]) {
                return refuse(format!("{}: {cause}", speaker.title(index)));
            }
        }
        let layout = Self { name: name.into(), speakers };
        match layout.panned().count() {
            0 | 1 => refuse("it needs at least two speakers that are not subwoofers".into()),
            _ => Ok(layout),
        }
    }

    /// What the user calls it.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// In the order in which they were given.
    pub fn speakers(&self) -> &[Loudspeaker] {
        &self.speakers
    }

    /// Its highest channel. Channels that no speaker has are silent.
    pub fn channels(&self) -> usize {
        self.speakers.iter().map(|speaker| speaker.channel).max().unwrap_or(0)
    }

    /// The imaginary speakers that close the room's gaps, such as the floor of a dome. Each stands
    /// for the real ones round it.
    pub fn gaps(&self) -> Vec<Direction> {
        let mut places: Vec<_> = self.panned().map(|speaker| speaker.direction.vector()).collect();
        let real = places.len();
        super::triangulation::close_gaps(&mut places);
        places[real..].iter().map(|place| Direction::from_vector(place.to_array())).collect()
    }

    pub(super) fn panned(&self) -> impl Iterator<Item = &Loudspeaker> {
        self.speakers.iter().filter(|speaker| !speaker.subwoofer)
    }
}
