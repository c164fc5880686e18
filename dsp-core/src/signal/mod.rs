//! The short runs of audio and of per-frame control values that the engine works in.
//!
//! Every control is computed for every frame, from the frame's number alone. That is why motion
//! has no zipper noise, and why the output does not depend on how a host cuts its blocks.

mod change_delay;
mod chunk;
mod cubic;
mod declicker;
mod delay;
mod delay_curve;
mod fader;
pub(crate) mod fft;
mod fir;
mod interpolator;
mod lane;
mod linear_ramp;
mod one_pole;
mod paged_queue;
mod ring;
mod slew;
mod smoother;
mod state_variable;
mod step_spline;
mod step_timer;

pub(crate) use change_delay::ChangeDelay;
pub(crate) use chunk::{CHUNK, Chunk, WIDTH, is_silent, make_safe};
pub(crate) use cubic::{cubic_at, hermite};
pub(crate) use declicker::Declicker;
pub(crate) use delay::{Delay, delay_in};
pub(crate) use delay_curve::{DelayCurve, Knots};
pub(crate) use fader::{Fader, ease};
pub(crate) use fir::correlate;
pub(crate) use interpolator::{Interpolator, REACH, ReadPoint, SPAN};
pub(crate) use lane::{Formula, Lane};
pub(crate) use linear_ramp::LinearRamp;
pub(crate) use one_pole::OnePole;
pub(crate) use paged_queue::{PagePool, PagedQueue};
pub(crate) use ring::Ring;
pub(crate) use slew::{Slew, SlewLimits};
pub(crate) use smoother::{SMOOTHING_S, Smoother, Timing};
pub(crate) use state_variable::{Cutoff, StateVariable};

/// Keeps a designed table alive. A block that lets go of one frees nothing on the audio thread.
pub(crate) trait Holds<T>: Clone {
    fn held(&self) -> Option<&T>;
}
