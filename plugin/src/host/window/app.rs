//! The editor, for one opening of the window.
//!
//! egui-baseview cannot be entered again during a frame, so nothing here calls the host.

use super::keyboard::KeyFilter;
use super::link::Link;
use super::preference::Preference;
use super::repainter::Repainter;
use super::shield::Shield;
use super::sizing::Sizing;
use super::system::{self, KeyRelay};
use super::{host_scale, host_size};
use crate::editor::{Editor, Memory, WindowWish};
use crate::fault;
use crate::lock::lock;
use egui::{Context, Ui, Vec2, ViewportCommand};
use egui_baseview::baseview::{HandlerError, WindowContext, WindowSize};
use egui_baseview::{Frame, KeyCapture};
use std::cell::Cell;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// A size that has stood for this long is the one that the user chose.
const SETTLING: Duration = Duration::from_millis(400);

pub(in crate::host) struct App {
    link: Arc<Link>,
    editor: Option<Editor>,
    shield: Shield,
    memory: Arc<Mutex<Option<Memory>>>,
    thread_mark: Option<Arc<()>>,
    /// The size and the zoom as of the last frame.
    shown: Preference,
    /// When `shown` changed, until it is saved.
    changed: Option<Instant>,
    /// egui's zoom factor in the last frame.
    egui_zoom: f32,
    repainter: Option<Repainter>,
    key_relay: Option<KeyRelay>,
}

impl App {
    /// On Linux, the window's thread holds `thread_mark` until it ends.
    pub(super) fn new(
        link: Arc<Link>,
        memory: Arc<Mutex<Option<Memory>>>,
        thread_mark: Arc<()>,
    ) -> Self {
        let mut editor = Editor::new(Box::new(link.instance.clone()));
        if let Some(memory) = lock(&memory).take() {
            editor = editor.with_memory(memory);
        }
        let shown = link.sizing().chosen;
        Self {
            link,
            editor: Some(editor),
            shield: Shield::default(),
            memory,
            thread_mark: Some(thread_mark),
            shown,
            changed: None,
            egui_zoom: shown.zoom,
            repainter: None,
            key_relay: None,
        }
    }

    fn set_up(&mut self, ctx: &Context, frame: &mut Frame) {
        thread_local!(static MARK: Cell<Option<Arc<()>>> = const { Cell::new(None) });
        if cfg!(target_os = "linux") {
            MARK.set(self.thread_mark.take());
        }
        frame.set_clear_color(Editor::prepare(ctx).into());
        let (window, keyboard) = (frame.baseview_window(), &self.link.keyboard);
        #[cfg(target_os = "macos")]
        system::supply_display_link(window);
        #[cfg(windows)]
        if let Some(editor) = &mut self.editor {
            editor.open_files_with(system::owned_file_dialog(window));
        }
        ctx.add_plugin(KeyFilter(keyboard.clone()));
        self.key_relay = system::relay_keys(window, keyboard.clone());
        if self.key_relay.is_none() {
            fault::note("The window's keys could not be shared with the host.");
        }
    }

    fn run_frame(&mut self, ui: &mut Ui, frame: &mut Frame) {
        let window = frame.baseview_window();
        if self.repainter.is_none() {
            self.repainter = Repainter::start(self.link.instance.clone(), window.waker());
        }
        #[cfg(target_os = "linux")]
        self.key_relay.as_ref().map(KeyRelay::pass_on);
        self.follow_zoom(ui.ctx(), window);
        self.save_when_settled(ui.ctx());

        let Self { link, editor: Some(editor), shield, shown, .. } = self else { return };
        editor.set_zoom(shown.zoom);
        if let Some(refusal) = lock(&link.refusal).take() {
            editor.warn(refusal);
        }
        let keys = shield.show(ui, |ui| {
            editor.ui(ui);
            editor.keys_in_use(ui.ctx())
        });
        if keys.is_none() {
            // Or the host would go on ignoring the automation of a knob that was being turned.
            editor.let_go();
        }
        let keys = keys.unwrap_or_default();
        link.keyboard.set_keys_in_use(keys);
        // Only on macOS does baseview pass on what is ignored.
        let capture = if keys.typing { KeyCapture::CaptureAll } else { KeyCapture::IgnoreAll };
        if let Some(wish) = editor.take_wish() {
            self.ask_for(wish, ui.ctx(), window);
        }
        frame.set_key_capture(capture);
    }

    fn ask_for(&self, wish: WindowWish, ctx: &Context, window: &WindowContext) {
        if self.link.is_embedded {
            *lock(&self.link.wish) = Some(wish);
            self.link.instance.waker.wake();
        } else {
            self.link.grant(wish, |_| true);
            self.take_the_agreed_size(ctx, window);
        }
    }

    /// egui's zoom also makes up for a scale that the host has given, and baseview has not heard of.
    fn follow_zoom(&mut self, ctx: &Context, window: &WindowContext) {
        let zoom = self.link.sizing().magnification() / host_scale(window.size());
        ctx.set_zoom_factor(zoom as f32);
        if std::mem::replace(&mut self.egui_zoom, ctx.zoom_factor()) != ctx.zoom_factor() {
            // egui-baseview would scale the window by the new zoom, though the host has done so.
            self.take_the_agreed_size(ctx, window);
        }
    }

    fn take_the_agreed_size(&self, ctx: &Context, window: &WindowContext) {
        let units_per_point = host_scale(window.size()) as f32 * self.egui_zoom;
        let size = Vec2::from(self.link.sizing().size.map(|side| side as f32)) / units_per_point;
        ctx.send_viewport_cmd(ViewportCommand::InnerSize(size));
    }

    fn notice_change(&mut self) {
        let chosen = self.link.sizing().chosen;
        if std::mem::replace(&mut self.shown, chosen) != chosen {
            self.changed = Some(Instant::now());
        }
    }

    fn save_when_settled(&mut self, ctx: &Context) {
        self.notice_change();
        if self.changed.take_if(|then| then.elapsed() >= SETTLING).is_some() {
            self.shown.save();
        } else if self.changed.is_some() {
            ctx.request_repaint_after(SETTLING);
        }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        fault::guard("closing the editor", || {
            if let Some(repainter) = self.repainter.take() {
                repainter.stop();
            }
            self.notice_change();
            self.changed.inspect(|_| self.shown.save());
            *lock(&self.memory) = self.editor.take().map(Editor::close);
        });
    }
}

/// The system calls these, and a panic that reached it would abort the host.
impl egui_baseview::App for App {
    fn build(&mut self, ctx: Context, frame: &mut Frame) -> Result<(), HandlerError> {
        fault::guard("opening the editor", || self.set_up(&ctx, frame))
            .ok_or_else(|| HandlerError::from_boxed("the editor panicked".into()))
    }

    fn ui(&mut self, ui: &mut Ui, frame: &mut Frame) {
        fault::guard("the window's frame", || self.run_frame(ui, frame));
    }

    /// Inside a host, only the host's word counts: X11 still reports old sizes after a new one.
    fn resized(&mut self, size: WindowSize) {
        fault::guard("resizing the window", || {
            if !self.link.is_embedded {
                // The scale that is reported includes egui's zoom.
                let scale = size.scale_factor / f64::from(self.egui_zoom);
                let size = WindowSize::from_physical(size.physical, scale);
                let sizing = Sizing { scale: host_scale(size), ..self.link.sizing() };
                self.link.set_sizing(sizing.resized(host_size(size)));
            }
        });
    }
}
