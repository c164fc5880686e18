//! Skipping silence. The clock runs on, so what follows a rest is as if it had been rendered.

use super::{Engine, Player};
use crate::eq::Plan;
use crate::song::Clock;
use crate::spatial::HrtfRenderer;

/// Longer than any fade, or any smoothing of a parameter's steps.
const SETTLING_S: f64 = 1.0;

pub(super) struct Rest {
    /// Since the last sound, event or change.
    pub quiet_frames: usize,
    /// The clock as it was at the first frame that was skipped. None while it renders.
    began: Option<Clock>,
    /// The EQ, the head and the delays work in rounds. After this many frames all start a new one.
    period_frames: usize,
}

impl Rest {
    pub fn new(plan: Plan) -> Self {
        // The EQ's block is the greatest power of two among them.
        let tick_frames = HrtfRenderer::tick_frames(plan.rate_hz);
        let period_frames = plan.block * (tick_frames >> tick_frames.trailing_zeros());
        Self { quiet_frames: 0, began: None, period_frames }
    }
}

impl Engine {
    /// Whether it has fallen silent and nothing in it moves. It then skips silent blocks by itself.
    /// A caller that would rather not give it any can say how long they were: see [`Self::skip`].
    pub fn is_at_rest(&self) -> bool {
        let has_news = self.fresh || self.has_news || self.head_has_turned;
        !has_news && (self.rest.began.is_some() || self.has_settled())
    }

    /// Lets `frames` of silence pass, if it [is at rest](Self::is_at_rest). Without this, the song
    /// position that follows a gap in the blocks would be taken for a seek.
    pub fn skip(&mut self, frames: usize) {
        if self.is_at_rest() {
            self.rest.began.get_or_insert_with(|| self.context.clock.clone());
            self.context.clock.advance(frames);
        }
    }

    fn has_settled(&self) -> bool {
        let is_still = || match &self.player {
            Player::Effect(effect) => effect.is_still(),
            Player::Synth(_) => true,
        };
        let (quiet_frames, settling) =
            (self.rest.quiet_frames, (SETTLING_S * self.setup.sample_rate_hz) as usize);
        quiet_frames > settling
            && !self.mixer.motion.is_moving()
            && !self.mixer.space.room.is_ringing()
            && is_still()
            && self.tail_frames().is_some_and(|tail| quiet_frames > settling + tail)
    }

    /// Ends a rest. Whole periods of it changed nothing, so only what is left over is rendered.
    pub(super) fn wake(&mut self) {
        let Some(mut clock) = self.rest.began.take() else { return };
        let skipped = (self.context.clock.now() - clock.now()) as usize;
        let mut left = if self.transparent { 0 } else { skipped % self.rest.period_frames };
        clock.advance(skipped - left);
        std::mem::swap(&mut self.context.clock, &mut clock);
        while left > 0 {
            let frames = left.min(self.mixer.space.most_frames(self.context.clock.now()));
            self.render_chunk(&mut [], 0..frames, &mut None);
            self.context.clock.advance(frames);
            left -= frames;
        }
        self.context.clock = clock;
    }

    /// Notes that something has changed, so that the next frames must be rendered in full.
    pub(super) fn stir(&mut self) {
        (self.transparent, self.rest.quiet_frames) = (false, 0);
    }
}
