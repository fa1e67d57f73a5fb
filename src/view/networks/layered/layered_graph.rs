//! The layered graph in which long edges have a bend on each layer that they cross.

use std::ops::Range;

use hashbrown::HashMap;

use crate::graph::{Adjacency, Graph};

/// Edges get bends, shortest first, until there are this many. Longer ones are then drawn directly.
const MOST_BENDS: usize = 40_000;

/// Its points are the graph's nodes in their rows, then the bends.
pub(super) struct LayeredGraph {
    pub node_count: usize,
    /// Each point's layer.
    pub layers: Vec<usize>,
    /// Each point's neighbours in earlier layers, and those in later ones.
    pub sides: [Adjacency; 2],
    /// For each edge, its bends from the top down. Edges between the same nodes share them.
    pub bends: Vec<Range<usize>>,
    /// How many edges cross layers without bends, because those ran out.
    pub unbent: usize,
}

impl LayeredGraph {
    pub fn new(graph: &Graph, mut layers: Vec<usize>) -> Self {
        let downward = |edge: usize| {
            let (source, target) = graph.ends(edge);
            if layers[source] <= layers[target] { (source, target) } else { (target, source) }
        };
        let mut edges: Vec<_> = (0..graph.edge_count()).map(|edge| (edge, downward(edge))).collect();
        edges.retain(|&(_, (upper, lower))| layers[upper] < layers[lower]);
        edges.sort_by_key(|&(_, (upper, lower))| layers[lower] - layers[upper]);
        let (mut arcs, mut bends, mut known) = (Vec::new(), vec![0..0; graph.edge_count()], HashMap::new());
        let mut unbent = 0;
        for (edge, (upper, lower)) in edges {
            let bend = || {
                let (first, crossed) = (layers.len(), layers[upper] + 1..layers[lower]);
                if first - graph.node_count() + crossed.len() <= MOST_BENDS {
                    layers.extend(crossed);
                }
                let own = first..layers.len();
                arcs.extend(std::iter::once(upper).chain(own.clone()).zip(own.clone().chain([lower])));
                own
            };
            bends[edge] = known.entry((upper, lower)).or_insert_with(bend).clone();
            unbent += usize::from(layers[lower] - layers[upper] > bends[edge].len() + 1);
        }
        let sides = [
            Adjacency::from_arcs(layers.len(), arcs.iter().map(|&(upper, lower)| (lower, upper))),
            Adjacency::from_arcs(layers.len(), arcs.iter().copied()),
        ];
        Self { node_count: graph.node_count(), layers, sides, bends, unbent }
    }

    pub fn is_bend(&self, point: usize) -> bool {
        point >= self.node_count
    }

    pub fn neighbours(&self, point: usize, side: usize) -> impl ExactSizeIterator<Item = usize> + Clone + '_ {
        self.sides[side].of(point).iter().map(|&other| other as usize)
    }

    /// Its points and arcs together.
    pub fn size(&self) -> usize {
        (self.layers.len() + self.sides[0].arc_count()).max(1)
    }

    /// How many sweeps a step can afford, out of the `wanted`.
    pub fn affordable(&self, wanted: usize) -> usize {
        (wanted * 30_000 / self.size()).clamp(2, wanted)
    }
}
