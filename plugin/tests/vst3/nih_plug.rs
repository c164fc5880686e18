//! The nih-plug build, against the direct one. `cargo xtask test --hosts` runs these.

use crate::host::*;
use crate::measure::*;
use gyre_dsp::engine::Param;
use gyre_plugin::taper;
use std::cell::RefCell;
use std::ffi::c_void;
use std::io::{Cursor, Read, Seek, SeekFrom, Write};
use std::sync::LazyLock;
use vst3::Steinberg::Vst::{IComponentTrait, IEditControllerTrait};
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper};

static FRAMEWORK: LazyLock<ComPtr<IPluginFactory>> = LazyLock::new(|| {
    let path = std::env::var_os("GYRE_NIH_PLUG").expect("GYRE_NIH_PLUG names that build's library");
    load_factory(&path)
});

/// The plugin from the direct build, and from the framework's.
fn both(class: i32) -> [Plugin; 2] {
    [Plugin::new(class), Plugin::from_factory(&FRAMEWORK, class)]
}

/// The framework needs a stream that can seek and that moves all its bytes at once, which the
/// strict host's does not.
struct File(RefCell<Cursor<Vec<u8>>>);

impl Class for File {
    type Interfaces = (IBStream,);
}

impl IBStreamTrait for File {
    unsafe fn read(&self, buffer: *mut c_void, wanted: int32, done: *mut int32) -> tresult {
        let mut bytes = vec![0; wanted as usize];
        let count = self.0.borrow_mut().read(&mut bytes).unwrap();
        unsafe {
            buffer.cast::<u8>().copy_from(bytes.as_ptr(), count);
            *done = count as int32;
        }
        kResultOk
    }
    unsafe fn write(&self, buffer: *mut c_void, wanted: int32, done: *mut int32) -> tresult {
        let bytes = unsafe { std::slice::from_raw_parts(buffer.cast::<u8>(), wanted as usize) };
        unsafe { *done = self.0.borrow_mut().write(bytes).unwrap() as int32 };
        kResultOk
    }
    unsafe fn seek(&self, offset: int64, mode: int32, place: *mut int64) -> tresult {
        let modes =
            [SeekFrom::Start(offset as u64), SeekFrom::Current(offset), SeekFrom::End(offset)];
        let reached = self.0.borrow_mut().seek(modes[mode as usize]).unwrap();
        if let Some(place) = unsafe { place.as_mut() } {
            *place = reached as int64;
        }
        kResultOk
    }
    unsafe fn tell(&self, place: *mut int64) -> tresult {
        unsafe { *place = self.0.borrow().position() as int64 };
        kResultOk
    }
}

fn load(plugin: &Plugin, state: &[u8]) {
    let file = ComWrapper::new(File(Cursor::new(state.to_vec()).into()));
    assert_eq!(unsafe { plugin.component.setState(pointer(&file)) }, kResultOk);
}

fn save(plugin: &Plugin) -> Vec<u8> {
    let file = ComWrapper::new(File(RefCell::default()));
    assert_eq!(unsafe { plugin.component.getState(pointer(&file)) }, kResultOk);
    file.0.take().into_inner()
}

#[test]
#[ignore = "needs the nih-plug build"]
fn every_stored_song_renders_alike() {
    let effect = &include_bytes!("stored/format-1-effect.state")[..];
    let synth = &include_bytes!("stored/format-1-synth.state")[..];
    for (class, stored) in [(EFFECT, effect), (SPATIAL, effect), (SYNTH, synth)] {
        let [direct, framework] = both(class).map(|plugin| {
            load(&plugin, stored);
            save(&plugin)
        });
        // Each build plays what the other has saved.
        let mut plugins = both(class);
        load(&plugins[0], &framework);
        load(&plugins[1], &direct);
        let [direct, framework] = plugins.each_mut().map(|plugin| {
            plugin.start();
            plugin.play(0, 60, 0.0);
            plugin.render(1.5, noise)
        });
        assert!(peak(&direct[0]) > 0.01);
        below(difference_db(&direct, &framework), -120.0, class);
        assert_eq!(plugins[0].latency(), plugins[1].latency());
    }
}

#[test]
#[ignore = "needs the nih-plug build"]
fn the_classes_and_parameters_have_the_same_ids_and_travel() {
    for class in [EFFECT, SPATIAL, SYNTH] {
        let [direct, framework] = [&*FACTORY, &*FRAMEWORK].map(|factory| unsafe {
            let mut info = std::mem::zeroed::<PClassInfo>();
            factory.getClassInfo(class, &mut info);
            (info.cid, info.name)
        });
        assert_eq!(direct, framework);

        let plugins = both(class);
        for param in Param::ALL.iter().filter(|own| plugins[0].ids.contains_key(own.info().name)) {
            let (id, (min, max)) = (plugins[0].id(*param), param.range());
            assert_eq!(plugins[1].id(*param), id);
            for share in [0.1, 0.45, 0.8] {
                let fraction = taper::fraction(*param, taper::value(*param, share));
                let value = |plugin: &Plugin| unsafe {
                    plugin.controller.normalizedParamToPlain(id, fraction)
                };
                let [direct, framework] = plugins.each_ref().map(value);
                assert!((direct - framework).abs() < 1e-6 * f64::from(max - min), "{param:?}");
            }
        }
    }
}
