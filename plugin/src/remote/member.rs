//! One instance that has OSC on: a hand on its parameters, and the sender of its position.

use super::sender::Sender;
use super::{Activity, Remote, RemotePreferences};
use crate::song::OscOptions;
use gyre_dsp::engine::Param;
use gyre_formats::Error;
use gyre_formats::osc::{Message, Object, Tracker};
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

/// After this long with no message for a parameter, the hand lets go of it.
const HOLD: Duration = Duration::from_millis(250);

pub(super) struct Member {
    pub remote: Arc<Remote>,
    pub port: u16,
    /// Its object's, or 0.
    pub number: u16,
    pub tracks_head: bool,
    pub options: OscOptions,
    pub listening: Activity,
    object: Object,
    has_new_range: bool,
    /// Each with when it is let go.
    held: Vec<(Param, Instant)>,
    sender: Option<Result<Sender, String>>,
}

impl Member {
    pub fn new(remote: Arc<Remote>) -> Self {
        let options = OscOptions::default();
        let (port, number, tracks_head, listening, has_new_range, held, sender) =
            Default::default();
        let object = Object::new(number, options.range_m);
        Self {
            remote,
            port,
            number,
            tracks_head,
            options,
            listening,
            object,
            has_new_range,
            held,
            sender,
        }
    }

    pub fn follow_song(&mut self, preferences: &RemotePreferences) {
        let Remote { song, link, monitor, .. } = &*self.remote;
        let [number, port, tracks_head] = [Param::OscObject, Param::OscPort, Param::HeadTracking]
            .map(|param| song.parameters.get(param) as u16);
        (self.port, self.tracks_head, self.options) = (port, tracks_head != 0, song.osc_options());
        let is_new = std::mem::replace(&mut self.number, number) != number;
        if is_new || self.object.range_m != self.options.range_m {
            self.object = Object::new(number, self.options.range_m);
        }
        let before = self.sending();
        let open = self.sender.take().and_then(Result::ok);
        self.sender = self.options.destination.map(|to| match open {
            _ if number == 0 => Err("Nothing is sent until there is an object's number.".into()),
            Some(open) if open.destination == to && preferences.allows(to.ip()) => Ok(open),
            _ => Sender::open(to, preferences),
        });
        link.wants_position.store(self.sending() == Activity::On, SeqCst);
        monitor.repaint_if(self.sending() != before);
    }

    pub fn sending(&self) -> Activity {
        match &self.sender {
            None => Activity::Off,
            Some(Ok(_)) => Activity::On,
            Some(Err(cause)) => Activity::Failed(cause.clone()),
        }
    }

    pub fn sends_from(&self, origin: SocketAddr) -> bool {
        matches!(&self.sender, Some(Ok(sender)) if sender.origin == origin)
    }

    /// The replies to a query, unless it is for another object.
    pub fn answer(&self, query: &Message) -> Option<Vec<Message>> {
        let properties = self.object.properties(query);
        (self.number != 0 && !properties.is_empty()).then(|| {
            let settings = self.remote.song.parameters.settings();
            properties.into_iter().map(|property| self.object.get(property, &settings)).collect()
        })
    }

    /// None if it is for another object.
    pub fn take(&mut self, message: &Message, now: Instant) -> Option<Result<(), Error>> {
        let properties = Some(self.object.properties(message)).filter(|_| self.number != 0)?;
        let outcomes = properties.into_iter().map(|property| {
            let settings = self.remote.song.parameters.settings();
            let values = self.object.set(property, message, &settings)?;
            self.steer(&values, now);
            Ok(())
        });
        let outcome = outcomes.reduce(Result::or);
        if self.options.range_m != self.object.range_m {
            self.options =
                OscOptions { range_m: self.object.range_m, ..self.remote.song.osc_options() };
            self.remote.song.set_osc_options(self.options);
            self.has_new_range = true;
        }
        outcome
    }

    fn steer(&mut self, values: &[(Param, f32)], now: Instant) {
        for &(param, value) in values {
            self.held.retain(|(held, _)| *held != param);
            self.held.push((param, now + HOLD));
            self.remote.monitor.repaint_if(self.remote.song.steer(param, value));
        }
    }

    /// Lets go of what is no longer steered, and says whether the host has anything to learn.
    pub fn has_news(&mut self, now: Instant) -> bool {
        let (Remote { song, monitor, .. }, was_holding) = (&*self.remote, !self.held.is_empty());
        for (param, _) in self.held.extract_if(.., |(_, until)| *until <= now) {
            song.gestures.hold_from_afar(param, false);
            monitor.repaint();
        }
        std::mem::take(&mut self.has_new_range) || (was_holding && song.gestures.has_news())
    }

    /// Sends its position if that is due, and returns when it next is.
    pub fn send(&mut self, now: Instant) -> Option<Instant> {
        let sender = self.sender.as_mut()?.as_mut().ok()?;
        sender.tick(now, self.options.rate_hz, || {
            let (direction, distance_m) = self.remote.link.position()?;
            Some(self.object.placed_at(direction, distance_m).into_packet())
        });
        Some(sender.due)
    }
}

impl Drop for Member {
    fn drop(&mut self) {
        let Remote { song, link, .. } = &*self.remote;
        self.held.iter().for_each(|(param, _)| song.gestures.hold_from_afar(*param, false));
        link.wants_position.store(false, SeqCst);
        link.set_head(Tracker::default().head());
    }
}
