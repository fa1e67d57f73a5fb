//! Breadth-first searches of the simple undirected graph. petgraph's `Bfs` takes a third longer.

use super::{Adjacency, Graph};

/// A breadth-first tree of each component.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct BreadthFirstForest {
    /// Every node, tree by tree, and within a tree nearest to its root first.
    pub order: Vec<usize>,
    /// The node from which each was reached. Roots have none.
    pub parents: Vec<Option<u32>>,
}

impl Graph {
    /// Searches from `root` if there is one, and then always from the best connected node not yet reached.
    pub(crate) fn breadth_first_forest(&self, root: Option<usize>) -> BreadthFirstForest {
        let (lists, nodes) = (self.adjacency(), self.node_count());
        let mut starts: Vec<usize> = (0..nodes).collect();
        starts.sort_by_key(|&node| (Some(node) != root, std::cmp::Reverse(lists.of(node).len())));
        let (mut search, mut parents) = (Search::new(lists), vec![None; nodes]);
        for start in starts {
            search.spread(start, usize::MAX, |parent, child| parents[child] = Some(parent as u32));
        }
        BreadthFirstForest { order: search.order, parents }
    }

    /// The nodes within `radius` steps of `centre` in either direction, nearest first.
    /// [`induced`](Self::induced) turns them into the ego network.
    pub(crate) fn ego(&self, centre: usize, radius: usize) -> Vec<usize> {
        let mut search = Search::new(self.adjacency());
        search.spread(centre, radius, |_, _| {});
        search.order
    }
}

struct Search<'a> {
    lists: &'a Adjacency,
    is_reached: Vec<bool>,
    order: Vec<usize>,
}

impl<'a> Search<'a> {
    fn new(lists: &'a Adjacency) -> Self {
        Self { lists, is_reached: vec![false; lists.node_count()], order: Vec::new() }
    }

    /// Adds the new nodes within `radius` steps of `start`, and tells `step` where each was reached from.
    fn spread(&mut self, start: usize, radius: usize, mut step: impl FnMut(usize, usize)) {
        let (is_reached, order) = (&mut self.is_reached[..], &mut self.order);
        let mut is_new = |node: usize| !std::mem::replace(&mut is_reached[node], true);
        let mut ring_start = order.len();
        order.extend(is_new(start).then_some(start));
        for _ in 0..radius {
            let ring = ring_start..order.len();
            if ring.is_empty() {
                break;
            }
            ring_start = ring.end;
            for at in ring {
                let from = order[at];
                let neighbours = self.lists.of(from).iter().map(|&node| node as usize);
                order.extend(neighbours.filter(|&node| is_new(node)).inspect(|&node| step(from, node)));
            }
        }
    }
}
