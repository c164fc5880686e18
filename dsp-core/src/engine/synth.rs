use super::context::Context;
use super::mixer::Mixer;
use super::readout::SLOTS;
use super::voice::{Scratch, Voice};
use super::{Event, MAX_VOICES, Note, Param, Readout};
use crate::midi::{Channels, Command, Hold, NoteState};
use crate::motion::Pose;
use crate::oscillator::FmControls;
use crate::parameter::key_hz;
use crate::signal::Chunk;
use crate::song::Onset;

/// Gyre Synth: gives notes to voices.
pub(super) struct Synth {
    voices: Vec<Voice>,
    sounding: [bool; SLOTS],
    channels: Channels,
    scratch: Scratch,
    notes_played: u64,
}

impl Synth {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            voices: (0..SLOTS).map(|_| Voice::new(rate_hz)).collect(),
            sounding: [false; SLOTS],
            channels: Channels::default(),
            scratch: (FmControls::new(rate_hz), Chunk::SILENT),
            notes_played: 0,
        }
    }

    fn voices(&self) -> impl Iterator<Item = (usize, &Voice)> {
        self.voices.iter().enumerate().filter(|(slot, _)| self.sounding[*slot])
    }

    fn each(&mut self, note: Note, mut act: impl FnMut(&mut Voice, &Channels)) {
        let voices = self.voices.iter_mut().zip(self.sounding);
        for (voice, _) in
            voices.filter(|(voice, sounding)| *sounding && voice.note.answers_to(note))
        {
            act(voice, &self.channels);
        }
    }

    pub fn is_silent(&self) -> bool {
        !self.sounding.contains(&true)
    }

    pub fn silence(&mut self) {
        self.sounding.fill(false);
        self.channels.reset();
    }

    pub fn update_space(&mut self, onset: Onset) {
        self.each(Note::default(), |voice, _| voice.chain.update_space(onset));
    }

    pub fn update(&mut self, context: &Context, mixer: &Mixer, onset: Onset) {
        self.channels.mpe = context.settings.is_on(Param::Mpe);
        self.channels.bend_range_st = context.settings.number(Param::BendRange);
        self.each(Note::default(), |voice, channels| voice.update(context, mixer, channels, onset));
    }

    pub fn handle(&mut self, event: Event, context: &Context, mixer: &Mixer) {
        match event {
            Event::NoteOn(note, velocity) => self.start(note, velocity, context, mixer),
            Event::NoteOff(note) => self.each(note, |voice, channels| {
                match voice.note.earlier_notes.checked_sub(1).filter(|_| note.key.is_some()) {
                    Some(fewer) => voice.note.earlier_notes = fewer,
                    None => voice.key_up(context, channels),
                }
            }),
            Event::Choke(note) => self.each(note, |voice, _| voice.choke(context)),
            Event::NoteTuning(note, value)
            | Event::NotePan(note, value)
            | Event::NoteVolume(note, value) => {
                let value = if value.is_finite() { value.into() } else { 0.0_f64 };
                self.each(note, |voice, channels| {
                    match event {
                        Event::NoteTuning(..) => voice.note.expression.bend_st = value,
                        Event::NotePan(..) => voice.note.expression.pan = value.clamp(-1.0, 1.0),
                        _ => voice.note.expression.gain = value.clamp(0.0, 4.0),
                    }
                    voice.steer(context, channels, Onset::Gradual);
                });
            }
            Event::Bend(channel, _) | Event::Pressure(channel, _) | Event::Control(channel, ..) => {
                let (reached, command) = self.channels.handle(channel, event);
                self.each(Note::default(), |voice, channels| {
                    if reached[usize::from(voice.note.channel)] {
                        match command {
                            Some(Command::AllSoundOff) => voice.choke(context),
                            Some(Command::Release) => voice.release(context),
                            Some(Command::AllNotesOff) => voice.key_up(context, channels),
                            None => {}
                        }
                        voice.steer(context, channels, Onset::Gradual);
                    }
                });
            }
        }
    }

    fn start(&mut self, note: Note, velocity: f32, context: &Context, mixer: &Mixer) {
        let (Note { channel, key, id }, shapes) = (note, context.material.shapes());
        let is_mapped = |key: &u8| key_hz(*key, &context.settings, shapes).is_some();
        let Some(key) = key.filter(is_mapped) else { return };
        let mut note = NoteState::new(channel.unwrap_or(0) % 16, key, id, velocity);
        // Without an id of its own, the key's next note-off could not tell two notes apart.
        self.each(Note::midi(note.channel, key), |voice, _| {
            if id.is_none() || id == voice.note.id || voice.note.hold == Hold::Pedal {
                if voice.note.hold == Hold::Key {
                    let taken_over = voice.note.earlier_notes.saturating_add(1);
                    note.earlier_notes = note.earlier_notes.saturating_add(taken_over);
                }
                voice.release(context);
            }
        });
        let now = context.clock.now();
        let worth =
            |(_, voice): &(usize, &Voice)| (voice.counts(now), voice.note.hold, voice.serial);
        let counted = || self.voices().filter(|(_, voice)| voice.counts(now));
        if counted().count() >= MAX_VOICES
            && let Some((victim, _)) = counted().min_by_key(worth)
        {
            self.voices[victim].choke(context);
        }
        let free = self.sounding.iter().position(|sounding| !sounding);
        let slot =
            free.or_else(|| self.voices().min_by_key(worth).map(|(slot, _)| slot)).unwrap_or(0);
        (self.notes_played, self.sounding[slot]) = (self.notes_played + 1, true);
        self.voices[slot].start(note, self.notes_played, context);
        self.voices[slot].update(context, mixer, &self.channels, Onset::Start);
    }

    pub fn render(&mut self, mixer: &mut Mixer, context: &Context) {
        if self.is_silent() {
            return;
        }
        mixer.motion.prepare_for_many(context.frames);
        // A voice outlasts its fade by the time that sound takes to arrive and leave the head's filters.
        let tail_frames = mixer.panner.head_tail_frames(context.clock.rate_hz());
        let over_by = context.clock.now() + context.frames as i64 - tail_frames as i64;
        for (voice, sounding) in
            self.voices.iter_mut().zip(&mut self.sounding).filter(|(_, sounding)| **sounding)
        {
            voice.render(&mut self.scratch, mixer, context);
            let over_by = over_by - voice.chain.propagation.lag_frames() as i64;
            *sounding = voice.amplifier.ends.is_none_or(|end| over_by < end);
        }
    }

    pub fn describe(&self, readout: &mut Readout, mixer: &Mixer, now: i64) {
        let counted = self.voices().filter(|(_, voice)| voice.counts(now));
        let slots = readout.voices.iter_mut().zip(&mut readout.voice_distances_m);
        for ((shown, metres), (_, voice)) in slots.zip(counted) {
            (*shown, *metres) = (Some((voice.heard.0.into(), voice.heard.1)), voice.heard_m);
        }
        match self.voices().max_by_key(|(_, voice)| voice.serial) {
            Some((_, newest)) => newest.describe(readout, now),
            None => {
                readout.position = mixer.motion.aim_at(&Pose::HOME, 0.0, 0);
                readout.distance_m = mixer.space.distance_m.at(0) * mixer.motion.path.metres.at(0);
            }
        }
    }
}
