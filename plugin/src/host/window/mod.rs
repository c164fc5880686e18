//! The editor's window, which a host opens and closes many times. It belongs to the main thread.

mod app;
mod keyboard;
mod link;
mod preference;
mod repainter;
mod shield;
mod sizing;
mod system;

use super::instance::Instance;
use crate::editor::{MIN_SIZE, Memory, Stroke};
use crate::fault;
use crate::lock::lock;
use app::App;
use egui_baseview::baseview::dpi::{LogicalSize, NativeSize, PhysicalSize};
use egui_baseview::baseview::{self, ParentWindowHandle, WindowSize};
use egui_baseview::{EguiWindow, EguiWindowSettings};
use link::Link;
use preference::Preference;
use sizing::Sizing;
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

pub(super) use system::{Platform, parent};

/// Width and height as hosts count them: logical pixels on macOS, and physical ones elsewhere.
pub(super) type HostSize = [u32; 2];

/// For a thread that is on its way out.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

/// What the system's window is made of.
pub(super) struct Parts {
    pub settings: EguiWindowSettings,
    pub app: App,
}

pub(super) struct Window {
    instance: Arc<Instance>,
    /// Cloned for each call, as the host may call back in from any of them.
    open: RefCell<Option<Rc<Opened>>>,
    /// The host's word on the screen's scale.
    suggested_scale: Cell<Option<f64>>,
    /// The size that the host was given before there was a window, until that is shown.
    promised: Cell<Option<HostSize>>,
    /// Calls the host between frames, where those are painted on its own thread.
    ticker: Cell<Option<system::Ticker>>,
    /// The editor as it was when the window last closed.
    memory: Arc<Mutex<Option<Memory>>>,
    /// A window's own thread holds a clone until it ends.
    threads: Arc<()>,
}

/// One opening. Its size is agreed with the host here, and baseview is only told the outcome.
struct Opened {
    native: baseview::Window,
    link: Arc<Link>,
    request_size: Box<dyn Fn(HostSize) -> bool>,
}

impl Opened {
    fn grant_wish(&self) {
        let Some(wish) = lock(&self.link.wish).take() else { return };
        self.link.grant(wish, &self.request_size);
        self.take_the_agreed_size();
    }

    fn take_the_agreed_size(&self) -> bool {
        let [width, height] = self.link.sizing().size;
        self.native.resize(NativeSize { width, height }).is_ok()
    }
}

impl Window {
    pub fn new(instance: Arc<Instance>) -> Self {
        let (open, suggested_scale, promised, ticker, memory, threads) = Default::default();
        Self { instance, open, suggested_scale, promised, ticker, memory, threads }
    }

    fn opened(&self) -> Option<Rc<Opened>> {
        self.open.borrow().clone()
    }

