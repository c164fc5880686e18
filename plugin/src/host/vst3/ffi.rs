//! Strings, results and out-parameters as VST3 has them.

use crate::fault;
use std::ffi::c_char;
use vst3::Steinberg::Vst::TChar;
use vst3::Steinberg::{kInternalError, kInvalidArgument, kResultFalse, kResultOk, tresult};

/// Runs the host's call to `entry`. A panic in it becomes an error, as it would abort the host.
pub(super) fn guarded(entry: &str, work: impl FnOnce() -> tresult) -> tresult {
    fault::guard(entry, work).unwrap_or(kInternalError)
}

pub(super) fn outcome(success: bool) -> tresult {
    if success { kResultOk } else { kResultFalse }
}

/// Writes the answer, if there is one and a place for it.
///
/// # Safety
///
/// `place` is null or may be written.
pub(super) unsafe fn answer<T>(place: *mut T, value: Option<T>) -> tresult {
    let Some(value) = value.filter(|_| !place.is_null()) else { return kInvalidArgument };
    // SAFETY: the caller's promise.
    unsafe { place.write(value) };
    kResultOk
}

/// Cut short if need be, and ended by a 0.
fn terminated<T: Default, const N: usize>(units: impl Iterator<Item = T>) -> [T; N] {
    let mut units = units.take(N - 1);
    std::array::from_fn(|_| units.next().unwrap_or_default())
}

pub(super) fn narrow<const N: usize>(text: &str) -> [c_char; N] {
    terminated(text.bytes().map(|byte| byte as c_char))
}

pub(super) fn wide<const N: usize>(text: &str) -> [TChar; N] {
    terminated(text.encode_utf16())
}

/// # Safety
///
/// `text` is null or ends with a 0.
pub(super) unsafe fn read_wide(text: *const TChar) -> Option<String> {
    const LONGEST: usize = 1024;
    // SAFETY: the caller's promise, and nothing after the 0 is read.
    let units = (!text.is_null()).then(|| (0..LONGEST).map(|at| unsafe { text.add(at).read() }))?;
    String::from_utf16(&units.take_while(|unit| *unit != 0).collect::<Vec<_>>()).ok()
}
