use super::{Param, PathClosure, PathShape, PathSpace};
use crate::motion::PathMode;
use crate::spatial::WALLS;
use crate::{Choice, PathEnds, PathKind};

/// A value for every parameter, always within its range, in the unit that it declares.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    values: [f32; Param::ALL.len()],
}

impl Default for Settings {
    fn default() -> Self {
        Self { values: std::array::from_fn(|index| Param::ALL[index].info().default) }
    }
}

impl Settings {
    /// A parameter's value. For a choice, that is its index.
    pub fn get(&self, param: Param) -> f32 {
        self.values[param as usize]
    }

    /// Sets a parameter to the nearest value that it can take.
    pub fn set(&mut self, param: Param, value: f32) {
        self.values[param as usize] = param.constrain(value);
    }

    /// Whether any value differs from `other`'s, leaving out those of `ignored`.
    pub(crate) fn differs_beyond(&self, other: &Self, ignored: &[Param]) -> bool {
        let pairs = self.values.iter().zip(&other.values);
        let changes: u32 = pairs.map(|(own, other)| u32::from(own != other)).sum();
        changes as usize > ignored.iter().filter(|id| self.get(**id) != other.get(**id)).count()
    }

    /// The chosen option of a parameter whose options are `C`.
    pub fn choice<C: Choice>(&self, param: Param) -> C {
        C::ALL[(self.get(param) as usize).min(C::ALL.len() - 1)]
    }

    /// Whether a switch is on.
    pub fn is_on(&self, param: Param) -> bool {
        self.get(param) != 0.0
    }

    /// How the path's nodes are joined, or none if the path is off.
    pub fn path_form(&self) -> Option<(PathKind, PathEnds)> {
        let kind = match self.choice(Param::Path) {
            PathShape::Off => return None,
            PathShape::Linear => PathKind::Linear,
            PathShape::Uniform => PathKind::Uniform,
            PathShape::Centripetal => PathKind::Centripetal,
            PathShape::Chordal => PathKind::Chordal,
        };
        let ends = match (self.choice(Param::PathEnds), self.choice(Param::PathMode)) {
            (PathClosure::Closed, _) | (PathClosure::Auto, PathMode::Loop) => PathEnds::Closed,
            _ => PathEnds::Open,
        };
        Some((kind, ends))
    }

    /// Where the room's walls are: in front and behind, left and right, above and below. They are
    /// in metres, on the axes of [`Direction::to_vector`](crate::Direction::to_vector).
    pub fn room_walls_m(&self) -> [f64; 6] {
        WALLS.map(|(_, lengths)| lengths * self.number(Param::RoomSize))
    }

    /// Whether a path is on and runs through the room, so that its nodes' distances count.
    pub fn has_room_path(&self) -> bool {
        self.path_form().is_some() && self.choice::<PathSpace>(Param::PathSpace) == PathSpace::Room
    }
}
