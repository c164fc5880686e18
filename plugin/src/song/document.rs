use gyre_dsp::engine::Shapes;
use std::path::PathBuf;

/// The part of a preset that is not a parameter.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    /// The preset's name.
    pub name: String,
    /// The curves, the path and the tuning.
    pub shapes: Shapes,
    /// The user's SOFA file. It is kept even while the file cannot be read.
    pub sofa: Option<PathBuf>,
}
