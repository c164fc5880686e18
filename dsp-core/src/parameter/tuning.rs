use super::{Param, Settings, Shapes, TuningMode};
use crate::{Keymap, PolynomialTuning, equal_tempered_hz};

/// A polynomial's highest true pitch stops here, short of the tangent's pole.
const HIGHEST_FIT_HZ: f64 = 20_000.0;

/// The pitch of a key, or none if the key map leaves it silent.
pub(crate) fn key_hz(key: u8, settings: &Settings, shapes: &Shapes) -> Option<f64> {
    let a4_hz = settings.number(Param::ReferencePitch);
    let equal_hz = equal_tempered_hz(key.into(), a4_hz);
    match (settings.choice(Param::Tuning), &shapes.scale, &shapes.keymap) {
        (TuningMode::Polynomial, ..) => {
            let low_hz = settings.number(Param::FitBase);
            let high_hz = (low_hz * settings.number(Param::FitSpan).exp2()).min(HIGHEST_FIT_HZ);
            Some(
                PolynomialTuning::fit([low_hz, (low_hz * high_hz).sqrt(), high_hz])?
                    .frequency_hz(equal_hz),
            )
        }
        (TuningMode::Scala, scale, keymap) => {
            let plain =
                Keymap { reference_hz: equal_tempered_hz(60.0, a4_hz), ..Keymap::default() };
            let cents = scale.as_ref().map_or(&TWELVE_EQUAL_CENTS[..], |scale| &scale.cents);
            keymap.as_ref().unwrap_or(&plain).frequency_hz(cents, key.into())
        }
        _ => Some(equal_hz),
    }
}

const TWELVE_EQUAL_CENTS: [f64; 12] =
    [100.0, 200.0, 300.0, 400.0, 500.0, 600.0, 700.0, 800.0, 900.0, 1000.0, 1100.0, 1200.0];
