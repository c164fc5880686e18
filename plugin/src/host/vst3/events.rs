//! A block's parameter queues and notes, merged into one stream in order of time.

use super::midi::{self, Controller, Controllers};
use super::queue::{Queue, Target};
use crate::audio::{HostEvent, Processor, beats_per_bar};
use crate::host::instance::Instance;
use crate::song::taper;
use arrayvec::ArrayVec;
use gyre_dsp::engine::{self, LoopPoints, Note, Param, Scope, Transport};
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::kResultOk;

pub(super) fn transport(context: &ProcessContext, sample_rate_hz: f64) -> Transport {
    use ProcessContext_::StatesAndFlags_::*;
    let has = |flag| u64::from(context.state) & flag as u64 != 0;
    let mut transport = Transport::default();
    transport.playing = has(kPlaying);
    transport.seconds = Some(context.projectTimeSamples as f64 / sample_rate_hz);
    transport.beats = has(kProjectTimeMusicValid).then_some(context.projectTimeMusic);
    transport.tempo_bpm = has(kTempoValid).then_some(context.tempo);
    transport.beats_per_bar = has(kTimeSigValid)
        .then(|| beats_per_bar(context.timeSigNumerator, context.timeSigDenominator));
    transport.bar_start_beats = has(kBarPositionValid).then_some(context.barPositionMusic);
    transport.loop_points = (has(kCycleActive) && has(kCycleValid))
        .then(|| LoopPoints::new(context.cycleStartMusic, context.cycleEndMusic));
    transport
}

/// On one frame, parameters come first, then controllers, then notes.
pub(super) struct Merged<'a> {
    queues: ArrayVec<Queue<'a>, { Param::ALL.len() + midi::COUNT }>,
    controllers: &'a mut Controllers,
    notes: Option<(ComRef<'a, IEventList>, std::ops::Range<i32>)>,
    next_note: Option<Event>,
    /// What one point or note came to, last first.
    ready: ArrayVec<(usize, HostEvent), 3>,
}

impl<'a> Merged<'a> {
    /// # Safety
    ///
    /// The lists in `data` are null or last for `'a`.
    pub unsafe fn new(
        data: &ProcessData,
        instance: &Instance,
        processor: &Processor,
        controllers: &'a mut Controllers,
    ) -> Self {
        // SAFETY: the caller's promise.
        let (changes, notes) = unsafe {
            let notes = ComRef::from_raw(data.inputEvents);
            (
                ComRef::from_raw(data.inputParameterChanges),
                notes.map(|list| (list, 0..list.getEventCount())),
            )
        };
        let (queues, ready) = Default::default();
        let mut merged = Self { queues, controllers, notes, next_note: None, ready };
        merged.read_note();
        let Some(changes) = changes else { return merged };
        // SAFETY: the same, and each index is below the list's count.
        let lists = (0..unsafe { changes.getParameterCount() }).filter_map(|index| unsafe {
            ComRef::from_raw(changes.getParameterData(index))
                .map(|points| (points, points.getParameterId()))
        });
        let queues = lists.filter_map(|(points, id)| {
            let (target, present) = match instance.param(id) {
                Some(param) => {
                    (Target::Param(param), taper::fraction(param, processor.value(param)))
                }
                None if instance.song.scope != Scope::Synth => return None,
                None => (Target::Controller(Controller::from_id(id)?), 0.0),
            };
            Queue::new(points, target, present, data.numSamples)
        });
        merged.queues.extend(queues.take(merged.queues.capacity()));
        merged
    }

    fn read_note(&mut self) {
        self.next_note = self.notes.as_mut().and_then(|(list, indices)| {
            // SAFETY: an event is plain numbers, and the index is below the list's count.
            indices.find_map(|index| unsafe {
                let mut event: Event = std::mem::zeroed();
                (list.getEvent(index, &mut event) == kResultOk).then_some(event)
            })
        });
    }

    fn take_point(&mut self, place: usize) {
        let queue = &self.queues[place];
        let (frame, fraction) = (queue.frame() as usize, queue.fraction());
        match queue.target {
            Target::Param(param) => self.ready.push((frame, HostEvent::Value(param, fraction))),
            Target::Controller(controller) => {
                let events = self.controllers.events(controller, fraction).rev();
                self.ready.extend(events.map(|event| (frame, HostEvent::Note(event))));
            }
        }
        if !self.queues[place].advance() {
            self.queues.swap_remove(place);
        }
    }
}

impl Iterator for Merged<'_> {
    type Item = (usize, HostEvent);

    fn next(&mut self) -> Option<Self::Item> {
        let order = |queue: &Queue<'_>| match queue.target {
            Target::Param(_) => (queue.frame(), None),
            Target::Controller(own) => {
                (queue.frame(), Some((queue.repeats, own.rank(queue.fraction()))))
            }
        };
        while self.ready.is_empty() {
            let first = self.queues.iter().map(order).zip(0..).min();
            let note = self.next_note;
            match first.filter(|((frame, _), _)| {
                note.is_none_or(|note| *frame <= note.sampleOffset.max(0))
            }) {
                Some((_, place)) => self.take_point(place),
                None => {
                    let (note, frame) = (note?, note?.sampleOffset.max(0) as usize);
                    let events = played(&note).into_iter().flatten().rev();
                    self.ready.extend(events.map(|event| (frame, HostEvent::Note(event))));
                    self.read_note();
                }
            }
        }
        self.ready.pop()
    }
}

fn played(event: &Event) -> [Option<engine::Event>; 2] {
    use Event_::EventTypes_::*;
    use NoteExpressionTypeIDs_::*;
    let note = |channel: i16, key: i16, id: i32| Note {
        channel: u8::try_from(channel).ok().filter(|channel| *channel < 16),
        key: u8::try_from(key).ok().filter(|key| *key < 128),
        id: (id != -1).then_some(id),
    };
    let is = |kind| u64::from(event.r#type) == kind as u64;
    // SAFETY: each member is plain numbers, and the type says which one is meant.
    let (on, off, expression) = unsafe {
        (event.__field0.noteOn, event.__field0.noteOff, event.__field0.noteExpressionValue)
    };
    if is(kNoteOnEvent) {
        let note = note(on.channel, on.pitch, on.noteId);
        let tuning = (on.tuning != 0.0).then(|| engine::Event::NoteTuning(note, on.tuning / 100.0));
        [Some(engine::Event::NoteOn(note, on.velocity)), tuning]
    } else if is(kNoteOffEvent) {
        [Some(engine::Event::NoteOff(note(off.channel, off.pitch, off.noteId))), None]
    } else if is(kNoteExpressionValueEvent) && expression.noteId != -1 {
        let (note, value) = (note(-1, -1, expression.noteId), expression.value);
        let change = match expression.typeId as _ {
            kVolumeTypeID => engine::Event::NoteVolume(note, (4.0 * value) as f32),
            kPanTypeID => engine::Event::NotePan(note, (2.0 * value - 1.0) as f32),
            kTuningTypeID => engine::Event::NoteTuning(note, (240.0 * (value - 0.5)) as f32),
            _ => return [None; 2],
        };
        [Some(change), None]
    } else {
        [None; 2]
    }
}
