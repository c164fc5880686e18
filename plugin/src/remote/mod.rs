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
#[cfg(windows)]
mod taken;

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

    /// For good. On return a port that it alone used is free.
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

#[cfg(test)]
mod tests {
    use super::*;
    use gyre_dsp::engine::Scope;
    use std::net::UdpSocket;
    use std::time::Duration;

    #[test]
    fn the_status_tells_of_a_taken_port_and_then_of_each_message() {
        let [other, console] = [(); 2].map(|()| UdpSocket::bind("127.0.0.1:0").unwrap());
        let address = other.local_addr().unwrap();
        let song = Arc::new(Song::new(Scope::Effect));
        song.parameters.set(Param::OscPort, address.port().into());
        song.parameters.set(Param::OscObject, 1.0);
        let remote = Remote::new(song, Arc::default(), || {});
        let comes = |holds: &dyn Fn(RemoteStatus) -> bool| {
            let looks = (0..2000).inspect(|_| std::thread::sleep(Duration::from_millis(5)));
            looks.map(|_| remote.status()).any(holds)
        };
        remote.follow_song();
        let Activity::Failed(words) = remote.status().listening else { panic!("it is taken") };
        assert!(words.starts_with(&format!("Another program has port {}.", address.port())));
        drop(other);
        assert!(comes(&|status| status.listening == Activity::On));
        for (packet, shown) in [
            (&b"/adm"[..], "Ignored: a packet is not valid OSC"),
            (b"/adm/obj/2/w\0\0\0\0,T\0\0", "/adm/obj/2/w 1 (not for this one)"),
            (b"/adm/obj/1/w\0\0\0\0,TT\0", "/adm/obj/1/w 1 1 (ignored: it needs 1 number)"),
            (b"/adm/obj/1/w\0\0\0\0,T\0\0", "/adm/obj/1/w 1"),
        ] {
            console.send_to(packet, address).unwrap();
            assert!(comes(&|status| status.last_message.as_deref() == Some(shown)), "{shown}");
        }
        remote.close();
        assert_eq!(remote.status(), RemoteStatus::default());
    }
}
