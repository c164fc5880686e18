//! The parameters' groups, which VST3 calls units. Gyre's presets are not programs.

use super::Plugin;
use super::ffi::{answer, guarded, wide};
use crate::fault;
use crate::song::Song;
use gyre_dsp::engine::Param;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;

/// A unit's id is its place here.
fn names(song: &Song) -> Vec<&'static str> {
    let mut names = vec!["Root"];
    for group in song.params().map(|param| param.info().group) {
        if !names.contains(&group) {
            names.push(group);
        }
    }
    names
}

pub(super) fn unit_of(song: &Song, param: Param) -> UnitID {
    names(song).iter().position(|name| *name == param.info().group).unwrap_or(0) as UnitID
}

/// Methods that have nothing to give.
macro_rules! refuse {
    ($($name:ident($($argument:ty),*);)+) => {
        $(unsafe fn $name(&self, $(_: $argument),*) -> tresult {
            kResultFalse
        })+
    };
}

impl IUnitInfoTrait for Plugin {
    unsafe fn getUnitCount(&self) -> int32 {
        fault::guard("IUnitInfo::getUnitCount", || names(&self.instance.song).len() as int32)
            .unwrap_or_default()
    }

    unsafe fn getUnitInfo(&self, index: int32, info: *mut UnitInfo) -> tresult {
        guarded("IUnitInfo::getUnitInfo", || {
            let own = names(&self.instance.song).get(index as usize).map(|name| UnitInfo {
                id: index,
                parentUnitId: if index == kRootUnitId { kNoParentUnitId } else { kRootUnitId },
                name: wide(name),
                programListId: kNoProgramListId,
            });
            // SAFETY: the host's promise.
            unsafe { answer(info, own) }
        })
    }

    unsafe fn getProgramListCount(&self) -> int32 {
        0
    }

    unsafe fn getSelectedUnit(&self) -> UnitID {
        kRootUnitId
    }

    refuse! {
        getProgramListInfo(int32, *mut ProgramListInfo);
        getProgramName(ProgramListID, int32, *mut String128);
        getProgramInfo(ProgramListID, int32, Vst::CString, *mut String128);
        hasProgramPitchNames(ProgramListID, int32);
        getProgramPitchName(ProgramListID, int32, int16, *mut String128);
        selectUnit(UnitID);
        getUnitByBus(MediaType, BusDirection, int32, int32, *mut UnitID);
        setUnitProgramData(int32, int32, *mut IBStream);
    }
}
