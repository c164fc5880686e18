//! The editor, for one opening of the window.

use super::preference::Preference;
use super::repainter::Repainter;
use crate::editor::{Editor, Memory};
use crate::host::instance::Instance;
use crate::lock::lock;
use atomic_float::AtomicF32;
use egui::{Context, EventFilter, Id, Rect, Sense, Ui, Vec2, ViewportCommand};
use egui_baseview::baseview::{HandlerError, WindowSize};
use egui_baseview::{Frame, KeyCapture};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// A size that has stood for this long is the one that the user chose.
const SETTLING: Duration = Duration::from_millis(400);

/// What the main thread knows of an open window.
#[derive(Default)]
pub(super) struct Sizing {
    pub zoom: AtomicF32,
    /// The size that the user has just asked for, before the zoom.
    pub wanted: Mutex<Option<Vec2>>,
}

pub(in crate::host) struct App {
    instance: Arc<Instance>,
    editor: Option<Editor>,
    memory: Arc<Mutex<Option<Memory>>>,
    thread_mark: Option<Arc<()>>,
    shown: Preference,
    /// When `shown` changed, until it is saved.
    changed: Option<Instant>,
    sizing: Arc<Sizing>,
    repainter: Option<Repainter>,
}

impl App {
    /// On Linux, the window's thread holds `thread_mark` until it ends.
    pub(super) fn new(
        instance: Arc<Instance>,
        memory: Arc<Mutex<Option<Memory>>>,
        thread_mark: Arc<()>,
        shown: Preference,
        sizing: Arc<Sizing>,
    ) -> Self {
        let mut editor = Editor::new(Box::new(instance.clone()));
        if let Some(memory) = lock(&memory).take() {
            editor = editor.with_memory(memory);
        }
        Self {
            instance,
            editor: Some(editor),
            memory,
            thread_mark: Some(thread_mark),
            shown,
            changed: None,
            sizing,
            repainter: None,
        }
    }

    /// GTK hosts, such as Ardour, keep a child window from resizing itself, and so would never
    /// hear of it. So on X11 the host is asked as well.
    fn ask_for(&self, size: Vec2) {
        if cfg!(target_os = "linux") {
            *lock(&self.sizing.wanted) = Some(size);
            self.instance.waker.wake();
        }
    }

    fn show_as(&mut self, shown: Preference) {
        if std::mem::replace(&mut self.shown, shown) != shown {
            self.changed = Some(Instant::now());
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        if let Some(repainter) = self.repainter.take() {
            repainter.stop();
        }
        self.changed.inspect(|_| self.shown.save());
        *lock(&self.memory) = self.editor.take().map(Editor::close);
    }
}

impl egui_baseview::App for App {
    fn build(&mut self, ctx: Context, frame: &mut Frame) -> Result<(), HandlerError> {
        thread_local!(static MARK: Cell<Option<Arc<()>>> = const { Cell::new(None) });
        if cfg!(target_os = "linux") {
            MARK.set(self.thread_mark.take());
        }
        frame.set_clear_color(Editor::prepare(&ctx).into());
        Ok(())
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        if self.repainter.is_none() {
            self.repainter =
                Repainter::start(self.instance.clone(), frame.baseview_window().waker());
        }
        if let Some(editor) = &mut self.editor {
            editor.ui(ui);
            frame.set_key_capture(key_capture(ui, editor));
        }
        for command in ui.ctx().viewport(|viewport| viewport.commands.clone()) {
            if let ViewportCommand::InnerSize(size) = command {
                self.ask_for(size);
            }
        }
        if self.changed.take_if(|then| then.elapsed() >= SETTLING).is_some() {
            self.shown.save();
        } else if self.changed.is_some() {
            ui.ctx().request_repaint_after(SETTLING);
        }
    }

    fn resized(&mut self, size: WindowSize) {
        let size = size.logical.cast::<u16>().into();
        self.instance.song.set_window_size(size);
        self.show_as(Preference { size, ..self.shown });
    }

    fn zoom_factor_changed(&mut self, zoom: f32) {
        self.sizing.zoom.store(zoom, Relaxed);
        self.ask_for(self.shown.size.map(f32::from).into());
        self.show_as(Preference { zoom, ..self.shown });
    }
}

/// The host keeps every key that the editor has no use for, the space bar above all. It must not
/// also get those that the editor acts on, or Delete would take a point and the track with it.
fn key_capture(ui: &Ui, editor: &Editor) -> KeyCapture {
    // The window keeps a key from the host only while some widget has the focus.
    let keys = ui.interact(Rect::ZERO, Id::unique("keys"), Sense::focusable_noninteractive());
    if ui.memory(|memory| memory.focused().is_none()) {
        keys.request_focus();
    }
    // Or the arrows would hand the focus to a button, for the space bar to press.
    let arrows =
        EventFilter { horizontal_arrows: true, vertical_arrows: true, ..EventFilter::default() };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(keys.id, arrows));
    if ui.ctx().text_edit_focused() {
        return KeyCapture::CaptureAll;
    }
    let wanted: &[&str] = match ui.input(|input| input.modifiers.command) {
        true => &["z", "Z", "y", "a", "c", "x", "v"],
        false if editor.has_selection() => &["Delete", "Backspace"],
        false => &[],
    };
    KeyCapture::CaptureKeys(wanted.iter().filter_map(|key| key.parse().ok()).collect())
}