    /// Opens it inside `parent`, or by itself. `request_size` asks the host for room.
    pub fn open(
        &self,
        parent: Option<ParentWindowHandle>,
        request_size: impl Fn(HostSize) -> bool + 'static,
    ) -> bool {
        self.open_with(parent, request_size, |Parts { settings, app }| {
            let note = |error| fault::note(format_args!("The window could not open: {error}."));
            EguiWindow::create(settings, app).map_err(note).ok()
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
        #[cfg(target_os = "linux")]
        system::keep_opengl_loaded();
        let planned = self.sizing();
        let link = Arc::new(Link::new(self.instance.clone(), planned, parent.is_some()));
        let app = App::new(link.clone(), self.memory.clone(), self.threads.clone());
        let Some(native) = make(Parts { settings: settings(planned, parent), app }) else {
            return false;
        };
        let opened = Rc::new(Opened { native, link, request_size: Box::new(request_size) });
        if cfg!(windows) {
            // The window has been made at its monitor's scale, whatever the host guessed.
            let scale = planned.scale_at_width(opened.native.size().physical.width);
            opened.link.set_sizing(self.planned_at(scale));
            opened.take_the_agreed_size();
        }
        self.promised.set(Some(planned.size));
        self.instance.monitor.watched.store(true, Relaxed);
        if opened.link.is_embedded {
            self.start_ticker(&opened);
        }
        self.open.replace(Some(opened));
        true
    }

    /// A host may paint or resize from inside any call, which a frame would not survive.
    fn start_ticker(&self, opened: &Rc<Opened>) {
        let (opened, waker) = (Rc::downgrade(opened), self.instance.waker.clone());
        let ticker = system::Ticker::start(move || {
            fault::guard("the window's timer", || {
                opened.upgrade().inspect(|opened| opened.grant_wish());
                waker.deliver_held();
            });
        });
        self.instance.waker.hold(ticker.is_some());
        self.ticker.set(ticker);
    }

    pub fn set_visible(&self, visible: bool) -> bool {
        let Some(opened) = self.opened() else { return false };
        let changed = if visible { opened.native.show() } else { opened.native.hide() }.is_ok();
        // Some hosts take no request before now.
        if changed && self.promised.take().is_some_and(|size| size != self.size()) {
            (opened.request_size)(self.size());
        }
        self.instance.monitor.repaint();
        changed
    }

    /// On Linux each window has a thread, which is not always joined. A host that quit or unloaded
    /// the plugin next would crash while that thread was still taking OpenGL down.
    pub fn close(&self) {
        let Some(opened) = self.open.take() else { return };
        self.instance.monitor.watched.store(false, Relaxed);
        self.ticker.take();
        // baseview raises here any panic that ended the window's thread.
        fault::guard("closing the window", || drop(opened));
        if cfg!(target_os = "linux") {
            wait_until(|| Arc::strong_count(&self.threads) == 1);
        }
        self.instance.waker.hold(false);
        self.instance.waker.wake();
    }

    #[cfg(feature = "nih-plug")]
    pub fn run_until_closed(&self) -> bool {
        let opened = self.open.take().and_then(Rc::into_inner);
        opened.is_some_and(|opened| opened.native.run_until_closed().is_ok())
    }

    /// Passes on what the editor has asked of the host.
    pub fn attend(&self) {
        self.opened().inspect(|opened| opened.grant_wish());
    }

    /// For a host that keeps the keyboard, and offers each key. True if the editor takes this one.
    pub fn offer_key(&self, stroke: Stroke, letter: Option<char>) -> bool {
        self.opened().is_some_and(|opened| opened.link.keyboard.offer(stroke, letter))
    }

    pub fn uses_key(&self, stroke: Stroke) -> bool {
        self.opened().is_some_and(|opened| opened.link.keyboard.uses(stroke))
    }

    /// False if the scale is of no use: macOS needs none, and an X11 desktop's own comes first.
    pub fn suggest_scale(&self, scale: f64) -> bool {
        let own = system::screen_scale();
        if cfg!(target_os = "macos") || !(0.25..=16.0).contains(&scale) {
            return false;
        }
        // Hosts repeat their first guess, which the open window has had the means to correct.
        let is_news = self.suggested_scale.replace(Some(scale)) != Some(scale);
        if let Some(opened) = self.opened().filter(|_| is_news && own.is_none()) {
            let wanted = Sizing::new(opened.link.sizing().chosen, scale);
            opened.link.negotiate(wanted.fitted(system::screen_size()), &opened.request_size);
            opened.take_the_agreed_size();
        }
        own.is_none_or(|own| own == scale)
    }

    /// Hosts ask for sizes before there is a window to measure.
    fn sizing(&self) -> Sizing {
        let scale = || system::screen_scale().or(self.suggested_scale.get()).unwrap_or(1.0);
        self.opened().map_or_else(|| self.planned_at(scale()), |opened| opened.link.sizing())
    }

    fn planned_at(&self, scale: f64) -> Sizing {
        let usual = Preference::load();
        let size = self.instance.song.window_size().unwrap_or(usual.size);
        Sizing::new(Preference { size, ..usual }, scale).fitted(system::screen_size())
    }

    pub fn size(&self) -> HostSize {
        self.sizing().size
    }

    /// The nearest size at which everything fits.
    pub fn constrain(&self, [width, height]: HostSize) -> HostSize {
        let least = self.sizing().least_size();
        [width.max(least[0]), height.max(least[1])]
    }

    pub fn resize(&self, size: HostSize) -> bool {
        let sizing = self.sizing().resized(size);
        let Some(opened) = self.opened() else {
            self.instance.song.set_window_size(sizing.chosen.size);
            return true;
        };
        opened.link.set_sizing(sizing);
        opened.take_the_agreed_size()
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

fn settings(sizing: Sizing, parent: Option<ParentWindowHandle>) -> EguiWindowSettings {
    let least = LogicalSize::new(MIN_SIZE.0, MIN_SIZE.1);
    let mut settings = EguiWindowSettings::new()
        .with_zoom_factor(sizing.chosen.zoom)
        .with_title("Gyre")
        .with_size(LogicalSize::<u16>::from(sizing.chosen.size))
        // A host may crop the window, and the zoom's list must then stay inside it.
        .with_min_size(parent.is_none().then_some(least))
        .with_fallback_scale_factor(sizing.scale)
        // It has no notifier to poll: see `repainter`.
        .with_repaint_poll_interval(Duration::from_secs(3600));
    if cfg!(target_os = "linux") {
        // On X11, baseview draws at the host's scale but would size the window without it.
        settings.size = PhysicalSize::<u32>::from(sizing.size).into();
    }
    settings.parent = parent;
    settings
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

fn host_size(size: WindowSize) -> HostSize {
    let NativeSize { width, height } = size.to_native_size();
    [width, height]
}

/// The host's units in one logical pixel, as baseview believes.
fn host_scale(size: WindowSize) -> f64 {
    if cfg!(target_os = "macos") { 1.0 } else { size.scale_factor }
}
