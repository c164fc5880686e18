//! MIDI controllers, which VST3 carries as hidden parameters, and note expressions.

use super::Plugin;
use super::ffi::{answer, wide};
use gyre_dsp::engine::{self, Scope};
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

const PRESSURE: u8 = 128;
const BEND: u8 = 129;
const PAN: u8 = 10;
/// The two halves of a registered parameter's number. 127 in both selects none.
const RPN: [u8; 2] = [100, 101];
const NONE_SELECTED: u8 = 127;

/// Those that the synth answers to.
const NUMBERS: [u8; 19] =
    [6, 7, PAN, 11, 38, 64, 98, 99, 100, 101, 120, 121, 123, 124, 125, 126, 127, PRESSURE, BEND];
pub(super) const COUNT: usize = 16 * NUMBERS.len();
/// Ids leave room for 130 controllers on each channel, and end at 2³¹.
const FIRST_ID: ParamID = (1 << 31) - 16 * 130;

/// A controller's value until one is sent. Ardour stores that, and sends it to every controller
/// when a song opens, which would turn the synth down and hold its pedal. No 7-bit value is a half.
pub(super) const UNSET: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Controller {
    channel: u8,
    number: u8,
}

impl Controller {
    fn new(channel: u32, number: u32) -> Option<Self> {
        let number = u8::try_from(number).ok().filter(|number| NUMBERS.contains(number))?;
        (channel < 16).then_some(Self { channel: channel as u8, number })
    }

    pub fn at(index: usize) -> Option<Self> {
        Self::new((index / NUMBERS.len()) as u32, NUMBERS[index % NUMBERS.len()].into())
    }

    pub fn from_id(id: ParamID) -> Option<Self> {
        id.checked_sub(FIRST_ID).and_then(|place| Self::new(place / 130, place % 130))
    }

    pub fn id(self) -> ParamID {
        FIRST_ID + 130 * u32::from(self.channel) + u32::from(self.number)
    }

    /// Hosts know by its first two words that this is no parameter to show or probe.
    pub fn name(self) -> String {
        let channel = self.channel + 1;
        match self.number {
            PRESSURE => format!("MIDI CC Pressure, Channel {channel}"),
            BEND => format!("MIDI CC Pitch Bend, Channel {channel}"),
            number => format!("MIDI CC {number}, Channel {channel}"),
        }
    }

    /// Each controller has a queue of its own, so the order of messages on one frame is lost. This
    /// is the order that keyboards send: a reset, a selection, its data, no selection, the rest.
    pub fn rank(self, fraction: f64) -> (u8, u8, u8) {
        let stage = match self.number {
            121 => 0,
            98..=101 if seven_bits(fraction) != NONE_SELECTED => 1,
            6 | 38 => 2,
            98..=101 => 3,
            _ => 4,
        };
        // A zone is set up on its first channel before the others are spoken to.
        (self.channel, stage, self.number)
    }
}

fn seven_bits(fraction: f64) -> u8 {
    (fraction * 127.0).round().clamp(0.0, 127.0) as u8
}

/// Whether each channel has a parameter selected for data entry.
#[derive(Default)]
pub(super) struct Controllers {
    selected: [bool; 16],
}

impl Controllers {
    /// Many hosts keep only a controller's last value in each block. Of "select, data, select
    /// none" they pass on just the data, and that is then taken for the commonest: the bend range.
    pub fn events(
        &mut self,
        Controller { channel, number }: Controller,
        fraction: f64,
    ) -> impl DoubleEndedIterator<Item = engine::Event> + use<> {
        let (selected, value) = (&mut self.selected[usize::from(channel)], seven_bits(fraction));
        let control = |number, value| Some([0xB0 | channel, number, value]);
        let messages = match number {
            BEND => {
                let wheel = (fraction * 16_383.0).round().clamp(0.0, 16_383.0) as u16;
                [Some([0xE0 | channel, wheel as u8 & 127, (wheel >> 7) as u8]), None, None]
            }
            _ if fraction == UNSET && number != PAN => [None; 3],
            PRESSURE => [Some([0xD0 | channel, value, 0]), None, None],
            6 if !*selected => [control(RPN[0], 0), control(RPN[1], 0), control(number, value)],
            _ => {
                if (98..=101).contains(&number) {
                    *selected = value != NONE_SELECTED;
                }
                [control(number, value), None, None]
            }
        };
        messages.into_iter().flatten().filter_map(engine::Event::from_midi)
    }
}

impl IMidiMappingTrait for Plugin {
    unsafe fn getMidiControllerAssignment(
        &self,
        bus: int32,
        channel: int16,
        number: CtrlNumber,
        id: *mut ParamID,
    ) -> tresult {
        let controller = Controller::new(channel as u32, number as u32);
        match controller.filter(|_| bus == 0 && self.instance.song.scope == Scope::Synth) {
            // SAFETY: the host's promise.
            Some(controller) => unsafe { answer(id, Some(controller.id())) },
            None => kResultFalse,
        }
    }
}

/// By their ids, each with its name and its resting value.
const EXPRESSIONS: [(&str, f64); 3] = [("Volume", 0.25), ("Pan", 0.5), ("Tuning", 0.5)];

impl INoteExpressionControllerTrait for Plugin {
    unsafe fn getNoteExpressionCount(&self, bus: int32, _: int16) -> int32 {
        let has_voices = bus == 0 && self.instance.song.scope == Scope::Synth;
        if has_voices { EXPRESSIONS.len() as int32 } else { 0 }
    }

    unsafe fn getNoteExpressionInfo(
        &self,
        _: int32,
        _: int16,
        index: int32,
        info: *mut NoteExpressionTypeInfo,
    ) -> tresult {
        let own = EXPRESSIONS.get(index as usize).map(|&(name, rest)| NoteExpressionTypeInfo {
            typeId: index as _,
            title: wide(name),
            shortTitle: wide(name),
            units: wide(""),
            unitId: kNoParentUnitId,
            valueDesc: NoteExpressionValueDescription {
                defaultValue: rest,
                minimum: 0.0,
                maximum: 1.0,
                stepCount: 0,
            },
            associatedParameterId: kNoParamId,
            flags: NoteExpressionTypeInfo_::NoteExpressionTypeFlags_::kIsAbsolute as _,
        });
        // SAFETY: the host's promise.
        unsafe { answer(info, own) }
    }

    unsafe fn getNoteExpressionStringByValue(
        &self,
        _: int32,
        _: int16,
        _: NoteExpressionTypeID,
        _: NoteExpressionValue,
        _: *mut String128,
    ) -> tresult {
        kResultFalse
    }

    unsafe fn getNoteExpressionValueByString(
        &self,
        _: int32,
        _: int16,
        _: NoteExpressionTypeID,
        _: *const TChar,
        _: *mut NoteExpressionValue,
    ) -> tresult {
        kResultFalse
    }
}
