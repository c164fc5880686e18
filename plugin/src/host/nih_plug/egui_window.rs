//! Has `nice-plug-egui` make the system's window, and draw the editor in it.

use crate::host::instance::MainThreadWaker;
use crate::host::window::Parts;
use egui::{Context, Ui};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::Size;
use nice_plug::editor::{
    Editor, HostCallbacks, HostMainThreadCaller, HostMethods, ParentWindowHandle, ResizeHint,
};
use nice_plug_egui::baseview::{self, HandlerError, WindowSize};
use nice_plug_egui::{
    App, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier, create_egui_editor,
};
use std::error::Error;

/// The framework's editor is made anew each time, as it takes its size only when it is made.
pub(super) fn make(
    Parts { settings, app, resizer, waker }: Parts,
    parent: Option<ParentWindowHandle>,
    context: GuiContext,
) -> Option<baseview::Window> {
    let least = settings.min_size?.to_logical(1.0);
    let editor = create_egui_editor(
        EguiEditorState::from_size(settings.size, settings.zoom_factor),
        RepaintNotifier::new(),
        EguiNiceSettings {
            title: settings.title,
            graphics: settings.graphics,
            resize_hint: ResizeHint::RESIZABLE.with_min_logical_size(least),
            repaint_poll_interval: settings.repaint_poll_interval,
        },
        Content(app),
    )?;
    let host =
        HostMethods { callbacks: Box::new(Resizer(resizer)), main_thread_caller: Box::new(waker) };
    let spawned = editor.spawn(parent, false, settings.fallback_scale_factor, context, Some(host));
    spawned.ok().map(|spawned| spawned.window)
}

struct Content<A>(A);

impl<A: App> NiceEguiApp for Content<A> {
    fn build(&mut self, ctx: Context, _: GuiContext, frame: &mut Frame) -> Result<(), HandlerError> {
        self.0.build(ctx, frame)
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        self.0.ui(ui, frame);
    }

    fn resized(&mut self, size: WindowSize) {
        self.0.resized(size);
    }

    fn zoom_factor_changed(&mut self, zoom: f32) {
        self.0.zoom_factor_changed(zoom);
    }
}

struct Resizer<R>(R);

impl<R: baseview::host::HostCallbacks> HostCallbacks for Resizer<R> {
    fn request_resize(&mut self, size: Size, scale: f64) -> Result<(), Box<dyn Error>> {
        let size = WindowSize::from_physical(size.to_physical(scale), scale);
        self.0.request_resize(size).map_err(|refusal| refusal.to_string().into())
    }

    fn destroyed(&mut self) {
        self.0.destroyed();
    }
}

impl HostMainThreadCaller for MainThreadWaker {
    fn call_main_thread(&mut self) {
        self.wake();
    }
}
