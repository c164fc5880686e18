//! Gyre's window, as the framework's editor.

use super::egui_window;
use super::news::News;
use crate::fault;
use crate::host::instance::Instance;
use crate::host::vst3::keys::OfferedKey;
use crate::host::window::{HostSize, Window};
use egui_baseview::baseview;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize, PhysicalSize};
use nice_plug::editor::{
    self, EditorHandle, HostCallbacks, HostMainThreadCaller, HostMethods, Modifiers,
    ParentWindowHandle, ResizeHint, SpawnedEditor, VirtualKeyCode,
};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;
use std::{error, fmt};
use vst3::Steinberg::VirtualKeyCodes_::KEY_F12;

#[derive(Clone)]
pub(super) struct Editor {
    window: Rc<Window>,
    news: Arc<News>,
}

// SAFETY: both formats call an editor only on the main thread, and a closed window holds nothing
// that belongs to a thread.
#[expect(unsafe_code, reason = "the framework keeps the editor beside the plugin")]
unsafe impl Send for Editor {}

impl Editor {
    pub fn new(instance: Arc<Instance>, news: Arc<News>) -> Self {
        Self { window: Rc::new(Window::new(instance)), news }
    }
}

impl editor::Editor for Editor {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        scale: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn error::Error>> {
        scale.map(|scale| self.window.suggest_scale(scale));
        let (callbacks, main_thread) =
            host.map(|host| (host.callbacks, host.main_thread_caller)).unzip();
        let opening = Opening {
            editor: self.clone(),
            context,
            callbacks: Rc::new(RefCell::new(callbacks)),
            main_thread: Cell::new(main_thread),
        };
        if !wait_for_parent {
            opening.open(parent)?;
        }
        Ok(SpawnedEditor { handle: Handle(self.clone()), window: opening })
    }

    fn size(&self) -> NativeSize<u32> {
        let [width, height] = self.window.size();
        NativeSize { width, height }
    }

    fn resize_hint(&self) -> ResizeHint {
        ResizeHint::RESIZABLE
    }
}

/// One opening of the editor. The framework drops it to close the window.
pub(super) struct Opening {
    editor: Editor,
    context: GuiContext,
    /// The standalone has neither of these.
    callbacks: Rc<RefCell<Option<Box<dyn HostCallbacks>>>>,
    main_thread: Cell<Option<Box<dyn HostMainThreadCaller>>>,
}

impl Opening {
    fn open(&self, parent: Option<ParentWindowHandle>) -> Result<(), Refused> {
        let callbacks = self.callbacks.clone();
        let request_size = move |size: HostSize| {
            let size = match cfg!(target_os = "macos") {
                true => LogicalSize::<u32>::from(size).into(),
                false => PhysicalSize::<u32>::from(size).into(),
            };
            let Ok(mut callbacks) = callbacks.try_borrow_mut() else { return false };
            callbacks.as_mut().is_none_or(|host| host.request_resize(size, 1.0).is_ok())
        };
        let make = |parts| egui_window::make(parts, parent, self.context.clone());
        let parent = parent.as_ref().map(baseview::ParentWindowHandle::from_window);
        done(self.editor.window.open_with(parent, request_size, make))
    }
}

impl Drop for Opening {
    fn drop(&mut self) {
        fault::guard("closing the editor", || self.editor.news.editor_closed());
        self.editor.window.close();
    }
}

/// The framework passes keys to this alone.
pub(super) struct Handle(Editor);

impl EditorHandle for Handle {
    type Window = Opening;
    type Error = Refused;

    fn run_until_closed(opening: Opening) -> Result<(), Refused> {
        // The framework has taken Ctrl+C, and heeds it only when there is no window.
        #[cfg(unix)]
        #[expect(unsafe_code, reason = "a system call")]
        // SAFETY: this installs no handler, and only the standalone gets here.
        unsafe {
            libc::signal(libc::SIGINT, libc::SIG_DFL)
        };
        done(opening.editor.window.run_until_closed())
    }

    fn set_parent(&self, parent: ParentWindowHandle, opening: &Opening) -> Result<(), Refused> {
        // Not every host calls `show`.
        opening.open(Some(parent)).and_then(|()| self.show(opening))
    }

    fn show(&self, opening: &Opening) -> Result<(), Refused> {
        done(opening.editor.window.set_visible(true))?;
        // Not sooner: the framework panics if it is called while it opens a VST3 editor.
        if let Some(main_thread) = opening.main_thread.take() {
            opening.editor.news.editor_opened(opening.context.clone(), main_thread);
        }
        Ok(())
    }

    fn hide(&self, opening: &Opening) -> Result<(), Refused> {
        done(opening.editor.window.set_visible(false))
    }

    fn set_size(&self, size: NativeSize<u32>, opening: &Opening) -> Result<(), Refused> {
        done(opening.editor.window.resize([size.width, size.height]))
    }

    fn adjust_size(&self, size: NativeSize<u32>, opening: &Opening) -> Option<NativeSize<u32>> {
        let [width, height] = opening.editor.window.constrain([size.width, size.height]);
        Some(NativeSize { width, height })
    }

    fn set_fallback_scale_factor(&self, scale: f64, opening: &Opening) -> Result<(), Refused> {
        done(opening.editor.window.suggest_scale(scale))
    }

    fn host_main_thread_callback(&self, opening: &Opening) {
        opening.editor.window.attend();
        opening.editor.news.attend(&opening.context);
    }

    fn on_virtual_key_from_host(
        &self,
        key: VirtualKeyCode,
        is_down: bool,
        held: Modifiers,
    ) -> bool {
        // The framework's keys are VST3's in their order, which counts from 1. So are its modifiers.
        const { assert!(VirtualKeyCode::F12 as i16 + 1 == KEY_F12 as i16) };
        let OfferedKey { stroke, letter } = OfferedKey::new(0, key as i16 + 1, held.bits().into());
        if is_down {
            self.0.window.offer_key(stroke, letter)
        } else {
            self.0.window.uses_key(stroke)
        }
    }

    // The instance repaints for these by itself.
    fn param_value_changed(&self, _: &str, _: f32) {}
    fn param_modulation_changed(&self, _: &str, _: f32) {}
}

#[derive(Debug)]
pub(super) struct Refused;

impl fmt::Display for Refused {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the window could not do that")
    }
}

impl error::Error for Refused {}

fn done(success: bool) -> Result<(), Refused> {
    success.then_some(()).ok_or(Refused)
}
