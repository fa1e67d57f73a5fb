//! Chooses the ranges with which an affinity drives G, Ks and L, from how it lies on the graph.
//!
//! Where the edges already follow the affinity, a light touch parts the groups and keeps their inner structure. Where
//! they cut across it, the springs between groups must slacken, and pairs that belong together must attract.

use super::surface::Surface;
use super::{Range, Term};
use crate::force::{Law, Spring};

/// How an affinity lies on a graph.
#[derive(Clone, Copy, Debug)]
pub(super) struct AffinityStats {
    nodes: f32,
    /// The mean affinity of all pairs.
    of_pairs: f32,
    /// The same as seen by the nodes that have partners, so that one small group is not taken for many tiny ones.
    of_members: f32,
    /// The mean affinity of the linked pairs.
    of_edges: f32,
}

/// For each term, the factor on pairs that belong together as a multiple of the factor on pairs that do not.
#[derive(Clone, Copy, Debug)]
pub(super) struct Contrast {
    repulsion: f32,
    stiffness: f32,
    length: f32,
}

impl AffinityStats {
    /// Counts each node at its nearest knot; `coordinates` are the nodes' places in the grid.
    pub(super) fn of(affinity: &Surface, coordinates: &[f32], springs: &[Spring]) -> Self {
        let size = affinity.0.len().isqrt();
        let knot = |coordinate: f32| (!coordinate.is_nan()).then(|| (coordinate * (size - 1) as f32).round() as usize);
        let (mut nodes, mut edges) = (vec![0.0; size], vec![0.0; size * size]);
        coordinates.iter().filter_map(|&coordinate| knot(coordinate)).for_each(|knot| nodes[knot] += 1.0);
        for spring in springs {
            if let [Some(a), Some(b)] = [spring.source, spring.target].map(|end| knot(coordinates[end as usize])) {
                edges[a * size + b] += 1.0;
                edges[b * size + a] += 1.0;
            }
        }
        let row_means: Vec<f64> =
            affinity.0.chunks(size).map(|row| mean(row, |b| nodes[b]).unwrap_or(0.0).into()).collect();
        let pairs = |cell: usize| nodes[cell / size] * nodes[cell % size];
        let of_pairs = mean(&affinity.0, pairs).unwrap_or(0.5);
        Self {
            nodes: coordinates.len() as f32,
            of_pairs,
            of_members: mean(&affinity.0, |cell| pairs(cell) * row_means[cell / size]).unwrap_or(of_pairs),
            of_edges: mean(&affinity.0, |cell| edges[cell]).unwrap_or(of_pairs),
        }
    }

    /// The contrast that gathers groups.
    pub(super) fn grouping(self, law: Law, strength: f32) -> Contrast {
        const LENGTH: f32 = 0.75;
        // The pull within groups should outweigh that between them some ten times.
        let stiffness = (11.0 * (1.0 - self.of_edges) / self.of_edges.max(1e-3)).clamp(1.5, 22.0);
        let length = LENGTH.powf(strength);
        if matches!(law, Law::ForceAtlas2 | Law::LinLog | Law::Neighbourhood) {
            // These laws gather groups by themselves, and would shrink them to points.
            return Contrast { repulsion: 0.45f32.powf(strength), stiffness: stiffness.powf(0.6 * strength), length };
        }
        let need = ((0.8 - self.of_edges) / 0.5).clamp(0.0, 1.0);
        let strangers_per_partner = ((1.0 - self.of_members) / self.of_members.max(1e-3)).min(30.0);
        // At strength 1, a node's partners cancel at most half of the push that it gets from all others.
        let attraction = need * strangers_per_partner * strength / (1.0 + strength);
        let repulsion = 0.25f32.powf(strength) * (1.0 - need * strength.min(1.0)) - attraction;
        Contrast { repulsion, stiffness: stiffness.powf(strength), length }
    }

    /// The contrast that lifts a few nodes out of the crowd, against the pull of their many edges.
    pub(super) fn singling_out(self, law: Law, strength: f32) -> Contrast {
        // A fading pull lets go of them much sooner.
        let strength = if law == Law::Neighbourhood { 0.45 * strength } else { strength };
        let push = (self.nodes / 10.0).clamp(12.0, 120.0);
        Contrast { repulsion: push.powf(-strength), stiffness: 10f32.powf(strength), length: 0.5f32.powf(strength) }
    }

    /// The range that has `contrast` and a mean factor of 1.
    ///
    /// So the drawing keeps about its size, and a node without a value feels what the average node does.
    pub(super) fn range(self, term: Term, contrast: Contrast) -> Range {
        let (ratio, typical) = match term {
            Term::Repulsion => (contrast.repulsion, self.of_pairs),
            Term::Stiffness => (contrast.stiffness, self.of_edges),
            Term::Length => (contrast.length, self.of_edges),
        };
        let apart = 1.0 / (1.0 - typical + typical * ratio).max(1e-3);
        let tidy =
            |factor: f32| format!("{factor:.2e}").parse().unwrap_or(factor).clamp(Range::least(term), Range::MOST);
        let (apart, together) = (tidy(apart), tidy(apart * ratio));
        if term == Term::Stiffness {
            Range { low: apart, high: together }
        } else {
            Range { low: together, high: apart }
        }
    }
}

/// The weighted mean of the heights that are not NaN, if they have any weight.
fn mean(heights: &[f32], weight: impl Fn(usize) -> f64) -> Option<f32> {
    let known = || heights.iter().enumerate().filter(|(_, height)| !height.is_nan());
    let total: f64 = known().map(|(index, _)| weight(index)).sum();
    let sum: f64 = known().map(|(index, &height)| weight(index) * f64::from(height)).sum();
    (total > 0.0).then(|| (sum / total) as f32)
}
