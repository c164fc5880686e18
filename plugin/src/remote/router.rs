//! Takes each message to the instances that it is for.

use super::member::Member;
use super::{Remote, RemotePreferences, RemoteStatus};
use gyre_formats::Error;
use gyre_formats::osc::{Message, Tracker};
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A query for everything of 128 objects has 1,920 replies. More than this in a second is a flood.
const MOST_REPLIES: usize = 4096;
/// For this long, an instance's own last message is shown in place of any other on its port.
const OWN_MESSAGE_STAYS: Duration = Duration::from_secs(3);

/// A message, or what is wrong with a packet.
type Received = Arc<Result<Message, Error>>;

pub(super) struct Seat {
    pub member: Member,
    /// The last that came, and why it did nothing.
    last: Option<(Received, Option<Error>)>,
    /// When the last one for this member came.
    addressed: Option<Instant>,
}

#[derive(Default)]
pub(super) struct Router {
    pub seats: Vec<Seat>,
    preferences: RemotePreferences,
    tracker: Tracker,
    has_head: bool,
    replies_left: usize,
}

impl Router {
    pub fn admit(&mut self, remote: &Arc<Remote>) {
        if self.seat(remote).is_none() {
            self.seats.push(Seat {
                member: Member::new(remote.clone()),
                last: None,
                addressed: None,
            });
        }
    }

    /// False if it was no member.
    pub fn dismiss(&mut self, remote: &Arc<Remote>) -> bool {
        self.seats.extract_if(.., |seat| Arc::ptr_eq(&seat.member.remote, remote)).count() > 0
    }

    fn seat(&self, remote: &Arc<Remote>) -> Option<&Seat> {
        self.seats.iter().find(|seat| Arc::ptr_eq(&seat.member.remote, remote))
    }

    /// Brings every member up to date. This happens at least once a second.
    pub fn review(&mut self, preferences: RemotePreferences) {
        self.seats.iter_mut().for_each(|seat| seat.member.follow_song(&preferences));
        (self.tracker.flips, self.preferences) = (preferences.flips, preferences);
        self.replies_left = MOST_REPLIES;
        self.turn_heads();
    }

    pub fn recentre(&mut self) {
        self.tracker.recentre();
        self.turn_heads();
    }

    fn turn_heads(&self) {
        let head = self.tracker.head();
        self.seats.iter().for_each(|seat| seat.member.remote.link.set_head(head));
    }

    pub fn route(
        &mut self,
        received: Result<Message, Error>,
        port: u16,
        sender: SocketAddr,
        socket: &UdpSocket,
    ) {
        // An instance that followed its own final position would add its motion again and again.
        let is_echo = self.seats.iter().any(|seat| seat.member.sends_from(sender));
        let echo = || Error::new("Gyre sends to its own port; give the two different numbers");
        let received = Arc::new(if is_echo { Err(echo()) } else { received });
        let (message, now) = (received.as_ref().as_ref().ok(), Instant::now());

        let mut head_reply = message.and_then(|query| self.tracker.answer(query));
        let turned = match head_reply {
            Some(_) => Some(Ok(())),
            None => message.and_then(|message| self.tracker.take(message)),
        };
        if head_reply.is_none() && turned == Some(Ok(())) {
            self.has_head = true;
            self.turn_heads();
        }
        let mut answered = Vec::new();
        for seat in self.seats.iter_mut().filter(|seat| seat.member.port == port) {
            let (member, mut replies) = (&mut seat.member, Vec::from_iter(head_reply.take()));
            let outcome = message.and_then(|message| match message.is_query() {
                false => member.take(message, now),
                true if self.replies_left == 0 => None,
                true => member.answer(message).map(|own| {
                    // Instances may share an object, which has one answer.
                    replies.extend(own.into_iter().filter(|_| !answered.contains(&member.number)));
                    answered.push(member.number);
                    Ok(())
                }),
            });
            for reply in replies.into_iter().take(self.replies_left) {
                self.replies_left -= 1;
                let _ =
                    socket.send_to(&reply.into_packet(), (sender.ip(), member.options.reply_port));
            }
            match outcome.or_else(|| turned.clone().filter(|_| member.tracks_head)) {
                Some(outcome) => {
                    (seat.last, seat.addressed) =
                        (Some((received.clone(), outcome.err())), Some(now));
                }
                None if seat.addressed.is_some_and(|then| now - then < OWN_MESSAGE_STAYS) => {}
                None => (seat.last, seat.addressed) = (Some((received.clone(), None)), None),
            }
        }
    }

    /// None if it is no member.
    pub fn status(&self, remote: &Arc<Remote>) -> Option<RemoteStatus> {
        let Seat { member, last, addressed } = self.seat(remote)?;
        let last_message = last.as_ref().map(|(received, fault)| match (&**received, fault) {
            (Err(fault), _) => format!("Ignored: {fault}"),
            (Ok(message), Some(fault)) => format!("{message} (ignored: {fault})"),
            (Ok(message), None) if addressed.is_none() => format!("{message} (not for this one)"),
            (Ok(message), None) => message.to_string(),
        });
        Some(RemoteStatus {
            options: member.options,
            preferences: self.preferences.clone(),
            listening: member.listening.clone(),
            sending: member.sending(),
            last_message,
            head_degrees: self.has_head.then(|| self.tracker.degrees()),
        })
    }
}
