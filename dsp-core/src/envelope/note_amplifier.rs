use crate::signal::{Declicker, Lane, Smoother};

/// A note's level, and its last fade.
#[derive(Default)]
pub(crate) struct NoteAmplifier {
    /// The frame at which the fade is over.
    pub ends: Option<i64>,
    fade: Declicker,
    pub level: Smoother,
}

impl NoteAmplifier {
    pub fn fade_out(&mut self, now: i64, after_frames: f64, frames: f64) {
        let from = if self.ends.is_some() { self.fade.value() } else { 1.0 };
        self.fade = Declicker::default();
        self.fade.kick_since(from, frames, -after_frames);
        self.ends = Some(now + (after_frames + frames).ceil() as i64);
    }

    /// `envelope` fills a lane at a scale, which saves a pass while the level is steady.
    #[inline]
    pub fn render(
        &mut self,
        [gain, spare]: [&mut Lane<f64>; 2],
        frames: usize,
        envelope: impl FnOnce(&mut Lane<f64>, f64),
    ) {
        let steady_level = self.level.stay(frames);
        envelope(gain, steady_level.unwrap_or(1.0));
        if steady_level.is_none() {
            self.level.apply(gain, frames, |gain, level| gain * level);
        }
        if self.ends.is_some() {
            spare.set(0.0);
            self.fade.add_to_lane(spare, frames);
            // Squared, it falls early and lingers, as a natural decay does.
            gain.combine(spare, frames, |gain, fade| gain * fade * fade);
        }
    }
}
