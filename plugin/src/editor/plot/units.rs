//! What a curve's x and y mean at the present settings, as text and back.

use crate::editor::session::Session;
use crate::editor::tempo::Pass;
use crate::editor::widgets::text::trimmed;
use gyre_dsp::engine::{CurveId, Unit};
use gyre_formats::value::{note_name, parse_number};

#[derive(Clone, Copy, PartialEq)]
pub enum Across {
    /// The length of a pass and of a bar, in quarter notes.
    Beats {
        pass: f64,
        bar: f64,
    },
    Milliseconds {
        pass: f64,
    },
    Frequency,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Upward {
    /// Linear, and shown in decibels.
    Gain,
    /// What a y of 1 amounts to.
    Scaled { top: f64, unit: Unit },
}

#[derive(Clone, Copy, PartialEq)]
pub struct Units {
    pub across: Across,
    pub upward: Upward,
    pub pass_seconds: f64,
}

impl Units {
    pub fn of(id: CurveId, session: &Session) -> Self {
        let Some(envelope) = id.envelope() else {
            let upward = Upward::Scaled { top: 1.0, unit: Unit::Decibels };
            return Self { across: Across::Frequency, upward, pass_seconds: 0.0 };
        };
        let free_ms = f64::from(session.settings.get(envelope.time));
        let (across, pass_seconds) = match Pass::synced(session, envelope.sync) {
            Some(pass) => (Across::Beats { pass: pass.beats, bar: pass.bar }, pass.seconds()),
            None => (Across::Milliseconds { pass: free_ms }, free_ms / 1000.0),
        };
        let top = f64::from(session.settings.get(envelope.depth));
        let upward = match id {
            CurveId::Volume => Upward::Gain,
            CurveId::Pitch if top > 0.0 => Upward::Scaled { top, unit: Unit::Semitones },
            CurveId::Distance if top > 0.0 => Upward::Scaled { top, unit: Unit::Metres },
            CurveId::Azimuth | CurveId::Elevation if top > 0.0 => {
                Upward::Scaled { top, unit: Unit::Degrees }
            }
            _ => Upward::Scaled { top: 100.0, unit: Unit::Percent },
        };
        Self { across, upward, pass_seconds }
    }

    pub fn x_text(&self, x: f64) -> String {
        match self.across {
            Across::Beats { pass, .. } => format!("beat {}", trimmed(1.0 + x * pass, 3)),
            Across::Milliseconds { pass } => duration(x * pass),
            Across::Frequency => match x.exp2() {
                hz if hz < 999.95 => format!("{} Hz", trimmed(hz, 1)),
                hz => format!("{} kHz", trimmed(hz / 1000.0, 2)),
            },
        }
    }

    pub fn y_text(&self, y: f64) -> String {
        match self.upward {
            Upward::Gain if y <= 0.0 => "-∞ dB".into(),
            Upward::Gain => format!("{} dB", trimmed(20.0 * y.log10(), 1)),
            Upward::Scaled { top, unit } => amount(y * top, unit),
        }
    }

    /// Both, with the note's name where x is a frequency.
    pub fn place_text(&self, [x, y]: [f64; 2]) -> String {
        let (x_text, y_text) = (self.x_text(x), self.y_text(y));
        match self.across {
            Across::Frequency => format!("{x_text}   {}   {y_text}", note_name(x.exp2())),
            _ => format!("{x_text}   {y_text}"),
        }
    }

    pub fn parse_x(&self, text: &str) -> Option<f64> {
        let percent = percent(text);
        match self.across {
            Across::Frequency => {
                parse_number(Unit::Hertz, text).filter(|&hz| hz > 0.0).map(f64::log2)
            }
            _ if percent.is_some() => percent,
            Across::Beats { pass, .. } => {
                let number = text.to_lowercase().replace("beat", "");
                let beat = parse_number(Unit::Plain, number.trim()).map(|beat| (beat - 1.0) / pass);
                beat.or_else(|| self.parse_time(text))
            }
            Across::Milliseconds { .. } => self.parse_time(text),
        }
    }

    fn parse_time(&self, text: &str) -> Option<f64> {
        parse_number(Unit::Milliseconds, text).map(|ms| ms / 1000.0 / self.pass_seconds)
    }

    pub fn parse_y(&self, text: &str) -> Option<f64> {
        match self.upward {
            Upward::Gain if text.contains('∞') || text.to_lowercase().contains("inf") => {
                Some(0.0)
            }
            Upward::Gain => percent(text)
                .or_else(|| parse_number(Unit::Decibels, text).map(|db| gain(db.min(0.0)))),
            Upward::Scaled { top, unit } => parse_number(unit, text).map(|amount| amount / top),
        }
    }
}

fn percent(text: &str) -> Option<f64> {
    parse_number(Unit::Percent, text).filter(|_| text.contains('%')).map(|percent| percent / 100.0)
}

pub fn gain(db: f64) -> f64 {
    10_f64.powf(db / 20.0)
}

pub fn duration(ms: f64) -> String {
    match ms {
        _ if ms < 10.0 => format!("{} ms", trimmed(ms, 3)),
        _ if ms < 999.95 => format!("{} ms", trimmed(ms, 1)),
        _ => format!("{} s", trimmed(ms / 1000.0, 3)),
    }
}

pub fn amount(value: f64, unit: Unit) -> String {
    let digits = trimmed(value, if unit == Unit::Semitones { 2 } else { 1 });
    let sign = if value > 0.0 && digits != "0" && unit != Unit::Percent { "+" } else { "" };
    let gap = if unit == Unit::Degrees { "" } else { " " };
    format!("{sign}{digits}{gap}{}", gyre_formats::value::symbol(unit))
}
