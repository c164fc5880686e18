//! Headphones: measured responses, lined up at their onsets so that blending them does not comb,
//! with the delay between the ears put back apart.

mod convolution;
mod corrections;
mod head;
mod renderer;
mod resampler;
mod sinc;
mod sphere_spline;
mod table;
mod trim;

pub use head::{Head, HeadError, Measurement};
pub(crate) use renderer::HrtfRenderer;
pub(crate) use table::HeadTable;
