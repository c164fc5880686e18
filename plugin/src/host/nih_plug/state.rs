//! The song's state. The framework's own has the same shape, and only `fields` is Gyre's.
#![expect(unsafe_code, reason = "the derive macro cannot list parameters from a table")]

use super::parameters::{Parameters, stored_value};
use crate::fault;
use gyre_dsp::engine::{Param, Scope};
use gyre_formats::Preset;
use nice_plug::prelude::{ParamPtr, Params, PluginState};
use serde_json::json;
use std::collections::BTreeMap;

/// The framework sets its copies of the parameters from a list, which the direct build leaves empty.
pub(super) fn take_values_from_preset(state: &mut PluginState, scope: Scope) {
    state.params.clear();
    let read = || Preset::from_song(state.fields.get("preset")?).ok();
    let Some((preset, _)) = fault::guard("filter_state", read).flatten() else { return };
    for &param in Param::ALL.iter().filter(|param| param.info().scope.includes(scope)) {
        let value = stored_value(param, preset.settings.get(param));
        state.params.insert(param.info().id.into(), value);
    }
}

// SAFETY: the pointers lead into boxes that `Parameters` owns and never replaces.
unsafe impl Params for Parameters {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        self.pointers()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let saved = self.instance.song.save(|state| state);
        serde_json::from_slice(&saved).map(|state: PluginState| state.fields).unwrap_or_default()
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        let state = json!({ "params": {}, "fields": fields }).to_string();
        fault::guard("load", || self.instance.load(state.as_bytes(), 0));
        // The latency may be new.
        self.instance.waker.wake();
    }
}
