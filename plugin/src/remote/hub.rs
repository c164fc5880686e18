//! The ports that the instances share, and the thread that does whatever has a time.

use super::listener::Listener;
use super::member::Member;
use super::router::Router;
use super::{Activity, Remote, RemotePreferences};
use crate::lock::lock;
use gyre_formats::osc;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, ErrorKind};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// How often a taken port is tried again, and the user's settings are read: another process may
/// have changed them.
const REVIEW: Duration = Duration::from_secs(1);
/// Hosts are called once a tick, however fast messages come.
const LONGEST_TICK: Duration = Duration::from_millis(25);

#[derive(Default)]
struct Shared {
    /// Locked before the router. No listener's thread takes it, so they can be joined under it.
    listeners: Mutex<BTreeMap<u16, Listener>>,
    router: Arc<Mutex<Router>>,
    quit: AtomicBool,
}

pub(super) struct Hub {
    shared: Arc<Shared>,
    /// None if the system had no thread to spare. It then has none for a port either, which is shown.
    timer: Option<JoinHandle<()>>,
}

impl Hub {
    pub fn start() -> Self {
        let shared = Arc::<Shared>::default();
        let own = shared.clone();
        let timer = thread::Builder::new().name("gyre-osc".into()).spawn(move || own.keep_time());
        Self { shared, timer: timer.ok() }
    }

    pub fn router(&self) -> MutexGuard<'_, Router> {
        lock(&self.shared.router)
    }

    /// Makes it a member if it is none, and follows its song.
    pub fn admit(&self, remote: &Arc<Remote>) {
        self.router().admit(remote);
        self.shared.review();
    }

    /// Returns how many members are left.
    pub fn dismiss(&self, remote: &Arc<Remote>) -> usize {
        let was_member = self.router().dismiss(remote);
        if was_member {
            self.shared.review();
        }
        self.router().seats.len()
    }
}

impl Drop for Hub {
    fn drop(&mut self) {
        self.shared.quit.store(true, SeqCst);
        if let Some(timer) = self.timer.take() {
            timer.thread().unpark();
            let _ = timer.join();
        }
    }
}

impl Shared {
    fn keep_time(&self) {
        let mut reviewed = Instant::now();
        while !self.quit.load(SeqCst) {
            if reviewed.elapsed() >= REVIEW {
                self.review();
                reviewed = Instant::now();
            }
            let (now, mut router) = (Instant::now(), lock(&self.router));
            let due = router.seats.iter_mut().filter_map(|seat| seat.member.send(now));
            let next = due.fold(now + LONGEST_TICK, Instant::min);
            let news = |member: &mut Member| member.has_news(now).then(|| member.remote.clone());
            let with_news: Vec<_> =
                router.seats.iter_mut().filter_map(|seat| news(&mut seat.member)).collect();
            // Not under the lock, as the host may call back in.
            drop(router);
            with_news.iter().for_each(|remote| (remote.wake_host)());
            thread::park_timeout(next.saturating_duration_since(Instant::now()));
        }
    }

    /// Opens the ports that members want, and closes the rest.
    fn review(&self) {
        let mut listeners = lock(&self.listeners);
        let preferences = RemotePreferences::load();
        let other_devices = preferences.other_devices;
        let mut router = lock(&self.router);
        router.review(preferences);
        let wanted: BTreeSet<u16> = router.seats.iter().map(|seat| seat.member.port).collect();
        drop(router);

        listeners.retain(|port, open| wanted.contains(port) && open.other_devices == other_devices);
        for port in wanted {
            let open = listeners.remove(&port).map_or_else(|| self.listen(port, other_devices), Ok);
            let activity = match open.map(|open| listeners.insert(port, open)) {
                Ok(_) => Activity::On,
                Err(error) if error.kind() == ErrorKind::AddrInUse => Activity::Failed(format!(
                    "Another program has port {port}. Close it, or choose another port."
                )),
                Err(error) => Activity::Failed(format!("Port {port} cannot be opened: {error}.")),
            };
            for member in lock(&self.router).seats.iter_mut().map(|seat| &mut seat.member) {
                if member.port == port && member.listening != activity {
                    member.listening = activity.clone();
                    member.remote.monitor.repaint();
                }
            }
        }
    }

    fn listen(&self, port: u16, other_devices: bool) -> io::Result<Listener> {
        let router = self.router.clone();
        Listener::open(port, other_devices, move |packet, sender, socket| {
            osc::messages(packet).for_each(|own| lock(&router).route(own, port, sender, socket));
        })
    }
}
