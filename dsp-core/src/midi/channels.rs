//! The 16 MIDI channels and the two MPE zones, by the MIDI 1.0 and MPE specifications.

use super::Event;

/// What MPE gives a note's own channel until told otherwise.
const MEMBER_BEND_ST: f64 = 48.0;
/// The channels that manage the lower and the upper zone.
const MANAGERS: [u8; 2] = [0, 15];
/// Registered parameter numbers.
const BEND_RANGE: [u8; 2] = [0, 0];
const FINE_TUNING: [u8; 2] = [0, 1];
const COARSE_TUNING: [u8; 2] = [0, 2];
const MPE_ZONE: [u8; 2] = [0, 6];
const NO_PARAMETER: [u8; 2] = [127, 127];

/// What a message does to the notes on the channels that it reaches, besides steering them.
#[derive(Clone, Copy)]
pub(crate) enum Command {
    AllSoundOff,
    AllNotesOff,
    /// They have entered or left a zone.
    Release,
}

/// What registered parameters set. No reset touches it.
#[derive(Clone, Copy, Default)]
struct Registered {
    /// In place of the Bend Range parameter.
    bend_range_st: Option<f64>,
    coarse_st: f64,
    /// In 8,192ths of a semitone.
    fine: i16,
}

#[derive(Clone, Copy)]
struct Channel {
    bend: f64,
    pressure: f64,
    volume: f64,
    expression: f64,
    pan: f64,
    pedal: bool,
    selected: [u8; 2],
    registered: Registered,
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            bend: 0.0,
            pressure: 0.0,
            volume: 1.0,
            expression: 1.0,
            pan: 0.0,
            pedal: false,
            selected: NO_PARAMETER,
            registered: Registered::default(),
        }
    }
}

impl Channel {
    fn reset_controllers(&mut self) {
        let Self { volume, pan, registered, .. } = *self;
        *self = Self { volume, pan, registered, ..Self::default() };
    }
}

/// What a channel's controllers, or a note's expressions, do to a note.
#[derive(Clone, Copy)]
pub(crate) struct Steering {
    pub bend_st: f64,
    pub gain: f64,
    pub pan: f64,
}

impl Steering {
    pub const NONE: Self = Self { bend_st: 0.0, gain: 1.0, pan: 0.0 };

    pub fn with(self, other: Self) -> Self {
        Self {
            bend_st: self.bend_st + other.bend_st,
            gain: self.gain * other.gain,
            pan: self.pan + other.pan,
        }
    }
}

#[derive(Default)]
pub(crate) struct Channels {
    channels: [Channel; 16],
    /// How many member channels a controller gave each zone.
    zone_sizes: [u8; 2],
    member_bend_st: [Option<f64>; 2],
    /// The MPE parameter: a lower zone of every channel, unless a controller has made its own.
    pub mpe: bool,
    pub bend_range_st: f64,
}

impl Channels {
    /// Lets go of every controller. Zones, bend ranges and tunings stay, as they are sent only once.
    pub fn reset(&mut self) {
        self.channels = self
            .channels
            .map(|Channel { registered, .. }| Channel { registered, ..Channel::default() });
    }

    /// The zone that a channel manages or is a member of.
    fn zone(&self, index: u8) -> Option<usize> {
        let sizes = if self.mpe && self.zone_sizes == [0, 0] { [15, 0] } else { self.zone_sizes };
        (0..2).find(|zone| sizes[*zone] > 0 && index.abs_diff(MANAGERS[*zone]) <= sizes[*zone])
    }

    /// The channel that also steers this one's notes, if it is a member of a zone.
    pub fn manager(&self, index: u8) -> Option<u8> {
        self.zone(index).map(|zone| MANAGERS[zone]).filter(|manager| *manager != index)
    }

    pub fn pedal(&self, index: u8) -> bool {
        self.manager(index)
            .into_iter()
            .chain([index])
            .any(|index| self.channels[usize::from(index)].pedal)
    }

    pub fn steering(&self, index: u8) -> Steering {
        let channel = &self.channels[usize::from(index)];
        let Registered { bend_range_st, coarse_st, fine } = channel.registered;
        let range_st = match self.manager(index).and(self.zone(index)) {
            Some(zone) => self.member_bend_st[zone].unwrap_or(MEMBER_BEND_ST),
            None => bend_range_st.unwrap_or(self.bend_range_st),
        };
        Steering {
            bend_st: channel.bend * range_st + coarse_st + f64::from(fine) / 8192.0,
            gain: channel.volume * channel.expression * (1.0 + channel.pressure),
            pan: channel.pan,
        }
    }

