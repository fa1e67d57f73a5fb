//! What kind of graph this is, from measures that cost less than one pass of a layout.

use fastrand::Rng;

use super::Adjacency;

/// A component of fewer nodes is small, or of fewer than [`SMALL_TREE`] if it is a tree.
const SMALL: usize = 500;
const SMALL_TREE: usize = 100;
/// Up to this many edges for each node, a component counts as a tree.
const TREE_EDGES: f64 = 1.03;
/// In a small world, a third or more of the nodes are equally far from any one. In a mesh or a grid of roads, about a tenth are.
const WIDEST_RING: f64 = 0.2;
/// How many times the short cycles of a random graph with the same degrees show that there are groups.
const CYCLE_EXCESS: f64 = 1.1;
/// Edges from which short cycles are looked for.
const SAMPLES: usize = 2000;

/// The kind of a graph's largest component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Structure {
    Small,
    /// A tree, or nearly one.
    Tree,
    /// Its paths are long, as in a mesh or a road map.
    Extended,
    /// It has more short cycles than its degrees explain.
    Grouped,
    Random,
}

impl Structure {
    pub(super) fn of(graph: &Adjacency) -> Self {
        let Component { nodes, widest_ring } = largest_component(graph);
        let ends: usize = nodes.iter().map(|node| graph.of(*node as usize).len()).sum();
        let leaves = nodes.iter().filter(|node| graph.of(**node as usize).len() == 1).count();
        // With few leaves it is a chain or a ring.
        let is_tree = ends as f64 <= 2.0 * TREE_EDGES * nodes.len() as f64 && 10 * leaves >= nodes.len();
        if nodes.len() < if is_tree { SMALL_TREE } else { SMALL } {
            Self::Small
        } else if is_tree {
            Self::Tree
        } else if (widest_ring as f64) < WIDEST_RING * nodes.len() as f64 {
            Self::Extended
        } else {
            let (excess, error) = cycle_excess(graph, &nodes, ends);
            if excess > CYCLE_EXCESS.max(1.0 + 4.0 * error) { Self::Grouped } else { Self::Random }
        }
    }
}

#[derive(Default)]
struct Component {
    nodes: Vec<u32>,
    /// The most nodes at one distance from the first.
    widest_ring: usize,
}

fn largest_component(graph: &Adjacency) -> Component {
    let (mut seen, mut largest) = (vec![false; graph.node_count()], Component::default());
    for root in 0..graph.node_count() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let (mut nodes, mut ring, mut widest_ring) = (vec![root as u32], 0..1, 0);
        while !ring.is_empty() {
            widest_ring = widest_ring.max(ring.len());
            for at in ring.clone() {
                let others = graph.of(nodes[at] as usize).iter();
                nodes.extend(others.filter(|other| !std::mem::replace(&mut seen[**other as usize], true)));
            }
            ring = ring.end..nodes.len();
        }
        if nodes.len() > largest.nodes.len() {
            largest = Component { nodes, widest_ring };
        }
    }
    largest
}

/// How often short walks from the two ends of an edge meet, as a multiple of how often they would in a random graph
/// with the same degrees; and the standard error of that. The component has these `nodes`, and `ends` of edges.
///
/// Unlike a count of triangles, it also finds sparse groups of many thousands of nodes.
fn cycle_excess(graph: &Adjacency, nodes: &[u32], ends: usize) -> (f64, f64) {
    let (mut random, walks) = (Rng::with_seed(1), (nodes.len().isqrt() / 4).clamp(16, 128));
    let (mut visits, mut found) = (vec![0u16; graph.node_count()], Vec::new());
    // Every `stride`-th end of an edge, as the node and its neighbour.
    let (stride, mut skip) = ((ends / SAMPLES).max(1), 0);
    for &node in nodes {
        let others = graph.of(node as usize);
        while let Some(&other) = others.get(skip) {
            let [own, far] = [(other, node), (node, other)].map(|edge| stops(graph, edge, walks, &mut random));
            own.iter().for_each(|stop| visits[*stop as usize] += 1);
            // A random walk stops at a node in proportion to its degree.
            let met = |stop: &u32| f64::from(visits[*stop as usize]) / graph.of(*stop as usize).len() as f64;
            let chance = (own.len() * far.len()) as f64 / ends as f64;
            // A few edges inside cliques would swell the error more than the excess.
            found.push((far.iter().map(met).sum::<f64>().min(8.0 * chance + 4.0), chance));
            own.iter().for_each(|stop| visits[*stop as usize] = 0);
            skip += stride;
        }
        skip -= others.len();
    }
    let expected = found.iter().map(|sample| sample.1).sum::<f64>().max(f64::MIN_POSITIVE);
    let excess = found.iter().map(|sample| sample.0).sum::<f64>() / expected;
    let variance: f64 = found.iter().map(|(met, chance)| (met - excess * chance).powi(2)).sum();
    (excess, variance.sqrt() / expected)
}

