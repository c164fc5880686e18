//! The editor's window, which a host opens and closes many times. It belongs to the main thread.

mod app;
mod preference;
mod repainter;
mod system;

use super::instance::{Instance, MainThreadWaker};
use crate::editor::{MIN_SIZE, Memory};
use crate::lock::lock;
use app::{App, Sizing};
use egui_baseview::baseview::dpi::{LogicalSize, NativeSize, PhysicalSize};
use egui_baseview::baseview::host::{Host, HostCallbacks, HostMainThreadCaller};
use egui_baseview::baseview::{self, HandlerError, ParentWindowHandle, WindowSize};
use egui_baseview::{EguiWindow, EguiWindowSettings};
use preference::Preference;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

pub(super) use system::{Platform, parent};

/// Width and height as hosts count them: logical pixels on macOS, and physical ones elsewhere.
pub(super) type HostSize = [u32; 2];

const LARGEST_SIDE: f32 = 8192.0;
/// For a thread that is on its way out.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

/// What the system's window is made of.
pub(super) struct Parts {
    pub settings: EguiWindowSettings,
    pub app: App,
    pub resizer: Resizer,
    pub waker: MainThreadWaker,
}

pub(super) struct Window {
    instance: Arc<Instance>,
    /// Cloned for each call, as the host may call back in from any of them.
    open: RefCell<Option<Rc<baseview::Window>>>,
    /// The host's word on the screen's scale.
    suggested_scale: Cell<Option<f64>>,
    /// The size that the host was given before there was a window, until that is shown.
    promised: Cell<Option<HostSize>>,
    sizing: Arc<Sizing>,
    resizer: RefCell<Option<Resizer>>,
    /// The editor as it was when the window last closed.
    memory: Arc<Mutex<Option<Memory>>>,
    /// A window's own thread holds a clone until it ends.
    threads: Arc<()>,
}

impl Window {
    pub fn new(instance: Arc<Instance>) -> Self {
        let (open, suggested_scale, promised, sizing, resizer, memory, threads) =
            Default::default();
        Self { instance, open, suggested_scale, promised, sizing, resizer, memory, threads }
    }

    fn opened(&self) -> Option<Rc<baseview::Window>> {
        self.open.borrow().clone()
    }

    /// Opens it inside `parent`, or by itself. `request_size` asks the host for room.
    pub fn open(
        &self,
        parent: Option<ParentWindowHandle>,
        request_size: impl Fn(HostSize) -> bool + 'static,
    ) -> bool {
        self.open_with(parent, request_size, |Parts { settings, app, resizer, waker }| {
            let host = Host::new().with_callbacks(resizer).with_main_thread(waker);
            EguiWindow::create_with_host(settings, app, Some(host)).ok()
        })
    }

    /// The same, in the system's window that `make` returns.
    pub fn open_with(
        &self,
        parent: Option<ParentWindowHandle>,
        request_size: impl Fn(HostSize) -> bool + 'static,
        make: impl FnOnce(Parts) -> Option<baseview::Window>,
    ) -> bool {
        if self.opened().is_some() {
            return false;
        }
        system::keep_opengl_loaded();
        let (size, zoom) = (self.logical_size(), self.zoom());
        self.sizing.zoom.store(zoom, Relaxed);
        self.promised.set(Some(self.size()));
        let resizer = Resizer(Rc::new(request_size));
        self.resizer.replace(Some(resizer.clone()));
        let mut settings = EguiWindowSettings::new()
            .with_zoom_factor(zoom)
            .with_title("Gyre")
            .with_size(size)
            .with_min_size(Some(LogicalSize::new(MIN_SIZE.0, MIN_SIZE.1)))
            .with_fallback_scale_factor(self.suggested_scale.get())
            // It has no notifier to poll: see `repainter`.
            .with_repaint_poll_interval(Duration::from_secs(3600));
        settings.parent = parent;
        if cfg!(target_os = "linux") {
            // On X11, baseview draws at the host's scale but would size the window without it.
            settings.size = PhysicalSize::<u32>::from(self.size()).into();
        }
        let shown = Preference { size: size.cast::<u16>().into(), zoom };
        let app = App::new(
            self.instance.clone(),
            self.memory.clone(),
            self.threads.clone(),
            shown,
            self.sizing.clone(),
        );
        let window = make(Parts { settings, app, resizer, waker: self.instance.waker.clone() });
        self.instance.monitor.watched.store(window.is_some(), Relaxed);
        *self.open.borrow_mut() = window.map(Rc::new);
        self.opened().is_some()
    }

    pub fn set_visible(&self, visible: bool) -> bool {
        let change = |window: Rc<baseview::Window>| match visible {
            true => window.show().is_ok(),
            false => window.hide().is_ok(),
        };
        let changed = self.opened().is_some_and(change);
        // The host's guess at the scale may have been wrong. Some take no request before now.
        if changed && self.promised.take().is_some_and(|size| size != self.size()) {
            self.request_size(self.size());
        }
        self.instance.monitor.repaint();
        changed
    }

