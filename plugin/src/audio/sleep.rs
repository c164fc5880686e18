//! How long a host let the plugin sleep. Without that, waking would look like a seek.

use gyre_dsp::engine::Transport;

/// Hosts' positions are this exact, in frames.
const BLUR_FRAMES: f64 = 2.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Sleep {
    #[default]
    Awake,
    /// The host was told that it may stop calling. The song was then at this place.
    Offered(Transport),
    /// It went on calling, so any leap in the song's position is a seek.
    Declined,
}

impl Sleep {
    /// `transport` is where the last block ended.
    pub fn offer(&mut self, transport: Transport) {
        if *self != Self::Declined {
            *self = Self::Offered(transport);
        }
    }

    /// Takes the start of a block, and returns the frames that the song has played since the last.
    pub fn wake(&mut self, now: &Transport, sample_rate_hz: f64) -> Option<usize> {
        let Self::Offered(then) = *self else { return None };
        let by_beats = || Some((now.beats? - then.beats?) * 60.0 / now.tempo_bpm?);
        let gap_s = now.seconds.zip(then.seconds).map(|(now, then)| now - then).or_else(by_beats);
        let gap_frames = gap_s.filter(|_| then.playing && now.playing).map(|s| s * sample_rate_hz);
        let follows_on = gap_frames.is_some_and(|frames| frames.abs() <= BLUR_FRAMES);
        *self = if follows_on { Self::Declined } else { Self::Awake };
        // Anything past a day is a seek, or a host's mistake.
        let slept = BLUR_FRAMES..86_400.0 * sample_rate_hz;
        gap_frames.filter(|frames| slept.contains(frames)).map(|frames| frames.round() as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wake_at(sleep: &mut Sleep, seconds: f64) -> Option<usize> {
        sleep.wake(&Transport::rolling(seconds, 120.0), 1000.0)
    }

    #[test]
    fn a_gap_straight_after_the_offer_was_slept_through() {
        let mut sleep = Sleep::Awake;
        sleep.offer(Transport::rolling(2.0, 120.0));
        assert_eq!((wake_at(&mut sleep, 5.0), sleep), (Some(3000), Sleep::Awake));
    }

    #[test]
    fn a_leap_backward_is_a_seek() {
        assert_eq!(wake_at(&mut Sleep::Offered(Transport::rolling(2.0, 120.0)), 1.0), None);
    }

    #[test]
    fn in_a_host_that_went_on_calling_every_leap_is_a_seek() {
        let mut sleep = Sleep::Offered(Transport::rolling(2.0, 120.0));
        assert_eq!(wake_at(&mut sleep, 2.0), None);
        sleep.offer(Transport::rolling(2.1, 120.0));
        assert_eq!(wake_at(&mut sleep, 5.0), None);
    }
}
