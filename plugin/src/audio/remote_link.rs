//! What passes between the audio thread and OSC's threads, beside parameters.

use atomic_float::AtomicF64;
use gyre_dsp::Direction;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};

#[derive(Default)]
pub(crate) struct RemoteLink {
    /// A quaternion in four times 16 bits, so that it is never read half new. That is within 0.004°.
    head: AtomicU64,
    /// Whether the position is being sent.
    pub wants_position: AtomicBool,
    has_position: AtomicBool,
    /// A unit vector, and metres.
    position: [AtomicF64; 4],
}

impl RemoteLink {
    pub fn set_head(&self, quaternion: [f64; 4]) {
        let parts = quaternion.map(|part| ((part * f64::from(i16::MAX)).round() as i16) as u16);
        self.head.store(parts.iter().rfold(0, |all, part| all << 16 | u64::from(*part)), SeqCst);
    }

    /// Of any length, and of none before it is set.
    pub(super) fn head(&self) -> [f64; 4] {
        let all = self.head.load(SeqCst);
        [0, 16, 32, 48].map(|shift| ((all >> shift) as i16).into())
    }

    pub(super) fn set_position(&self, direction: Direction, distance_m: f64) {
        let numbers = direction.to_vector().into_iter().chain([distance_m]);
        self.position.iter().zip(numbers).for_each(|(own, number)| own.store(number, SeqCst));
        self.has_position.store(true, SeqCst);
    }

    /// None before the first block.
    pub fn position(&self) -> Option<(Direction, f64)> {
        self.has_position.load(SeqCst).then(|| {
            let [x, y, z, distance_m] = self.position.each_ref().map(|own| own.load(SeqCst));
            (Direction::from_vector([x, y, z]), distance_m)
        })
    }
}
