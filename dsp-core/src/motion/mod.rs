//! What moves a source: glides, spin, walks and paths.

mod direction_declicker;
mod direction_lane;
mod glide;
mod head_rotation;
mod path;
mod path_follower;
mod room_path;
mod shared_motion;
mod source_motion;
mod spin;
mod walk_follower;
mod walker;

pub(crate) use direction_declicker::DirectionDeclicker;
pub(crate) use direction_lane::DirectionLane;
pub(crate) use head_rotation::HeadRotation;
pub use path::{Path, PathEnds, PathKind};
pub(crate) use path_follower::{PathSet, PathSettings};
pub use room_path::RoomPath;
pub(crate) use shared_motion::{MotionSettings, Pose, SharedMotion};
pub(crate) use source_motion::SourceMotion;
pub use walker::{CircleWalker, SphereWalker, WalkLimits};
pub(crate) use {glide::GlideSettings, spin::SpinSettings, walk_follower::WalkSettings};
pub use {glide::Travel, path_follower::PathMode, walk_follower::WalkMode};

/// How long a jump in Turns or Path Position takes.
const JUMP_S: f64 = 0.025;
/// How long a source takes to rejoin its motion after an edit, or a walk that has caught up.
const REJOIN_S: f64 = 0.03;
/// How long it takes when a motion is switched on or off.
const HOMING_S: f64 = 0.25;
