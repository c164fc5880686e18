//! How much Gyre reads. Anything larger is refused before it costs time or memory.

use crate::Error;

const MIB: u64 = 1 << 20;

/// Points in one curve.
pub const MAX_POINTS: usize = 10_000;
/// Nodes in a path.
pub const MAX_NODES: usize = 1_000;
/// Degrees in a scale, and keys in a key map's pattern.
pub const MAX_DEGREES: usize = 10_000;

pub(crate) const MAX_PRESET_BYTES: u64 = 8 * MIB;
pub(crate) const MAX_SPEAKERS_BYTES: u64 = 4 * MIB;
pub(crate) const MAX_SCALA_BYTES: u64 = MIB;
pub(crate) const MAX_MIDI_BYTES: u64 = 16 * MIB;
pub(crate) const MAX_EQ_BYTES: u64 = 64 * MIB;
pub(crate) const MAX_AUTOMATION_BYTES: u64 = 256 * MIB;
pub(crate) const MAX_FILTERS: usize = 1_000;
pub(crate) const MAX_EQ_ROWS: usize = 2_000_000;
pub(crate) const MAX_AUTOMATION_VALUES: usize = 20_000_000;
pub(crate) const MAX_COLUMNS: usize = 1_000;

/// Refuses a `count` of `things` that is past `limit`.
pub(crate) fn check(count: usize, limit: usize, things: &str) -> Result<(), Error> {
    if count > limit {
        return Err(Error::new(format!("it has more than {limit} {things}, which is the limit")));
    }
    Ok(())
}

/// Refuses a size that is past `limit`.
pub(crate) fn check_bytes(bytes: u64, limit: u64) -> Result<(), Error> {
    if bytes > limit {
        let limit_mib = limit as f64 / MIB as f64;
        return Err(Error::new(format!("it is larger than {limit_mib} MiB, which is the limit")));
    }
    Ok(())
}
