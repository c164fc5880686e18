//! Has `nice-plug-egui` make the system's window, and draw the editor in it.

use crate::fault;
use crate::host::window::Parts;
use egui::{Context, Ui};
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::{Editor, ParentWindowHandle, ResizeHint};
use nice_plug_egui::baseview::{self, HandlerError, WindowSize};
use nice_plug_egui::{
    App, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, RepaintNotifier, create_egui_editor,
};

/// The framework's editor is made anew each time, as it takes its size only when it is made.
pub(super) fn make(
    Parts { settings, app }: Parts,
    parent: Option<ParentWindowHandle>,
    context: GuiContext,
) -> Option<baseview::Window> {
    let least = settings.min_size.map(|least| least.to_logical(1.0)).unwrap_or_default();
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
    // The window agrees its size with the host by itself.
    let spawned = editor.spawn(parent, false, settings.fallback_scale_factor, context, None);
    let note = |error| fault::note(format_args!("The window could not open: {error}."));
    spawned.map(|spawned| spawned.window).map_err(note).ok()
}

struct Content<A>(A);

impl<A: App> NiceEguiApp for Content<A> {
    fn build(
        &mut self,
        ctx: Context,
        _: GuiContext,
        frame: &mut Frame,
    ) -> Result<(), HandlerError> {
        self.0.build(ctx, frame)
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        self.0.ui(ui, frame);
    }

    fn resized(&mut self, size: WindowSize) {
        self.0.resized(size);
    }
}
