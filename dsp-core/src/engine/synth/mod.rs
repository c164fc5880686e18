//! Gyre Synth: notes play circular-wave voices, each in its own place.

mod channels;
mod fm;
mod phase;
mod tuning;
mod voice;

use super::{Cue, Event, MAX_VOICES, Moment, Note, Param, Readout, Stage};
use crate::Direction;
use crate::motion::{Course, Stance};
use crate::spatial::HrtfRenderer;
use channels::{Channels, Command};
use voice::{Hold, Voice, Workbench};

/// Stolen voices fade out beside the ones that took their place.
const SLOTS: usize = 2 * MAX_VOICES;

pub(super) struct Synth {
    slots: Vec<(Option<Voice>, HrtfRenderer)>,
    channels: Channels,
    bench: Workbench,
    notes_played: u64,
}

impl Synth {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            slots: (0..SLOTS).map(|_| (None, HrtfRenderer::new(rate_hz))).collect(),
            channels: Channels::default(),
            bench: Workbench::new(),
            notes_played: 0,
        }
    }

    fn voices(&self) -> impl Iterator<Item = &Voice> {
        self.slots.iter().filter_map(|(voice, _)| voice.as_ref())
    }

    pub fn is_silent(&self) -> bool {
        self.voices().next().is_none()
    }

    pub fn silence(&mut self) {
        self.slots.iter_mut().for_each(|(voice, _)| *voice = None);
        self.channels.reset();
    }

    /// Forgets the sound that is on its way through the panner.
    pub fn clear(&mut self) {
        self.slots.iter_mut().for_each(|(_, ears)| ears.clear());
    }

    pub fn follow(&mut self, cue: &Cue<'_>, course: &Course) {
        self.channels.mpe = cue.settings.is_on(Param::Mpe);
        self.channels.bend_range_st = cue.settings.number(Param::BendRange);
        self.each(Note::default(), |voice, channels| voice.follow(cue, course, channels));
    }

    pub fn handle(&mut self, event: Event, cue: &Cue<'_>, course: &Course) {
        let mut express = |note: Note, value: f32, change: fn(&mut Voice, f64)| {
            self.each(note, |voice, channels| {
                change(voice, if value.is_finite() { value.into() } else { 0.0 });
                voice.steer(cue, channels);
            });
        };
        match event {
            Event::NoteTuning(note, semitones) => {
                express(note, semitones, |voice, value| voice.detune_st = value)
            }
            Event::NotePan(note, pan) => {
                express(note, pan, |voice, value| voice.pan = value.clamp(-1.0, 1.0))
            }
            Event::NoteVolume(note, gain) => {
                express(note, gain, |voice, value| voice.gain = value.clamp(0.0, 4.0))
            }
            Event::NoteOn(note, velocity) => self.start(note, velocity, cue, course),
            Event::NoteOff(note) => self.each(note, |voice, channels| {
                match voice.earlier_notes.checked_sub(1).filter(|_| note.key.is_some()) {
                    Some(fewer) => voice.earlier_notes = fewer,
                    None => voice.key_up(cue, channels),
                }
            }),
            Event::Choke(note) => self.each(note, |voice, _| voice.choke(cue)),
            Event::Bend(channel, _) | Event::Pressure(channel, _) | Event::Control(channel, ..) => {
                let (reached, command) = self.channels.handle(channel, event);
                self.each(Note::default(), |voice, channels| {
                    if reached[usize::from(voice.channel)] {
                        match command {
                            Some(Command::AllSoundOff) => voice.choke(cue),
                            Some(Command::Release) => voice.release(cue),
                            Some(Command::AllNotesOff) => voice.key_up(cue, channels),
                            None if voice.hold == Hold::Pedal => voice.key_up(cue, channels),
                            None => {}
                        }
                        voice.steer(cue, channels);
                    }
                });
            }
        }
    }

    fn each(&mut self, note: Note, mut act: impl FnMut(&mut Voice, &Channels)) {
        let voices = self.slots.iter_mut().filter_map(|(voice, _)| voice.as_mut());
        voices.filter(|voice| voice.answers_to(note)).for_each(|voice| act(voice, &self.channels));
    }

    fn start(&mut self, note: Note, velocity: f32, cue: &Cue<'_>, course: &Course) {
        let Some(key) = note.key.filter(|key| tuning::key_hz(*key, cue).is_some()) else { return };
        let channel = note.channel.unwrap_or(0) % 16;
        // Without an id, the key's next note-off could not tell two notes apart.
        let mut earlier_notes = 0_u8;
        self.each(Note::midi(channel, key), |voice, _| {
            if note.id.is_none() || note.id == voice.id || voice.hold == Hold::Pedal {
                if voice.hold == Hold::Key {
                    earlier_notes =
                        earlier_notes.saturating_add(voice.earlier_notes).saturating_add(1);
                }
                voice.release(cue);
            }
        });
        let now = cue.clock.now();
        if self.voices().filter(|voice| voice.counts(now)).count() >= MAX_VOICES {
            let voices = self.slots.iter_mut().filter_map(|(voice, _)| voice.as_mut());
            if let Some(victim) =
                voices.filter(|voice| voice.counts(now)).min_by_key(|voice| voice.worth())
            {
                victim.choke(cue);
            }
        }
        self.notes_played += 1;
        let worth = |voice: &Voice| (voice.counts(now), voice.worth());
        if let Some((slot, ears)) =
            self.slots.iter_mut().min_by_key(|(voice, _)| voice.as_ref().map(worth))
        {
            let voice =
                slot.insert(Voice::new(channel, key, note.id, velocity, self.notes_played, cue));
            voice.earlier_notes = earlier_notes;
            voice.follow(&Cue { fresh: true, ..*cue }, course, &self.channels);
            ears.clear();
        }
    }

    pub fn render(&mut self, stage: &mut Stage, moment: &Moment<'_>) {
        stage.course.aim_home(&mut self.bench.home, moment.frames);
        let head_tail_frames = stage.panner.head_tail_frames();
        for (slot, ears) in &mut self.slots {
            if let Some(voice) = slot {
                voice.render(&mut self.bench, ears, stage, moment);
                slot.take_if(|voice| voice.is_over(moment, head_tail_frames));
            }
        }
    }

    pub fn describe(&self, readout: &mut Readout, course: &Course, now: i64) {
        for (shown, voice) in
            readout.voices.iter_mut().zip(self.voices().filter(|voice| voice.counts(now)))
        {
            *shown = Some((voice.heard.place.into(), voice.heard.gain));
        }
        match self.voices().max_by_key(|voice| voice.serial) {
            Some(newest) => newest.describe(readout, now),
            None => {
                readout.position =
                    Direction::from_vector(course.aim_at(&Stance::HOME, 0.0, 0).into())
            }
        }
    }
}