    /// On Linux each window has a thread, which is not always joined. A host that quit or unloaded
    /// the plugin next would crash while that thread was still taking OpenGL down.
    pub fn close(&self) {
        self.instance.monitor.watched.store(false, Relaxed);
        self.resizer.take();
        if self.open.take().is_some() && cfg!(target_os = "linux") {
            wait_until(|| Arc::strong_count(&self.threads) == 1);
        }
    }

    #[cfg(feature = "nih-plug")]
    pub fn run_until_closed(&self) -> bool {
        let window = self.open.take().and_then(Rc::into_inner);
        window.is_some_and(|window| window.run_until_closed().is_ok())
    }

    /// Passes on what the window's own thread has asked of the host.
    pub fn attend(&self) {
        self.opened().inspect(|window| window.host_main_thread_callback());
        let wanted = lock(&self.sizing.wanted).take();
        wanted.inspect(|size| self.request_size(self.zoomed(LogicalSize::new(size.x, size.y))));
    }

    fn request_size(&self, size: HostSize) {
        let resizer = self.resizer.borrow().clone();
        resizer.map(|Resizer(request_size)| request_size(size));
    }

    pub fn suggest_scale(&self, scale: f64) -> bool {
        let sane = (0.25..=16.0).contains(&scale) && cfg!(not(target_os = "macos"));
        if sane {
            self.suggested_scale.set(Some(scale));
            self.opened().map(|window| window.suggest_fallback_scale_factor(scale));
        }
        sane
    }

    fn logical_size(&self) -> LogicalSize<f32> {
        let stored = self.instance.song.window_size().unwrap_or_else(|| Preference::load().size);
        let [width, height] = stored.map(f32::from);
        let side = |side: f32, least: f32| side.clamp(least, LARGEST_SIDE);
        LogicalSize::new(side(width, MIN_SIZE.0), side(height, MIN_SIZE.1))
    }

    fn zoom(&self) -> f32 {
        self.opened().map_or_else(|| Preference::load().zoom, |_| self.sizing.zoom.load(Relaxed))
    }

    /// Hosts ask for sizes before there is a window to measure.
    fn scale(&self) -> f64 {
        let measured = self.opened().map(|window| window.size().scale_factor);
        measured.or_else(system::screen_scale).or(self.suggested_scale.get()).unwrap_or(1.0)
    }

    fn zoomed(&self, size: LogicalSize<f32>) -> HostSize {
        let zoom = self.zoom();
        let size = LogicalSize::new(size.width * zoom, size.height * zoom);
        host_size(NativeSize::from_size(size.into(), self.scale()))
    }

    pub fn size(&self) -> HostSize {
        match self.opened() {
            Some(window) => host_size(window.size().to_native_size()),
            None => self.zoomed(self.logical_size()),
        }
    }

    /// The nearest size at which everything fits.
    pub fn constrain(&self, [width, height]: HostSize) -> HostSize {
        let least = self.zoomed(LogicalSize::new(MIN_SIZE.0, MIN_SIZE.1));
        [width.max(least[0]), height.max(least[1])]
    }

    pub fn resize(&self, [width, height]: HostSize) -> bool {
        let size = NativeSize { width, height };
        let Some(window) = self.opened() else {
            let logical: [f64; 2] = size.cast::<f64>().to_logical(self.scale()).into();
            let unzoomed = |side: f64| (side / f64::from(self.zoom())).round() as u16;
            self.instance.song.set_window_size(logical.map(unzoomed));
            return true;
        };
        window.resize(size).is_ok()
    }
}

impl Drop for Window {
    fn drop(&mut self) {
        self.close();
        // A file that is being written is waited for. A dialog waits for the user and cannot be
        // closed from here, so its thread must find its code still there when it ends.
        if let Some(mut memory) = lock(&self.memory).take()
            && !wait_until(|| memory.join_file_thread())
        {
            system::keep_gyre_loaded();
        }
    }
}

fn wait_until(mut done: impl FnMut() -> bool) -> bool {
    let began = Instant::now();
    while !done() {
        if began.elapsed() > LONGEST_WAIT {
            return false;
        }
        std::thread::sleep(Duration::from_millis(1));
    }
    true
}

fn host_size(size: NativeSize<u32>) -> HostSize {
    [size.width, size.height]
}

#[derive(Clone)]
pub(super) struct Resizer(Rc<dyn Fn(HostSize) -> bool>);

impl HostCallbacks for Resizer {
    fn request_resize(&mut self, size: WindowSize) -> Result<(), HandlerError> {
        let refusal = || HandlerError::from_boxed("the host refused the size".into());
        self.0(host_size(size.to_native_size())).then_some(()).ok_or_else(refusal)
    }

    fn destroyed(&mut self) {}
}

impl HostMainThreadCaller for MainThreadWaker {
    fn call_main_thread(&mut self) {
        self.wake();
    }
}
