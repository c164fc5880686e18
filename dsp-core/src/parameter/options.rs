//! The choices that are translated before a block sees them. The rest stand with their blocks.

use crate::choice::choice;

choice! {
    /// Whether a path is followed, and how its nodes are joined.
    #[non_exhaustive]
    pub enum PathShape {
        /// No path.
        Off = "off",
        /// Great-circle arcs.
        Linear = "linear",
        /// Uniform Catmull-Rom.
        Uniform = "uniform",
        /// Centripetal Catmull-Rom.
        Centripetal = "centripetal",
        /// Chordal Catmull-Rom.
        Chordal = "chordal",
    }
}

choice! {
    /// Whether a path returns to its first node.
    #[non_exhaustive]
    pub enum PathClosure {
        /// Closed in a loop, and otherwise open.
        Auto = "auto",
        /// It ends at its last node.
        Open = "open",
        /// It runs on to its first node.
        Closed = "closed",
    }
}

choice! {
    /// Where a path runs.
    #[non_exhaustive]
    pub enum PathSpace {
        /// Round the listener. Its nodes are directions.
        Sphere = "sphere",
        /// Through space. Its nodes have a distance too.
        Room = "room",
    }
}

choice! {
    /// What decides a synth voice's own place.
    #[non_exhaustive]
    pub enum SpreadMode {
        /// Low notes to the left, high notes to the right.
        Pitch = "pitch",
        /// Chance, repeatable from the seed.
        Random = "random",
    }
}

choice! {
    /// Where the synth's pitches come from.
    #[non_exhaustive]
    pub enum TuningMode {
        /// Twelve-tone equal temperament.
        Equal = "equal",
        /// Equal temperament bent by a [`PolynomialTuning`](crate::PolynomialTuning).
        Polynomial = "polynomial",
        /// The stored scale and key map.
        Scala = "scala",
    }
}
