use super::MainThread;
use super::events::{self, full_travel};
use crate::audio::HostEvent;
use crate::host::instance::{fraction_of, text_of};
use crate::host::products::param_number;
use crate::song::taper;
use clack_extensions::params::*;
use clack_plugin::prelude::*;
use gyre_dsp::engine::{Kind, Param};
use std::ffi::CStr;
use std::fmt::{self, Write};

/// CLAP's value for a fraction of the travel. A step is exactly whole.
fn value_at(param: Param, fraction: f64) -> f64 {
    taper::steps(param).map_or(fraction, |steps| (fraction * f64::from(steps)).round())
}

impl PluginMainThreadParams for MainThread<'_> {
    fn count(&self) -> u32 {
        self.instance.song.params().count() as u32
    }

    fn get_info(&self, index: u32, writer: &mut ParamInfoWriter<'_>) {
        let Some(param) = self.instance.song.params().nth(index as usize) else { return };
        let mut flags = ParamInfoFlags::empty();
        flags.set(
            ParamInfoFlags::IS_AUTOMATABLE | ParamInfoFlags::IS_MODULATABLE,
            param.is_automatable(),
        );
        flags.set(ParamInfoFlags::IS_STEPPED, taper::steps(param).is_some());
        flags.set(ParamInfoFlags::IS_ENUM, matches!(param.info().kind, Kind::Choice(_)));
        flags.set(ParamInfoFlags::IS_PERIODIC, taper::is_periodic(param));
        flags.set(ParamInfoFlags::IS_BYPASS, param == Param::Bypass);
        writer.set(&ParamInfo {
            id: ClapId::new(param_number(param)),
            flags,
            cookie: Default::default(),
            name: param.info().name.as_bytes(),
            module: param.info().group.as_bytes(),
            min_value: 0.0,
            max_value: full_travel(param),
            default_value: value_at(param, taper::fraction(param, param.info().default)),
        });
    }

    fn get_value(&self, id: ClapId) -> Option<f64> {
        let param = self.instance.param(id.get())?;
        Some(value_at(param, self.instance.fraction(param)))
    }

    fn value_to_text(
        &self,
        id: ClapId,
        value: f64,
        writer: &mut ParamDisplayWriter<'_>,
    ) -> fmt::Result {
        let param = self.instance.param(id.get()).ok_or(fmt::Error)?;
        writer.write_str(&text_of(param, value / full_travel(param)))
    }

    fn text_to_value(&self, id: ClapId, text: &CStr) -> Option<f64> {
        let param = self.instance.param(id.get())?;
        Some(value_at(param, fraction_of(param, text.to_str().ok()?)?))
    }

    fn flush(&self, input: &InputEvents<'_>, output: &mut OutputEvents<'_>) {
        events::send_gestures(self.instance, output);
        for (_, event) in events::incoming(self.instance, input) {
            if let HostEvent::Value(param, fraction) = event
                && let Some(value) = self.instance.value_from_host(param, fraction)
            {
                self.instance.song.parameters.set(param, value);
                self.instance.monitor.repaint();
                if param.is_connection() {
                    self.instance.remote.follow_song();
                }
            }
        }
    }
}
