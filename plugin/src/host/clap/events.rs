//! CLAP's events, to and from Gyre's.

use crate::audio::{HostEvent, beats_per_bar};
use crate::host::daw::Daw;
use crate::host::instance::Instance;
use crate::host::products::param_number;
use crate::song::{Gesture, taper};
use clack_plugin::events::event_types::*;
use clack_plugin::events::spaces::CoreEventSpace;
use clack_plugin::events::{EventFlags, Match};
use clack_plugin::prelude::{ClapId, Event as _, InputEvents, OutputEvents, Pckn, UnknownEvent};
use gyre_dsp::engine::{Event, LoopPoints, Note, Param, Transport};

/// CLAP's value at the end of a parameter's travel: a stepped one counts its steps.
pub(super) fn full_travel(param: Param) -> f64 {
    taper::steps(param).unwrap_or(1).into()
}

pub(super) fn transport(host: &TransportEvent, daw: Daw) -> Transport {
    let has = |flag| host.flags.contains(flag);
    let has_beats = has(TransportFlags::HAS_BEATS_TIMELINE);
    let (count, value) = (host.time_signature_numerator, host.time_signature_denominator);
    let mut transport = Transport::default();
    transport.playing = has(TransportFlags::IS_PLAYING);
    transport.seconds =
        has(TransportFlags::HAS_SECONDS_TIMELINE).then(|| host.song_pos_seconds.to_float());
    transport.beats = has_beats.then(|| host.song_pos_beats.to_float());
    transport.tempo_bpm = has(TransportFlags::HAS_TEMPO).then_some(host.tempo);
    transport.beats_per_bar =
        has(TransportFlags::HAS_TIME_SIGNATURE).then(|| beats_per_bar(count.into(), value.into()));
    transport.bar_start_beats = has_beats.then(|| host.bar_start.to_float());
    // A host that does not count bars leaves a 0 here.
    let counts_bars = host.bar_number != 0 || host.bar_start.to_float() == 0.0;
    transport.bar_number =
        (has_beats && counts_bars && daw.counts_bars_from_zero()).then_some(host.bar_number);
    transport.loop_points = has(TransportFlags::IS_LOOP_ACTIVE)
        .then(|| LoopPoints::new(host.loop_start_beats.to_float(), host.loop_end_beats.to_float()));
    transport
}

/// Those that Gyre has a use for, each with its frame.
pub(super) fn incoming(
    instance: &Instance,
    events: &InputEvents<'_>,
) -> impl Iterator<Item = (usize, HostEvent)> {
    events.iter().filter_map(|event| Some((event.header().time() as usize, read(instance, event)?)))
}

fn read(instance: &Instance, event: &UnknownEvent) -> Option<HostEvent> {
    let param = |id: Option<ClapId>| instance.param(id?.get());
    Some(match event.as_core_event()? {
        CoreEventSpace::ParamValue(event) => {
            let param = param(event.param_id())?;
            HostEvent::Value(param, event.value() / full_travel(param))
        }
        CoreEventSpace::ParamMod(event) => {
            let param = param(event.param_id()).filter(|param| param.is_automatable())?;
            HostEvent::Modulation(param, event.amount() / full_travel(param))
        }
        CoreEventSpace::Transport(event) => HostEvent::Transport(transport(event, instance.daw())),
        other => HostEvent::Note(played(other)?),
    })
}

fn played(event: CoreEventSpace<'_>) -> Option<Event> {
    let small = |part: Match<u16>| part.into_specific().and_then(|part| u8::try_from(part).ok());
    let note = |address: Pckn| Note {
        channel: small(address.channel).filter(|channel| *channel < 16),
        key: small(address.key).filter(|key| *key < 128),
        id: address.note_id.into_specific().map(u32::cast_signed),
    };
    Some(match event {
        CoreEventSpace::NoteOn(event) => Event::NoteOn(note(event.pckn()), event.velocity() as f32),
        CoreEventSpace::NoteOff(event) => Event::NoteOff(note(event.pckn())),
        CoreEventSpace::NoteChoke(event) => Event::Choke(note(event.pckn())),
        CoreEventSpace::NoteExpression(event) => {
            let (note, value) = (note(event.pckn()), event.value() as f32);
            match event.expression_type()? {
                NoteExpressionType::Tuning => Event::NoteTuning(note, value),
                NoteExpressionType::Pan => Event::NotePan(note, 2.0 * value - 1.0),
                NoteExpressionType::Volume => Event::NoteVolume(note, value),
                _ => return None,
            }
        }
        CoreEventSpace::Midi(event) => Event::from_midi(event.data())?,
        _ => return None,
    })
}

/// Tells the host what the user's hand has done.
pub(super) fn send_gestures(instance: &Instance, output: &mut OutputEvents<'_>) {
    instance.song.gestures.take(|param, gesture| {
        let (id, live) = (ClapId::new(param_number(param)), EventFlags::IS_LIVE);
        // A host whose list is full reads the value when it saves.
        let _ = match gesture {
            Gesture::Begin => output.try_push(ParamGestureBeginEvent::new(0, id).with_flags(live)),
            Gesture::End => output.try_push(ParamGestureEndEvent::new(0, id).with_flags(live)),
            Gesture::Move => {
                let value = instance.fraction(param) * full_travel(param);
                output.try_push(
                    ParamValueEvent::new(0, id, Pckn::match_all(), value).with_flags(live),
                )
            }
        };
    });
}
