//! The editor's life in each format, twice over, as a host reopens it.

use crate::desktop::Frame;
use crate::{clap_host, vst3_host};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, PluginGui, Window};
use vst3::ComPtr;
use vst3::Steinberg::Vst::IEditControllerTrait;
use vst3::Steinberg::{IPlugViewTrait, kPlatformTypeNSView, kResultOk};

pub fn opens_paints_and_closes() {
    // Gyre keeps its panics from the host, but not from this hook.
    std::panic::set_hook(Box::new(|panic| {
        eprintln!("{panic}");
        std::process::exit(1);
    }));
    crate::desktop::start();
    let mut clap = clap_host::Plugin::new(clap_host::EFFECT);
    let vst3 = vst3_host::Plugin::new(vst3_host::SYNTH);
    for _ in 0..2 {
        in_clap(&mut clap);
        in_vst3(&vst3);
    }
    println!("The editor opened, painted and closed twice in CLAP and in VST3.");
}

fn in_clap(plugin: &mut clap_host::Plugin) {
    let (frame, gui, api_type) = (Frame::new(), plugin.extension::<PluginGui>(), GuiApiType::COCOA);
    let handle = plugin.instance.plugin_handle();
    gui.create(&handle, GuiConfiguration { api_type, is_floating: false }).unwrap();
    unsafe { gui.set_parent(&handle, Window::from_generic_ptr(api_type, frame.view())) }.unwrap();
    gui.show(&handle).unwrap();
    frame.await_paint();
    gui.destroy(&handle);
    frame.assert_empty();
}

fn in_vst3(plugin: &vst3_host::Plugin) {
    let frame = Frame::new();
    let view = unsafe { ComPtr::from_raw(plugin.controller.createView(c"editor".as_ptr())) };
    let view = view.unwrap();
    assert_eq!(unsafe { view.attached(frame.view(), kPlatformTypeNSView) }, kResultOk);
    frame.await_paint();
    assert_eq!(unsafe { view.removed() }, kResultOk);
    frame.assert_empty();
}
