//! How a control's travel, and so a host's automation lane, maps to a parameter's value.
//!
//! `value = origin + (end - origin) · travel^taper`. A tapered range that spans 0 starts from
//! there, in the middle of the travel, toward either end.

use gyre_dsp::cycle;
use gyre_dsp::engine::{Kind, Param, Unit};

/// Hosts keep fractions in 32 bits, and hand them back blurred by up to this much.
const BLUR: f64 = 1.2e-7;

fn shape(param: Param) -> (f64, f64, f64) {
    let (min, max) = param.range();
    let taper = if let Kind::Number { taper, .. } = param.info().kind { taper } else { 1.0 };
    (min.into(), max.into(), taper.into())
}

/// The place of `value` in the travel, from 0 to 1.
pub fn fraction(param: Param, value: f32) -> f64 {
    let (min, max, taper) = shape(param);
    let value = f64::from(value).clamp(min, max);
    if taper != 1.0 && min < 0.0 {
        let share = value / if value < 0.0 { min } else { max };
        0.5 + (0.5 * share.powf(taper.recip())).copysign(value)
    } else {
        ((value - min) / (max - min)).powf(taper.recip())
    }
}

/// The value at `fraction` of the travel.
pub fn value(param: Param, fraction: f64) -> f32 {
    let (min, max, taper) = shape(param);
    let fraction = fraction.clamp(0.0, 1.0);
    let value = if taper != 1.0 && min < 0.0 {
        (2.0 * fraction - 1.0).abs().powf(taper) * if fraction < 0.5 { min } else { max }
    } else {
        min + (max - min) * fraction.powf(taper)
    };
    param.constrain(value as f32)
}

/// [`value`], but a host's blurred echo of `present` or of the default is exactly that.
pub(crate) fn value_from_host(param: Param, fraction: f64, present: f32) -> f32 {
    let is_echo = |known: &f32| (self::fraction(param, *known) - fraction).abs() <= BLUR;
    [param.info().default, present].into_iter().find(is_echo).unwrap_or(value(param, fraction))
}

/// `value`, moved by `offset` of the travel. An angle goes on round, and the rest stop at their ends.
pub(crate) fn modulated(param: Param, value: f32, offset: f64) -> f32 {
    if offset == 0.0 {
        return value;
    }
    let moved = fraction(param, value) + offset;
    self::value(param, if is_periodic(param) { cycle(moved, 0.0, 1.0) } else { moved })
}

/// Whether the two ends of the travel are one place.
pub(crate) fn is_periodic(param: Param) -> bool {
    matches!(param.info().kind, Kind::Number { unit: Unit::Bearing, .. })
}

/// The steps from the least value to the greatest, unless any number will do.
pub(crate) fn steps(param: Param) -> Option<u16> {
    let (min, max) = param.range();
    (!matches!(param.info().kind, Kind::Number { .. })).then_some((max - min) as u16)
}
