//! OSC: instances follow ADM-OSC objects and a head tracker, and send their positions.
//!
//! All the instances that have it on share one hub. While there are none, no thread or socket exists.

mod hub;
mod listener;
mod member;
mod preferences;
mod router;
mod sender;
mod status;

pub use preferences::RemotePreferences;
pub use status::{Activity, RemoteCommand, RemoteStatus};

use crate::audio::{Monitor, RemoteLink};
use crate::lock::lock;
use crate::song::Song;
use gyre_dsp::engine::Param;
use hub::Hub;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

/// No thread of the hub takes this lock, so they can be joined under it.
static HUB: Mutex<Option<Hub>> = Mutex::new(None);

/// One instance's end.
pub(crate) struct Remote {
    pub link: Arc<RemoteLink>,
    song: Arc<Song>,
    monitor: Arc<Monitor>,
    /// Asks the host to look for gestures.
    wake_host: Box<dyn Fn() + Send + Sync>,
    closed: AtomicBool,
}

impl Remote {
    pub fn new(
        song: Arc<Song>,
        monitor: Arc<Monitor>,
        wake_host: impl Fn() + Send + Sync + 'static,
    ) -> Arc<Self> {
        let (link, closed) = Default::default();
        Arc::new(Self { link, song, monitor, wake_host: Box::new(wake_host), closed })
    }

    /// Opens and closes what the song now asks for. Any thread but the audio thread may.
    pub fn follow_song(self: &Arc<Self>) {
        let mut hub = lock(&HUB);
        let is_on = |param| self.song.parameters.get(param) != 0.0;
        if (is_on(Param::OscObject) || is_on(Param::HeadTracking)) && !self.closed.load(SeqCst) {
            hub.get_or_insert_with(Hub::start).admit(self);
        } else {
            hub.take_if(|hub| hub.dismiss(self) == 0);
        }
    }

    /// For good. On return no thread calls on this instance, and a port that it alone used is free.
    pub fn close(self: &Arc<Self>) {
        self.closed.store(true, SeqCst);
        self.follow_song();
    }

    pub fn status(self: &Arc<Self>) -> RemoteStatus {
        let status = lock(&HUB).as_ref().and_then(|hub| hub.router().status(self));
        RemoteStatus { options: self.song.osc_options(), ..status.unwrap_or_default() }
    }

    pub fn obey(self: &Arc<Self>, command: RemoteCommand) -> Result<(), gyre_formats::Error> {
        match command {
            RemoteCommand::SetOptions(options) => self.song.set_osc_options(options),
            RemoteCommand::SetPreferences(preferences) => preferences.save()?,
            RemoteCommand::Recentre => lock(&HUB).iter().for_each(|hub| hub.router().recentre()),
        }
        self.follow_song();
        Ok(())
    }
}