/// Where walks that go on from `edge`, and never turn back, are after two steps and after three.
/// Both count, so that a graph with two sides is judged like any other.
fn stops(graph: &Adjacency, edge: (u32, u32), walks: usize, random: &mut Rng) -> Vec<u32> {
    let mut step = |(from, at): (u32, u32)| {
        let (last, others) = graph.of(at as usize).split_last().filter(|(_, others)| !others.is_empty())?;
        let next = others[random.usize(..others.len())];
        Some((at, if next == from { *last } else { next }))
    };
    let (mut walkers, mut stops) = (vec![edge; walks], Vec::with_capacity(2 * walks));
    for steps in 1..=3 {
        walkers.retain_mut(|walker| step(*walker).map(|moved| *walker = moved).is_some());
        stops.extend(walkers.iter().map(|walker| walker.1).filter(|_| steps > 1));
    }
    stops
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A graph in which each node but the first links to `each` others, which `other` picks.
    fn structure(nodes: usize, each: usize, other: impl Fn(usize, &mut Rng) -> usize) -> Structure {
        let mut random = Rng::with_seed(nodes as u64);
        let edges: Vec<_> = (each..each * nodes).map(|at| (at / each, other(at / each, &mut random))).collect();
        Structure::of(&Adjacency::from_edges(nodes, edges.into_iter()))
    }

    #[test]
    fn random_graphs_are_told_from_those_with_groups_whatever_their_degrees() {
        for (nodes, each) in [(600, 10), (3000, 2), (20_000, 4)] {
            assert_eq!(structure(nodes, each, |_, random| random.usize(..nodes)), Structure::Random);
            let hub = |_, random: &mut Rng| (random.f64().powi(2) * nodes as f64) as usize;
            assert_eq!(structure(nodes, each, hub), Structure::Random);
            let other_side = |node: usize, random: &mut Rng| random.usize(..nodes / 2) * 2 + (node + 1) % 2;
            assert_eq!(structure(nodes, each, other_side), Structure::Random);
            let mostly_own = |node: usize, random: &mut Rng| {
                random.usize(..nodes / 10) * 10 + if random.f32() < 0.75 { node % 10 } else { random.usize(..10) }
            };
            assert_eq!(structure(nodes, each, mostly_own), Structure::Grouped, "{nodes}");
        }
    }

    #[test]
    fn trees_meshes_and_small_graphs_are_known_by_their_largest_component() {
        assert_eq!(structure(2000, 1, |node, random| random.usize(..node)), Structure::Tree);
        assert_eq!(structure(60, 1, |node, random| random.usize(..node)), Structure::Small);
        assert_eq!(structure(900, 1, |node, _| node - 1), Structure::Extended);
        let beside = |node: usize, random: &mut Rng| node.saturating_sub([1, 49, 50][random.usize(..3)]);
        assert_eq!(structure(2500, 4, beside), Structure::Extended);
        assert_eq!(structure(3000, 4, |node, random| node / 30 * 30 + random.usize(..30)), Structure::Small);
        assert_eq!(Structure::of(&Adjacency::default()), Structure::Small);
    }
}
