//! An ADM-OSC 1.0 object, as a view of Gyre's parameters.
//!
//! ADM's azimuth grows to the left, and its axes point right, front and up.

use super::Message;
use crate::Error;
use gyre_dsp::engine::{Param, Settings};
use gyre_dsp::{Angle, Direction};
use rosc::OscType;
use std::ops::RangeInclusive;

/// What `dmax` may be.
pub const RANGES_M: RangeInclusive<f64> = 0.1..=1000.0;
const MOST_NAME_CHARS: usize = 128;
const POLAR: [Param; 3] = [Param::Azimuth, Param::Elevation, Param::Distance];
const POLAR_LIMITS: [(f64, f64); 3] = [(-180.0, 180.0), (-90.0, 90.0), (0.0, 1.0)];

/// What the last part of an address names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Property(&'static str, Meaning);

/// A position's two numbers are the first of its three coordinates, and how many follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Meaning {
    Polar(usize, usize),
    Cartesian(usize, usize),
    Width,
    Gain,
    Mute,
    Range,
    Reference,
    Name,
}

const PACKED: Property = Property("aed", Meaning::Polar(0, 3));
const PROPERTIES: [Property; 15] = [
    PACKED,
    Property("azim", Meaning::Polar(0, 1)),
    Property("elev", Meaning::Polar(1, 1)),
    Property("dist", Meaning::Polar(2, 1)),
    Property("xyz", Meaning::Cartesian(0, 3)),
    Property("xy", Meaning::Cartesian(0, 2)),
    Property("x", Meaning::Cartesian(0, 1)),
    Property("y", Meaning::Cartesian(1, 1)),
    Property("z", Meaning::Cartesian(2, 1)),
    Property("w", Meaning::Width),
    Property("gain", Meaning::Gain),
    Property("mute", Meaning::Mute),
    Property("dmax", Meaning::Range),
    Property("dref", Meaning::Reference),
    Property("name", Meaning::Name),
];

/// What an object knows beside the parameters.
#[derive(Clone, Debug)]
pub struct Object {
    number: String,
    /// `dmax`: the metres at a distance of 1.
    pub range_m: f64,
    name: String,
    /// The position that messages last set, as the parameters hold it and as `x`, `y` and `z`.
    /// Those may come one by one, and each must find the other two as they were sent.
    placed: Option<([f32; 3], [f64; 3])>,
}

impl Object {
    /// The object at `/adm/obj/number`.
    pub fn new(number: u16, range_m: f64) -> Self {
        Self { number: number.to_string(), range_m, name: String::new(), placed: None }
    }

    /// What `message` addresses of this object.
    pub fn properties(&self, message: &Message) -> Vec<Property> {
        if !message.is_under(&["adm", "obj", &self.number]) {
            return Vec::new();
        }
        let is_meant = |own: &Property| message.is_for(&["adm", "obj", &self.number, own.0]);
        PROPERTIES.into_iter().filter(is_meant).collect()
    }

    /// The parameters that `message` sets, with their values. What is out of range is clamped.
    pub fn set(
        &mut self,
        Property(_, meaning): Property,
        message: &Message,
        now: &Settings,
    ) -> Result<Vec<(Param, f32)>, Error> {
        let one = || message.numbers(1).map(|numbers| numbers[0]);
        let (param, value) = match meaning {
            Meaning::Polar(first, count) => {
                return Ok(self.set_polar(first, &message.numbers(count)?, now));
            }
            Meaning::Cartesian(first, count) => {
                return Ok(self.set_cartesian(first, &message.numbers(count)?, now));
            }
            Meaning::Range => return Ok(self.set_range(one()?, now)),
            Meaning::Width => (Param::Size, 100.0 * one()?.clamp(0.0, 1.0)),
            Meaning::Gain => (Param::Gain, 20.0 * one()?.clamp(1e-9, 1e9).log10()),
            Meaning::Mute => (Param::Mute, one()?.clamp(0.0, 1.0)),
            Meaning::Reference => return Err(Error::new("Gyre's reference is always 1 m")),
            Meaning::Name => {
                self.name = message.text()?.chars().take(MOST_NAME_CHARS).collect();
                return Ok(Vec::new());
            }
        };
        Ok(vec![(param, param.constrain(value as f32))])
    }

    /// The reply to a query.
    pub fn get(&self, property: Property, now: &Settings) -> Message {
        let value = |param| f64::from(now.get(param));
        let arguments = match property.1 {
            Meaning::Polar(first, count) => floats(&self.polar(place(now))[first..][..count]),
            Meaning::Cartesian(first, count) => floats(&self.cartesian(now)[first..][..count]),
            Meaning::Width => floats(&[value(Param::Size) / 100.0]),
            Meaning::Gain => floats(&[10_f64.powf(value(Param::Gain) / 20.0)]),
            Meaning::Mute => vec![OscType::Int(now.is_on(Param::Mute).into())],
            Meaning::Range => floats(&[self.range_m]),
            Meaning::Reference => floats(&[self.range_m.recip().min(1.0)]),
            Meaning::Name => vec![OscType::String(self.name.clone())],
        };
        self.message(property, arguments)
    }

