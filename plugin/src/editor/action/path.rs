//! Edits of the path's nodes.

use super::Refusal;
use gyre_dsp::engine::PathSpace;
use gyre_dsp::{Direction, PathEnds};
use gyre_formats::limits::MAX_NODES;

/// A direction, and a distance in metres.
pub type Node = (Direction, f64);

pub enum PathAction {
    /// Puts a node where it lengthens the path least, on the sphere or in the room.
    Add(Node, PathEnds, PathSpace),
    Move(usize, Node),
    Delete(usize),
    Reverse,
    Replace(Vec<Node>),
}

pub(super) fn apply(old: &[Node], action: PathAction) -> Result<Vec<Node>, Refusal> {
    let mut nodes = old.to_vec();
    match action {
        PathAction::Add(..) if nodes.len() >= MAX_NODES => {
            return Err(format!("A path holds at most {MAX_NODES} nodes."));
        }
        PathAction::Add(node, ends, space) => {
            nodes.insert(best_place(old, node, ends, space), node)
        }
        PathAction::Move(index, to) if index < nodes.len() => nodes[index] = to,
        PathAction::Delete(_) if nodes.len() == 1 => {
            return Err("A path needs one node. To be rid of it, switch Path off.".into());
        }
        PathAction::Delete(index) if index < nodes.len() => drop(nodes.remove(index)),
        PathAction::Move(..) | PathAction::Delete(_) => {}
        PathAction::Reverse => nodes.reverse(),
        PathAction::Replace(new) => nodes = new,
    }
    Ok(nodes)
}

/// Never the first place, so that the path keeps its start.
fn best_place(nodes: &[Node], node: Node, ends: PathEnds, space: PathSpace) -> usize {
    let way = |(from, from_m): Node, (to, to_m): Node| {
        let radians = from.distance_to(to).as_radians();
        // The law of cosines.
        let square = from_m * from_m + to_m * to_m - 2.0 * from_m * to_m * radians.cos();
        if space == PathSpace::Room { square.max(0.0).sqrt() } else { radians }
    };
    let detour = |place: usize| {
        let before = nodes[place - 1];
        let after = nodes.get(place).or(nodes.first().filter(|_| ends == PathEnds::Closed));
        way(before, node) + after.map_or(0.0, |&after| way(node, after) - way(before, after))
    };
    (1..=nodes.len()).rev().min_by(|&a, &b| detour(a).total_cmp(&detour(b))).unwrap_or(0)
}
