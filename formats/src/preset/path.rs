//! The document's `path`.

use super::curves::within;
use super::json;
use crate::{Error, limits};
use gyre_dsp::Direction;
use gyre_dsp::engine::{Param, Shapes};
use serde_json::Value;

pub(super) fn read(nodes: &Value) -> Result<Vec<(Direction, f64)>, Error> {
    json::list(nodes, "node", limits::MAX_NODES, |node| {
        let (azimuth, elevation, metres) = match node.as_array().map(Vec::as_slice) {
            Some([azimuth, elevation]) => (azimuth, elevation, 1.0),
            Some([azimuth, elevation, metres]) => (azimuth, elevation, json::number(metres)?),
            _ => {
                let forms = "[azimuth, elevation] or [azimuth, elevation, distance]";
                return Err(json::expected(forms, node));
            }
        };
        let (least, most) = Param::Distance.range();
        let direction = Direction::degrees(json::number(azimuth)?, json::number(elevation)?);
        Ok((direction, within(metres, least.into()..=most.into(), "the distance")?))
    })
}

pub(super) fn write(shapes: &Shapes) -> Value {
    let write_node = |(direction, metres): (Direction, f64)| -> Value {
        let angles = [direction.azimuth(), direction.elevation()].map(|angle| angle.as_degrees());
        angles.into_iter().chain((metres != 1.0).then_some(metres)).map(json::tidy).collect()
    };
    shapes.nodes().map(write_node).collect()
}
