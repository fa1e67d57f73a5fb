//! Finds the node under a point.

use glam::Vec2;

use super::geometry::{distance_to_segment, encloses, sides};
use super::mark::bar_direction;
use super::{Frame, Shape};

impl Frame {
    /// The topmost node whose marks hold `point` or, failing that, the nearest within `reach`.
    ///
    /// `anchor` says where a node is now, and `zoom` is the camera's; lengths are the frame's.
    pub fn node_at(&self, point: Vec2, reach: f32, zoom: f32, anchor: &dyn Fn(usize) -> Vec2) -> Option<usize> {
        let mut nearest = None;
        let mut least = reach;
        for mark in self.nodes.iter().rev() {
            let row = mark.row();
            let thickness = if zoom == 1.0 { 1.0 } else { zoom.powf(mark.growth - 1.0) };
            let distance = distance(&mark.shape, point - (anchor(row) - self.anchors[row]), thickness);
            if distance <= 0.0 {
                return Some(row);
            } else if distance < least {
                (nearest, least) = (Some(row), distance);
            }
        }
        nearest
    }
}

/// The distance to a shape's border: not above 0 inside it.
fn distance(shape: &Shape, point: Vec2, thickness: f32) -> f32 {
    let nearest = |segments: &mut dyn Iterator<Item = (Vec2, Vec2)>| {
        segments.map(|(from, to)| distance_to_segment(point, from, to)).fold(f32::INFINITY, f32::min)
    };
    match *shape {
        Shape::Bar { from, to, radius, roundness } => {
            let (along, offset) = (bar_direction(from, to), point - (from + to) / 2.0);
            let (radius, local) = (radius * thickness, Vec2::new(offset.dot(along), offset.perp_dot(along)));
            let core = Vec2::new(from.distance(to) / 2.0, radius * (1.0 - roundness));
            (local.abs() - core).max(Vec2::ZERO).length() - radius * roundness
        }
        Shape::Path { ref points, radius } => {
            nearest(&mut points.windows(2).map(|pair| (pair[0], pair[1]))) - radius * thickness
        }
        Shape::Polygon(ref points) if encloses(points, point) => 0.0,
        Shape::Polygon(ref points) => nearest(&mut sides(points)),
        Shape::Link(_) => f32::INFINITY,
    }
}
