//! Polar paths: on a refocus, nodes change radius and angle instead of x and y.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2};

use crate::view::Rings;

/// A node nearer the centre than this, in points, has no angle of its own.
const AT_CENTRE: f32 = 0.01;

/// One node's way from one radial drawing to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PolarPath {
    centres: [Vec2; 2],
    radii: [f32; 2],
    angles: [f32; 2],
}

impl PolarPath {
    /// The position after a `share` of the movement.
    pub fn at(&self, share: f32) -> Vec2 {
        let along = |ends: [f32; 2]| ends[0].lerp(ends[1], share);
        self.centres[0].lerp(self.centres[1], share) + Vec2::from_angle(along(self.angles)) * along(self.radii)
    }

    fn new(centres: [Vec2; 2], anchors: [Vec2; 2]) -> Self {
        let offsets = [anchors[0] - centres[0], anchors[1] - centres[1]];
        let radii = offsets.map(Vec2::length);
        // A node leaving or reaching the centre keeps the angle of its other end.
        let angles = [0, 1].map(|end| offsets[if radii[end] < AT_CENTRE { 1 - end } else { end }].to_angle());
        Self { centres, radii, angles }.turning_about(0.0)
    }

    fn turn(&self) -> f32 {
        self.angles[1] - self.angles[0]
    }

    /// The same ends, by the number of whole turns that comes nearest to turning by `turn`.
    fn turning_about(self, turn: f32) -> Self {
        let angles = [self.angles[0], self.angles[0] + turn + shortest(self.turn() - turn)];
        if self.radii.iter().any(|&radius| radius < AT_CENTRE) { self } else { Self { angles, ..self } }
    }
}

fn shortest(turn: f32) -> f32 {
    (turn + PI).rem_euclid(TAU) - PI
}

/// Every node's path. Each turn is unwrapped relative to the new parent's, so that a subtree turns as one.
pub(super) fn paths(anchors: &[[Vec2; 2]], from: &Rings, to: &Rings) -> Vec<PolarPath> {
    let mut paths: Vec<PolarPath> =
        anchors.iter().map(|&ends| PolarPath::new([from.centre, to.centre], ends)).collect();
    for &node in &to.order {
        let Some(parent) = to.parents[node as usize].map(|parent| paths[parent as usize]) else { continue };
        let path = paths[node as usize];
        // A child lies within half a turn of its parent at both ends; it keeps to its side of it in between.
        let [before, after] = [0, 1].map(|end| shortest(path.angles[end] - parent.angles[end]));
        if parent.radii[1] >= AT_CENTRE {
            paths[node as usize] = path.turning_about(parent.turn() + after - before);
        }
    }
    paths
}
