//! The speaker setups of SpatGRIS. Its x is right, y front and z up, in no unit.
//!
//! | Version | A speaker |
//! |---|---|
//! | 4 | `<SPEAKER SPEAKER_PATCH_ID CARTESIAN_POSITION>`, from its `SPEAKER_GROUP`'s position |
//! | 3 | `<SPEAKER_n><POSITION X Y Z/>`, where n is the channel |
//! | 2 | `<Speaker OutputPatch Azimuth Zenith>`, clockwise and up from the horizon |

use super::{channel_of, from_right_front_up};
use crate::Error;
use crate::error::quoted;
use crate::notes::Notes;
use crate::text::{Element, Notation, elements};
use gyre_dsp::Direction;
use gyre_dsp::engine::Loudspeaker;

pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Vec<Loudspeaker>, Error> {
    let all = elements(text)?;
    let root = all.first().map_or("", |root| root.name.as_str());
    if !["speaker_setup", "speakersetup"].contains(&root) {
        let found = quoted(root);
        return Err(Error::new(format!("it is not a SpatGRIS speaker setup: it holds {found}")));
    }
    let mut speakers = Vec::new();
    for (index, element) in all.iter().enumerate() {
        let Some(speaker) = speaker(&all, index).map_err(|error| error.at_line(element.line))?
        else {
            continue;
        };
        if element.get("state").or(element.get("io_state")) == Some("muted") {
            let channel = speaker.channel;
            notes
                .on_line(element.line, format_args!("channel {channel} was muted, and plays here"));
        }
        speakers.push(speaker);
    }
    Ok(speakers)
}

fn speaker(all: &[Element<'_>], index: usize) -> Result<Option<Loudspeaker>, Error> {
    let element = &all[index];
    let direction_of = |place| from_right_front_up(place).map(|(direction, _)| direction);
    let numbered = element.name.strip_prefix("speaker_").and_then(|n| n.parse::<u16>().ok());
    let (channel, direction) = if let Some(channel) = numbered {
        let mut children = all[index + 1..].iter().take_while(|own| own.parent >= Some(index));
        let position = children.find(|own| own.name == "position");
        let position = position.ok_or(Error::new("the speaker has no POSITION"))?;
        let [x, y, z] = ["x", "y", "z"].map(|axis| required(position, axis));
        (channel.into(), direction_of([x?, y?, z?]))
    } else if element.name != "speaker" {
        return Ok(None);
    } else if element.get("speaker_patch_id").is_some() {
        (required(element, "speaker_patch_id")?, direction_of(grouped_place(all, element)?))
    } else {
        let [azimuth, zenith] = ["azimuth", "zenith"].map(|angle| required(element, angle));
        (required(element, "outputpatch")?, Ok(Direction::degrees(azimuth?, zenith?)))
    };
    let direct_out = element.get("direct_out_only").or(element.get("directout"));
    let subwoofer = direct_out.is_some_and(|flag| flag == "1" || flag.eq_ignore_ascii_case("true"));
    let direction =
        direction.or_else(|error| subwoofer.then_some(Direction::FRONT).ok_or(error))?;
    let mut speaker = Loudspeaker::new(channel_of(channel)?, direction);
    (speaker.gain_db, speaker.subwoofer) = (optional(element, "gain")?.unwrap_or(0.0), subwoofer);
    Ok(Some(speaker))
}

/// The sum of its own position and those of the groups that hold it.
fn grouped_place(all: &[Element<'_>], speaker: &Element<'_>) -> Result<[f64; 3], Error> {
    const KEY: &str = "cartesian_position";
    speaker.get(KEY).ok_or(Error::new("the speaker has no CARTESIAN_POSITION"))?;
    let mut place = [0.0; 3];
    for element in std::iter::successors(Some(speaker), |own| own.parent.map(|at| &all[at])) {
        for turn in ["yaw", "pitch", "roll"] {
            if optional(element, turn)?.is_some_and(|degrees| degrees != 0.0) {
                let cause = format!(
                    "the speaker's group has a {turn}, which Gyre does not read; ungroup it in SpatGRIS"
                );
                return Err(Error::new(cause));
            }
        }
        let Some(written) = element.get(KEY) else { continue };
        let parts: Vec<&str> = written.trim_matches(['(', ')']).split(',').collect();
        if parts.len() != 3 {
            return Err(Error::new(format!("{} is not (x, y, z)", quoted(written))));
        }
        for (sum, part) in place.iter_mut().zip(parts) {
            *sum += number(part)?;
        }
    }
    Ok(place)
}

fn number(text: &str) -> Result<f64, Error> {
    Notation::default().read(text, -360.0..=360.0)
}

fn optional(element: &Element<'_>, key: &str) -> Result<Option<f64>, Error> {
    element.get(key).map(number).transpose().map_err(|error| error.at(key))
}

fn required(element: &Element<'_>, key: &str) -> Result<f64, Error> {
    optional(element, key)?.ok_or_else(|| Error::new(format!("the speaker has no {key}")))
}