    /// Takes a message for the channel `index`, and returns which channels it reaches.
    pub fn handle(&mut self, index: u8, event: Event) -> ([bool; 16], Option<Command>) {
        let within = |value: f32, least: f64| {
            if value.is_nan() { 0.0 } else { f64::from(value).clamp(least, 1.0) }
        };
        let mut reached =
            std::array::from_fn(|at| at as u8 == index || self.manager(at as u8) == Some(index));
        let Some(channel) = self.channels.get_mut(usize::from(index)) else {
            return (reached, None);
        };
        match (event, channel.selected) {
            (Event::Bend(_, bend), _) => channel.bend = within(bend, -1.0),
            (Event::Pressure(_, pressure), _) => channel.pressure = within(pressure, 0.0),
            (Event::Control(_, 6, size), MPE_ZONE) => {
                return (self.set_zone(index, size), Some(Command::Release));
            }
            (Event::Control(_, number @ (6 | 38), value), _) => {
                self.enter_data(index, number == 6, value.min(127));
                reached = [true; 16];
            }
            (Event::Control(_, 120, _), _) => return (reached, Some(Command::AllSoundOff)),
            (Event::Control(_, 121, _), _) => self.reset_controllers(reached),
            // The mode messages imply all-notes-off.
            (Event::Control(_, 123..=127, _), _) => return (reached, Some(Command::AllNotesOff)),
            (Event::Control(_, number, value), _) => {
                let value = value.min(127);
                // General MIDI's law for volume and expression.
                let gain = (f64::from(value) / 127.0).powi(2);
                match number {
                    7 => channel.volume = gain,
                    10 => channel.pan = ((f64::from(value) - 64.0) / 63.0).max(-1.0),
                    11 => channel.expression = gain,
                    64 => channel.pedal = value >= 64,
                    98 | 99 => channel.selected = NO_PARAMETER,
                    100 => channel.selected[1] = value,
                    101 => channel.selected[0] = value,
                    _ => {}
                }
            }
            _ => {}
        }
        (reached, None)
    }

    fn reset_controllers(&mut self, which: [bool; 16]) {
        let channels = self.channels.iter_mut().zip(which);
        channels.filter(|(_, chosen)| *chosen).for_each(|(channel, _)| channel.reset_controllers());
    }

    /// Sets half of the selected parameter. The high byte clears the low one.
    fn enter_data(&mut self, index: u8, high_byte: bool, value: u8) {
        let member_of = self.manager(index).and(self.zone(index));
        let Channel { selected, registered, .. } = &mut self.channels[usize::from(index)];
        match (*selected, high_byte) {
            (BEND_RANGE, _) => {
                let range = member_of
                    .map_or(&mut registered.bend_range_st, |zone| &mut self.member_bend_st[zone]);
                let usual_st =
                    if member_of.is_some() { MEMBER_BEND_ST } else { self.bend_range_st };
                let with_cents =
                    range.unwrap_or(usual_st).floor() + f64::from(value.min(99)) / 100.0;
                *range = Some(if high_byte { value.into() } else { with_cents });
            }
            (FINE_TUNING, true) => registered.fine = (i16::from(value) - 64) << 7,
            (FINE_TUNING, false) => registered.fine = registered.fine & !0x7F | i16::from(value),
            (COARSE_TUNING, true) => registered.coarse_st = f64::from(value) - 64.0,
            _ => {}
        }
    }

    /// Sizes the zone that `index` manages, and returns the channels that changed zone. The other
    /// zone gives way.
    fn set_zone(&mut self, index: u8, size: u8) -> [bool; 16] {
        let Some(zone) = MANAGERS.iter().position(|manager| *manager == index) else {
            return [false; 16];
        };
        let before: [_; 16] = std::array::from_fn(|at| self.zone(at as u8));
        self.zone_sizes[zone] = size.min(15);
        if size > 0 {
            self.zone_sizes[1 - zone] = self.zone_sizes[1 - zone].min(14_u8.saturating_sub(size));
        }
        let changed = std::array::from_fn(|at| self.zone(at as u8) != before[at]);
        self.reset_controllers(changed);
        let manager = &mut self.channels[usize::from(index)];
        (manager.selected, manager.registered.bend_range_st, self.member_bend_st[zone]) =
            (MPE_ZONE, None, None);
        changed
    }
}
