//! Equalizer APO's `Command: settings` lines, which AutoEq, REW, Wavelet and JamesDSP write too.

use super::filter_line;
use super::polyline::{Pair, Polyline, read_gain};
use super::response::Response;
use crate::error::quoted;
use crate::notes::Notes;
use crate::text::Notation;
use crate::{Error, limits};

const MOST_GRAPHIC_LINES: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Command {
    Preamp,
    Filter,
    Graphic,
    Channel,
    Device,
    Stage,
    /// It may change the level, by means that a curve cannot hold.
    Unplayable(&'static str),
    Condition,
    Equaliser,
    Other,
}

impl Command {
    fn shapes_the_sound(self) -> bool {
        matches!(self, Self::Preamp | Self::Filter | Self::Graphic)
    }
}

/// The command of a line, and its settings.
fn split(line: &str) -> (Command, &str) {
    const NAMES: [(&str, Command); 14] = [
        ("preamp", Command::Preamp),
        ("filter", Command::Filter),
        ("graphiceq", Command::Graphic),
        ("channel", Command::Channel),
        ("device", Command::Device),
        ("stage", Command::Stage),
        ("include", Command::Unplayable("Gyre reads one file; paste the other's lines in")),
        ("convolution", Command::Unplayable("Gyre does not read impulse responses")),
        ("copy", Command::Unplayable("an EQ does not mix channels")),
        ("loudnesscorrection", Command::Unplayable("it depends on the system's volume")),
        ("vstplugin", Command::Unplayable("Gyre does not load plugins")),
        ("if", Command::Condition),
        ("equaliser", Command::Equaliser),
        ("equalizer", Command::Equaliser),
    ];
    let (name, settings) = line.split_once(':').unwrap_or_default();
    let name = name.trim_end_matches(|c: char| c.is_ascii_digit() || c.is_whitespace());
    let known = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    // Any words may follow "Filter" in a filter's name.
    let starts = |text: &str, start: &str| {
        text.trim_start().get(..start.len()).is_some_and(|own| own.eq_ignore_ascii_case(start))
    };
    let is_filter = starts(name, "filter") && (starts(settings, "on ") || starts(settings, "off "));
    let other = if is_filter { Command::Filter } else { Command::Other };
    (known.map_or(other, |known| known.1), settings.trim())
}

/// Tells a mistyped filter or preamp from the free text of REW's heading.
fn looks_like_a_setting(line: &str) -> bool {
    let line = line.to_lowercase();
    line.contains(" fc ") || line.contains("db")
}

/// Numbered lines, without blank ones, comments, or the quotes that a spreadsheet adds.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or_default());
    let bare =
        lines.map(|line| line.trim_matches(|c: char| c.is_whitespace() || "\",;".contains(c)));
    (1..).zip(bare).filter(|(_, line)| !line.is_empty())
}

pub(super) fn recognises(text: &str) -> bool {
    lines(text).any(|(_, line)| split(line).0.shapes_the_sound())
}

pub(super) fn parse(text: &str, notes: &mut Notes) -> Result<Response, Error> {
    let sounding =
        lines(text).map(|(_, line)| split(line)).filter(|line| line.0.shapes_the_sound());
    let words = sounding.flat_map(|(_, settings)| settings.split([' ', '\t', ';']));
    let mut reader = Reader {
        notation: Notation::of(words),
        in_rew_heading: lines(text)
            .take(3)
            .any(|(_, line)| line.eq_ignore_ascii_case("filter settings file")),
        ..Reader::default()
    };
    for (number, line) in lines(text) {
        reader.read(number, line, notes)?;
    }
    Ok(reader.response)
}

/// A configuration may hold several channels, devices and stages, and a curve follows the first of each.
#[derive(Default)]
struct Reader {
    response: Response,
    notation: Notation,
    in_rew_heading: bool,
    followed_channel: Option<String>,
    on_other_channel: bool,
    followed_device: Option<String>,
    on_other_device: bool,
    /// Whether the first `Stage` was for a microphone, and not for playback.
    follows_capture: Option<bool>,
    on_other_stage: bool,
}

