use super::Note;
use super::channels::{Channels, Steering};

/// What keeps a voice going. Those further up are stolen first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hold {
    Choked,
    Released,
    Pedal,
    Key,
}

/// A sounding note, as MIDI knows it.
pub(crate) struct NoteState {
    pub channel: u8,
    pub key: u8,
    pub id: Option<i32>,
    pub velocity: f64,
    pub hold: Hold,
    /// Notes on the same key that it took over from, and whose note-offs are yet to come.
    pub earlier_notes: u8,
    pub expression: Steering,
    /// What its own channel does to it, and whether that is a member of an MPE zone.
    own: (Steering, bool),
}

impl NoteState {
    pub fn new(channel: u8, key: u8, id: Option<i32>, velocity: f32) -> Self {
        let velocity = if velocity > 0.0 { velocity.min(1.0).into() } else { 0.0 };
        let (expression, own) = (Steering::NONE, (Steering::NONE, false));
        Self { channel, key, id, velocity, hold: Hold::Key, earlier_notes: 0, expression, own }
    }

    pub fn answers_to(&self, note: Note) -> bool {
        let same_id = note.id.zip(self.id).is_none_or(|(one, other)| one == other);
        let named = note.key.is_some() || note.id.is_none() || self.id.is_some();
        same_id
            && named
            && note.key.is_none_or(|key| key == self.key)
            && note.channel.is_none_or(|channel| channel % 16 == self.channel)
    }

    pub fn steering(&mut self, channels: &Channels) -> Steering {
        let manager = channels.manager(self.channel);
        // Once its key is up, a member channel's controllers belong to the next note.
        if self.hold == Hold::Key || !self.own.1 {
            self.own = (channels.steering(self.channel), manager.is_some());
        }
        let zone = manager.map_or(Steering::NONE, |manager| channels.steering(manager));
        self.own.0.with(zone).with(self.expression)
    }
}
