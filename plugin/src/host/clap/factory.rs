//! The list of plugins, and their making.
//!
//! clack panics on a transport whose header is not filled in, before any of Gyre's code runs. So
//! this factory wraps clack's, and puts [`process`] in front of each plugin's own.
#![expect(unsafe_code, reason = "it stands between the host and clack")]

use super::{Gyre, MainThread, Shared};
use crate::fault;
use crate::host::products::{PRODUCTS, Product, VENDOR, VERSION};
use clack_plugin::entry::prelude::*;
use clack_plugin::factory::{FactoryImplementation, FactoryWrapper};
use clap_sys::events::*;
use clap_sys::factory::plugin_factory::clap_plugin_factory;
use clap_sys::host::clap_host;
use clap_sys::plugin::{clap_plugin, clap_plugin_descriptor};
use clap_sys::process::{CLAP_PROCESS_ERROR, clap_process, clap_process_status};
use std::ffi::{CStr, c_char};
use std::sync::OnceLock;

type ClacksFactory = PluginFactoryWrapper<Descriptors>;
type Process = unsafe extern "C" fn(*const clap_plugin, *const clap_process) -> clap_process_status;

/// It is the same for all three plugins.
static CLACKS_PROCESS: OnceLock<Process> = OnceLock::new();

pub(super) struct Bundle(FactoryWrapper<clap_plugin_factory, ClacksFactory>);

impl Entry for Bundle {
    fn new(_: Option<&CStr>) -> Result<Self, EntryLoadError> {
        // clack catches the panics of every entry, but cannot log them.
        fault::note_panics();
        let describe = |product: &Product| {
            let buses = [c"mono", c"stereo", c"surround", c"ambisonic"];
            PluginDescriptor::new(product.clap_id, product.name)
                .with_vendor(VENDOR)
                .with_version(VERSION)
                .with_description(product.description)
                .with_features(product.clap_features.into_iter().chain(buses))
        };
        let clacks = PluginFactoryWrapper::new(Descriptors(PRODUCTS.each_ref().map(describe)));
        let entries = clap_plugin_factory {
            get_plugin_count: Some(plugin_count),
            get_plugin_descriptor: Some(plugin_descriptor),
            create_plugin: Some(create_plugin),
        };
        Ok(Self(FactoryWrapper::new(entries, clacks)))
    }

    fn declare_factories<'a>(&'a self, builder: &mut EntryFactories<'a>) {
        builder.register_factory(self);
    }
}

// SAFETY: the three entries below do as CLAP's plugin factory must.
unsafe impl<'a> FactoryImplementation<'a> for Bundle {
    type Factory = <ClacksFactory as FactoryImplementation<'a>>::Factory;
    type Wrapped = ClacksFactory;

    fn wrapper(&self) -> &FactoryWrapper<clap_plugin_factory, ClacksFactory> {
        &self.0
    }
}

pub(super) struct Descriptors([PluginDescriptor; 3]);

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

/// # Safety
///
/// `factory` is null or a [`Bundle`]'s.
unsafe fn with_clacks<T>(
    factory: *const clap_plugin_factory,
    call: impl FnOnce(&ClacksFactory) -> Option<T>,
) -> Option<T> {
    // SAFETY: the caller's promise.
    unsafe { FactoryWrapper::handle(factory, |clacks| Ok(call(clacks))) }.flatten()
}

unsafe extern "C" fn plugin_count(_: *const clap_plugin_factory) -> u32 {
    PRODUCTS.len() as u32
}

unsafe extern "C" fn plugin_descriptor(
    factory: *const clap_plugin_factory,
    index: u32,
) -> *const clap_plugin_descriptor {
    let describe = |clacks: &ClacksFactory| {
        Some(&raw const *clacks.factory().plugin_descriptor(index)?.as_raw())
    };
    // SAFETY: the host passes the factory that it was given.
    unsafe { with_clacks(factory, describe) }.unwrap_or_default()
}

unsafe extern "C" fn create_plugin(
    factory: *const clap_plugin_factory,
    host: *const clap_host,
    id: *const c_char,
) -> *const clap_plugin {
    // SAFETY: the host's own arguments are passed on. clack gives up its box of the plugin's
    // entries, and nobody else has seen that yet.
    let create = |clacks: &ClacksFactory| unsafe {
        let clacks = clacks.as_raw_ptr();
        let plugin = (*clacks).create_plugin?(clacks, host, id).cast_mut();
        let clacks_process = plugin.as_mut()?.process.replace(process)?;
        CLACKS_PROCESS.get_or_init(|| clacks_process);
        Some(plugin.cast_const())
    };
    // SAFETY: the host passes the factory that it was given.
    unsafe { with_clacks(factory, create) }.unwrap_or_default()
}

/// Passes a block on with its transport's header filled in. Qtractor leaves that zeroed.
unsafe extern "C" fn process(
    plugin: *const clap_plugin,
    block: *const clap_process,
) -> clap_process_status {
    const HEADER: clap_event_header = clap_event_header {
        size: size_of::<clap_event_transport>() as u32,
        time: 0,
        space_id: CLAP_CORE_EVENT_SPACE_ID,
        type_: CLAP_EVENT_TRANSPORT,
        flags: 0,
    };
    // SAFETY: the host's pointers are null or valid for this call, and so are the copies.
    unsafe {
        let Some((clacks_process, block)) = CLACKS_PROCESS.get().zip(block.as_ref()) else {
            return CLAP_PROCESS_ERROR;
        };
        let mended =
            block.transport.as_ref().map(|own| clap_event_transport { header: HEADER, ..*own });
        let transport = mended.as_ref().map_or(std::ptr::null(), std::ptr::from_ref);
        clacks_process(plugin, &clap_process { transport, ..*block })
    }
}
