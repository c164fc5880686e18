use super::NEAR_M;
use crate::signal::{Declicker, Lane, Slew, SlewLimits};
use crate::spatial::focus_of_size;

/// Per second squared. Nothing that flies comes near it, and a leap in distance takes some 8 ms.
const MOST_ACCELERATION: f64 = 1e5;

/// The level and the width that distance gives a source.
///
/// Both change most within a metre or two, which a leap from far off would cross in a few frames.
#[derive(Default)]
pub(crate) struct Spreading {
    /// The level, and the distance up to [`NEAR_M`]. None before the first frame.
    slews: Option<[Slew; 2]>,
    /// A jump that the next chunk must hide, over this many frames.
    jump_frames: Option<f64>,
    declickers: [Declicker; 2],
}

impl Spreading {
    /// For a source that has been at [`NEAR_M`].
    pub fn resting() -> Self {
        Self { slews: Some([Slew::at(1.0); 2]), ..Self::default() }
    }

    /// Has a jump at the next frame take `frames`, as the other levels do at a seek.
    pub fn hide_next_jump(&mut self, frames: f64) {
        self.jump_frames = Some(frames);
    }

    /// Gives `level = distance^−rolloff` beyond [`NEAR_M`], and `focus = sin²(distance · 90°)` within.
    pub fn render(
        &mut self,
        (metres, rolloff): (&Lane<f32>, &Lane<f32>),
        [level, focus]: [&mut Lane<f32>; 2],
        rate_hz: f64,
        frames: usize,
    ) {
        const NEAR: f32 = NEAR_M as f32;
        level.copy_from(rolloff);
        if rolloff.level() == Some(1.0) {
            level.combine(metres, frames, |_, metres| NEAR / metres.max(NEAR));
        } else {
            level.combine(metres, frames, |rolloff, metres| {
                let ratio = NEAR / metres.max(NEAR);
                if rolloff == 1.0 { ratio } else { ratio.powf(rolloff) }
            });
        }
        focus.set(1.0);
        focus.combine(metres, frames, |_, metres| (metres / NEAR).min(1.0));
        focus.settle(frames);

        let acceleration = MOST_ACCELERATION / (rate_hz * rate_hz);
        let limits = SlewLimits { values: (0.0, 1.0), speeds: (-1.0, 1.0), acceleration };
        let slews =
            self.slews.get_or_insert([level.at(0), focus.at(0)].map(|at| Slew::at(at.into())));
        let jump_frames = self.jump_frames.take();
        for ((lane, slew), declicker) in
            [level, &mut *focus].into_iter().zip(slews).zip(&mut self.declickers)
        {
            if let Some(jump_frames) = jump_frames {
                let before = std::mem::replace(slew, Slew::at(lane.at(0).into()));
                declicker.restart(before.value - slew.value, jump_frames, 0.0);
            }
            slew.follow(lane, &limits, frames);
            declicker.add_to_narrow_lane(lane, frames);
        }
        focus.map(frames, |near| focus_of_size(1.0 - f64::from(near)));
    }
}
