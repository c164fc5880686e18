//! The CLAP plugins, on `clack-plugin`.

mod events;
mod gui;
mod parameters;
mod ports;
mod processor;
mod remote_controls;
mod state;

use super::buses;
use super::instance::Instance;
use super::products::{PRODUCTS, Product, VENDOR, VERSION};
use super::window::Window;
use crate::audio::Bus;
use clack_extensions::latency::{PluginLatency, PluginLatencyImpl};
use clack_extensions::params::{HostParams, PluginParams};
use clack_extensions::render::{PluginRender, PluginRenderImpl, RenderMode};
use clack_extensions::state::{HostState, PluginState};
use clack_extensions::{
    ambisonic::PluginAmbisonic, audio_ports::PluginAudioPorts,
    audio_ports_config::PluginAudioPortsConfig, audio_ports_config::PluginAudioPortsConfigInfo,
    configurable_audio_ports::PluginConfigurableAudioPorts, gui::PluginGui,
    note_ports::PluginNotePorts, remote_controls::PluginRemoteControls, surround::PluginSurround,
    tail::PluginTail,
};
use clack_plugin::entry::prelude::*;
use clack_plugin::prelude::*;
use std::cell::Cell;
use std::ffi::CStr;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

/// The CLAP entry point.
#[cfg_attr(not(feature = "nih-plug"), expect(unsafe_code), unsafe(no_mangle))]
#[allow(non_upper_case_globals, reason = "CLAP's name")]
pub static clap_entry: EntryDescriptor = clack_plugin::clack_entry!(Bundle);

struct Bundle(PluginFactoryWrapper<Descriptors>);
struct Descriptors([PluginDescriptor; 3]);

impl Entry for Bundle {
    fn new(_: Option<&CStr>) -> Result<Self, EntryLoadError> {
        let describe = |product: &Product| {
            let buses = [c"stereo", c"surround", c"ambisonic"];
            PluginDescriptor::new(product.clap_id, product.name)
                .with_vendor(VENDOR)
                .with_version(VERSION)
                .with_description(product.description)
                .with_features(product.clap_features.into_iter().chain(buses))
        };
        Ok(Self(PluginFactoryWrapper::new(Descriptors(PRODUCTS.each_ref().map(describe)))))
    }

    fn declare_factories<'a>(&'a self, builder: &mut EntryFactories<'a>) {
        builder.register_factory(&self.0);
    }
}

impl PluginFactoryImpl for Descriptors {
    fn plugin_count(&self) -> u32 {
        self.0.len() as u32
    }

    fn plugin_descriptor(&self, index: u32) -> Option<&PluginDescriptor> {
        self.0.get(index as usize)
    }

    fn create_plugin<'a>(&'a self, host: HostInfo<'a>, id: &CStr) -> Option<PluginInstance<'a>> {
        let (descriptor, product) =
            self.0.iter().zip(&PRODUCTS).find(|(own, _)| own.id() == Some(id))?;
        let shared = move |host| Shared::new(product, host);
        Some(PluginInstance::new::<Gyre>(host, descriptor, shared, MainThread::new))
    }
}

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
            .register::<PluginTail>();
    }
}

struct Shared(Arc<Instance>);

impl PluginShared<'_> for Shared {}

impl Shared {
    fn new(product: &'static Product, host: HostSharedHandle<'_>) -> Result<Self, PluginError> {
        let instance = Instance::new(product).ok_or(PluginError::Message("no thread to spare"))?;
        // SAFETY: the host outlives this plugin, which disconnects the waker when it is dropped.
        #[expect(unsafe_code, reason = "other threads must be able to call the host")]
        let host: HostSharedHandle<'static> = unsafe { host.with_arbitrary_lifetime() };
        instance.waker.connect(move || host.request_callback());
        Ok(Self(instance))
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        self.0.waker.disconnect();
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
    window: Window,
    bus: Cell<Bus>,
    activity: Cell<Activity>,
    /// As of the last activation.
    latency_frames: Cell<usize>,
}

impl<'a> MainThread<'a> {
    fn new(host: HostMainThreadHandle<'a>, shared: &'a Shared) -> Result<Self, PluginError> {
        Ok(Self {
            host,
            instance: &shared.0,
            window: Window::new(shared.0.clone()),
            bus: Cell::new(buses::offered(shared.0.product)[0]),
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

    fn request_restart(&self) {
        if self.activity.get() == Activity::Active {
            self.activity.set(Activity::AwaitingRestart);
            self.host.request_restart();
        }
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
        self.latency_frames.get() as u32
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
