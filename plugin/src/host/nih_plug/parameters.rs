//! The framework's copy of each parameter. It is what the host sees; the song's value is what plays.

use crate::host::instance::Instance;
use crate::song::{Gesture, taper};
use gyre_dsp::engine::{Kind, Param};
use gyre_formats::value;
use nice_plug::context::gui::GuiContext;
use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, ParamPtr, ParamSetter,
};
use std::sync::{Arc, Weak};

/// What Gyre needs of the framework's three types of parameter.
trait Mirror: Send + Sync {
    fn pointer(&self) -> ParamPtr;
    /// Its place in the travel, without modulation.
    fn fraction(&self) -> f64;
    /// The share of the travel that the host's modulation adds.
    fn modulation(&self) -> f32;
    fn tell(&self, host: &ParamSetter, gesture: Gesture, fraction: f64);
}

impl<P: nice_plug::prelude::Param + Send + Sync> Mirror for P {
    fn pointer(&self) -> ParamPtr {
        self.as_ptr()
    }

    fn fraction(&self) -> f64 {
        self.unmodulated_normalized_value().into()
    }

    fn modulation(&self) -> f32 {
        self.modulated_normalized_value() - self.unmodulated_normalized_value()
    }

    fn tell(&self, host: &ParamSetter, gesture: Gesture, fraction: f64) {
        match gesture {
            Gesture::Begin => host.begin_set_parameter(self),
            Gesture::Move => host.set_parameter_normalized(self, fraction as f32),
            Gesture::End => host.end_set_parameter(self),
        }
    }
}

/// The same travel as [`taper`] gives. Ardour stores its lanes as values, and others as fractions.
fn number_range(param: Param) -> FloatRange {
    let (min, max) = param.range();
    match param.info().kind {
        Kind::Number { taper, .. } if taper != 1.0 && min < 0.0 => {
            FloatRange::SymmetricalSkewed { min, max, factor: taper.recip(), center: 0.0 }
        }
        Kind::Number { taper, .. } if taper != 1.0 => {
            FloatRange::Skewed { min, max, factor: taper.recip() }
        }
        _ => FloatRange::Linear { min, max },
    }
}

/// `on_change` is called on any thread, the audio thread too.
fn mirror(param: Param, on_change: impl Fn() + Send + Sync + 'static) -> Box<dyn Mirror> {
    let (name, (min, max)) = (param.info().name, param.range());
    let text = move |value: f32| value::display(param, value);
    let parse = move |text: &str| value::parse(param, text).ok();
    match stored_value(param, param.info().default) {
        ParamValue::Bool(default) => Box::new(
            BoolParam::new(name, default)
                .with_value_to_string(Arc::new(move |on| text(on.into())))
                .with_string_to_value(Arc::new(move |text| Some(parse(text)? != 0.0)))
                .with_callback(Arc::new(move |_| on_change()))
                .make_bypass(),
        ),
        ParamValue::I32(default) => {
            let range = IntRange::Linear { min: min as i32, max: max as i32 };
            let whole = IntParam::new(name, default, range)
                .with_value_to_string(Arc::new(move |step| text(step as f32)))
                .with_string_to_value(Arc::new(move |text| Some(parse(text)? as i32)))
                .with_callback(Arc::new(move |_| on_change()));
            Box::new(if param.is_automatable() { whole } else { whole.non_automatable() })
        }
        _ => {
            let number = FloatParam::new(name, param.info().default, number_range(param))
                .with_value_to_string(Arc::new(text))
                .with_string_to_value(Arc::new(parse))
                .with_callback(Arc::new(move |_| on_change()));
            Box::new(if param.is_automatable() { number } else { number.non_automatable() })
        }
    }
}

/// A value in the type that the framework holds it in. Only its switch can be the bypass.
pub(super) fn stored_value(param: Param, value: f32) -> ParamValue {
    match taper::steps(param) {
        _ if param == Param::Bypass => ParamValue::Bool(value != 0.0),
        Some(_) => ParamValue::I32(value as i32),
        None => ParamValue::F32(value),
    }
}

/// The fraction of the default or of `present`, if `fraction` is the framework's rounding of that.
///
/// It takes each fraction to a value and back in 32 bits, which would turn 440 Hz into 439.9988.
fn unblurred(param: Param, fraction: f64, present: f32) -> f64 {
    let ((min, max), value) = (param.range(), taper::value(param, fraction));
    let is_near = |known: &f32| (known - value).abs() <= 2.0 * f32::EPSILON * (max - min);
    let known = [param.info().default, present].into_iter().find(is_near);
    known.map_or(fraction, |known| taper::fraction(param, known))
}

pub(super) struct Parameters {
    pub instance: Arc<Instance>,
    /// In the order of `Song::params`.
    mirrors: Vec<(Param, Box<dyn Mirror>)>,
}

impl Parameters {
    pub fn new(instance: Arc<Instance>) -> Arc<Self> {
        Arc::new_cyclic(|this: &Weak<Self>| {
            let mirrored = |(place, param)| {
                let this = this.clone();
                let on_change = move || _ = this.upgrade().inspect(|this| this.follow_host(place));
                (param, mirror(param, on_change))
            };
            let mirrors = instance.song.params().enumerate().map(mirrored).collect();
            Self { instance, mirrors }
        })
    }

    /// The framework splits a block at each change, so this is heard at the host's own frame.
    fn follow_host(&self, place: usize) {
        let (param, mirror) = &self.mirrors[place];
        let present = self.instance.song.parameters.get(*param);
        let fraction = unblurred(*param, mirror.fraction(), present);
        if let Some(value) = self.instance.value_from_host(*param, fraction) {
            self.instance.song.parameters.set(*param, value);
            self.instance.monitor.repaint();
            if param.is_connection() {
                self.instance.request_design();
            }
        }
    }

    /// Tells the host what the user's hand has done.
    pub fn tell(&self, host: &GuiContext, param: Param, gesture: Gesture) {
        if let Some((_, mirror)) = self.mirrors.iter().find(|(own, _)| *own == param) {
            mirror.tell(&host.param_setter(), gesture, self.instance.fraction(param));
        }
    }

    /// Each parameter, with the share of its travel that the host's modulation adds.
    pub fn modulation(&self) -> impl Iterator<Item = (Param, f32)> {
        self.mirrors.iter().map(|(param, mirror)| (*param, mirror.modulation()))
    }

    /// Each parameter's id, address and group.
    pub fn pointers(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |(param, mirror): &(Param, Box<dyn Mirror>)| {
            (param.info().id.into(), mirror.pointer(), param.info().group.into())
        };
        self.mirrors.iter().map(entry).collect()
    }
}
