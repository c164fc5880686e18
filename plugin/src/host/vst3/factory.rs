//! The library's entry points, and the list of its plugins.

use super::Plugin;
use super::ffi::{answer, guarded, narrow, wide};
use crate::host::products::{PRODUCTS, Product, VENDOR, VERSION};
use std::ffi::c_void;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

const CATEGORY: &str = "Audio Module Class";
const SDK_VERSION: &str = "VST 3.8.0";

/// The VST3 entry point.
#[cfg_attr(not(feature = "nih-plug"), unsafe(no_mangle))]
#[allow(non_snake_case, reason = "the SDK's name")]
pub extern "system" fn GetPluginFactory() -> *mut c_void {
    let factory = ComWrapper::new(Factory).to_com_ptr::<IPluginFactory>();
    factory.map_or(std::ptr::null_mut(), |factory| factory.into_raw().cast())
}

/// Each system has its own pair for loading and unloading. Gyre has nothing to do in either.
macro_rules! module_hooks {
    ($abi:literal, $entry:ident($($module:ty)?), $exit:ident) => {
        #[cfg(not(feature = "nih-plug"))]
        #[unsafe(no_mangle)]
        extern $abi fn $entry($(_: $module)?) -> bool {
            true
        }

        #[cfg(not(feature = "nih-plug"))]
        #[unsafe(no_mangle)]
        extern $abi fn $exit() -> bool {
            true
        }
    };
}

#[cfg(windows)]
module_hooks!("system", InitDll(), ExitDll);
#[cfg(target_os = "macos")]
module_hooks!("C", bundleEntry(*mut c_void), bundleExit);
#[cfg(all(unix, not(target_os = "macos")))]
module_hooks!("C", ModuleEntry(*mut c_void), ModuleExit);

/// Windows keeps an id's first three fields in COM's byte order, so that songs name it alike everywhere.
fn class_id(product: &Product) -> TUID {
    let mut id = product.vst3_id;
    if cfg!(windows) {
        [0..4, 4..6, 6..8].into_iter().for_each(|field| id[field].reverse());
    }
    id.map(|byte| byte as _)
}

/// The three forms of a class's description differ in their fields and their kind of string.
macro_rules! class_info {
    ($form:ident, $index:expr, $text:ident $(, $more:ident)?) => {
        PRODUCTS.get($index as usize).map(|product| $form {
            cid: class_id(product),
            cardinality: PClassInfo_::ClassCardinality_::kManyInstances as int32,
            category: narrow(CATEGORY),
            name: $text(product.name),
            $(
                classFlags: Vst::ComponentFlags_::kSimpleModeSupported as uint32,
                subCategories: narrow(product.vst3_categories),
                vendor: $more(VENDOR),
                version: $more(VERSION),
                sdkVersion: $more(SDK_VERSION),
            )?
        })
    };
}

struct Factory;

impl Class for Factory {
    type Interfaces = (IPluginFactory3,);
}

impl IPluginFactoryTrait for Factory {
    unsafe fn getFactoryInfo(&self, info: *mut PFactoryInfo) -> tresult {
        let flags = PFactoryInfo_::FactoryFlags_::kUnicode as int32;
        let own =
            PFactoryInfo { vendor: narrow(VENDOR), url: narrow(""), email: narrow(""), flags };
        // SAFETY: the host's promise.
        unsafe { answer(info, Some(own)) }
    }

    unsafe fn countClasses(&self) -> int32 {
        PRODUCTS.len() as int32
    }

    unsafe fn getClassInfo(&self, index: int32, info: *mut PClassInfo) -> tresult {
        // SAFETY: the host's promise.
        unsafe { answer(info, class_info!(PClassInfo, index, narrow)) }
    }

    unsafe fn createInstance(
        &self,
        class: FIDString,
        interface: FIDString,
        object: *mut *mut c_void,
    ) -> tresult {
        guarded("IPluginFactory::createInstance", || {
            // SAFETY: the host's promise. Both ids are 16 bytes.
            let class = unsafe { class.cast::<TUID>().as_ref() };
            let product = PRODUCTS.iter().find(|product| Some(&class_id(product)) == class);
            let plugin = product.filter(|_| !interface.is_null() && !object.is_null());
            let plugin = plugin.and_then(Plugin::new).map(ComWrapper::new);
            let Some(plugin) = plugin.and_then(|plugin| plugin.to_com_ptr::<FUnknown>()) else {
                return kInvalidArgument;
            };
            let this = plugin.as_ptr();
            // SAFETY: `plugin` keeps `this` alive, and the call takes the host's own reference.
            unsafe { ((*(*this).vtbl).queryInterface)(this, interface.cast(), object) }
        })
    }
}

impl IPluginFactory2Trait for Factory {
    unsafe fn getClassInfo2(&self, index: int32, info: *mut PClassInfo2) -> tresult {
        // SAFETY: the host's promise.
        unsafe { answer(info, class_info!(PClassInfo2, index, narrow, narrow)) }
    }
}

impl IPluginFactory3Trait for Factory {
    unsafe fn getClassInfoUnicode(&self, index: int32, info: *mut PClassInfoW) -> tresult {
        // SAFETY: the host's promise.
        unsafe { answer(info, class_info!(PClassInfoW, index, wide, wide)) }
    }

    unsafe fn setHostContext(&self, _: *mut FUnknown) -> tresult {
        kResultOk
    }
}