impl Reader {
    fn read(&mut self, line: usize, text: &str, notes: &mut Notes) -> Result<(), Error> {
        let (command, settings) = split(text);
        let at_line = |error: Error| error.at_line(line);
        self.in_rew_heading &= !command.shapes_the_sound();
        let other = [
            (self.on_other_device, "device"),
            (self.on_other_stage, "stage"),
            (self.on_other_channel, "channel"),
        ];
        let other = other.into_iter().find_map(|(is_other, name)| is_other.then_some(name));
        match command {
            _ if command.shapes_the_sound() && other.is_some() => {
                let other = other.unwrap_or_default();
                notes.on_line(line, format_args!("left out, as it is for another {other}"));
            }
            _ if command.shapes_the_sound() && settings.contains('`') => {
                return Err(at_line(Error::new(
                    "Gyre cannot work out an expression; write its value",
                )));
            }
            Command::Preamp => {
                self.response.level_db += read_gain(settings, self.notation).map_err(at_line)?
            }
            Command::Filter => {
                filter_line::add(settings, line, self.notation, &mut self.response, notes)?
            }
            Command::Graphic => {
                let pairs = graphic_pairs(line, settings).map_err(at_line)?;
                self.response.lines.push(Polyline::read(&pairs, "", self.notation, notes)?);
            }
            Command::Equaliser if !settings.to_lowercase().contains("generic") => {
                let model = quoted(settings);
                notes.on_line(
                    line,
                    format_args!("filters for {model} are read as REW's generic ones"),
                );
            }
            Command::Equaliser => {}
            Command::Channel => self.select_channels(line, settings, notes),
            Command::Device => {
                self.on_other_device = !settings.eq_ignore_ascii_case("all")
                    && self.followed_device.get_or_insert_with(|| settings.into()) != settings;
            }
            Command::Stage => {
                let [playback, capture] =
                    ["mix", "capture"].map(|word| settings.to_lowercase().contains(word));
                self.on_other_stage =
                    playback != capture && *self.follows_capture.get_or_insert(capture) != capture;
            }
            Command::Unplayable(why) => {
                notes.on_line(line, format_args!("{} is left out, as {why}", quoted(text)));
            }
            Command::Condition => {
                return Err(at_line(Error::new(
                    "Gyre cannot judge a condition; keep only the lines that apply",
                )));
            }
            Command::Other if self.in_rew_heading && !looks_like_a_setting(text) => {}
            Command::Other => {
                notes.on_line(
                    line,
                    format_args!("{} is left out, as it is no filter", quoted(text)),
                );
            }
        }
        limits::check(self.response.filter_count(), limits::MAX_FILTERS, "filters")?;
        limits::check(self.response.lines.len(), MOST_GRAPHIC_LINES, "GraphicEQ lines")
    }

    fn select_channels(&mut self, line: usize, settings: &str, notes: &mut Notes) {
        let settings = settings.to_uppercase();
        let names = settings.split([' ', '\t', ',']).filter(|name| !name.is_empty());
        let mut names = names.map(|name| match name {
            "1" => "L",
            "2" => "R",
            "3" => "C",
            "4" | "SUB" => "LFE",
            name => name,
        });
        let Some(first) = names.clone().next().filter(|_| names.clone().all(|name| name != "ALL"))
        else {
            self.on_other_channel = false;
            return;
        };
        let followed = self.followed_channel.get_or_insert_with(|| {
            notes.on_line(
                line,
                format_args!("the curve for channel {} plays on every channel", quoted(first)),
            );
            first.into()
        });
        self.on_other_channel = !names.any(|name| name == followed);
    }
}

fn graphic_pairs(line: usize, settings: &str) -> Result<Vec<Pair<'_>>, Error> {
    limits::check(settings.matches(';').count(), limits::MAX_EQ_ROWS, "points")?;
    let bands = settings.split(';').filter(|band| !band.trim().is_empty());
    bands
        .map(|band| match band.trim().rsplit_once(char::is_whitespace) {
            Some((frequency, gain)) => Ok(Pair { line, frequency, gain }),
            None => {
                Err(Error::new(format!("expected a frequency and a gain, found {}", quoted(band))))
            }
        })
        .collect()
}
