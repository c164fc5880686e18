#![expect(unsafe_code, reason = "the host's window is a raw handle")]

use super::MainThread;
use crate::fault;
use crate::host::window::{self, Platform};
use clack_extensions::gui::*;
use clack_plugin::prelude::*;

const EMBEDDED: GuiConfiguration<'static> = GuiConfiguration {
    api_type: match Platform::HERE {
        Platform::Win32 => GuiApiType::WIN32,
        Platform::Cocoa => GuiApiType::COCOA,
        Platform::X11 => GuiApiType::X11,
    },
    is_floating: false,
};

fn done(success: bool) -> Result<(), PluginError> {
    success.then_some(()).ok_or(PluginError::Message("the window could not do that"))
}

impl PluginGuiImpl for MainThread<'_> {
    fn is_api_supported(&self, configuration: GuiConfiguration<'_>) -> bool {
        configuration.api_type == EMBEDDED.api_type && !configuration.is_floating
    }

    fn get_preferred_api(&self) -> Option<GuiConfiguration<'_>> {
        Some(EMBEDDED)
    }

    /// The window is made once it has a parent.
    fn create(&self, configuration: GuiConfiguration<'_>) -> Result<(), PluginError> {
        done(self.is_api_supported(configuration)).inspect_err(|_| {
            fault::note(format_args!("Refused a window of the kind {configuration:?}."))
        })
    }

    fn set_parent(&self, parent: Window<'_, '_>) -> Result<(), PluginError> {
        done(parent.api_type() == EMBEDDED.api_type)?;
        // SAFETY: the host outlives the window, and keeps `parent` until it has destroyed that.
        let (host, parent): (HostSharedHandle<'static>, _) = unsafe {
            (self.host.shared().with_arbitrary_lifetime(), window::parent(parent.as_generic_ptr()))
        };
        let gui = host.get_extension::<HostGui>();
        let request_size = move |[width, height]: [u32; 2]| {
            gui.is_some_and(|gui| gui.request_resize(&host, width, height).is_ok())
        };
        // Not every host calls `show`.
        done(parent.is_some() && self.window.open(parent, request_size))?;
        self.show()
    }

    fn destroy(&self) {
        self.window.close();
        self.on_main_thread();
    }

    fn set_scale(&self, scale: f64) -> Result<(), PluginError> {
        done(self.window.suggest_scale(scale))
    }

    fn get_size(&self) -> Option<GuiSize> {
        let [width, height] = self.window.size();
        Some(GuiSize { width, height })
    }

    fn can_resize(&self) -> bool {
        true
    }

    fn get_resize_hints(&self) -> Option<GuiResizeHints> {
        Some(GuiResizeHints {
            can_resize_horizontally: true,
            can_resize_vertically: true,
            strategy: AspectRatioStrategy::Disregard,
        })
    }

    fn adjust_size(&self, size: GuiSize) -> Option<GuiSize> {
        let [width, height] = self.window.constrain([size.width, size.height]);
        Some(GuiSize { width, height })
    }

    fn set_size(&self, size: GuiSize) -> Result<(), PluginError> {
        done(self.window.resize([size.width, size.height]))
    }

    fn set_transient(&self, _: Window<'_, '_>) -> Result<(), PluginError> {
        done(false)
    }

    fn show(&self) -> Result<(), PluginError> {
        done(self.window.set_visible(true)).inspect(|()| self.wake())
    }

    fn hide(&self) -> Result<(), PluginError> {
        done(self.window.set_visible(false))
    }
}
