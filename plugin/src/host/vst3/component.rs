//! Buses, activation and state.

use super::Plugin;
use super::arrangement::Agreement;
use super::ffi::{answer, guarded, outcome, read_wide, wide};
use crate::fault;
use crate::host::instance::MOST_STATE_BYTES;
use crate::lock::lock;
use std::sync::atomic::Ordering::SeqCst;
use vst3::ComRef;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

pub(super) const INPUT: BusDirection = BusDirections_::kInput as _;
const AUDIO: MediaType = MediaTypes_::kAudio as _;

impl Plugin {
    fn bus_info(&self, media: MediaType, direction: BusDirection, index: int32) -> Option<BusInfo> {
        let Agreement { bus, arrangements } = *lock(&self.agreement);
        let (name, channels) = match (media == AUDIO, direction == INPUT, index) {
            (true, true, 0) if bus.inputs > 0 => ("Input", bus.inputs),
            (true, true, 1) => ("Sidechain", arrangements.sidechain?.count_ones() as usize),
            (true, false, 0) => ("Output", bus.outputs),
            (false, true, 0) => ("Note Input", 16),
            _ => return None,
        };
        Some(BusInfo {
            mediaType: media,
            direction,
            channelCount: channels as int32,
            name: wide(name),
            busType: if index == 0 { BusTypes_::kMain } else { BusTypes_::kAux } as _,
            flags: if index == 0 { BusInfo_::BusFlags_::kDefaultActive as _ } else { 0 },
        })
    }
}

impl IPluginBaseTrait for Plugin {
    unsafe fn initialize(&self, context: *mut FUnknown) -> tresult {
        guarded("IPluginBase::initialize", || {
            // SAFETY: the host's promise. The name's last unit is never written, so it ends.
            let name = unsafe {
                let host = ComRef::from_raw(context).and_then(|own| own.cast::<IHostApplication>());
                let mut name = [0; 129];
                host.map(|host| host.getName(name.as_mut_ptr().cast()));
                read_wide(name.as_mut_ptr())
            };
            self.instance.meet_host(&name.unwrap_or_default());
            kResultOk
        })
    }

    unsafe fn terminate(&self) -> tresult {
        guarded("IPluginBase::terminate", || {
            self.handler.connect(None);
            kResultOk
        })
    }
}

impl IComponentTrait for Plugin {
    unsafe fn getControllerClassId(&self, _: *mut TUID) -> tresult {
        kNoInterface
    }

    unsafe fn setIoMode(&self, _: IoMode) -> tresult {
        kResultOk
    }

    unsafe fn getBusCount(&self, media: MediaType, direction: BusDirection) -> int32 {
        fault::guard("IComponent::getBusCount", || {
            (0..).take_while(|index| self.bus_info(media, direction, *index).is_some()).count()
                as int32
        })
        .unwrap_or_default()
    }

    unsafe fn getBusInfo(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: int32,
        info: *mut BusInfo,
    ) -> tresult {
        guarded("IComponent::getBusInfo", || {
            // SAFETY: the host's promise.
            unsafe { answer(info, self.bus_info(media, direction, index)) }
        })
    }

    unsafe fn getRoutingInfo(&self, _: *mut RoutingInfo, _: *mut RoutingInfo) -> tresult {
        kNotImplemented
    }

    unsafe fn activateBus(
        &self,
        media: MediaType,
        direction: BusDirection,
        index: int32,
        _: TBool,
    ) -> tresult {
        guarded("IComponent::activateBus", || {
            self.bus_info(media, direction, index).map_or(kInvalidArgument, |_| kResultOk)
        })
    }

    unsafe fn setActive(&self, active: TBool) -> tresult {
        guarded("IComponent::setActive", || {
            let audio = (active != 0).then(|| self.start_audio()).flatten();
            let is_active = audio.is_some();
            self.active.store(is_active, SeqCst);
            self.processing.fetch_and(is_active, SeqCst);
            let _old = std::mem::replace(&mut *lock(&self.audio), audio);
            outcome(is_active == (active != 0))
        })
    }

    unsafe fn setState(&self, stream: *mut IBStream) -> tresult {
        guarded("IComponent::setState", || {
            // SAFETY: the host's promise.
            let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else {
                return kInvalidArgument;
            };
            let (mut bytes, mut piece) = (Vec::new(), [0_u8; 4096]);
            while bytes.len() <= MOST_STATE_BYTES {
                let mut count = 0;
                // SAFETY: the length is the buffer's. Some streams fail a short read, but count it.
                unsafe { stream.read(piece.as_mut_ptr().cast(), piece.len() as int32, &mut count) };
                match piece.get(..count as usize) {
                    None | Some([]) => break,
                    Some(read) => bytes.extend(read),
                }
            }
            let loaded = self.instance.load(&bytes, 0);
            if loaded {
                self.handler.report_new_state();
            }
            outcome(loaded)
        })
    }

    unsafe fn getState(&self, stream: *mut IBStream) -> tresult {
        guarded("IComponent::getState", || {
            // SAFETY: the host's promise.
            let Some(stream) = (unsafe { ComRef::from_raw(stream) }) else {
                return kInvalidArgument;
            };
            let mut bytes = self.instance.song.save(std::convert::identity);
            let mut rest = &mut bytes[..];
            while !rest.is_empty() {
                let mut count = 0;
                // SAFETY: the length is the buffer's.
                unsafe { stream.write(rest.as_mut_ptr().cast(), rest.len() as int32, &mut count) };
                match rest.get_mut(count as usize..).filter(|_| count > 0) {
                    Some(unwritten) => rest = unwritten,
                    None => return kResultFalse,
                }
            }
            kResultOk
        })
    }
}
