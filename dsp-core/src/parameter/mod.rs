//! What a user sets and draws, and its translation into each block's own settings.

mod blocks;
mod declarations;
mod info;
mod options;
mod settings;
mod shapes;
mod tuning;

pub use declarations::Param;
pub use info::{Kind, ParamInfo, Scope, Unit};
pub use options::{PathClosure, PathShape, PathSpace, SpreadMode, TuningMode};
pub use settings::Settings;
pub use shapes::{CurveId, EnvelopeParams, Shapes};
pub(crate) use tuning::key_hz;
