//! The parameters, as the host's main thread sees them.

use super::Plugin;
use super::ffi::{answer, guarded, read_wide, wide};
use super::midi::{self, Controller};
use super::units::unit_of;
use super::view::View;
use crate::fault;
use crate::host::instance::{fraction_of, text_of};
use crate::host::products::param_number;
use crate::song::taper;
use gyre_dsp::engine::{Kind, Param, Scope};
use std::sync::atomic::Ordering::SeqCst;
use vst3::ComRef;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

fn describe(id: ParamID, name: &str, flags: ParameterInfo_::ParameterFlags) -> ParameterInfo {
    ParameterInfo {
        id,
        title: wide(name),
        shortTitle: wide(name),
        units: wide(""),
        stepCount: 0,
        defaultNormalizedValue: 0.0,
        unitId: kRootUnitId,
        flags,
    }
}

impl Plugin {
    fn controller_count(&self) -> usize {
        if self.instance.song.scope == Scope::Synth { midi::COUNT } else { 0 }
    }

    fn parameter_info(&self, index: usize) -> Option<ParameterInfo> {
        let song = &self.instance.song;
        let Some(param) = song.params().nth(index) else {
            let place =
                Some(index - song.params().count()).filter(|at| *at < self.controller_count());
            let controller = Controller::at(place?)?;
            let info = describe(controller.id(), &controller.name(), kIsReadOnly | kIsHidden);
            return Some(ParameterInfo { defaultNormalizedValue: midi::UNSET, ..info });
        };
        let flag = |flag, has: bool| if has { flag } else { 0 };
        let flags = flag(kCanAutomate, param.is_automatable())
            | flag(kIsWrapAround, taper::is_periodic(param))
            | flag(kIsList, matches!(param.info().kind, Kind::Choice(_)))
            | flag(kIsBypass, param == Param::Bypass);
        Some(ParameterInfo {
            stepCount: taper::steps(param).unwrap_or(0).into(),
            defaultNormalizedValue: taper::fraction(param, param.info().default),
            unitId: unit_of(song, param),
            ..describe(param_number(param), param.info().name, flags)
        })
    }
}

impl IEditControllerTrait for Plugin {
    // The component's state is all that there is, and this object has it already.
    unsafe fn setComponentState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn setState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getState(&self, _: *mut IBStream) -> tresult {
        kResultOk
    }

    unsafe fn getParameterCount(&self) -> int32 {
        (self.instance.song.params().count() + self.controller_count()) as int32
    }

    unsafe fn getParameterInfo(&self, index: int32, info: *mut ParameterInfo) -> tresult {
        guarded("IEditController::getParameterInfo", || {
            // SAFETY: the host's promise.
            unsafe { answer(info, self.parameter_info(index as usize)) }
        })
    }

    unsafe fn getParamStringByValue(
        &self,
        id: ParamID,
        fraction: ParamValue,
        text: *mut String128,
    ) -> tresult {
        guarded("IEditController::getParamStringByValue", || {
            // SAFETY: the host's promise.
            unsafe {
                answer(text, self.instance.param(id).map(|param| wide(&text_of(param, fraction))))
            }
        })
    }

    unsafe fn getParamValueByString(
        &self,
        id: ParamID,
        text: *mut TChar,
        fraction: *mut ParamValue,
    ) -> tresult {
        guarded("IEditController::getParamValueByString", || {
            // SAFETY: the host's promise.
            unsafe {
                let asked = self.instance.param(id).zip(read_wide(text));
                answer(fraction, asked.and_then(|(param, text)| fraction_of(param, &text)))
            }
        })
    }

    unsafe fn normalizedParamToPlain(&self, id: ParamID, fraction: ParamValue) -> ParamValue {
        fault::guard("IEditController::normalizedParamToPlain", || {
            self.instance.param(id).map_or(fraction, |param| taper::value(param, fraction).into())
        })
        .unwrap_or_default()
    }

    unsafe fn plainParamToNormalized(&self, id: ParamID, value: ParamValue) -> ParamValue {
        fault::guard("IEditController::plainParamToNormalized", || {
            self.instance.param(id).map_or(value, |param| taper::fraction(param, value as f32))
        })
        .unwrap_or_default()
    }

    unsafe fn getParamNormalized(&self, id: ParamID) -> ParamValue {
        fault::guard("IEditController::getParamNormalized", || {
            self.instance.param(id).map_or(midi::UNSET, |param| self.instance.fraction(param))
        })
        .unwrap_or_default()
    }

    unsafe fn setParamNormalized(&self, id: ParamID, fraction: ParamValue) -> tresult {
        guarded("IEditController::setParamNormalized", || {
            let Some(param) = self.instance.param(id) else {
                return Controller::from_id(id).map_or(kInvalidArgument, |_| kResultOk);
            };
            let parameters = &self.instance.song.parameters;
            let before = parameters.get(param);
            match self.instance.value_from_host(param, fraction) {
                // The audio gets it at its own frame, in a queue.
                Some(value) if self.processing.load(SeqCst) && param.is_automatable() => {
                    parameters.record(param, value)
                }
                Some(value) => parameters.set(param, value),
                None => {}
            }
            self.instance.monitor.repaint_if(parameters.get(param) != before);
            if param.is_connection() {
                self.instance.remote.follow_song();
                self.handler.attend();
            } else if !param.is_automatable() {
                self.handler.redesign();
            }
            kResultOk
        })
    }

    unsafe fn setComponentHandler(&self, handler: *mut IComponentHandler) -> tresult {
        guarded("IEditController::setComponentHandler", || {
            // SAFETY: the host's promise.
            self.handler.connect(unsafe { ComRef::from_raw(handler) }.map(|own| own.to_com_ptr()));
            kResultOk
        })
    }

    unsafe fn createView(&self, _: FIDString) -> *mut IPlugView {
        fault::guard("IEditController::createView", || {
            View::create(self.window.clone(), self.handler.clone())
        })
        .unwrap_or_default()
    }
}