    /// The message that puts this object at a place.
    pub fn placed_at(&self, direction: Direction, distance_m: f64) -> Message {
        self.message(PACKED, floats(&self.polar((direction, distance_m))))
    }

    fn message(&self, Property(name, _): Property, arguments: Vec<OscType>) -> Message {
        Message::new(format!("/adm/obj/{}/{name}", self.number), arguments)
    }

    fn polar(&self, (direction, distance_m): (Direction, f64)) -> [f64; 3] {
        let azimuth = direction.counter_clockwise_azimuth().as_degrees();
        [azimuth, direction.elevation().as_degrees(), (distance_m / self.range_m).min(1.0)]
    }

    fn cartesian(&self, now: &Settings) -> [f64; 3] {
        let as_sent = self.placed.filter(|(values, _)| *values == POLAR.map(|own| now.get(own)));
        let (direction, distance_m) = place(now);
        let [front, left, up] = direction.to_vector();
        let radius = distance_m / self.range_m;
        // A source beyond the cube is drawn in to its wall.
        let scale = radius.min(front.abs().max(left.abs()).max(up.abs()).recip());
        as_sent.map_or([-left, front, up].map(|part| part * scale), |(_, xyz)| xyz)
    }

    fn set_polar(&mut self, first: usize, numbers: &[f64], now: &Settings) -> Vec<(Param, f32)> {
        let (mut polar, mut sent) = (self.polar(place(now)), first..first + numbers.len());
        for (index, number) in sent.clone().zip(numbers) {
            polar[index] = number.clamp(POLAR_LIMITS[index].0, POLAR_LIMITS[index].1);
        }
        // An elevation that has gone over the pole has turned the azimuth too.
        if first < 2 && now.get(Param::Elevation).abs() > 90.0 {
            sent = 0..sent.end.max(2);
        }
        let values = self.values(polar);
        if sent.contains(&2) {
            let [azimuth, elevation, radius] = polar;
            let [front, left, up] = Direction::degrees(-azimuth, elevation).to_vector();
            self.placed = Some((values, [-left, front, up].map(|part| part * radius)));
        }
        sent.map(|index| (POLAR[index], values[index])).collect()
    }

    fn set_cartesian(
        &mut self,
        first: usize,
        numbers: &[f64],
        now: &Settings,
    ) -> Vec<(Param, f32)> {
        let mut xyz = self.cartesian(now);
        xyz[first..].iter_mut().zip(numbers).for_each(|(own, new)| *own = new.clamp(-1.0, 1.0));
        let ([x, y, z], [azimuth, elevation, _]) = (xyz, self.polar(place(now)));
        let (level, radius) = (x.hypot(y), x.hypot(y).hypot(z));
        // On the vertical there is no azimuth, and in the middle no elevation: the old ones stay.
        let angle = |sine: f64, cosine| Angle::radians(sine.atan2(cosine)).as_degrees();
        let azimuth = if level > 0.0 { angle(-x, y) } else { azimuth };
        let elevation = if radius > 0.0 { angle(z, level) } else { elevation };
        let values = self.values([azimuth, elevation, radius]);
        self.placed = Some((values, xyz));
        POLAR.into_iter().zip(values).collect()
    }

    /// A distance that a message set is a share of the range, whichever of the two came first.
    fn set_range(&mut self, range_m: f64, now: &Settings) -> Vec<(Param, f32)> {
        self.range_m = range_m.clamp(*RANGES_M.start(), *RANGES_M.end());
        self.placed.take_if(|(values, _)| values[2] != now.get(Param::Distance));
        let Some((values, [x, y, z])) = &mut self.placed else { return Vec::new() };
        values[2] = Param::Distance.constrain((x.hypot(*y).hypot(*z) * self.range_m) as f32);
        vec![(Param::Distance, values[2])]
    }

    fn values(&self, [azimuth, elevation, radius]: [f64; 3]) -> [f32; 3] {
        let values = [0.0 - azimuth, elevation, radius * self.range_m];
        std::array::from_fn(|index| POLAR[index].constrain(values[index] as f32))
    }
}

fn place(settings: &Settings) -> (Direction, f64) {
    let [azimuth, elevation, distance_m] = POLAR.map(|param| f64::from(settings.get(param)));
    (Direction::degrees(azimuth, elevation), distance_m)
}

fn floats(numbers: &[f64]) -> Vec<OscType> {
    numbers.iter().map(|number| OscType::Float(*number as f32 + 0.0)).collect()
}
