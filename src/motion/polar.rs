//! Polar paths: on a refocus, nodes change radius and angle instead of x and y.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2};

use crate::graph::Graph;
use crate::view::Rings;

/// A node nearer the centre than this, in points, has no angle of its own.
const AT_CENTRE: f32 = 0.01;

/// One node's way from one radial drawing to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct PolarPath {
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
        if self.touches_centre() { self } else { Self { angles, ..self } }
    }

    fn touches_centre(&self) -> bool {
        self.radii.iter().any(|&radius| radius < AT_CENTRE)
    }

    /// The turn that keeps this node on its side of `other`, given that they are within half a turn at both ends.
    fn turn_beside(&self, other: &Self) -> f32 {
        let [before, after] = [0, 1].map(|end| shortest(self.angles[end] - other.angles[end]));
        if other.touches_centre() { self.turn() } else { other.turn() + after - before }
    }
}

fn shortest(turn: f32) -> f32 {
    (turn + PI).rem_euclid(TAU) - PI
}

/// Every node's path, by its row in the later of the two `graphs`.
///
/// A node takes the short way round unless it stays tied to the same parent: then its subtree turns as one, and it
/// does not pass the siblings that stay too.
pub(super) fn paths(anchors: &[[Vec2; 2]], [from, to]: [&Rings; 2], graphs: [&Graph; 2]) -> Vec<PolarPath> {
    let mut paths: Vec<PolarPath> =
        anchors.iter().map(|&ends| PolarPath::new([from.centre, to.centre], ends)).collect();
    let old_parent = |node: usize| {
        let parent = (*from.parents.get(graphs[0].row(graphs[1].id(node))?)?)?;
        graphs[1].row(graphs[0].id(parent as usize))
    };
    let new_parent = |node: usize| to.parents[node].map(|parent| parent as usize);
    for family in to.order.chunk_by(|&a, &b| new_parent(a as usize) == new_parent(b as usize)) {
        let Some(parent) = new_parent(family[0] as usize) else { continue };
        let family = || family.iter().map(|&node| node as usize);
        let parents_path = paths[parent];
        if let Some(former) = old_parent(parent).filter(|&former| new_parent(former) == Some(parent)) {
            paths[former] = paths[former].turning_about(paths[former].turn_beside(&parents_path));
        }
        let staying: Vec<usize> = family().filter(|&node| old_parent(node) == Some(parent)).collect();
        // Between the two focuses a node crosses to the far side, and its children part to pass on both sides.
        if old_parent(parent).is_none_or(|former| new_parent(former) != Some(parent)) {
            for &node in &staying {
                paths[node] = paths[node].turning_about(paths[node].turn_beside(&parents_path));
            }
        }
        keep_in_order(&mut paths, &staying);
    }
    paths
}

/// Changes the turns of `siblings`, listed clockwise as they end, by as few whole turns as keep them from passing.
fn keep_in_order(paths: &mut [PolarPath], siblings: &[usize]) {
    let Some(&first) = siblings.first() else { return };
    let gaps = |node: usize| [0, 1].map(|end| (paths[node].angles[end] - paths[first].angles[end]).rem_euclid(TAU));
    // Siblings whose circular order differs at the two ends cannot help passing.
    if !siblings.iter().map(|&node| gaps(node)[0]).is_sorted() {
        return;
    }
    let turns: Vec<f32> = siblings.iter().map(|&node| paths[first].turn() + gaps(node)[1] - gaps(node)[0]).collect();
    let excess: f32 = siblings.iter().zip(&turns).map(|(&node, turn)| turn - paths[node].turn()).sum();
    let whole_turns = (excess / siblings.len() as f32 / TAU).round() * TAU;
    for (&node, turn) in siblings.iter().zip(turns) {
        paths[node] = paths[node].turning_about(turn - whole_turns);
    }
}
