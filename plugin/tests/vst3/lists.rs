//! The lists and streams that a host hands over.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::*;
use vst3::{Class, ComWrapper};

/// It moves only a few bytes at a time, as the SDK allows.
#[derive(Default)]
pub struct Stream(pub RefCell<Vec<u8>>, pub Cell<usize>);

impl Class for Stream {
    type Interfaces = (IBStream,);
}

impl IBStreamTrait for Stream {
    unsafe fn read(&self, buffer: *mut c_void, wanted: int32, done: *mut int32) -> tresult {
        let rest = &self.0.borrow()[self.1.get()..];
        let count = rest.len().min(wanted as usize).min(999);
        unsafe {
            buffer.cast::<u8>().copy_from(rest.as_ptr(), count);
            *done = count as int32;
        }
        self.1.set(self.1.get() + count);
        kResultOk
    }
    unsafe fn write(&self, buffer: *mut c_void, wanted: int32, done: *mut int32) -> tresult {
        unsafe {
            *done = wanted.min(999);
            self.0
                .borrow_mut()
                .extend(std::slice::from_raw_parts(buffer.cast::<u8>(), *done as usize));
        }
        kResultOk
    }
    unsafe fn seek(&self, _: int64, _: int32, _: *mut int64) -> tresult {
        kNotImplemented
    }
    unsafe fn tell(&self, _: *mut int64) -> tresult {
        kNotImplemented
    }
}

pub struct Queue(pub ParamID, pub Vec<(i32, f64)>);

impl Class for Queue {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Queue {
    unsafe fn getParameterId(&self) -> ParamID {
        self.0
    }
    unsafe fn getPointCount(&self) -> int32 {
        self.1.len() as int32
    }
    unsafe fn getPoint(&self, index: int32, frame: *mut int32, value: *mut f64) -> tresult {
        unsafe { (*frame, *value) = self.1[index as usize] };
        kResultOk
    }
    unsafe fn addPoint(&self, _: int32, _: f64, _: *mut int32) -> tresult {
        kResultFalse
    }
}

pub struct Changes(pub Vec<ComWrapper<Queue>>);

impl Class for Changes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Changes {
    unsafe fn getParameterCount(&self) -> int32 {
        self.0.len() as int32
    }
    unsafe fn getParameterData(&self, index: int32) -> *mut IParamValueQueue {
        self.0[index as usize].as_com_ref().unwrap().as_ptr()
    }
    unsafe fn addParameterData(&self, _: *const ParamID, _: *mut int32) -> *mut IParamValueQueue {
        std::ptr::null_mut()
    }
}

/// The changes that a plugin sends, each in a queue of one point.
pub struct Reports([ComWrapper<Report>; 8]);

#[derive(Default)]
struct Report(Cell<Option<ParamID>>, Cell<f64>);

impl Reports {
    pub fn new() -> Self {
        Self(std::array::from_fn(|_| ComWrapper::new(Report::default())))
    }

    pub fn take(&self) -> Vec<(ParamID, f64)> {
        self.0.iter().filter_map(|report| Some((report.0.take()?, report.1.get()))).collect()
    }
}

impl Class for Reports {
    type Interfaces = (IParameterChanges,);
}

impl Class for Report {
    type Interfaces = (IParamValueQueue,);
}

impl IParameterChangesTrait for Reports {
    unsafe fn getParameterCount(&self) -> int32 {
        0
    }
    unsafe fn getParameterData(&self, _: int32) -> *mut IParamValueQueue {
        std::ptr::null_mut()
    }
    unsafe fn addParameterData(&self, id: *const ParamID, _: *mut int32) -> *mut IParamValueQueue {
        let free = self.0.iter().find(|report| report.0.get().is_none()).unwrap();
        free.0.set(Some(unsafe { *id }));
        free.as_com_ref().unwrap().as_ptr()
    }
}

impl IParamValueQueueTrait for Report {
    unsafe fn getParameterId(&self) -> ParamID {
        self.0.get().unwrap()
    }
    unsafe fn getPointCount(&self) -> int32 {
        0
    }
    unsafe fn getPoint(&self, _: int32, _: *mut int32, _: *mut f64) -> tresult {
        kResultFalse
    }
    unsafe fn addPoint(&self, _: int32, value: f64, _: *mut int32) -> tresult {
        self.1.set(value);
        kResultOk
    }
}

pub struct Events(pub Vec<Event>);

impl Class for Events {
    type Interfaces = (IEventList,);
}

impl IEventListTrait for Events {
    unsafe fn getEventCount(&self) -> int32 {
        self.0.len() as int32
    }
    unsafe fn getEvent(&self, index: int32, event: *mut Event) -> tresult {
        unsafe { *event = self.0[index as usize] };
        kResultOk
    }
    unsafe fn addEvent(&self, _: *mut Event) -> tresult {
        kResultFalse
    }
}
