//! The CLAP plugins, on `clack-plugin`.

mod events;
mod factory;
mod gui;
mod parameters;
mod ports;
mod processor;
mod remote_controls;
mod state;

use super::buses;
use super::instance::Instance;
use super::products::Product;
use super::window::Window;
use crate::audio::Bus;
use clack_extensions::latency::{PluginLatency, PluginLatencyImpl};
use clack_extensions::params::{HostParams, ParamRescanFlags, PluginParams};
use clack_extensions::render::{PluginRender, PluginRenderImpl, RenderMode};
use clack_extensions::state::{HostState, PluginState};
use clack_extensions::timer::{HostTimer, PluginTimer, PluginTimerImpl, TimerId};
use clack_extensions::{
    ambisonic::PluginAmbisonic, audio_ports::PluginAudioPorts,
    audio_ports_config::PluginAudioPortsConfig, audio_ports_config::PluginAudioPortsConfigInfo,
    configurable_audio_ports::PluginConfigurableAudioPorts, gui::PluginGui,
    note_ports::PluginNotePorts, remote_controls::PluginRemoteControls, surround::PluginSurround,
    tail::PluginTail,
};
use clack_plugin::prelude::*;
use factory::Bundle;
use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// The CLAP entry point.
#[cfg_attr(not(feature = "nih-plug"), expect(unsafe_code), unsafe(no_mangle))]
#[allow(non_upper_case_globals, reason = "CLAP's name")]
pub static clap_entry: EntryDescriptor = clack_plugin::clack_entry!(Bundle);

/// How often Gyre looks for news in a host that does not call back.
const TIMER_PERIOD_MS: u32 = 30;

struct Gyre;

impl Plugin for Gyre {
    type AudioProcessor<'a> = processor::AudioThread<'a>;
    type Shared<'a> = Shared;
    type MainThread<'a> = MainThread<'a>;

    fn declare_extensions(builder: &mut PluginExtensions<Self>, _: Option<&Shared>) {
        builder
            .register::<PluginAmbisonic>()
            .register::<PluginAudioPorts>()
            .register::<PluginAudioPortsConfig>()
            .register::<PluginAudioPortsConfigInfo>()
            .register::<PluginConfigurableAudioPorts>()
            .register::<PluginGui>()
            .register::<PluginLatency>()
            .register::<PluginNotePorts>()
            .register::<PluginParams>()
            .register::<PluginRemoteControls>()
            .register::<PluginRender>()
            .register::<PluginState>()
            .register::<PluginSurround>()
            .register::<PluginTail>()
            .register::<PluginTimer>();
    }
}

struct Shared {
    instance: Arc<Instance>,
    is_processing: AtomicBool,
}

impl PluginShared<'_> for Shared {}

impl Shared {
    fn new(product: &'static Product, host: HostSharedHandle<'_>) -> Result<Self, PluginError> {
        let instance = Instance::new(product).ok_or(PluginError::Message("no thread to spare"))?;
        instance.meet_host(&host.name().unwrap_or_default().to_string_lossy());
        // SAFETY: the host outlives this plugin, which disconnects the waker when it is dropped.
        #[expect(unsafe_code, reason = "other threads must be able to call the host")]
        let host: HostSharedHandle<'static> = unsafe { host.with_arbitrary_lifetime() };
        instance.waker.connect(move || host.request_callback());
        Ok(Self { instance, is_processing: false.into() })
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        self.instance.waker.disconnect();
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Activity {
    Inactive,
    Active,
    AwaitingRestart,
}

struct MainThread<'a> {
    host: HostMainThreadHandle<'a>,
    instance: &'a Instance,
    is_processing: &'a AtomicBool,
    window: Window,
    bus: Cell<Bus>,
    activity: Cell<Activity>,
    /// As of the last activation.
    latency_frames: Cell<usize>,
    timer: Option<(HostTimer, TimerId)>,
}

impl<'a> MainThread<'a> {
    fn new(host: HostMainThreadHandle<'a>, shared: &'a Shared) -> Result<Self, PluginError> {
        let timers =
            host.get_extension::<HostTimer>().filter(|_| shared.instance.daw().needs_timer());
        let start =
            |timers: HostTimer| Some((timers, timers.register_timer(&host, TIMER_PERIOD_MS).ok()?));
        Ok(Self {
            timer: timers.and_then(start),
            host,
            instance: &shared.instance,
            is_processing: &shared.is_processing,
            window: Window::new(shared.instance.clone()),
            bus: Cell::new(buses::offered(shared.instance.product)[0]),
            activity: Cell::new(Activity::Inactive),
            latency_frames: Cell::new(0),
        })
    }

    /// For news that the host cannot know of, while it may have put Gyre to sleep.
    fn wake(&self) {
        if self.activity.get() != Activity::Inactive {
            self.host.request_process();
        }
    }

    fn report_values(&self) {
        if let Some(params) = self.host.get_extension::<HostParams>() {
            params.rescan(&self.host, ParamRescanFlags::VALUES);
        }
    }

    fn request_restart(&self) {
        if self.activity.get() == Activity::Active && self.instance.daw().can_restart() {
            self.activity.set(Activity::AwaitingRestart);
            self.host.request_restart();
        }
    }
}

impl Drop for MainThread<'_> {
    fn drop(&mut self) {
        if let Some((timers, timer)) = self.timer {
            // A host may have removed it already.
            let _ = timers.unregister_timer(&self.host, timer);
        }
    }
}

impl PluginTimerImpl for MainThread<'_> {
    fn on_timer(&self, _: TimerId) {
        // Until a track first plays, Qtractor hears of no knob's move, and drops the values that it
        // means to send. If it reads Gyre's meanwhile, it sends the automation's when the track plays.
        if !self.is_processing.load(Relaxed) {
            self.report_values();
        }
        self.on_main_thread();
    }
}

impl<'a> PluginMainThread<'a, Shared> for MainThread<'a> {
    fn on_main_thread(&self) {
        let song = &self.instance.song;
        self.window.attend();
        if let Some(params) = self.host.get_extension::<HostParams>()
            && song.gestures.has_news()
        {
            params.request_flush(&self.host);
        }
        if let Some(state) = self.host.get_extension::<HostState>()
            && song.take_dirty()
        {
            state.mark_dirty(&self.host);
        }
        self.wake();
        let needs_restart = self.instance.designer.outcome().needs_restart;
        if needs_restart {
            self.request_restart();
        }
    }
}

impl PluginLatencyImpl for MainThread<'_> {
    fn get(&self) -> u32 {
        if self.instance.daw().can_restart() {
            self.latency_frames.get() as u32
        } else {
            self.instance.designer.outcome().latency_frames as u32
        }
    }
}

impl PluginRenderImpl for MainThread<'_> {
    fn has_hard_realtime_requirement(&self) -> bool {
        false
    }

    fn set(&self, mode: RenderMode) -> Result<(), PluginError> {
        let offline = mode == RenderMode::Offline;
        if self.instance.offline.swap(offline, Relaxed) != offline {
            self.request_restart();
        }
        Ok(())
    }
}
