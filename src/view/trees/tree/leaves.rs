//! Layouts that give every leaf the same room: the leaf-count layout, its radial form, and the dendrogram.

use std::f64::consts::TAU;

use crate::view::shared::hierarchy::Tree;

/// Each slot in the middle of its leaves, which lie 1 apart.
pub(super) fn positions(tree: &Tree) -> Vec<f64> {
    let counts = tree.leaf_counts();
    tree.spans(&counts).into_iter().map(|[start, end]| start.midpoint(end) * counts[0]).collect()
}

/// Leaves 1 apart, and each parent halfway between its outer children.
pub(super) fn dendrogram_positions(tree: &Tree) -> Vec<f64> {
    let mut positions = positions(tree);
    for slot in tree.slots().rev().filter(|&slot| !tree.is_leaf(slot)) {
        let children = tree.children(slot);
        positions[slot] = positions[children.start].midpoint(positions[children.end - 1]);
    }
    positions
}

/// Each slot's share of a turn on rings of equal spacing (Eades, 1992).
///
/// Children share their parent's wedge by leaf count, but stay beyond the tangent to its ring. That keeps every
/// subtree in a convex region of its own, so straight links never cross.
pub(super) fn wedges(tree: &Tree) -> Vec<f64> {
    let counts = tree.leaf_counts();
    let (mut middles, mut widths) = (vec![0.5; tree.count()], vec![1.0_f64; tree.count()]);
    for slot in tree.slots() {
        let ring = tree.depth(slot) as f64;
        let convex = if slot == 0 { 1.0 } else { 2.0 * (ring / (ring + 1.0)).acos() / TAU };
        let width = widths[slot].min(convex);
        let mut start = middles[slot] - width / 2.0;
        for child in tree.children(slot) {
            widths[child] = width * counts[child] / counts[slot];
            middles[child] = start + widths[child] / 2.0;
            start += widths[child];
        }
    }
    middles
}

/// Each slot's distance from the root, given the length of the branch above it.
pub(super) fn distances(tree: &Tree, length: impl Fn(usize) -> f64) -> Vec<f64> {
    let mut distances = vec![0.0; tree.count()];
    (1..tree.count()).for_each(|slot| distances[slot] = distances[tree.parent(slot)] + length(slot));
    distances
}

/// Each slot's level when all leaves are on the last one.
pub(super) fn levels_from_below(tree: &Tree) -> Vec<f64> {
    let mut levels = vec![tree.height() as f64; tree.count()];
    for slot in (1..tree.count()).rev() {
        levels[tree.parent(slot)] = levels[tree.parent(slot)].min(levels[slot] - 1.0);
    }
    levels
}
